import type { Place } from "./place";

export type Severity = "error" | "warning" | "info";

/** Replaces a span with `text`, whose `\n` become the file's own line ends when it is applied. */
export interface Edit extends Place {
  text: string;
  /** The file does not exist yet, and `text` is all of it. */
  creates?: boolean;
}

export interface Fix {
  title: string;
  /** A safe fix has one right answer and cannot change a working program. */
  safe: boolean;
  edits: Edit[];
  /** Set on a fix that also mends the finding's siblings. Only the editor offers it. */
  reach?: "target" | "project";
}

export interface Related {
  place: Place;
  message: string;
}

/** What a rule says about one fault. */
export interface Report {
  at: Place;
  /** Names from the project stand in backticks. */
  message: string;
  /** Where this form of the fault is milder than the rule's own severity. */
  severity?: Severity;
  related?: Related[];
  /** Best first. Computed on demand, since few findings are ever fixed. */
  fixes?: () => Fix[];
  /** Something the editor can offer that is not an edit. */
  offer?: "run-qmake";
  /** The class concerned, which lets `explain` match a linker's message. */
  className?: string;
}

export interface Finding extends Report {
  code: string;
  severity: Severity;
  /** The targets in which it was found; empty for a fault of a file alone. */
  targets: string[];
}

/** A fault that only a build system's reader can see. The rule with this code passes it on. */
export interface BuildFault extends Report {
  code: string;
  /** Set where the cause is this setting of the user's, and not the project. */
  setting?: "preset";
  /** It is a fault only if the sources need what is generated from this file. The rule checks that. */
  ifNeeded?: string;
}
