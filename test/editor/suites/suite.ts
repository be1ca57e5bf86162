// A suite runs inside the editor's extension host, where Vitest cannot.
import { writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

const patienceMs = 120_000;
const steps: { name: string; body: () => Promise<void> }[] = [];

/** Steps run in order, and each may build on those before it. */
export function step(name: string, body: () => Promise<void>) {
  steps.push({ name, body });
}

/** Tries until `check` no longer throws, and gives its result. */
export async function eventually<T>(check: () => T | PromiseLike<T>): Promise<T> {
  const deadline = Date.now() + patienceMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(50);
    }
  }
}

/** What the editor calls. It stops at the first failure. */
export async function run() {
  const report: Record<string, string> = Object.fromEntries(steps.map((s) => [s.name, "not run"]));
  const note = (name: string, outcome: string) => {
    report[name] = outcome;
    writeFileSync(process.env.MOCLENS_SUITE_REPORT as string, JSON.stringify(report));
  };
  for (const { name, body } of steps) {
    note(name, "did not end");
    try {
      await body();
    } catch (error) {
      note(name, (error as Error).stack ?? String(error));
      throw error;
    }
    note(name, "passed");
    console.log(`✓ ${name}`);
  }
}
