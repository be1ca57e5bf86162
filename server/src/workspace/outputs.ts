import type { Finding } from "../model/finding";
import { placeIn, type Place } from "../model/place";
import type { Tool } from "../model/plan";
import type { Analysis } from "../plan/analysis";
import type { PassedOver, PlannedOutput } from "./views";

/** The rules whose findings say that a file is not generated from, and why. */
const PASSED_OVER: Record<string, Tool> = {
  "not-mocced": "moc",
  "missing-moc-include": "moc",
  "form-not-generated": "uic",
  "resource-not-compiled": "rcc",
};

export function outputsOf(analysis: Analysis): PlannedOutput[] {
  const includesOf = (output: string): Place[] => {
    const open = analysis.units.flatMap((unit) => unit.openIncludes);
    const includes = new Map(
      open.filter((one) => one.output === output).map((one) => [one.include, one.file.path]),
    );
    return [...includes].map(([include, file]) => placeIn(file, include.nameSpan));
  };
  return analysis.plan.jobs.map((job) => ({
    job,
    certain: job.certain && analysis.target.certain,
    // Running and listing outputs should not have to follow every source's includes.
    get includedAt() {
      return includesOf(job.output);
    },
  }));
}

export function passedOverIn(findings: readonly Finding[]): PassedOver[] {
  return findings.flatMap((finding) => {
    const tool = PASSED_OVER[finding.code];
    return tool ? [{ tool, input: finding.at.file, finding }] : [];
  });
}
