/**
 * Memoised computations that record what they read. A change marks everything downstream as suspect;
 * a suspect cell is computed again only when it is asked for, and only if an input really differs.
 */

type State = "clean" | "suspect" | "stale";

let running: Cell<unknown> | undefined;
let recording = true;

export class Cell<T> {
  private value: T | undefined;
  private computed = false;
  private state: State = "stale";
  private inputs: Cell<unknown>[] = [];
  private readers: Set<Cell<unknown>> | undefined;
  private readonly compute: () => T;
  private readonly equal: (old: never, fresh: never) => boolean;

  /** While `equal` holds, the old value is kept and the cell's readers stay as they are. */
  constructor(compute: () => T, equal: (old: T, fresh: T) => boolean = Object.is) {
    this.compute = compute;
    this.equal = equal;
  }

  /** The last value, however old. */
  get last(): T | undefined {
    return this.value;
  }

  get(): T {
    if (this.state !== "clean") this.refresh();
    if (running && recording) {
      const readers = (this.readers ??= new Set());
      const before = readers.size;
      if (readers.add(running).size > before) running.inputs.push(this);
    }
    return this.value as T;
  }

  /** The current value, without making the caller depend on it. */
  peek(): T {
    if (this.state !== "clean") this.refresh();
    return this.value as T;
  }

  /** For a value that fills itself in on demand: what `more` reads counts as this cell's input. */
  extend<R>(more: () => R): R {
    return runAs(this, more);
  }

  invalidate(): void {
    this.mark("stale");
  }

  /** Lets go of the value, and of the inputs so that they do not keep this cell alive. */
  dispose(): void {
    this.forgetInputs();
    this.value = undefined;
    this.computed = false;
    this.mark("stale");
  }

  private mark(state: State): void {
    const wasClean = this.state === "clean";
    if (this.state !== "stale") this.state = state;
    if (wasClean) for (const reader of this.readers ?? []) reader.mark("suspect");
  }

  private forgetInputs(): void {
    if (this.inputs.length === 0) return;
    for (const input of this.inputs) input.readers?.delete(this);
    this.inputs = [];
  }

  private refresh(): void {
    const { inputs } = this;
    for (let index = 0; this.state === "suspect" && index < inputs.length; index++) {
      const input = inputs[index];
      if (input && input.state !== "clean") input.refresh();
    }
    if (this.state === "stale") this.recompute();
    this.state = "clean";
  }

  private recompute(): void {
    this.forgetInputs();
    const fresh = runAs(this, this.compute);
    if (this.computed && this.equal(this.value as never, fresh as never)) return;
    this.value = fresh;
    this.computed = true;
    if (this.readers) for (const reader of this.readers) reader.mark("stale");
  }
}

function runAs<T>(cell: Cell<unknown> | undefined, compute: () => T): T {
  const outer = running;
  running = cell;
  try {
    return compute();
  } finally {
    running = outer;
  }
}

/** Saves the time and memory of recording. What is computed meanwhile will never notice a change. */
export function unrecorded<T>(compute: () => T): T {
  recording = false;
  try {
    return compute();
  } finally {
    recording = true;
  }
}

/** Runs `compute` without making the caller depend on what it reads. */
export function untracked<T>(compute: () => T): T {
  return runAs(undefined, compute);
}
