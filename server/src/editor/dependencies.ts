import { namedFiles, type NamedFile } from "../plan/dependencies";
import type { Work } from "../run/work";
import type { Workspace } from "../workspace/workspace";

export interface NamedDependency extends Work {
  named: NamedFile;
}

/** The names in a file that make other files dependencies of its output, as depend filters find them. */
export function dependenciesNamedIn(workspace: Workspace, path: string): NamedDependency[] {
  const byOffset = new Map<number, NamedDependency>();
  for (const analysis of workspace.analysesOf(path)) {
    for (const job of analysis.mocJobs(path)) {
      for (const named of namedFiles(analysis, job)) {
        const { start } = named.place;
        if (!byOffset.has(start)) byOffset.set(start, { analysis, job, named });
      }
    }
  }
  return [...byOffset.values()];
}
