import { createHash } from "node:crypto";
import { OUTSIDE } from "../configured";
import { forEachCase } from "../language/cases";
import { COMPARISONS } from "../language/condition";
import { concatenate } from "../language/expand";
import type { Builtin, Builtins, Machine } from "../language/machine";
import { matched, recordMatch, replaceMatches, search, searchAll } from "../language/matching";
import {
  flatten,
  isUnknown,
  joined,
  element,
  unknownFrom,
  withText,
  type Element,
  type Value,
} from "../language/value";
import { compute, has, named, pure, subcommands, unknownAt } from "./define";
import { json } from "./json";
import { substitute } from "./substitution";

export function stripGenerators(text: string): string {
  let depth = 0;
  const plain = text.replace(/\$<|>|[^$>]+|\$/g, (piece) => {
    if (piece === "$<") depth++;
    else if (depth === 0) return piece;
    else if (piece === ">") depth--;
    return "";
  });
  return plain.split(";").filter(Boolean).join(";");
}

export function identifierFrom(text: string): string {
  return text.replace(/\W/g, "_").replace(/^\d/, "_$&");
}

function concatenateAll(m: Machine, values: Value[]): Value {
  return values.reduce((left, right) => concatenate(m, left, right, m.call.place), []);
}

/** Each argument as a value; one that may be absent then adds nothing. */
function pieces(args: Value): Value[] {
  return args.map((arg) => flatten([arg]));
}

/** Changes each element of a list by itself, which keeps its origin and its guard. */
function eachElement(change: (text: string) => string): Builtin {
  return {
    fixed: 0,
    run(m, args) {
      const changed = flatten(args.slice(0, -1)).map((item) => withText(item, change(item.text)));
      m.set(args.at(-1)?.text ?? "", changed);
    },
  };
}

function replace(m: Machine, [old, fresh, variable, ...inputs]: Value): void {
  if (!old || !fresh || !variable) return;
  const apply = (item: Element): Element => {
    const parts = old.text === "" ? [item.text] : item.text.split(old.text);
    m.allow(item.text.length + (parts.length - 1) * fresh.text.length);
    const doubt = parts.length > 1 ? (fresh.doubt ?? item.doubt) : item.doubt;
    return { ...withText(item, parts.join(fresh.text)), doubt: doubt && { ...doubt } };
  };
  if (isUnknown(old.text)) compute(m, variable, [old, ...inputs], () => undefined);
  else if (inputs.length === 1 && !old.text.includes(";"))
    m.set(variable.text, flatten(inputs).map(apply));
  else forEachCase(m, inputs, (sure) => m.set(variable.text, [apply(glued(sure))]));
}

function glued(inputs: Value): Element {
  return withText(joined(inputs), inputs.map(({ text }) => text).join(""));
}

/** Runs a `string(REGEX)` mode: the first `count` arguments come before the variable. */
function regex(
  count: number,
  apply: (m: Machine, text: string, args: string[]) => string | string[],
): Builtin["run"] {
  return (m, args) => {
    const [variable, ...inputs] = args.slice(count);
    const all = [glued(inputs), ...args.slice(0, count)];
    recordMatch(m, "", unknownFrom(all));
    compute(m, variable, all, ([text = "", ...rest]) => apply(m, text, rest));
  };
}

const regexModes: Builtins = {
  MATCH: regex(1, (m, text, [pattern = ""]) => {
    const match = search(m, pattern, text);
    recordMatch(m, text, match);
    return matched(text, match?.[0]);
  }),
  MATCHALL: regex(1, (m, text, [pattern = ""]) => {
    const matches = searchAll(m, pattern, text);
    recordMatch(m, text, matches.at(-1));
    return matches.map(([whole]) => matched(text, whole));
  }),
  REPLACE: regex(2, (m, text, [pattern = "", replacement = ""]) => {
    const matches = searchAll(m, pattern, text);
    recordMatch(m, text, matches.at(-1));
    return replaceMatches(m, text, matches, replacement);
  }),
};

