/** Regular expressions as commands use them. */
import type { Span } from "../../../model/place";
import type { Machine } from "./machine";
import { compilePattern, type Match } from "./pattern";
import { unknownFrom, type Element } from "./value";

const GROUPS = Array.from({ length: 10 }, (_, group) => `CMAKE_MATCH_${group}`);

/** A pattern that CMake rejects matches nothing. */
export function search(m: Machine, source: string, text: string, from = 0): Match | undefined {
  const pattern = compilePattern(source);
  if (typeof pattern === "string") return undefined;
  const match = pattern.find(text, from, (steps) => m.spend(steps));
  m.spend(((match?.[0].end ?? text.length) - from) / 256 + 0.25);
  return match;
}

export function matched(text: string, span: Span | undefined): string {
  return span ? text.slice(span.start, span.end) : "";
}

/** Sets `CMAKE_MATCH_<n>` from a match, from none, or from an unknown one. */
export function recordMatch(m: Machine, text: string, match: Match | Element | undefined): void {
  if (match && "text" in match) {
    for (const name of [...GROUPS, "CMAKE_MATCH_COUNT"])
      m.set(name, [unknownFrom([match]) ?? match]);
    return;
  }
  const before = m.text("CMAKE_MATCH_COUNT");
  if (!match && before === "") return;
  const texts = match?.map((span) => matched(text, span)) ?? [];
  const stale = /^\d?$/.test(before) ? Number(before) : GROUPS.length;
  GROUPS.forEach((name, group) => {
    const value = texts[group] ?? "";
    if (value || (group <= stale && m.scope.get(name)?.elements.length)) m.set(name, value);
  });
  m.set("CMAKE_MATCH_COUNT", String(Math.max(0, texts.findLastIndex(Boolean))));
}

/** Every match in turn. An empty one, which CMake rejects, ends the search. */
export function searchAll(m: Machine, source: string, text: string): Match[] {
  const matches: Match[] = [];
  for (let match = search(m, source, text); match && match[0].end > match[0].start;) {
    matches.push(match);
    match = search(m, source, text, match[0].end);
  }
  return matches;
}

export function replaceMatches(
  m: Machine,
  text: string,
  matches: Match[],
  replacement: string,
): string {
  let result = "";
  let done = 0;
  for (const match of matches) {
    result += text.slice(done, match[0].start);
    result += replacement.replace(/\\([\dn\\])/g, (_, code: string) => {
      const piece = code === "n" ? "\n" : code === "\\" ? code : matched(text, match[Number(code)]);
      m.allow(piece.length);
      return piece;
    });
    done = match[0].end;
    m.checkSize(result.length);
  }
  return result + text.slice(done);
}
