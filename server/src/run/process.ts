import { spawn } from "node:child_process";
import type { Readable } from "node:stream";
import { LIMITS } from "../model/limits";

export interface ProcessOptions {
  signal?: AbortSignal;
  /** In seconds, for one program. */
  timeLimit?: number;
}

export interface Execution {
  stdout: Buffer;
  stderr: string;
  /** Completes "moc …": "crashed (SIGSEGV)". Absent where the program succeeded. */
  failure?: string;
  /** Whether it ended by itself with an exit status, so that what it printed is its verdict. */
  finished: boolean;
}

export const DEFAULT_TIME_LIMIT = 30;

const START_FAILURES: Record<string, string> = {
  ENOENT: "does not exist",
  EACCES: "is not executable",
};

/** Keeps reading past the limit, so that the program is never blocked. */
function gather(stream: Readable, limit: number): Buffer[] {
  const chunks: Buffer[] = [];
  let size = 0;
  stream.on("data", (chunk: Buffer) => {
    if (size < limit) chunks.push(chunk);
    size += chunk.length;
  });
  return chunks;
}

function failureOf(status: number | null, signal: string | null): string | undefined {
  if (signal) return `crashed (${signal})`;
  return status === 0 ? undefined : `exited with status ${status}`;
}

/** Runs a program with an argument list and no shell. Rejects only arguments that no system takes. */
export function execute(
  program: string,
  args: readonly string[],
  cwd: string,
  { signal, timeLimit = DEFAULT_TIME_LIMIT }: ProcessOptions,
): Promise<Execution> {
  return new Promise((resolve) => {
    const child = spawn(program, args, {
      cwd,
      stdio: ["ignore", "pipe", "pipe"],
      windowsHide: true,
    });
    const stdout = gather(child.stdout, LIMITS.fileSize);
    const stderr = gather(child.stderr, 64 * 1024);
    let stopped: string | undefined;
    const stop = (why: string): void => {
      stopped ??= why;
      child.kill("SIGKILL");
      // A wrapper script's own children may hold the pipes open.
      child.stdout.destroy();
      child.stderr.destroy();
    };
    const cancel = (): void => stop("was cancelled");
    const late = (): void => stop(`did not finish within ${timeLimit} s and was stopped`);
    const timer = setTimeout(late, Math.min(timeLimit * 1000, 2 ** 31 - 1));
    signal?.addEventListener("abort", cancel);
    child.on("error", ({ code = "", message }: NodeJS.ErrnoException) => {
      stopped ??= `could not be started: ${program} ${START_FAILURES[code] ?? `gave ${message}`}`;
    });
    child.on("close", (status, killedBy) => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", cancel);
      resolve({
        stdout: Buffer.concat(stdout),
        stderr: Buffer.concat(stderr).toString(),
        failure: stopped ?? failureOf(status, killedBy),
        finished: !stopped && !killedBy,
      });
    });
    if (signal?.aborted) cancel();
  });
}
