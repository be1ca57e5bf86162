import { readSymbol } from "./symbols";
import { following, type LinkSymptom, type Mention, type MessageReader } from "./symptom";

const SOURCE_OR_OBJECT = /\.(?:o|obj|moc|cpp|cc|cxx|mm|h|hh|hpp|hxx)$/i;

/** Linkers join objects, sources and lines with colons, and put archive members in parentheses. */
function filesIn(text: string): Mention[] {
  const fields = text.split(/(?<!(?:^|[\s:(])[A-Za-z]):|[;()[\]]| (?:in|at|by) /);
  return fields.flatMap((field, index) => {
    const path = field.replace(/^>>>/, "").trim();
    if (!SOURCE_OR_OBJECT.test(path)) return [];
    const line = /^\d+/.exec(fields[index + 1] ?? "")?.[0];
    return [line ? { path, line: Number(line) } : { path }];
  });
}

function linkMessage(
  kind: LinkSymptom["kind"],
  symbol: string,
  own: string[],
  context: string[] = [],
): ReturnType<MessageReader> {
  const mentions = [...own, ...context].flatMap(filesIn);
  const symptom = { kind, symbol: readSymbol(symbol), evidence: own.slice(0, 1), mentions };
  return { symptom, length: own.length };
}

/** GNU ld and gold. GNU ld names the object on the line before. */
const readGnu: MessageReader = (lines, at) => {
  const line = lines[at] ?? "";
  const match = /(undefined reference to|multiple definition of) [`'‘"](.+?)['’"](?:;|$)/.exec(
    line,
  );
  if (!match?.[2]) return undefined;
  const kind = match[1]?.startsWith("undefined") ? "undefined" : "duplicate";
  const rest = following(lines, at, (next) =>
    /^(?!.*multiple definition).*(?:first defined|previous definition) here$/.test(next),
  );
  const before = lines[at - 1] ?? "";
  return linkMessage(
    kind,
    match[2],
    [line, ...rest],
    /: in function /i.test(before) ? [before] : [],
  );
};

/** lld, mold, Xcode's summary, and the loader of a shared library. */
const readLld: MessageReader = (lines, at) => {
  const line = lines[at] ?? "";
  const match = /\b(undefined|duplicate) (?:hidden |protected )?symbol: (.+)/i.exec(line);
  if (!match?.[2]) return undefined;
  const kind = match[1]?.toLowerCase() === "undefined" ? "undefined" : "duplicate";
  const symbol = match[2].replace(/^.*\.o\)?: /, "");
  return linkMessage(kind, symbol, [line, ...following(lines, at, (next) => /^>>>/.test(next))]);
};

const readApple: MessageReader = (lines, at) => {
  const line = lines[at] ?? "";
  const missing = /^\s+"?(\S.*?)"?, referenced from:$/.exec(line)?.[1];
  const doubled = /^duplicate symbol '?(.+?)'? in:$/.exec(line)?.[1];
  const symbol = missing ?? doubled;
  if (symbol === undefined) return undefined;
  const objects = following(lines, at, (next) => /^\s.*\.o\)?$/.test(next));
  return linkMessage(missing ? "undefined" : "duplicate", symbol, [line, ...objects]);
};

/** The words between the code and the symbol are translated, so none is relied on. */
const readMicrosoft: MessageReader = (lines, at) => {
  const line = lines[at] ?? "";
  const match = /\bLNK(2001|2019|2005)\s?: (.+)/.exec(line);
  if (!match?.[2]) return undefined;
  const text = match[2].replace(/ referenced in function .*/, "");
  const symbol =
    /\((?:__imp_)?\?(?:\?_7)?(?:\w+@)+@/.exec(text)?.[0] ??
    /"([^"]+)"/.exec(text)?.[1] ??
    /external symbol (\S+)/.exec(text)?.[1] ??
    text.replace(/ .*/, "");
  return linkMessage(match[1] === "2005" ? "duplicate" : "undefined", symbol, [line]);
};

export const LINKER_READERS = [readGnu, readLld, readApple, readMicrosoft];
