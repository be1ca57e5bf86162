import type { Place } from "../../../model/place";
import { NO, or, truthOf, UNKNOWN, YES, type Truth } from "../../../model/truth";

/** One string of a variable's list. */
export interface Item {
  /** May hold `HOLE` and `OUTSIDE`. */
  text: string;
  /** False where an unknown condition decides whether it is in the list. */
  certain: boolean;
  /** The word that it came from. */
  place?: Place;
}

export type Value = readonly Item[];

/** Stands in a text for a part that is unknown, which may be empty or be several words. */
export const HOLE = "\uFFFF";
/** An unknown part that comes from Qt or from an installed package, so names nothing of the project. */
export const OUTSIDE = "\uFFFE";

export function valueOf(texts: readonly string[], place?: Place): Value {
  return texts.map((text) => ({ text, certain: true, place }));
}

export function isKnown(text: string): boolean {
  return !text.includes(HOLE) && !text.includes(OUTSIDE);
}

/** What becomes of texts that are not all known, when a function takes them apart. */
export function holeFor(texts: readonly string[]): string {
  return texts.some((text) => text.includes(HOLE)) ? HOLE : OUTSIDE;
}

/** The strings, where all of them and their presence are known. */
export function knownTexts(value: Value): string[] | undefined {
  const known = value.every((item) => item.certain && isKnown(item.text));
  return known ? value.map((item) => item.text) : undefined;
}

export function joined(value: Value, glue = " "): string {
  return value.map((item) => (item.certain ? item.text : HOLE)).join(glue);
}

export function doubted(item: Item): Item {
  return item.certain ? { ...item, certain: false } : item;
}

function presence(item: Item): Truth {
  return item.certain ? YES : UNKNOWN;
}

/** Whether any string of the list passes the test. */
export function some(value: Value, test: (text: string) => Truth): Truth {
  let found: Truth = NO;
  for (const item of value) {
    const passes = isKnown(item.text) ? test(item.text) : UNKNOWN;
    found = or(found, passes === YES ? presence(item) : passes);
    if (found === YES) break;
  }
  return found;
}

export function has(value: Value, text: string): Truth {
  return some(value, (each) => truthOf(each === text));
}

export function isEmpty(value: Value): Truth {
  if (value.length === 0) return YES;
  const filled = value.some((item) => item.certain && /[^\uFFFE\uFFFF]/.test(item.text));
  return filled ? NO : UNKNOWN;
}

/** Whether the last string that is one of `rivals` passes the test, as in `CONFIG(a, a|b)`. */
export function lastOf(
  value: Value,
  rivals: readonly string[],
  test: (text: string) => Truth,
): Truth {
  const outcomes = new Set<Truth>();
  const settled = value.findLast((item) => {
    if (!isKnown(item.text)) outcomes.add(UNKNOWN);
    else if (test(item.text) !== NO || rivals.includes(item.text)) {
      outcomes.add(test(item.text));
      return item.certain;
    }
    return false;
  });
  if (!settled) outcomes.add(NO);
  return outcomes.size === 1 ? ([...outcomes][0] ?? NO) : UNKNOWN;
}

/** The list that is `left` or `right`: what only one of them holds is no longer certain. */
export function either(left: Value, right: Value): Value {
  if (left === right) return left;
  let shared = 0;
  while (shared < left.length && left[shared] === right[shared]) shared++;
  const unmatched = new Map<string, Item[]>();
  for (const item of right.slice(shared)) {
    const twins = unmatched.get(item.text);
    if (twins) twins.push(item);
    else unmatched.set(item.text, [item]);
  }
  const merged = left.slice(0, shared);
  for (const item of left.slice(shared)) {
    merged.push(unmatched.get(item.text)?.pop()?.certain ? item : doubted(item));
  }
  return merged.concat([...unmatched.values()].flat().map(doubted));
}

export function without(value: Value, removed: Value): Value {
  const certain = new Set(removed.filter((item) => item.certain).map((item) => item.text));
  const possible = new Set(removed.map((item) => item.text));
  const blind = removed.some((item) => item.text.includes(HOLE));
  return value
    .filter((item) => !(certain.has(item.text) && isKnown(item.text)))
    .map((item) => (blind || possible.has(item.text) ? doubted(item) : item));
}

export function unique(value: Value): Value {
  const first = new Map<string, Item>();
  for (const item of value) {
    if (!first.get(item.text)?.certain) first.set(item.text, item);
  }
  return [...first.values()];
}
