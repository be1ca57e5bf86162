import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";

/** What a pass yields. Without a pause, it goes on unless its slice of time is used up. */
export type Pause = "turn" | "quiet" | undefined;

/** In milliseconds. A request waits for at most one slice and the step that overran it. */
const SLICE = 5;
/** Longer than the gap between two keystrokes of a fast typist. */
const QUIET = 150;

/** Runs one pass over the outstanding work, between messages, and starts it anew after each change. */
export class Scheduler {
  private changes = 0;
  private running: Promise<void> | undefined;
  private waiting = 0;
  private wake = new AbortController();

  constructor(
    private readonly ready: () => Promise<unknown>,
    private readonly pass: () => Iterable<Pause>,
    private readonly failed: (error: unknown) => void,
  ) {}

  /** Drops the pass that is under way. What it has computed and is still valid stays cached. */
  restart(): void {
    this.changes++;
    this.wake.abort();
    this.running ??= this.run();
  }

  /** Resolves once a pass has come to its end. While someone waits, the pass does not rest. */
  async settled(): Promise<void> {
    this.waiting++;
    this.wake.abort();
    await this.running;
    this.waiting--;
  }

  private async run(): Promise<void> {
    await this.ready();
    for (let seen = -1; seen !== this.changes;) {
      seen = this.changes;
      // The connection hands over one message a turn, so this lets a burst of edits arrive first.
      await nextTurn();
      await nextTurn();
      if (seen === this.changes) await this.runPass(seen).catch(this.failed);
    }
    this.running = undefined;
  }

  private async runPass(seen: number): Promise<void> {
    let deadline = performance.now() + SLICE;
    for (const pause of this.pass()) {
      if (!pause && performance.now() < deadline) continue;
      await (pause === "quiet" && this.waiting === 0 ? this.rest() : nextTurn());
      if (seen !== this.changes) return;
      deadline = performance.now() + SLICE;
    }
  }

  private async rest(): Promise<void> {
    this.wake = new AbortController();
    await sleep(QUIET, undefined, { signal: this.wake.signal }).catch(() => undefined);
  }
}
