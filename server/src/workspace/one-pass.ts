/** Checking each target once, alone or with a second thread. */
import type { Analysis } from "../plan/analysis";

const OPEN = 0;
const TAKEN = 1;
const SOUND = 2;

/**
 * Two threads go through the same targets from opposite ends. The helper only marks those in which it
 * finds nothing, so no finding crosses threads, and a helper that fails or lags costs only time.
 */
export class Board {
  private readonly states: Int32Array;

  constructor(
    readonly names: readonly string[],
    readonly memory = new SharedArrayBuffer(names.length * Int32Array.BYTES_PER_ELEMENT),
  ) {
    this.states = new Int32Array(memory);
  }

  /** False where the helper has found it sound already. */
  take(index: number): boolean {
    return Atomics.compareExchange(this.states, index, OPEN, TAKEN) !== SOUND;
  }

  isTaken(index: number): boolean {
    return Atomics.load(this.states, index) === TAKEN;
  }

  markSound(index: number): void {
    Atomics.compareExchange(this.states, index, OPEN, SOUND);
  }
}

/** Goes through the targets, and lets go of each once it and all that link it have had their turn. */
export function* releasing<T extends { analysis: Analysis }>(all: readonly T[]): Generator<T> {
  const waiting = new Map(all.map(({ analysis }) => [analysis, analysis.linkedBy().length + 1]));
  for (const one of all) {
    yield one;
    for (const used of [one.analysis, ...one.analysis.linked()]) {
      const left = (waiting.get(used) ?? 0) - 1;
      waiting.set(used, left);
      if (left === 0) used.release();
    }
  }
}
