import type { Option } from "commander";

/** 0 with no errors, 1 with errors found, 2 when the call itself was wrong. */
export type ExitStatus = 0 | 1 | 2;

/** The call itself was wrong. Its message is for the user, and the exit status is 2. */
export class UsageError extends Error {}

/** What every command that reads a project takes. */
export interface ProjectFlags {
  target?: string;
  config?: string;
  buildDir?: string;
  preset?: string;
  qt?: string[];
  define?: string[];
  format: string;
}

export interface Command<Flags = ProjectFlags> {
  name: string;
  /** One line, for the help. */
  summary: string;
  /** The values of `--format`, the default first. Absent where the command takes no project. */
  formats?: readonly string[];
  options?: Option[];
  /** Whatever is slow to load, it imports itself: every command's module is loaded for each call. */
  run(paths: string[], flags: Flags): Promise<ExitStatus>;
}

/** Lets an option be given several times. */
export function repeatable(option: Option): Option {
  return option.argParser((value: string, earlier: string[] = []) => [...earlier, value]);
}
