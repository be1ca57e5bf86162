import type { Platform } from "../model/project";

export interface Entry {
  name: string;
  /** Of the file that a link leads to. */
  kind: "file" | "directory";
  link: boolean;
}

/**
 * The only way in which analysis sees files. Unsaved buffers are laid over the disk, and each read
 * is recorded, so that whatever was computed from a file is computed again when the file changes.
 */
export interface Reader {
  /** Absent where the file is missing or unreadable. An unreadable one is reported for the caller. */
  text(path: string): string | undefined;
  /** `analysis(text)`, kept until the text changes. The function's identity is the cache key. */
  derive<T>(path: string, analysis: (text: string, path: string) => T): T | undefined;
  isFile(path: string): boolean;
  isDirectory(path: string): boolean;
  /** Sorted by name; empty where there is no such folder. */
  list(directory: string): readonly Entry[];
  /** The path as the disk spells it, whatever letter case was given. */
  spelling(path: string): string | undefined;
  /** The path with symbolic links resolved. */
  real(path: string): string;
  /** When it was last saved, in milliseconds; `Infinity` while it has unsaved edits. */
  modified(path: string): number | undefined;
}

/** The machine that the user builds on. */
export interface Host {
  platform: Platform;
  env: Readonly<Record<string, string | undefined>>;
  home: string;
}
