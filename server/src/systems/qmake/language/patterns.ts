import type { RE2JS } from "re2js";
import { truthOf, UNKNOWN, type Truth } from "../../../model/truth";
import { checkLength } from "./expansion";

interface Match {
  start: number;
  end: number;
  group(index: number): string;
}

/** Gives the matches in a text, in order. */
export type Pattern = (text: string) => Iterable<Match>;

const SPECIAL = /[\\^$.*+?()[\]{}|]/g;
/** Repeated groups, counted repeats and Perl's extensions are left to the linear-time engine. */
const MAY_BACKTRACK = /\)[*+]|[{]|\(\?[^:]|\[:|\\[1-9AzZQpP]/;
const BACKTRACKING_BUDGET = 5e7;
const CACHE_SIZE = 500;
const cache = new Map<string, Pattern | undefined>();

export function escapePattern(text: string): string {
  return text.replace(SPECIAL, "\\$&");
}

function linear(source: string, ignoreCase: boolean): Pattern {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and rarely needed
  const engine = (require("re2js") as { RE2JS: typeof RE2JS }).RE2JS;
  const compiled = engine.compile(
    source,
    engine.DOTALL | (ignoreCase ? engine.CASE_INSENSITIVE : 0),
  );
  return function* (text) {
    const matcher = compiled.matcher(text);
    const group = (index: number): string =>
      index > compiled.groupCount() ? "" : (matcher.group(index) ?? "");
    while (matcher.find()) yield { start: matcher.start(), end: matcher.end(), group };
  };
}

function build(source: string, ignoreCase: boolean): Pattern {
  if (MAY_BACKTRACK.test(source)) return linear(source, ignoreCase);
  const native = new RegExp(source, ignoreCase ? "gis" : "gs");
  const degree = source.split(/[*+]/).length;
  const ways = 2 ** (source.split(/[?|]/).length - 1);
  let fallback: Pattern | undefined;
  return function* (text) {
    if (ways * (text.length + 2) ** degree > BACKTRACKING_BUDGET) {
      yield* (fallback ??= linear(source, ignoreCase))(text);
      return;
    }
    for (const found of text.matchAll(native)) {
      const end = found.index + found[0].length;
      yield { start: found.index, end, group: (index) => found[index] ?? "" };
    }
  };
}

/** Absent where the pattern is malformed, or needs backtracking, as a look-ahead does. */
export function compile(source: string, ignoreCase = false): Pattern | undefined {
  const key = `${Number(ignoreCase)}${source}`;
  if (cache.has(key)) return cache.get(key);
  if (cache.size >= CACHE_SIZE) cache.clear();
  try {
    cache.set(key, build(source, ignoreCase));
  } catch {
    cache.set(key, undefined);
  }
  return cache.get(key);
}

export function search(source: string, text: string, ignoreCase = false): Truth {
  const pattern = compile(source, ignoreCase);
  if (!pattern) return UNKNOWN;
  return truthOf(!pattern(text)[Symbol.iterator]().next().done);
}

/** As `contains` compares: the same string, or a match of all of it. */
export function matchesWhole(source: string, text: string): Truth {
  if (source === text || /^[\w/=-]*$/.test(source)) return truthOf(source === text);
  // `c++11` is a possessive repeat to qmake, and is meant as it is written.
  if (/^\w+\+\+\w*$/.test(source)) return truthOf(false);
  return search(`^(?:${source})$`, text);
}

export function hasWildcard(text: string): boolean {
  return /[*?[]/.test(text);
}

export function matchesWildcard(wildcard: string, text: string, ignoreCase = false): boolean {
  const source = wildcard.replace(/\[!?[^\]]+\]|\*+|[^]/g, (piece) => {
    if (piece.startsWith("*")) return ".*";
    if (piece.length > 1) return piece.replace("[!", "[^");
    return piece === "?" ? "." : escapePattern(piece);
  });
  return search(`^${source}$`, text, ignoreCase) === truthOf(true);
}

/** Replaces every match. `\1` in the replacement stands for a group. */
export function substitute(pattern: Pattern, text: string, replacement: string): string {
  let result = "";
  let copied = 0;
  for (const match of pattern(text)) {
    result += text.slice(copied, match.start);
    result += replacement.replace(/\\([1-9])/g, (_, digit: string) => match.group(Number(digit)));
    copied = match.end;
    checkLength(result.length);
  }
  return result + text.slice(copied);
}
