import type { Span } from "../model/place";

/** Both count from 0; the column counts UTF-16 code units, as editors do. */
export interface Position {
  line: number;
  column: number;
}

/** Converts between offsets and positions. Get it with `reader.derive(path, linesOf)`. */
export interface Lines {
  positionAt(offset: number): Position;
  offsetAt(position: Position): number;
  /** Without its line end. */
  lineSpan(line: number): Span;
}

export function linesOf(text: string): Lines {
  const starts = [0];
  for (const end of text.matchAll(/\r\n?|\n/g)) starts.push(end.index + end[0].length);
  const lineSpan = (line: number): Span => {
    const start = starts[line] ?? text.length;
    return { start, end: lineEnd(text, start) };
  };
  return {
    lineSpan,
    positionAt(offset) {
      let low = 0;
      let high = starts.length - 1;
      while (low < high) {
        const middle = (low + high + 1) >> 1;
        if ((starts[middle] ?? 0) <= offset) low = middle;
        else high = middle - 1;
      }
      return { line: low, column: Math.min(offset, text.length) - (starts[low] ?? 0) };
    },
    offsetAt({ line, column }) {
      const { start, end } = lineSpan(line);
      return Math.min(start + column, end);
    },
  };
}

export function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return start;
}

/** Where the line's text ends, before `\r\n` or `\n`. */
export function lineEnd(text: string, offset: number): number {
  let end = offset;
  while (end < text.length && text[end] !== "\n" && text[end] !== "\r") end++;
  return end;
}

export function nextLineStart(text: string, offset: number): number {
  const end = lineEnd(text, offset);
  return Math.min(text.length, end + (text.startsWith("\r\n", end) ? 2 : 1));
}

/** The blanks with which the line starts. */
export function indentAt(text: string, offset: number): string {
  const line = text.slice(lineStart(text, offset), lineEnd(text, offset));
  return /^[ \t]*/.exec(line)?.[0] ?? "";
}

/** The line end to use at this place: its own line's, or else the file's last. */
export function newlineAt(text: string, offset: number): string {
  const next = text.indexOf("\n", offset);
  const at = next >= 0 ? next : text.lastIndexOf("\n");
  if (at < 0) return text.includes("\r") ? "\r" : "\n";
  return text[at - 1] === "\r" ? "\r\n" : "\n";
}
