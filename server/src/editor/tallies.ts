import { isInside } from "../files/paths";
import type { Finding } from "../model/finding";
import type { Analysis } from "../plan/analysis";
import type { OpenProject } from "../workspace/views";

export interface Tally {
  outputs: number;
  /** Errors and warnings. */
  problems: number;
}

/** A finding names its targets, and two projects may each have a target of that name. */
export function targetsOf(finding: Finding, byName: ReadonlyMap<string, Analysis[]>): Analysis[] {
  return finding.targets.flatMap((name) => {
    const named = byName.get(name) ?? [];
    const near = named.filter(({ project }) => isInside(project.sourceDir, finding.at.file));
    return near.length > 0 ? near : named;
  });
}

export function targetsByName(projects: readonly OpenProject[]): Map<string, Analysis[]> {
  const byName = new Map<string, Analysis[]>();
  for (const analysis of projects.flatMap((open) => open.targets)) {
    const { name } = analysis.target;
    byName.set(name, [...(byName.get(name) ?? []), analysis]);
  }
  return byName;
}

export function tallies(
  projects: readonly OpenProject[],
  findings: readonly Finding[],
): Map<Analysis, Tally> {
  const byName = targetsByName(projects);
  const all = new Map<Analysis, Tally>();
  for (const analysis of [...byName.values()].flat()) {
    all.set(analysis, { outputs: analysis.plan.jobs.length, problems: 0 });
  }
  for (const finding of findings.filter(({ severity }) => severity !== "info")) {
    for (const analysis of targetsOf(finding, byName)) {
      const tally = all.get(analysis);
      if (tally) tally.problems++;
    }
  }
  return all;
}
