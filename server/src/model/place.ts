/** Offsets count UTF-16 code units in the decoded text, which has no byte-order mark. */
export interface Span {
  start: number;
  end: number;
}

/** `file` is absolute and has `/` separators, like every path in the model. */
export interface Place extends Span {
  file: string;
}

export function placeIn(file: string, span: Span): Place {
  return { file, start: span.start, end: span.end };
}

export function contains(span: Span, offset: number): boolean {
  return span.start <= offset && offset < span.end;
}
