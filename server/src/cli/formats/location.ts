import { linesOf } from "../../files/lines";
import type { Reader } from "../../files/reader";
import type { Place } from "../../model/place";
import { printable, shown } from "../terminal";

/** The path is relative to the working directory, and lines and columns count from 1. */
export interface Location {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export function locate(reader: Reader, place: Place): Location {
  const lines = reader.derive(place.file, linesOf);
  const start = lines?.positionAt(place.start) ?? { line: 0, column: 0 };
  const end = lines?.positionAt(place.end) ?? start;
  return {
    file: shown(place.file),
    line: start.line + 1,
    column: start.column + 1,
    endLine: end.line + 1,
    endColumn: end.column + 1,
  };
}

/** `file:line:column`, which editors and terminals link. */
export function linkTo(reader: Reader, place: Place): string {
  const { file, line, column } = locate(reader, place);
  return `${printable(file)}:${line}:${column}`;
}
