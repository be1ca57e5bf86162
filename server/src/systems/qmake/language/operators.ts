import { compile, escapePattern, substitute } from "./patterns";
import type { Operator } from "./syntax";
import { HOLE, isKnown, joined, without, type Value } from "./values";

function addNew(value: Value, added: Value): Value {
  const present = new Set(value.filter((item) => item.certain).map((item) => item.text));
  const fresh = added.filter((item) => {
    const isNew = !present.has(item.text);
    if (item.certain) present.add(item.text);
    return isNew;
  });
  return value.concat(fresh);
}

/** `s/before/after/gi`. Without `g` it changes the first string that matches, all through. */
function rewrite(value: Value, words: Value): Value {
  const command = joined(words);
  const unknown = [{ text: HOLE, certain: true }];
  if (!isKnown(command)) return unknown;
  const [verb, before = "", after, flags = ""] = command.split(command.charAt(1));
  if (verb !== "s" || after === undefined) return value;
  const pattern = compile(
    flags.includes("q") ? escapePattern(before) : before,
    flags.includes("i"),
  );
  if (!pattern) return unknown;
  let done = false;
  return value.flatMap((item) => {
    const text = done ? item.text : substitute(pattern, item.text, after);
    if (text === item.text) return [item];
    done = item.certain && !flags.includes("g");
    return text === "" ? [] : [{ ...item, text }];
  });
}

export const OPERATORS: Record<Operator, (value: Value, words: Value) => Value> = {
  "=": (_, words) => words,
  "+=": (value, words) => value.concat(words),
  "*=": addNew,
  "-=": without,
  "~=": rewrite,
};
