import * as fs from "node:fs";
import { homedir } from "node:os";
import { LIMITS } from "../model/limits";
import { basename, dirname, normalize } from "./paths";
import type { Entry, Host } from "./reader";

export interface Disk {
  ignoresCase: boolean;
  /** Absent where there is no such file. Throws, naming the cause, where it cannot be read. */
  read(path: string): Buffer | undefined;
  /** Absent where there is no such folder, or it cannot be listed. */
  list(directory: string): Entry[] | undefined;
  real(path: string): string | undefined;
  modified(path: string): number | undefined;
}

const ABSENT = new Set(["ENOENT", "ENOTDIR", "EISDIR", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"]);
const CAUSES: Record<string, string> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EBUSY: "another program has locked it",
  ELOOP: "its symbolic links form a loop",
};

function readRegularFile(path: string): Buffer | undefined {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer for ever.
  const descriptor = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  try {
    const stats = fs.fstatSync(descriptor);
    if (stats.isDirectory()) return undefined;
    if (!stats.isFile()) throw new Error("it is not a regular file");
    if (stats.size > LIMITS.fileSize) {
      throw new Error(`it is larger than the limit of ${LIMITS.fileSize / 2 ** 20} MB`);
    }
    const bytes = Buffer.allocUnsafe(stats.size);
    let length = 0;
    while (length < bytes.length) {
      const count = fs.readSync(descriptor, bytes, length, bytes.length - length, length);
      if (count === 0) break;
      length += count;
    }
    return bytes.subarray(0, length);
  } finally {
    fs.closeSync(descriptor);
  }
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function statOf(path: string): fs.Stats | undefined {
  return attempt(() => fs.statSync(path, { throwIfNoEntry: false }));
}

function entryOf(directory: string, entry: fs.Dirent): Entry[] {
  const link = entry.isSymbolicLink();
  const target = link ? statOf(`${directory}/${entry.name}`) : entry;
  if (!target) return [];
  return [{ name: entry.name, kind: target.isDirectory() ? "directory" : "file", link }];
}

export const nodeDisk: Disk = {
  ignoresCase: process.platform === "win32" || process.platform === "darwin",
  read(path) {
    try {
      return readRegularFile(path);
    } catch (error) {
      const code = (error as NodeJS.ErrnoException).code ?? "";
      if (ABSENT.has(code)) return undefined;
      throw new Error(CAUSES[code] ?? (error as Error).message, { cause: error });
    }
  },
  list(directory) {
    // Most folders that are probed do not exist, and an exception costs far more than a stat.
    if (!statOf(directory)?.isDirectory()) return undefined;
    const entries = attempt(() => fs.readdirSync(directory, { withFileTypes: true }));
    return entries?.flatMap((entry) => entryOf(directory, entry));
  },
  real: (path) => attempt(() => normalize(fs.realpathSync.native(path))),
  modified: (path) => statOf(path)?.mtimeMs,
};

export function nodeHost(): Host {
  const { platform } = process;
  return {
    platform: platform === "win32" ? "windows" : platform === "darwin" ? "macos" : "linux",
    env: process.env,
    home: normalize(homedir()),
  };
}

/** A disk that holds just these files, by absolute path. It follows later changes to `files`. */
export function memoryDisk(files: Record<string, string | Buffer>, ignoresCase = false): Disk {
  const fold = (path: string): string => (ignoresCase ? path.toLowerCase() : path);
  const everything = (): [string, Entry["kind"]][] =>
    Object.keys(files).flatMap((file) => {
      const found: [string, Entry["kind"]][] = [[file, "file"]];
      for (let path = file; dirname(path) !== path; path = dirname(path)) {
        found.push([dirname(path), "directory"]);
      }
      return found;
    });
  const real = (path: string): string | undefined =>
    everything().find(([other]) => fold(other) === fold(path))?.[0];
  return {
    ignoresCase,
    real,
    read(path) {
      const content = files[path] ?? files[real(path) ?? path];
      return content === undefined ? undefined : Buffer.from(content);
    },
    list(directory) {
      const entries = [...new Map(everything())]
        .filter(([path]) => path !== dirname(path) && fold(dirname(path)) === fold(directory))
        .map(([path, kind]) => ({ name: basename(path), kind, link: false }));
      return entries.length > 0 ? entries : undefined;
    },
    modified: (path) => (real(path) === undefined ? undefined : 0),
  };
}
