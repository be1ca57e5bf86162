import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { nodeDisk } from "./disk";
import { basename, dirname } from "./paths";

/**
 * Replaces a file in one step, so that a kill leaves the old bytes or the new ones. A symbolic link
 * stays a link, the permissions stay, and a file that is marked read-only is refused.
 */
export function writeAtomically(path: string, bytes: Uint8Array | string): void {
  const real = nodeDisk.real(path) ?? path;
  const old = fs.statSync(real, { throwIfNoEntry: false });
  if (old && (old.mode & 0o222) === 0) throw new Error("it is read-only");
  fs.mkdirSync(dirname(real), { recursive: true });
  const temporary = `${dirname(real)}/.${basename(real)}.${randomBytes(4).toString("hex")}.tmp`;
  try {
    fs.writeFileSync(temporary, bytes, { flag: "wx" });
    if (old) fs.chmodSync(temporary, old.mode);
    if (old && process.getuid?.() === 0) fs.chownSync(temporary, old.uid, old.gid);
    fs.renameSync(temporary, real);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

export function deleteFile(path: string): void {
  fs.rmSync(path, { force: true });
}

const CAUSES: Record<string, string> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EBUSY: "another program has locked it",
  ENOTDIR: "a file is in the way of a folder",
  EEXIST: "a file is in the way of a folder",
  EISDIR: "it is a folder",
};

/** Why writing failed, as a clause for the user. */
export function causeOf(error: unknown): string {
  const {
    code = "",
    message,
    path,
    dest = path,
  } = error as NodeJS.ErrnoException & { dest?: string };
  const cause = CAUSES[code];
  if (!cause || dest === undefined) return message;
  return `${dest.replace(/[/\\]\.[^/\\]*\.tmp$/, "")} cannot be written: ${cause}`;
}
