import type { Span } from "../../model/place";
import { atLeast, type Version } from "../../model/project";

export interface ScannedMacro extends Span {
  name: string;
}

/** What qmake's search for meta macros makes of a file. It skips comments and literals, not `#if`. */
export interface Scan {
  /** The first use of each macro. */
  macros: ScannedMacro[];
  /** The comment with which the file tells qmake to ignore a macro. */
  ignoring?: Span;
  /** A lone `'`, as in `1'000` or `#error don't`, after which qmake takes code for a literal. */
  strayQuote?: Span;
}

const TOKEN =
  /\/\/(?:\\\r?\n|[^\n])*|\/\*|(?<!\w)(?:u8|[uUL])?R"([^\s()\\]{0,16})\(|["']|(?<=\W)Q_(?:OBJECT|(?:GADGET|NAMESPACE)(?:_EXPORT)?)(?=\W)/g;
const SINCE: Record<string, [number, number]> = {
  Q_NAMESPACE: [5, 8],
  Q_NAMESPACE_EXPORT: [5, 14],
  Q_GADGET_EXPORT: [6, 3],
};

function past(text: string, closer: string, from: number): number {
  const at = text.indexOf(closer, from);
  return at < 0 ? text.length : at + closer.length;
}

/** To qmake a literal runs on over line ends. */
function pastLiteral(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== text[start]) at += text[at] === "\\" ? 2 : 1;
  return at + 1;
}

export function scanForMacros(text: string): Scan {
  const scan: Scan = { macros: [] };
  if (!/Q_(?:OBJECT|GADGET|NAMESPACE)/.test(text)) return scan;
  const passed = new Set<string>();
  const tokens = new RegExp(TOKEN);
  for (let found = tokens.exec(text); found; found = tokens.exec(text)) {
    const { 0: token, 1: delimiter, index: start } = found;
    if (token === "/*") {
      const end = (tokens.lastIndex = past(text, "*/", start + 2));
      for (const [, name = ""] of text.slice(start, end).matchAll(/[tq]make ignore (Q_\w+)/g)) {
        passed.add(name);
        scan.ignoring ??= { start, end };
      }
    } else if (delimiter !== undefined) tokens.lastIndex = past(text, `)${delimiter}"`, start);
    else if (token === '"' || token === "'") {
      const end = (tokens.lastIndex = pastLiteral(text, start));
      const hides = /\bQ_(?:OBJECT|GADGET|NAMESPACE)/.test(text.slice(start, end));
      if (token === "'" && hides) scan.strayQuote ??= { start, end: start + 1 };
    } else if (token.startsWith("Q") && !passed.has(token)) {
      passed.add(token);
      scan.macros.push({ name: token, start, end: start + token.length });
    }
  }
  return scan;
}

/** The first macro that the qmake of this Qt looks for. */
export function macroFor({ macros }: Scan, version: Version | undefined): ScannedMacro | undefined {
  return macros.find(({ name }) => {
    const [major, minor] = SINCE[name] ?? [0, 0];
    return !version || atLeast({ ...version, minor: version.minor ?? minor }, major, minor);
  });
}

/** Whether this qmake is one that was seen to trip over a digit separator. */
export function tripsOverQuotes(version: Version | undefined): boolean {
  return version?.minor !== undefined && !atLeast(version, 6, 5);
}
