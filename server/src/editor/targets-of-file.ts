import type { Analysis } from "../plan/analysis";
import { isCpp } from "../workspace/root";
import type { Workspace } from "../workspace/workspace";
import { workOfFile } from "./selection";

/** Those that generate from the file, or should, come first. */
export function targetsOfFile(
  workspace: Workspace,
  path: string,
): { analysis: Analysis; generates: boolean }[] {
  const owners = workspace.analysesOf(path).filter((analysis) => !analysis.loose);
  const generating =
    isCpp(path) && owners.length > 0
      ? owners.filter((analysis) => analysis.mocJobs(path).length > 0)
      : workOfFile(workspace, path).map((work) => work.analysis);
  const generates = (analysis: Analysis): boolean =>
    generating.includes(analysis) ||
    workspace.passedOver(analysis).some(({ input }) => input === path);
  return [...new Set([...generating, ...owners])]
    .map((analysis) => ({ analysis, generates: generates(analysis) }))
    .sort((a, b) => Number(b.generates) - Number(a.generates));
}
