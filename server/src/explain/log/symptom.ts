import type { Tool } from "../../model/plan";

/** A path as the log spells it: it may be relative, or from another machine. */
export interface Mention {
  path: string;
  /** Counts from 1. */
  line?: number;
}

export interface LinkerSymbol {
  /** For showing. */
  name: string;
  /** The class or namespace that it belongs to, without template arguments. */
  owner?: string;
  member?: string;
  /** `meta` is a member that only moc defines. A `vtable` goes wherever `metaObject()` is. */
  role: "vtable" | "meta" | "other";
}

interface Observed {
  evidence: string[];
  /** The files that the message names, the most telling first. */
  mentions: Mention[];
}

export interface LinkSymptom extends Observed {
  kind: "undefined" | "duplicate";
  symbol: LinkerSymbol;
}

/** moc, uic or rcc rejected a file, or the build's scanner refused to run one. */
export interface ToolSymptom extends Observed {
  kind: "tool" | "scanner";
  tool: Tool;
  message: string;
}

/** After the error's own place, the mentions are its includes and instantiations. */
export interface CompilerSymptom extends Observed {
  kind: "compiler";
  message: string;
}

export interface MissingFileSymptom extends Observed {
  kind: "missing-file";
  name: string;
}

export interface ConfigureSymptom extends Observed {
  kind: "configure";
  message: string;
}

/** One error in a build log. */
export type Symptom =
  LinkSymptom | ToolSymptom | CompilerSymptom | MissingFileSymptom | ConfigureSymptom;

/** Reads the message that starts at `lines[at]`, if it is of the reader's kind. */
export type MessageReader = (
  lines: readonly string[],
  at: number,
) => { symptom: Symptom; length: number } | undefined;

const LONGEST_MESSAGE = 60;

/** The lines after `at`, for as long as they belong to its message. */
export function following(
  lines: readonly string[],
  at: number,
  belongs: (line: string) => boolean,
): string[] {
  const next = lines.slice(at + 1, at + LONGEST_MESSAGE);
  const end = next.findIndex((line) => !belongs(line));
  return end < 0 ? next : next.slice(0, end);
}
