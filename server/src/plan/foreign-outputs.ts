import { relative, resolve } from "../files/paths";
import type { Job } from "../model/plan";
import type { Analysis } from "./analysis";

/** Whether an include of this name may lead to the output of another target. */
export function mayBeMadeElsewhere(analysis: Analysis, name: string): boolean {
  const { includeDirs, includeDirsComplete } = analysis.target.compiler;
  const { sourceDir, buildDir, mayBuildInSource } = analysis.project;
  const isSearched = (path: string): boolean =>
    includeDirs.some((folder) => path === `${folder}/${name}`);
  const isFound = ({ output }: Job): boolean =>
    output.endsWith(`/${name}`) &&
    (!includeDirsComplete ||
      isSearched(output) ||
      (mayBuildInSource === true && isSearched(resolve(sourceDir, relative(buildDir, output)))));
  return analysis.siblings().some(({ plan }) => plan.jobs.some(isFound));
}
