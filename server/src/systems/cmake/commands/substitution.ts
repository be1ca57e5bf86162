/** What `configure_file()` does to a text. */
import { HOLE } from "../configured";
import { quote } from "../language/cases";
import { isTrue } from "../language/condition";
import { readEnvironment } from "../language/expand";
import { ALWAYS, NEVER } from "../language/guards";
import type { Machine } from "../language/machine";

const DEFINE = /#([ \t]*)cmakedefine(01)?[ \t]+(\w*)/;
const AT_REFERENCE = /@([\w/.+-]{1,200})@/g;
const ANY_REFERENCE = /@([\w/.+-]{1,200})@|\$(ENV|CACHE)?\{([\w/.+-]{0,200})\}/g;

/** An unknown `#cmakedefine` becomes a `#define` with a `HOLE` for its value. */
function define(m: Machine, line: string): string {
  const [whole, indent, binary, name = ""] = DEFINE.exec(line) ?? [];
  if (!whole) return line;
  const holds = m.settle(isTrue(m, m.read(name)));
  const known = holds === ALWAYS || holds === NEVER;
  const head = `#${indent}define ${name}`;
  if (!known) return `${head} ${HOLE}`;
  if (binary) return `${line.replace(whole, head)} ${holds}`;
  return holds === ALWAYS ? line.replace(whole, head) : `/* #undef ${name} */`;
}

export function substitute(
  m: Machine,
  text: string,
  atOnly: boolean,
  escapeQuotes = false,
): string {
  let length = text.length;
  m.spend(length / 256);
  const defined = text.includes("cmakedefine")
    ? text.replace(/[^\r\n]+/g, (line) => define(m, line))
    : text;
  const reference = atOnly ? AT_REFERENCE : ANY_REFERENCE;
  const value = (_: string, at?: string, store?: string, name = ""): string => {
    const found = !at && store === "ENV" ? readEnvironment(m, name) : m.read(at ?? name);
    const result = quote(m, found ?? []).text;
    m.spend(0.5);
    m.checkSize((length += result.length));
    return escapeQuotes ? result.replaceAll('"', '\\"') : result;
  };
  return defined.replace(reference, value);
}
