/** A second thread for the check of a large project. It runs this same bundle. */
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { setFlagsFromString } from "node:v8";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { nodeDisk, type Disk } from "../files/disk";
import type { Finding } from "../model/finding";
import { Board } from "../workspace/one-pass";
import type { Workspace } from "../workspace/workspace";

/** The helper must first read the build files for itself, which repays only from here on. */
const FEWEST_FILES = 5000;
/** So many listfiles show a large project long before its files can be counted. */
const FEWEST_LISTFILES = 100;

type Order = Pick<Board, "names" | "memory">;

export class Helper {
  private worker: Worker | undefined;
  private listfiles = 0;

  /** The disk to open the workspace on, so that the helper can start meanwhile. */
  readonly disk: Disk = {
    ...nodeDisk,
    read: (path) => {
      const counts = !this.worker && /(?:\/CMakeLists\.txt|\.pro|\.vcxproj)$/.test(path);
      if (counts && ++this.listfiles === FEWEST_LISTFILES) this.start();
      return nodeDisk.read(path);
    },
  };

  /** `call` tells the helper what to open. */
  constructor(private readonly call: unknown) {}

  /** Nothing may be edited afterwards. */
  findings(workspace: Workspace): Finding[] {
    const targets = workspace.projects().flatMap((open) => open.targets);
    const files = targets.reduce((sum, { target }) => sum + target.files.length, 0);
    if (files >= FEWEST_FILES && targets.length > 1) this.start();
    if (!this.worker) return workspace.findingsOnce();
    const board = workspace.board();
    this.worker.postMessage({ names: board.names, memory: board.memory } satisfies Order);
    try {
      return workspace.findingsOnce(board);
    } finally {
      void this.worker.terminate();
    }
  }

  private start(): void {
    if (this.worker || availableParallelism() < 2) return;
    // Two busy threads leave the collector no idle core on a small machine.
    if (availableParallelism() < 4) setFlagsFromString("--no-parallel-scavenge");
    this.worker = new Worker(__filename, { workerData: this.call }).on("error", () => undefined);
    this.worker.unref();
  }
}

export async function help<Call>(open: (call: Call) => Promise<Workspace>): Promise<void> {
  if (!parentPort) return;
  const [[order], workspace] = await Promise.all([
    once(parentPort, "message") as Promise<[Order]>,
    open(workerData as Call),
  ]);
  workspace.markSound(new Board(order.names, order.memory));
}
