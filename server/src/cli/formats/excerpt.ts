import { lineEnd, lineStart } from "../../files/lines";
import type { Reader } from "../../files/reader";
import type { Place } from "../../model/place";
import { colors, printable } from "../terminal";
import { locate } from "./location";

/** How much of a long line is shown before the place, and from it on. */
const BEFORE = 60;
const AFTER = 80;

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]|\p{EPres}/gu;

function visible(text: string): string {
  return printable(text.replaceAll("\t", "    "));
}

function widthOf(text: string): number {
  return [...text.replace(/\p{M}/gu, "").replace(WIDE, "  ")].length;
}

/** The source line, and under it marks for the place. A place without text has neither. */
export function excerpt(reader: Reader, place: Place, paint: (text: string) => string): string[] {
  const text = reader.text(place.file);
  if (!text || place.end === 0) return [];
  const [first, last] = [lineStart(text, place.start), lineEnd(text, place.start)];
  const [from, to] = [Math.max(first, place.start - BEFORE), Math.min(last, place.start + AFTER)];
  const before = (from > first ? "…" : "") + visible(text.slice(from, place.start));
  const rest = visible(text.slice(place.start, to)) + (to < last ? "…" : "");
  const marked = widthOf(visible(text.slice(place.start, Math.min(place.end, to))));
  const number = String(locate(reader, place).line).padStart(5);
  const marks = " ".repeat(widthOf(before)) + paint("^".repeat(Math.max(marked, 1)));
  return [
    `${colors.dim(`${number} |`)} ${before}${rest}`.trimEnd(),
    `${colors.dim(`${" ".repeat(number.length)} |`)} ${marks}`,
  ];
}
