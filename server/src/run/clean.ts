import * as fs from "node:fs";
import { dirname } from "../files/paths";
import { causeOf, deleteFile } from "../files/writing";
import { authorshipOf } from "./banner";
import { Ledger } from "./ledger";
import { sweep } from "./scratch";
import { distinct, type Work } from "./work";

export interface CleanReport {
  /** The outputs that were deleted, or in a dry run would be. */
  deleted: string[];
  /** Outputs that stay, each with a clause that says why. */
  kept: { path: string; reason: string; failed: boolean }[];
  /** Every file that was touched. Tell the workspace. */
  changed: string[];
}

/** Deletes the planned outputs that are empty or carry their tool's banner, and no others. */
export function clean(work: readonly Work[], { dryRun = false } = {}): CleanReport {
  const report: CleanReport = { deleted: [], kept: [], changed: [] };
  const ledger = new Ledger();
  for (const one of distinct(work)) {
    const { output: path, tool, stamps = [] } = one.job;
    if (!dryRun && ledger.get(one)) ledger.set(one, undefined);
    if (!fs.existsSync(path)) continue;
    if (authorshipOf(path, tool).by === "unknown") {
      report.kept.push({ path, reason: `it was not written by ${tool}`, failed: false });
      continue;
    }
    // The stamps go first, so that a kill in between still leaves a tree that builds.
    const doomed = [...stamps.filter((stamp) => authorshipOf(stamp, tool).by === "nobody"), path];
    try {
      for (const file of dryRun ? [] : doomed) {
        deleteFile(file);
        report.changed.push(file);
      }
      report.deleted.push(path);
    } catch (error) {
      report.kept.push({ path, reason: causeOf(error), failed: true });
    }
  }
  if (!dryRun) new Set(work.map(({ job }) => dirname(job.output))).forEach(sweep);
  return { ...report, changed: [...report.changed, ...ledger.save()] };
}