export const HASHES =
  "MD5 SHA1 SHA224 SHA256 SHA384 SHA512 SHA3_224 SHA3_256 SHA3_384 SHA3_512".split(" ");

function hash(name: string): Builtin["run"] {
  return (m, [variable, ...inputs]) =>
    compute(m, variable, inputs, ([text = ""]) =>
      createHash(name.toLowerCase().replace("_", "-")).update(text).digest("hex"),
    );
}

/** CMake counts bytes. */
function bytes(text: string): string {
  return /[^\0-\x7f]/.test(text) ? Buffer.from(text).toString("latin1") : text;
}

function substring([text = "", begin, length]: string[]): string {
  const start = Number(begin);
  const end = Number(length) < 0 ? undefined : start + Number(length);
  return Buffer.from(text).subarray(start, end).toString();
}

export const stringCommands: Builtins = {
  string: subcommands({
    APPEND: named((m, name, args) => {
      if (args.length > 0)
        m.set(name, concatenateAll(m, [m.contents(m.declared(name)), ...pieces(args)]));
    }),
    PREPEND: named((m, name, args) =>
      m.set(name, concatenateAll(m, [...pieces(args), m.contents(m.declared(name))])),
    ),
    CONCAT: named((m, name, args) => m.set(name, concatenateAll(m, pieces(args)))),
    JOIN: (m, [glue, variable, ...inputs]) =>
      compute(m, variable, glue ? [glue, ...inputs] : [], ([between = "", ...all]) => {
        m.checkSize(between.length * all.length);
        return all.join(between);
      }),
    REPLACE: { fixed: 3, run: replace },
    REGEX: subcommands(regexModes),
    TOLOWER: eachElement((text) => text.replace(/[A-Z]+/g, (word) => word.toLowerCase())),
    TOUPPER: eachElement((text) => text.replace(/[a-z]+/g, (word) => word.toUpperCase())),
    STRIP: (m, [input, variable]) =>
      input && variable && m.set(variable.text, [withText(input, input.text.trim())]),
    GENEX_STRIP: pure(([text = ""]) => stripGenerators(text)),
    LENGTH: pure(([text = ""]) => String(Buffer.byteLength(text))),
    SUBSTRING: pure(substring),
    FIND: (m, args) =>
      compute(m, args[2], args.slice(0, 2), (both) => {
        const [text = "", wanted = ""] = both.map(bytes);
        return String(args[3] ? text.lastIndexOf(wanted) : text.indexOf(wanted));
      }),
    REPEAT: (m, args) =>
      compute(m, args[2], args.slice(0, 2), ([text = "", count]) => {
        const times = Math.max(0, Number(count) || 0);
        m.checkSize(text.length * times);
        return text && text.repeat(times);
      }),
    COMPARE: pure(([name = "", left = "", right = ""]) => {
      const holds =
        name === "NOTEQUAL" ? left !== right : COMPARISONS.get(`STR${name}`)?.(left, right);
      return holds ? "1" : "0";
    }),
    ASCII: pure((codes) => Buffer.from(codes.map(Number)).toString()),
    HEX: pure(([text = ""]) => Buffer.from(text).toString("hex")),
    MAKE_C_IDENTIFIER: pure(([text = ""]) => identifierFrom(text)),
    CONFIGURE(m, [input, variable, ...options]) {
      if (!input || !variable) return;
      const result = substitute(
        m,
        input.text,
        has(options, "@ONLY"),
        has(options, "ESCAPE_QUOTES"),
      );
      const doubt = isUnknown(result) ? (input.doubt ?? m.unknown().doubt) : undefined;
      m.set(variable.text, [element(result, input.origin, doubt)]);
    },
    JSON: json,
    RANDOM: unknownAt(-1),
    TIMESTAMP: unknownAt(0, OUTSIDE),
    UUID: unknownAt(0, OUTSIDE),
    ...Object.fromEntries(HASHES.map((name) => [name, hash(name)])),
  }),
};
