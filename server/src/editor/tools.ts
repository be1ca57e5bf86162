import { dirname, isCppSource, resolve, stem } from "../files/paths";
import type { Job } from "../model/plan";
import type { Analysis } from "../plan/analysis";
import { findQt, type QtSearch } from "../qt/installs";
import type { Work } from "../run/work";
import { isCpp } from "../workspace/root";
import type { Workspace } from "../workspace/workspace";
import { Refusal } from "./refusal";
import { workOfFile } from "./selection";

export function qtSearchFor(workspace: Workspace, path: string): QtSearch {
  return findQt(workspace.reader, workspace.host, workspace.settingsFor(path));
}

/** The job that a target would have, if its build ran moc on this file. */
function wouldBeJob(workspace: Workspace, { target }: Analysis, input: string): Job {
  const install = target.qt?.install ?? qtSearchFor(workspace, input).installs[0];
  const name = isCppSource(input) ? `${stem(input)}.moc` : `moc_${stem(input)}.cpp`;
  const output = resolve(target.buildDir, name);
  const { defines, includeDirs } = target.compiler;
  const args = [
    ...defines.map(
      (define) => `-D${define.name}${define.value === undefined ? "" : `=${define.value}`}`,
    ),
    ...includeDirs.map((directory) => `-I${directory}`),
    ...["-o", output, input],
  ];
  return {
    tool: "moc",
    target: target.name,
    input,
    output,
    certain: false,
    mechanism: "preview",
    reason: "a preview was asked for",
    place: target.place,
    compilation: { kind: "none" },
    countedIncludes: [],
    moc: target.compiler,
    dependencies: [],
    command: () => ({ program: install?.tools.moc, args, cwd: dirname(input), exact: false }),
  };
}

/** A C++ file can be previewed even while its build passes it over. */
export function workToPreview(workspace: Workspace, path: string, target?: string): Work {
  const planned = workOfFile(workspace, path);
  const chosen = planned.find(({ job }) => job.target === target) ?? planned[0];
  if (chosen) return chosen;
  const [analysis] = isCpp(path) ? workspace.analysesOf(path) : [];
  if (!analysis) throw new Refusal("Nothing is generated from this file.");
  return { analysis, job: wouldBeJob(workspace, analysis, path) };
}
