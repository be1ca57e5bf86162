import type { Job } from "../model/plan";
import type { Analysis } from "../plan/analysis";

/** A job, with the target that it belongs to. */
export interface Work {
  analysis: Analysis;
  job: Job;
}

export function workOf(analyses: readonly Analysis[]): Work[] {
  return analyses.flatMap((analysis) => analysis.plan.jobs.map((job) => ({ analysis, job })));
}

/** One step may serve several targets, and its output is still made once. */
export function distinct(work: readonly Work[]): Work[] {
  const seen = new Set<string>();
  return work.filter(({ job }) => !seen.has(job.output) && seen.add(job.output));
}
