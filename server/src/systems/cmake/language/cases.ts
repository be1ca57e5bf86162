/** Turning values that depend on unknown conditions into the plain values that they can be. */
import { HOLE } from "../configured";
import { ALWAYS, NEVER, type Guard } from "./guards";
import type { Machine } from "./machine";
import { element, joined, narrow, type Element, type Value } from "./value";

interface Case {
  guard: Guard;
  value: Value;
}

/** Beyond this many, a value counts as unknown. */
const MOST_CASES = 12;

function isOpen(item: Element): boolean {
  return item.guard !== ALWAYS;
}

/** Stands for a text that depends on the guard. */
export function blurred(m: Machine, guard: Guard): Element {
  const reason = m.guards.reason(guard, m.given);
  return element(HOLE, undefined, reason && { ...reason });
}

function withParts({ text, guard, origin, doubt }: Element, parts: Value): Element {
  return { text, guard, origin, doubt, parts };
}

/** The value as a quoted argument. */
export function quote(m: Machine, value: Value): Element {
  const open = value.find(isOpen);
  if (open) return withParts(blurred(m, open.guard), value);
  if (value.length <= 1) return joined(value);
  m.allow(value.reduce((length, item) => length + item.text.length + 1, 0));
  return withParts(joined(value), value);
}

function firstOpen(value: Value, count: number, inside: boolean): Guard | undefined {
  for (let index = 0; index < value.length && index < count; index++) {
    const item = value[index];
    const open = item && (isOpen(item) ? item : inside ? item.parts?.find(isOpen) : undefined);
    if (open) return open.guard;
  }
  return undefined;
}

/**
 * The ways in which the first `count` elements can turn out. `inside` also decides the lists within
 * quoted arguments.
 */
export function casesOf(m: Machine, value: Value, count = Infinity, inside = true): Case[] {
  const { guards } = m;
  const decided: Case[] = [];
  const pending: Case[] = [{ guard: ALWAYS, value }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const open = firstOpen(next.value, count, inside);
    if (open === undefined) {
      decided.push(next);
      continue;
    }
    if (decided.length + pending.length + 2 > MOST_CASES) {
      const vague = value.map((item, index) =>
        index < count && firstOpen([item], 1, inside) ? blurred(m, open) : item,
      );
      return [{ guard: ALWAYS, value: vague }];
    }
    for (const side of [guards.not(open), open]) {
      const guard = guards.and(next.guard, side);
      const given = guards.and(guard, m.given);
      if (given === NEVER) continue;
      const present = narrow(guards, next.value, given).map((item) =>
        item.parts ? { ...quote(m, narrow(guards, item.parts, given)), guard: item.guard } : item,
      );
      pending.push({ guard, value: present });
    }
  }
  return decided;
}

/** Runs the action once for each way in which the first `count` elements can turn out. */
export function forEachCase(
  m: Machine,
  value: Value,
  action: (value: Value) => void,
  count = Infinity,
  inside = true,
): void {
  if (firstOpen(value, count, inside) === undefined) return action(value);
  for (const one of casesOf(m, value, count, inside)) m.when(one.guard, () => action(one.value));
}

/** Each text that the value can have, guarded by when it has it. */
export function textsOf(m: Machine, value: Value): Element[] {
  if (!value.some(isOpen)) return [quote(m, value)];
  return casesOf(m, value).map((one) => {
    const { text, origin, doubt } = quote(m, one.value);
    return { text, guard: one.guard, origin, doubt };
  });
}
