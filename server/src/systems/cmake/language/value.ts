import type { Place } from "../../../model/place";
import type { Doubt } from "../../../model/project";
import { HOLE, OUTSIDE } from "../configured";
import { ALWAYS, NEVER, type Guard, type Guards } from "./guards";
import { splitList } from "./text";

/** A piece of a value, or an argument. A value's text is its present elements, joined by `;`. */
export interface Element {
  readonly text: string;
  /** When it is present. */
  readonly guard: Guard;
  readonly origin: Place | undefined;
  /** Why its text is unknown. Elements with one doubt and one text have the same value. */
  readonly doubt: Doubt | undefined;
  /** Of a quoted argument: the list inside it. */
  readonly parts?: Value;
  /** In a condition: it is unquoted, so it may be a keyword or the name of a variable. */
  readonly bare?: boolean;
}

export type Value = readonly Element[];

/** A variable or a property. */
export interface Binding {
  elements: Element[];
  defined: Guard;
  place: Place | undefined;
}

export function element(text: string, origin?: Place, doubt?: Doubt): Element {
  return { text, guard: ALWAYS, origin, doubt };
}

export function withText(from: Element, text: string): Element {
  return text === from.text
    ? from
    : { text, guard: from.guard, origin: from.origin, doubt: from.doubt };
}

export function withGuard(from: Element, guard: Guard): Element {
  if (guard === from.guard) return from;
  const { text, origin, doubt, parts, bare } = from;
  return parts || bare
    ? { text, guard, origin, doubt, parts, bare }
    : { text, guard, origin, doubt };
}

export function valueOf(texts: string | readonly string[]): Element[] {
  return typeof texts === "string" ? [element(texts)] : texts.map((text) => element(text));
}

export function isUnknown(text: string): boolean {
  return text.includes(HOLE) || text.includes(OUTSIDE);
}

export function textOf(value: Value, separator = ";"): string {
  return value.length === 1 ? (value[0]?.text ?? "") : value.map((e) => e.text).join(separator);
}

/** The value as one argument. */
export function joined(value: Value): Element {
  const [first] = value;
  if (first && value.length === 1) return first;
  const doubt = value.find((e) => e.doubt)?.doubt;
  return element(textOf(value), undefined, doubt && { ...doubt });
}

/** A new unknown that was computed from these, where any of them is unknown. */
export function unknownFrom(inputs: Value): Element | undefined {
  const source =
    inputs.find((e) => e.text.includes(HOLE)) ?? inputs.find((e) => e.text.includes(OUTSIDE));
  if (!source) return undefined;
  const text = source.text.includes(HOLE) ? HOLE : OUTSIDE;
  return element(text, undefined, source.doubt && { ...source.doubt });
}

/** Arguments as the value that `set()` makes of them. */
export function flatten(args: Value): Value {
  if (!args.some((arg) => arg.parts)) return args;
  return args.flatMap((arg) => arg.parts ?? arg);
}

function opensBracket({ text }: Element): boolean {
  return text.includes("[") && text.split("[").length !== text.split("]").length;
}

/** One element for each item of the list. */
export function split(value: Value, keepEmpty = false): Element[] {
  let pieces = flatten(value);
  if (pieces.length > 1 && pieces.some(opensBracket) && pieces.every((e) => e.guard === ALWAYS))
    pieces = [joined(pieces)];
  const items: Element[] = [];
  for (const piece of pieces) {
    if (piece.text.includes(";"))
      for (const text of splitList(piece.text, keepEmpty)) items.push(withText(piece, text));
    else if (piece.text !== "" || (keepEmpty && pieces.length > 1)) items.push(piece);
  }
  return items;
}

/** The elements that can be present when `given` holds; those that then must be lose their guard. */
export function narrow(guards: Guards, value: Value, given: Guard): Element[] {
  if (value.every((item) => item.guard === ALWAYS)) return value.slice();
  const present: Element[] = [];
  for (const item of value) {
    const guard = guards.settle(guards.tamed(guards.settle(item.guard, given)), given);
    if (guard !== NEVER) present.push(withGuard(item, guard));
  }
  return present;
}

export function restrict(guards: Guards, value: Value, condition: Guard): Element[] {
  if (condition === ALWAYS) return value.slice();
  return value
    .map((item) => withGuard(item, guards.and(item.guard, condition)))
    .filter((item) => item.guard !== NEVER);
}

/** `next` where the condition holds and `old` elsewhere. What both have is kept once. */
function merge(guards: Guards, condition: Guard, next: Value, old: Value): Element[] {
  const positions = new Map<string, number[]>();
  old.forEach(({ text }, index) => {
    if (!positions.get(text)?.push(index)) positions.set(text, [index]);
  });
  const merged: Element[] = [];
  const keep = (item: Element, then: Guard, otherwise: Guard): void => {
    const guard = guards.choose(condition, then, guards.tamed(otherwise));
    if (guard !== NEVER) merged.push(withGuard(item, guard));
  };
  let done = 0;
  for (const item of next) {
    const candidates = positions.get(item.text) ?? [];
    while ((candidates[0] ?? done) < done) candidates.shift();
    const [index = -1] = candidates;
    const twin = old[index];
    if (!twin || twin.doubt !== item.doubt) {
      keep(item, item.guard, NEVER);
      continue;
    }
    for (const skipped of old.slice(done, index)) keep(skipped, NEVER, skipped.guard);
    keep(twin, item.guard, twin.guard);
    done = index + 1;
  }
  for (const skipped of old.slice(done)) keep(skipped, NEVER, skipped.guard);
  return merged;
}

/** The binding after it is set, or unset where there is no value, wherever the condition holds. */
export function rebind(
  guards: Guards,
  condition: Guard,
  old: Binding | undefined,
  value: Value | undefined,
  place: Place | undefined,
): Binding {
  const next = !value || (value.length === 1 && value[0]?.text === "") ? [] : value;
  const defined = value ? ALWAYS : NEVER;
  if (condition === ALWAYS) return { elements: next.slice(), defined, place };
  return {
    elements: merge(guards, condition, next, old?.elements ?? []),
    defined: guards.choose(condition, defined, old?.defined ?? NEVER),
    place,
  };
}
