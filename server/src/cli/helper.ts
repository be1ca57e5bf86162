/** A second thread for the check of a large project. It runs this same bundle. */
import { availableParallelism } from "node:os";
import { setFlagsFromString } from "node:v8";
import { Worker, workerData } from "node:worker_threads";
import { Board } from "../workspace/one-pass";
import type { Workspace } from "../workspace/workspace";

/** The helper must first read the build files for itself, which repays only from here on. */
const FEWEST_FILES = 5000;

interface Order<Call> {
  call: Call;
  names: readonly string[];
  memory: SharedArrayBuffer;
}

/** `work` gets a board where a helper has started. `call` tells the helper what to open. */
export function withHelper<T>(workspace: Workspace, call: unknown, work: (board?: Board) => T): T {
  const targets = workspace.projects().flatMap((open) => open.targets);
  const files = targets.reduce((sum, { target }) => sum + target.files.length, 0);
  if (files < FEWEST_FILES || targets.length < 2 || availableParallelism() < 2) return work();
  // Two busy threads leave the collector no idle core on a small machine.
  if (availableParallelism() < 4) setFlagsFromString("--no-parallel-scavenge");
  const board = workspace.board();
  const order: Order<unknown> = { call, names: board.names, memory: board.memory };
  const helper = new Worker(__filename, { workerData: order }).on("error", () => undefined);
  try {
    return work(board);
  } finally {
    void helper.terminate();
  }
}

export async function help<Call>(open: (call: Call) => Promise<Workspace>): Promise<void> {
  const { call, names, memory } = workerData as Order<Call>;
  (await open(call)).markSound(new Board(names, memory));
}
