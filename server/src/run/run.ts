import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import { nodeDisk } from "../files/disk";
import { basename, dirname } from "../files/paths";
import { causeOf } from "../files/writing";
import { generate } from "./generate";
import { digestOf, Ledger } from "./ledger";
import type { ToolMessage } from "./messages";
import { Predefines } from "./predefines";
import type { ProcessOptions } from "./process";
import { sweep } from "./scratch";
import { neededFiles } from "./sources";
import { needsRun, Survey } from "./state";
import { distinct, type Work } from "./work";

export interface JobResult extends Work {
  /** `unchanged` was run and gave the bytes that were there; `up-to-date` was not run. */
  outcome: "generated" | "unchanged" | "up-to-date" | "skipped" | "failed" | "cancelled";
  /** Why it was run, was skipped or failed, as a clause. */
  reason: string;
  /** What the tool said. A job can also fail without, before its tool is started. */
  messages: ToolMessage[];
}

export interface RunOptions extends ProcessOptions {
  /** Also run what is up to date. */
  force?: boolean;
  /** How many tools run at once. */
  jobs?: number;
  /** Called after each job that had to be run. */
  onProgress?: (result: JobResult, done: number, total: number) => void;
}

export interface RunReport {
  /** One for each output, in the order of the work. */
  results: JobResult[];
  /** The files that were written. Tell the workspace, and it shows the tools' messages. */
  changed: string[];
}

/** A file that the tool would miss only because the build has not made it yet. */
function awaitedFile(work: Work): string | undefined {
  const { madeFiles } = work.analysis.project;
  if (madeFiles.size === 0) return undefined;
  return neededFiles(work).find(
    (path) => madeFiles.has(path) && nodeDisk.modified(path) === undefined,
  );
}

async function runJob(
  work: Work,
  context: ProcessOptions & { ledger: Ledger; predefines: Predefines },
): Promise<Partial<JobResult>> {
  const { input, output } = work.job;
  const awaited = awaitedFile(work);
  if (awaited) {
    return { outcome: "skipped", reason: `the build has not made ${basename(awaited)} yet` };
  }
  // A file's time has fractions of a millisecond, and the clock has none.
  const startedAt = Date.now() + 1;
  const inputTime = nodeDisk.modified(input);
  if (inputTime === undefined) {
    return { outcome: work.job.certain ? "failed" : "skipped", reason: `${input} does not exist` };
  }
  const command = work.job.command();
  const { failure, messages, changed } = await generate(work, command, {
    ...context,
    inputTime,
  }).catch((error: unknown) => ({ failure: causeOf(error), messages: [], changed: false }));
  if (failure !== undefined && context.signal?.aborted) return {};
  const outputTime = nodeDisk.modified(output);
  const record = { startedAt, inputTime, outputTime, failure, messages };
  context.ledger.set(work, { ...record, command: digestOf(command) });
  if (failure !== undefined) return { outcome: "failed", reason: failure, messages };
  return { outcome: changed ? "generated" : "unchanged", messages };
}

/** Generates what is out of date. It never rejects: each job has its own outcome. */
export async function run(work: readonly Work[], options: RunOptions = {}): Promise<RunReport> {
  const ledger = new Ledger();
  const survey = new Survey(ledger);
  const results = distinct(work).map((one): JobResult => {
    const freshness = survey.stateOf(one);
    const outcome = options.force || needsRun(freshness) ? "cancelled" : "up-to-date";
    const reason = freshness.state === "failed" ? "failed last time" : freshness.reason;
    return { ...one, outcome, reason, messages: [] };
  });
  const due = results.filter((result) => result.outcome === "cancelled");
  new Set(due.map(({ job }) => dirname(job.output))).forEach(sweep);

  const context = { ...options, ledger, predefines: new Predefines(options) };
  const queue = due.values();
  let done = 0;
  const worker = async (): Promise<void> => {
    for (const result of queue) {
      if (options.signal?.aborted) return;
      Object.assign(result, await runJob(result, context));
      if (result.outcome !== "cancelled") options.onProgress?.(result, ++done, due.length);
    }
  };
  // One more than the processors keeps them busy while we start the next tool.
  const workers = Math.min(due.length, options.jobs ?? availableParallelism() + 1);
  if (options.signal) setMaxListeners(0, options.signal);
  await Promise.all(Array.from({ length: workers }, worker));

  const written = due.filter((result) => result.outcome === "generated");
  return { results, changed: [...written.map(({ job }) => job.output), ...ledger.save()] };
}

const OUTCOMES: Record<JobResult["outcome"], string> = {
  generated: "generated",
  unchanged: "unchanged",
  "up-to-date": "up to date",
  skipped: "skipped",
  failed: "failed",
  cancelled: "cancelled",
};

/** One sentence: "3 generated, 12 up to date, 1 failed." */
export function runSummary({ results }: RunReport): string {
  const counts = Object.entries(OUTCOMES).flatMap(([outcome, words]) => {
    const count = results.filter((result) => result.outcome === outcome).length;
    return count > 0 ? [`${count} ${words}`] : [];
  });
  return counts.length > 0 ? `${counts.join(", ")}.` : "Nothing to generate.";
}
