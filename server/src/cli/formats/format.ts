import type { Reader } from "../../files/reader";
import type { Finding } from "../../model/finding";
import type { AppliedFix } from "../../workspace/fixing";

/** What `check` has to tell. */
export interface CheckReport {
  reader: Reader;
  findings: readonly Finding[];
  /** Present with `--fix` and `--diff`. */
  fixed?: readonly AppliedFix[];
  /** Present with `--diff`, where nothing was written. */
  diff?: string;
}

/** Gives the lines to print. */
export type Format = (report: CheckReport) => string[];
