import { basename, normalize, relative, resolve } from "../../../files/paths";
import { NO, YES } from "../../../model/truth";
import { checkLength } from "./expansion";
import type { Call, Machine, ReplaceFunction } from "./machine";
import { compile, escapePattern, search, substitute } from "./patterns";
import {
  doubted,
  HOLE,
  holeFor,
  isKnown,
  joined,
  knownTexts,
  unique,
  valueOf,
  type Value,
} from "./values";

type Texts = readonly string[];

/** A function of its arguments alone, which is unknown where one of them is. */
function ofArguments(compute: (args: Texts, machine: Machine) => Texts | string): ReplaceFunction {
  return (machine, { args, place }) => {
    const result = args.every(isKnown) ? compute(args, machine) : holeFor(args);
    return valueOf(typeof result === "string" ? [result] : result, place);
  };
}

/** A function that keeps the unknown parts of its first argument where they are. */
function ofText(compute: (text: string, rest: Texts, machine: Machine) => string): ReplaceFunction {
  return (machine, { args, lists: [list = []], place }) => {
    const [text = "", ...rest] = args;
    const alternatives = list.length > 0 && list.every((item) => !item.certain);
    if (!alternatives) return valueOf([compute(text, rest, machine)], place);
    return list.map((item) => ({ ...item, text: compute(item.text, rest, machine) }));
  };
}

/** A function of each string of the variable that its first argument names. */
function ofEach(compute: (text: string, rest: Texts) => Texts | string): ReplaceFunction {
  return (machine, { args: [name = "", ...rest], place }) =>
    machine.get(name).flatMap(({ text, certain }) => {
      const inputs = [text, ...rest];
      const results = inputs.every(isKnown) ? compute(text, rest) : holeFor(inputs);
      return [results].flat().map((result) => ({ text: result, certain, place }));
    });
}

/** A function of the whole list, which must be known string for string. */
function ofList(compute: (texts: string[], rest: Texts) => Texts): ReplaceFunction {
  return (machine, { args: [name = "", ...rest], place }) => {
    const value = machine.get(name);
    const texts = rest.every(isKnown) ? knownTexts(value) : undefined;
    return valueOf(texts ? compute(texts, rest) : [holeFor([joined(value), ...rest])], place);
  };
}

function end(side: "first" | "last", takes: boolean): ReplaceFunction {
  return (machine, { args: [name = ""], place }) => {
    const value = machine.get(name);
    const item = value.at(side === "first" ? 0 : -1);
    if (!item) return [];
    if (!item.certain && value.length > 1) {
      if (takes) machine.set(name, value.map(doubted));
      return valueOf([HOLE], place);
    }
    if (takes && isKnown(item.text)) {
      machine.set(name, side === "first" ? value.slice(1) : value.slice(0, -1));
    }
    return [item];
  };
}

/** `start`, `start, end` or `start..end`; negative from the back, and backwards where end < start. */
function members<T>(list: readonly T[], [range = "0", last]: Texts): T[] {
  const [first = "0", second = last ?? first] = range.split("..");
  const [from = 0, to = 0] = [first, second].map(Number).map((n) => (n < 0 ? n + list.length : n));
  if (![from, to].every((index) => index >= 0 && index < list.length)) return [];
  return from <= to ? list.slice(from, to + 1) : list.slice(to, from + 1).reverse();
}

function section(text: string, [separator = "", first = "0", last = "-1"]: Texts): string {
  const parts = text.split(separator);
  const [from = 0, to = 0] = [first, last].map(Number).map((n) => (n < 0 ? n + parts.length : n));
  return parts.slice(Math.max(from, 0), Math.max(to + 1, 0)).join(separator);
}

/** Each argument takes the place of the lowest `%n` that is left. */
function sprintf([format = "", ...args]: Texts): string {
  return args.reduce((text, arg) => {
    const markers = new Set(text.match(/%\d\d?/g));
    const lowest = Math.min(...[...markers].map((marker) => Number(marker.slice(1))));
    let length = text.length;
    return text.replace(/%(\d\d?)/g, (marker, number: string) => {
      if (Number(number) !== lowest) return marker;
      checkLength((length += arg.length));
      return arg;
    });
  }, format);
}

function formatNumber([number = "", options = ""]: Texts): string {
  const chosen = options.split(" ");
  const setting = (name: string, fallback: number): number =>
    Number(chosen.find((option) => option.startsWith(`${name}=`))?.split("=")[1] ?? fallback);
  const [base, width] = [setting("obase", 10), setting("width", 0)];
  const value = parseInt(number, setting("ibase", 10));
  if (Number.isNaN(value) || !(base >= 2 && base <= 36)) return HOLE;
  checkLength(width || 0);
  const plus = chosen.includes("alwayssign") ? "+" : chosen.includes("padsign") ? " " : "";
  const [sign, digits] = [value < 0 ? "-" : plus, Math.abs(value).toString(base)];
  if (chosen.includes("leftalign")) return (sign + digits).padEnd(width);
  if (chosen.includes("zeropad")) return sign + digits.padStart(width - sign.length, "0");
  return (sign + digits).padStart(width);
}

