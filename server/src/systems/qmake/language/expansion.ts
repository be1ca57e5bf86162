import { LIMITS } from "../../../model/limits";
import type { Place } from "../../../model/place";
import { Overrun } from "./machine";
import type { Part, Word } from "./syntax";
import { HOLE, joined, type Item, type Value } from "./values";

/** Past this many spellings of one word, it is simply unknown. */
const MAX_SPELLINGS = 64;

type Expansion = Exclude<Part, { kind: "text" }>;

/**
 * Strings that are not certain are mostly the values that one variable has on the two sides of an
 * unknown condition, so each gives its own spelling of the word.
 */
function spellings(pieces: readonly Value[], place: Place): Value {
  let texts = [""];
  for (const piece of pieces) {
    const certain = piece.filter((item) => item.certain);
    if (certain.length > 0 && piece.length > 1) return [{ text: HOLE, certain: true, place }];
    const choices = piece.map((item) => item.text);
    if (certain.length === 0) choices.push("");
    texts = texts.flatMap((text) => choices.map((choice) => text + choice));
    if (texts.length > MAX_SPELLINGS) return [{ text: HOLE, certain: true, place }];
  }
  return texts.map((text) => ({ text, certain: false, place }));
}

/** A list inside a word: its first string joins what precedes it, and its last what follows. */
function concatenate(pieces: readonly Value[], place: Place): Value {
  const items: Item[] = [];
  for (const piece of pieces) {
    piece.forEach(({ text }, index) => {
      const before = index === 0 ? (items.pop()?.text ?? "") : "";
      items.push({ text: before + text, certain: true, place });
    });
  }
  return items;
}

export function checkLength(length: number): void {
  if (length <= LIMITS.stringLength) return;
  throw new Overrun(`A value here grows beyond ${LIMITS.stringLength} characters.`);
}

export function lengthOf(value: Value): number {
  return value.reduce((sum, item) => sum + item.text.length + 1, 0);
}

export function expandWord(word: Word, place: Place, expand: (part: Expansion) => Value): Value {
  const pieces = word.parts.map((part): Value => {
    if (part.kind === "text") return [{ text: part.text, certain: true, place }];
    const value = expand(part);
    if (!part.quoted || value.length < 2) return value;
    return [{ text: joined(value), certain: true, place }];
  });
  // A variable on its own hands its strings on with the places that listed them.
  if (pieces.length === 1) return pieces[0] ?? [];
  checkLength(pieces.reduce((sum, piece) => sum + lengthOf(piece), 0));
  const certain = pieces.every((piece) => piece.every((item) => item.certain));
  return certain ? concatenate(pieces, place) : spellings(pieces, place);
}
