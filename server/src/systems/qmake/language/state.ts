import { either, HOLE, valueOf, type Value } from "./values";

/** `undefined` marks a variable that a function has unset, and hides the outer one. */
type Frame = Map<string, Value | undefined>;

/** The variables on one path through the project. An unknown condition forks it. */
export class State {
  /** True where no run of qmake gets here. */
  ended = false;
  /** True after something unread, which may have set any variable. */
  open = false;

  constructor(private readonly frames: Frame[] = [new Map<string, Value | undefined>()]) {}

  static unreachable(): State {
    const state = new State();
    state.ended = true;
    return state;
  }

  get size(): number {
    return this.frames.reduce((sum, frame) => sum + frame.size, 0);
  }

  find(name: string, depth = this.frames.length - 1): Value | undefined {
    for (let index = depth; index >= 0; index--) {
      const frame = this.frames[index];
      if (frame?.has(name)) return frame.get(name);
    }
    return undefined;
  }

  names(): string[] {
    const all = new Set(this.frames.flatMap((frame) => [...frame.keys()]));
    return [...all].filter((name) => this.find(name));
  }

  set(name: string, value: Value | undefined): void {
    this.frames.at(-1)?.set(name, value);
  }

  export(name: string): void {
    const value = this.find(name);
    for (const frame of this.frames) frame.delete(name);
    this.frames[0]?.set(name, value);
  }

  enterFunction(): void {
    this.frames.push(new Map());
  }

  leaveFunction(): void {
    if (!this.ended) this.frames.pop();
  }

  fork(): State {
    const copy = new State(this.frames.map((frame) => new Map(frame)));
    copy.ended = this.ended;
    copy.open = this.open;
    return copy;
  }

  /** The state after two paths meet. Neither is used again. */
  join(other: State): State {
    if (this.ended) return other;
    if (other.ended) return this;
    const missing = (state: State): Value => (state.open ? valueOf([HOLE]) : []);
    // Innermost first, since an inner frame falls back on the outer ones as they were.
    for (let depth = this.frames.length - 1; depth >= 0; depth--) {
      const frame = this.frames[depth];
      for (const name of new Set([
        ...(frame?.keys() ?? []),
        ...(other.frames[depth]?.keys() ?? []),
      ])) {
        const [ours, theirs] = [this.find(name, depth), other.find(name, depth)];
        if (ours === theirs) frame?.set(name, ours);
        else frame?.set(name, either(ours ?? missing(this), theirs ?? missing(other)));
      }
    }
    this.open ||= other.open;
    return this;
  }
}
