/** Edits that keep the layout around them. */
import { indentAt, lineEnd, lineStart, nextLineStart } from "../../files/lines";
import type { Scope } from "../../model/facts";
import type { Edit } from "../../model/finding";
import type { Span } from "../../model/place";

interface Source {
  path: string;
  text: string;
}

export function replace({ path }: Pick<Source, "path">, { start, end }: Span, text: string): Edit {
  return { file: path, start, end, text };
}

export function insert(source: Pick<Source, "path">, offset: number, text: string): Edit {
  return replace(source, { start: offset, end: offset }, text);
}

function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStart(text, offset), offset).trim() === "";
}

/** Puts a line of its own before the code at this offset. */
export function insertLineBefore(source: Source, offset: number, line: string): Edit {
  const { text } = source;
  if (startsLine(text, offset)) return insert(source, lineStart(text, offset), `${line}\n`);
  return insert(source, offset, `\n${line}\n${indentAt(text, offset)}`);
}

/** Puts a line of its own after the code that ends at this offset, and after a comment beside it. */
export function insertLineAfter(source: Source, offset: number, line: string): Edit {
  const end = lineEnd(source.text, offset);
  const endsLine = /^\s*(?:\/\/.*[^\\])?$/.test(source.text.slice(offset, end));
  return endsLine ? insert(source, end, `\n${line}`) : insert(source, offset, `\n${line}\n`);
}

/** The indentation of the declarations in a class or a namespace. */
export function indentInside(text: string, scope: Scope): string {
  const body = text.slice(scope.bodyStart, scope.end);
  const indent = /\n([ \t]*)(?![\s#}/*]|(?:public|protected|private|signals|Q_SIGNALS)\b)/.exec(
    body,
  )?.[1];
  return indent ?? `${indentAt(text, scope.start)}    `;
}

/** Takes whole lines where nothing else is on them, and one of two blank lines that would meet. */
export function remove(source: Source, span: Span): Edit {
  const { text } = source;
  const alone =
    startsLine(text, span.start) && text.slice(span.end, lineEnd(text, span.end)).trim() === "";
  if (!alone) return replace(source, span, "");
  const start = lineStart(text, span.start);
  const end = nextLineStart(text, span.end);
  const blankAbove = /(?<=\n)\r?\n$/.exec(text.slice(Math.max(0, start - 3), start))?.[0] ?? "";
  const blankBelow = lineEnd(text, end) === end;
  return replace(source, { start: start - (blankBelow ? blankAbove.length : 0), end }, "");
}
