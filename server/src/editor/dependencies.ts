import type { Place } from "../model/place";
import type { Dependency } from "../model/plan";
import { namedFiles } from "../plan/dependencies";
import type { Work } from "../run/work";
import type { Workspace } from "../workspace/workspace";

export interface NamedDependency extends Work {
  at: Place;
  dependency: Dependency;
}

/** The names in a file that make other files dependencies of its output, as depend filters find them. */
export function dependenciesNamedIn(workspace: Workspace, path: string): NamedDependency[] {
  const { reader } = workspace;
  const byOffset = new Map<number, NamedDependency>();
  for (const analysis of workspace.analysesOf(path)) {
    for (const job of analysis.mocJobs(path)) {
      for (const dependency of namedFiles(analysis, job)) {
        const at = dependency.place;
        if (reader.real(at.file) !== reader.real(path) || byOffset.has(at.start)) continue;
        byOffset.set(at.start, { analysis, job, dependency, at });
      }
    }
  }
  return [...byOffset.values()];
}
