import { LIMITS } from "../../../model/limits";
import { Overrun, type Machine } from "./machine";
import { HOLE, isKnown, type Item } from "./values";

/** qmake itself gives up on `for(ever)` after this many turns. */
const MAX_TURNS = 1000;

/** What `for(x, list)` goes through: a variable, a range such as `1..9`, or `forever`. */
export function* turnsOf(machine: Machine, list: string): Generator<Item> {
  const value = machine.get(list);
  const range = /^(-?\d+)\.\.(-?\d+)$/.exec(list);
  if (!isKnown(list)) yield { text: HOLE, certain: true };
  else if (list === "forever") {
    for (let turn = 0; turn < MAX_TURNS; turn++) yield { text: String(turn), certain: true };
    throw new Overrun(`This loop does not end within ${MAX_TURNS} turns.`);
  } else if (range) {
    const [from, to] = [Number(range[1]), Number(range[2])];
    if (Math.abs(to - from) > LIMITS.steps) throw new Overrun("This range is too long to follow.");
    const step = from <= to ? 1 : -1;
    for (let at = from; at !== to + step; at += step) yield { text: String(at), certain: true };
  } else yield* value;
}
