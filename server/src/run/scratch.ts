import * as fs from "node:fs";

const NAME = /^\.moclens-(\d+)-\d+\.tmp/;
let count = 0;

/** A name in this folder that no other run uses. It holds our process id. */
export function scratchIn(directory: string): string {
  return `${directory}/.moclens-${process.pid}-${count++}.tmp`;
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

export function discard(path: string): void {
  try {
    fs.rmSync(path, { recursive: true, force: true });
  } catch {
    // A leftover is harmless, and the next run tries again.
  }
}

/** Removes what a run that was killed left in this folder. */
export function sweep(directory: string): void {
  let names: string[];
  try {
    names = fs.readdirSync(directory);
  } catch {
    return;
  }
  for (const name of names) {
    const pid = NAME.exec(name)?.[1];
    if (pid && !isAlive(Number(pid))) discard(`${directory}/${name}`);
  }
}
