/** Questions about evaluated lists, any part of which may be unknown. */
import { NO, type Truth, truthOf, UNKNOWN } from "../../../model/truth";
import { HOLE, type Item, OUTSIDE, type Property } from "../configured";
import { isOff, isOn } from "../language/text";

export function hasHole(item: Pick<Item, "text">): boolean {
  return item.text.includes(HOLE);
}

/** Whether all of its text is known, whether or not it is certain to be there. */
export function isSpelled(item: Pick<Item, "text">): boolean {
  return !item.text.includes(HOLE) && !item.text.includes(OUTSIDE);
}

export function textsOf(items: readonly Item[] = []): string[] {
  return items.filter(isSpelled).map((item) => item.text);
}

/** Absent where the property is not set or not known. */
export function knownText(property: Property | undefined): string | undefined {
  const items = property?.items ?? [];
  const known = items.length > 0 && items.every((item) => item.certain && isSpelled(item));
  return known ? textsOf(items).join(";") : undefined;
}

/** A boolean property. */
export function switchOf(property: Property | undefined): Truth {
  if (!property) return NO;
  const text = knownText(property);
  if (text !== undefined) return truthOf(isOn(text));
  return property.items.every((item) => isOff(item.text)) ? NO : UNKNOWN;
}

/** Keeps the first of each text, which is certain if any of them is. */
export function distinct(items: readonly Item[]): Item[] {
  const byText = new Map<string, Item>();
  for (const item of items) {
    const first = byText.get(item.text);
    if (!first || (item.certain && !first.certain)) byText.set(item.text, item);
  }
  return [...byText.values()];
}

/** What a current build tree recorded for a list, with the origins that the sources give. */
export function settled(items: Item[], recorded: readonly string[] | undefined): Item[] {
  if (!recorded) return items;
  const origins = new Map(items.map((item) => [item.text, item.origin]));
  return recorded.map((text) => ({ text, certain: true, origin: origins.get(text) }));
}
