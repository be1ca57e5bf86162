/** `foreach()` and `while()`. */
import { LIMITS } from "../../../model/limits";
import { HOLE } from "../configured";
import { forEachCase } from "./cases";
import { evaluateCondition } from "./condition";
import { expandArguments } from "./expand";
import { ALWAYS, NEVER, type Guard } from "./guards";
import type { Machine } from "./machine";
import type { Statement } from "./program";
import {
  element,
  isUnknown,
  split,
  unknownFrom,
  withGuard,
  type Element,
  type Value,
} from "./value";

const MOST_ROUNDS = LIMITS.steps / 20;
/** Rounds of a `while()` that are followed after it may have ended. */
const MOST_UNSURE_ROUNDS = 8;

/** Runs a loop. `rounds` is given the function that runs the body once. */
function loop(m: Machine, body: () => void, rounds: (round: () => void) => void): void {
  const { exits, guards } = m;
  const outer = { break: exits.break, continue: exits.continue };
  const { place } = m.call;
  let count = 0;
  exits.break = NEVER;
  rounds(() => {
    if (++count > MOST_ROUNDS)
      m.exceed(`This loop runs past the limit of ${MOST_ROUNDS} rounds`, place);
    m.spend(1);
    exits.continue = NEVER;
    body();
    m.path = guards.or(m.path, exits.continue);
  });
  m.path = guards.or(m.path, exits.break);
  Object.assign(exits, outer);
}

function range(m: Machine, bounds: Value): Value {
  const unknown = unknownFrom(bounds);
  if (unknown) return [unknown];
  const numbers = bounds.map(({ text }) => parseInt(text, 10) || 0);
  const [start = 0, stop = 0, given = 0] = numbers.length === 1 ? [0, ...numbers] : numbers;
  const step = given || (start > stop ? -1 : 1);
  const length = Math.floor((stop - start) / step) + 1;
  if (length > MOST_ROUNDS) m.exceed(`This loop runs past the limit of ${MOST_ROUNDS} rounds`);
  return Array.from({ length }, (_, index) => element(String(start + index * step)));
}

function listNamed(m: Machine, name: Element): Element[] {
  if (isUnknown(name.text)) return [name];
  return split(m.read(name.text), true).map((item) =>
    name.guard === ALWAYS ? item : { ...item, guard: m.guards.and(item.guard, name.guard) },
  );
}

function itemsIn(m: Machine, args: Value): Value {
  let lists = false;
  return args.flatMap((arg) => {
    if (arg.text !== "LISTS" && arg.text !== "ITEMS") return lists ? listNamed(m, arg) : arg;
    lists = arg.text === "LISTS";
    return [];
  });
}

/** An unknown element may stand for no round at all. */
function presence(m: Machine, item: Element): Guard {
  const bare = item.text.length === 1 && isUnknown(item.text) && !item.parts;
  return bare ? m.guards.and(item.guard, m.ask(`true ${item.text}`, item.doubt)) : item.guard;
}

function each(m: Machine, name: string, items: Value, round: () => void): void {
  for (const item of items) {
    if (m.path === NEVER) return;
    m.when(presence(m, item), () => {
      // The variable is read in this round only, so it needs no guard.
      const elements = item.parts?.slice() ?? (item.text ? [withGuard(item, ALWAYS)] : []);
      m.scope.put(name, { elements, defined: ALWAYS, place: item.origin });
      round();
    });
  }
}

function zip(m: Machine, names: string[], lists: Value[], round: () => void): void {
  const all = lists.flat();
  const unsure = all.some((item) => item.guard !== ALWAYS || item.text === HOLE);
  const length = unsure ? 1 : Math.max(0, ...lists.map((list) => list.length));
  for (let index = 0; index < length && m.path !== NEVER; index++) {
    names.forEach((name, column) => {
      const item = unsure ? m.unknown() : lists[column]?.[index];
      m.set(name, item && [item]);
    });
    round();
  }
}

export function runForeach(m: Machine, head: Statement, body: () => void): void {
  const args = expandArguments(m, head);
  const [first, mode] = args;
  if (!first) return;
  const zipAt = args.findIndex(
    (arg, index) => arg.text === "ZIP_LISTS" && args[index - 1]?.text === "IN",
  );
  const lists = zipAt < 0 ? [] : args.slice(zipAt + 1).map((name) => listNamed(m, name));
  let names = args.slice(0, Math.max(1, zipAt - 1)).map(({ text }) => text);
  if (zipAt === 2) names = lists.map((_, column) => `${first.text}_${column}`);
  const keeps = m.policy("CMP0124");
  const saved = names.map((name) => (keeps ? m.scope.get(name) : m.declared(name)));
  loop(m, body, (round) => {
    if (zipAt >= 0) zip(m, names, lists, round);
    else if (mode?.text === "RANGE")
      forEachCase(m, args.slice(2), (bounds) => each(m, first.text, range(m, bounds), round));
    else
      each(m, first.text, mode?.text === "IN" ? itemsIn(m, args.slice(2)) : args.slice(1), round);
  });
  names.forEach((name, index) => {
    const old = saved[index];
    const empty = keeps ? undefined : { elements: [], defined: ALWAYS, place: undefined };
    m.scope.put(name, old ? { ...old, elements: old.elements.slice() } : empty);
  });
}

export function runWhile(m: Machine, head: Statement, body: () => void): void {
  const { guards, call, assigned, path: entry } = m;
  const changed = (m.assigned = new Set<string>());
  let left = NEVER;
  loop(m, body, (round) => {
    for (let unsure = 0; m.given !== NEVER; round()) {
      m.call = call;
      const holds = evaluateCondition(m, head);
      left = guards.or(left, guards.without(m.path, holds));
      m.path = guards.and(m.path, holds);
      if (m.given === NEVER) return;
      if (m.path === entry || ++unsure <= MOST_UNSURE_ROUNDS) continue;
      const doubt = m.doubt("How often this loop runs is known only to CMake.");
      for (const name of [...changed]) m.append(name, [element(HOLE, undefined, { ...doubt })]);
      return;
    }
  });
  m.path = guards.or(m.path, left);
  m.assigned = assigned;
  for (const name of changed) assigned?.add(name);
}