function quoteForShell(text: string, _: Texts, machine: Machine): string {
  if (/^[\w@%+=:,./\uFFFE\uFFFF-]+$/.test(text)) return text;
  if (machine.surroundings.host.platform === "windows") return `"${text.replaceAll('"', '\\"')}"`;
  return `'${text.replaceAll("'", "'\\''")}'`;
}

function nativePath(text: string, _: Texts, machine: Machine): string {
  const windows = machine.surroundings.host.platform === "windows";
  return windows ? text.replaceAll("/", "\\") : text.replaceAll("\\", "/");
}

/** `..` must not cancel an unknown part. */
function below(base: string, path: string): string {
  if (isKnown(base + path)) return resolve(base, path);
  return /^(?:[A-Za-z]:)?[/\\\uFFFE\uFFFF]/.test(path) ? path : `${base}/${path}`;
}

function join(machine: Machine, { args, place }: Call): Value {
  const [name = "", glue = "", before = "", after = ""] = args;
  const value = machine.get(name);
  checkLength(value.length * glue.length);
  return value.length === 0 ? [] : valueOf([before + joined(value, glue) + after], place);
}

function find(machine: Machine, { args: [name = "", pattern = ""] }: Call): Value {
  return machine.get(name).flatMap((item) => {
    const found = isKnown(item.text + pattern) ? search(pattern, item.text) : undefined;
    if (found === NO) return [];
    return [found === YES ? item : doubted(item)];
  });
}

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", "\\": "\\" };

function eachArgument(compute: (text: string) => string): ReplaceFunction {
  return (_, { args, place }) => valueOf(args.map(compute), place);
}

export const REPLACE_FUNCTIONS: Record<string, ReplaceFunction> = {
  absolute_path: ofText((path, [base = ""], { directory }) => below(below(directory, base), path)),
  basename: ofEach(basename),
  clean_path: ofText((path) => (isKnown(path) && path !== "" ? normalize(path) : path)),
  dirname: ofEach((path) => path.slice(0, Math.max(path.length - basename(path).length - 1, 0))),
  escape_expand: eachArgument((text) =>
    text.replace(/\\([ntr\\])/g, (_, letter: string) => ESCAPES[letter] ?? letter),
  ),
  eval: (machine, { args: [name = ""] }) => machine.get(name),
  find,
  first: end("first", false),
  format_number: ofArguments(formatNumber),
  join,
  last: end("last", false),
  list: (machine, { lists, place }) => {
    const name = `.list.${place.file}.${place.start}`;
    const words = lists
      .flat()
      .flatMap((item) => (item.text.match(/\S+/g) ?? []).map((text) => ({ ...item, text })));
    machine.set(name, words);
    return valueOf([name], place);
  },
  lower: eachArgument((text) => text.toLowerCase()),
  member: ofList(members),
  num_add: ofArguments((args) => {
    const whole = args.every((arg) => /^[+-]?\d+$/.test(arg));
    return whole ? String(args.reduce((sum, arg) => sum + Number(arg), 0)) : [];
  }),
  quote: (_, { args, lists, place }) =>
    lists.length === 1 && lists[0]?.length === 1 ? lists[0] : valueOf(args, place),
  re_escape: eachArgument(escapePattern),
  relative_path: ofArguments(([path = "", base = ""], { directory }) => {
    const from = resolve(directory, base);
    return relative(from, resolve(from, path)) || ".";
  }),
  replace: ofEach((text, [before = "", after = ""]) => {
    const pattern = compile(before);
    return pattern ? substitute(pattern, text, after) : HOLE;
  }),
  reverse: (machine, { args: [name = ""] }) => machine.get(name).toReversed(),
  section: ofEach(section),
  shadowed: ofText((path, _, { directory, surroundings: { sourceRoot, buildRoot } }) => {
    if (!isKnown(path)) return HOLE;
    const inner = relative(sourceRoot, resolve(directory, path));
    return inner.startsWith("..") ? "" : resolve(buildRoot, inner);
  }),
  shell_path: ofText(nativePath),
  shell_quote: ofText(quoteForShell),
  size: ofList((texts) => [String(texts.length)]),
  sorted: (machine, { args: [name = ""] }) =>
    machine.get(name).toSorted((a, b) => (a.text < b.text ? -1 : Number(a.text > b.text))),
  split: ofEach((text, [separator = " "]) => text.split(separator).filter(Boolean)),
  sprintf: (_, { args, place }) => valueOf([sprintf(args)], place),
  str_member: ofArguments(([text = "", ...range]) => members(text.split(""), range).join("")),
  str_size: ofArguments(([text = ""]) => String(text.length)),
  system_path: ofText(nativePath),
  system_quote: ofText(quoteForShell),
  take_first: end("first", true),
  take_last: end("last", true),
  title: eachArgument((text) => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase()),
  unique: (machine, { args: [name = ""] }) => unique(machine.get(name)),
  upper: eachArgument((text) => text.toUpperCase()),
};
