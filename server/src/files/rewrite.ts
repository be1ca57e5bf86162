import type { Edit } from "../model/finding";
import { nodeDisk } from "./disk";
import { decode, encode } from "./encoding";
import { newlineAt } from "./lines";
import { writeAtomically } from "./writing";

/** The edit's text with the line ends of the place where it goes. */
export function insertedText(text: string, edit: Edit): string {
  return edit.text.replace(/\r?\n/g, newlineAt(text, edit.start));
}

/** The edits belong to this one text and do not overlap. Insertions at one place keep their order. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (edit.start < copied) throw new Error(`Two edits of ${edit.file} overlap.`);
    result += text.slice(copied, edit.start) + insertedText(text, edit);
    copied = edit.end;
  }
  return result + text.slice(copied);
}

/**
 * Saves `after` the way that the file is saved now. Throws, naming the cause, where the file no longer
 * holds `before`; that is absent for a file that is to be created.
 */
export function rewrite(path: string, before: string | undefined, after: string): void {
  const bytes = nodeDisk.read(path);
  const saved = bytes && decode(bytes);
  if (saved?.text !== before) {
    throw new Error(saved ? "it has changed since it was checked" : "it has been deleted");
  }
  writeAtomically(path, saved ? encode(after, saved.encoding) : after);
}
