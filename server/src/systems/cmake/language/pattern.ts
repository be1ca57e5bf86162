/** CMake's regular expressions: `^ $ . [] * + ? | ()`, and a backslash that makes any character plain. */
import type { RE2JS } from "re2js";
import type { Span } from "../../../model/place";

/** Group 0 is the whole match. A group that took no part is absent. */
export type Match = [Span, ...(Span | undefined)[]];

interface Pattern {
  /** The number of capture groups. */
  groups: number;
  /**
   * The first match that starts at or after `from`, where `^` matches too, as in CMake 3.
   * `spend` is told what a long search cost, in about microseconds.
   */
  find(text: string, from?: number, spend?: (cost: number) => void): Match | undefined;
}

interface Translation {
  source: string;
  groups: number;
  /** A backtracking engine needs about `ways * length ** degree` steps at worst. */
  degree: number;
  ways: number;
}

type Indices = ([number, number] | undefined)[];

const MOST_GROUPS = 31;
const LONGEST = 65_535;
const BACKTRACKING_BUDGET = 20_000_000;
const CACHE_SIZE = 2000;

function literal(char: string): string {
  return /[!-/:-@[-^`{-~]/.test(char) ? `\\x${char.charCodeAt(0).toString(16)}` : char;
}

/** In a set a backslash is plain, and so is a leading `]` or `-`. */
function translateSet(pattern: string, open: number): { source: string; end: number } | string {
  const negated = pattern[open + 1] === "^";
  const first = open + (negated ? 2 : 1);
  const close = pattern.indexOf("]", first + 1);
  if (close < 0) return "a `[` is never closed";
  let source = negated ? "[^" : "[";
  for (let at = first; at < close; at++) {
    const char = pattern.charAt(at);
    if (char !== "-" || at === first || at === close - 1) {
      source += literal(char);
      continue;
    }
    const low = pattern.charCodeAt(at - 1);
    const high = pattern.charCodeAt(++at);
    if (low > high) return "a range in `[]` runs backwards";
    if (low < high)
      source += `${literal(String.fromCharCode(low + 1))}-${literal(String.fromCharCode(high))}`;
  }
  return { source: `${source}]`, end: close };
}

/** Whether the finished alternatives, the current one, and its last atom always match something. */
interface Widths {
  alternatives: boolean;
  branch: boolean;
  atom?: boolean;
}

function translate(pattern: string): Translation | string {
  if (pattern.length > LONGEST) return "it is too long";
  const result: Translation = { source: "", groups: 0, degree: 1, ways: 1 };
  const outer: Widths[] = [];
  let widths: Widths = { alternatives: true, branch: false };
  let previous = "";
  for (let at = 0; at < pattern.length; at++) {
    const char = pattern.charAt(at);
    if ("*+?".includes(char)) {
      if (widths.atom === undefined) return `\`${char}\` follows nothing that it could repeat`;
      if (!widths.atom && char !== "?") return `what \`${char}\` repeats could be empty`;
      if (char === "?") result.ways *= 2;
      else result.degree += previous === ")" ? Infinity : 1;
      widths.branch ||= char === "+";
      widths.atom = undefined;
      result.source += char;
      continue;
    }
    widths.branch ||= widths.atom === true;
    widths.atom = true;
    previous = char;
    if (char === "(") {
      if (++result.groups > MOST_GROUPS) return "it has too many groups";
      outer.push(widths);
      widths = { alternatives: true, branch: false };
      result.source += char;
    } else if (char === ")") {
      const atom = widths.alternatives && widths.branch;
      const enclosing = outer.pop();
      if (!enclosing) return "a `)` closes nothing";
      widths = { ...enclosing, atom };
      result.source += char;
    } else if (char === "|") {
      widths = { alternatives: widths.alternatives && widths.branch, branch: false };
      result.ways *= 2;
      result.source += char;
    } else if (char === "[") {
      const set = translateSet(pattern, at);
      if (typeof set === "string") return set;
      result.source += set.source;
      at = set.end;
    } else if (char === "^" || char === "$") {
      widths.atom = false;
      result.source += `(?:${char})`;
    } else if (char === "\\") {
      if (++at === pattern.length) return "it ends in a backslash";
      result.source += literal(pattern.charAt(at));
    } else {
      result.source += char === "." ? char : literal(char);
    }
  }
  return outer.length > 0 ? "a `(` is never closed" : result;
}

function compileLinear(source: string): RE2JS {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loading it takes longer than most projects do
  const engine = (require("re2js") as { RE2JS: typeof RE2JS }).RE2JS;
  return engine.compile(source, engine.DOTALL);
}

/** JavaScript's own engine is used only where its worst case is small. */
function toPattern({ source, groups, degree, ways }: Translation): Pattern {
  let native: RegExp | undefined;
  let linear: RE2JS | undefined;
  function spans(text: string, spend?: (cost: number) => void): Indices | undefined {
    if (ways * (text.length + 2) ** degree <= BACKTRACKING_BUDGET)
      return (native ??= new RegExp(source, "ds")).exec(text)?.indices;
    const matcher = (linear ??= compileLinear(source)).matcher(text);
    const found = matcher.find();
    spend?.((found ? matcher.end() : text.length) / 16);
    if (!found) return undefined;
    return Array.from({ length: groups + 1 }, (_, group) =>
      matcher.start(group) < 0 ? undefined : [matcher.start(group), matcher.end(group)],
    );
  }
  return {
    groups,
    find(text, from = 0, spend) {
      const [whole, ...rest] = (spans(text.slice(from), spend) ?? []).map(
        (span) => span && { start: span[0] + from, end: span[1] + from },
      );
      return whole && [whole, ...rest];
    },
  };
}

const compiled = new Map<string, Pattern | string>();

/** The pattern, or why CMake rejects it, as a clause such as "a `(` is never closed". */
export function compilePattern(pattern: string): Pattern | string {
  let result = compiled.get(pattern);
  if (result === undefined) {
    const translation = translate(pattern);
    result = typeof translation === "string" ? translation : toPattern(translation);
    if (compiled.size >= CACHE_SIZE) compiled.clear();
    compiled.set(pattern, result);
  }
  return result;
}
