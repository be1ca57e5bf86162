import { basename, isInside } from "../files/paths";
import type { Job } from "../model/plan";
import type { Analysis } from "../plan/analysis";
import { workOf, type Work } from "../run/work";
import type { OpenProject } from "../workspace/views";
import type { Workspace } from "../workspace/workspace";
import { Refusal } from "./refusal";

/** Each member narrows what the user means; none is everything. */
export interface Selection {
  folder?: string;
  /** The project's build file. */
  project?: string;
  target?: string;
  /** Inputs or outputs. */
  files?: readonly string[];
}

export function selectedProjects(
  workspace: Workspace,
  { folder, project }: Selection,
): OpenProject[] {
  const { reader } = workspace;
  const chosen = workspace.projects().filter(({ project: { file, sourceDir } }) => {
    if (project !== undefined) return reader.real(project) === reader.real(file);
    return folder === undefined || isInside(folder, sourceDir) || isInside(sourceDir, folder);
  });
  if (project !== undefined && chosen.length === 0) {
    throw new Refusal(`${basename(project)} is not an open project.`);
  }
  return chosen;
}

export function selectedTargets(workspace: Workspace, selection: Selection): Analysis[] {
  const all = selectedProjects(workspace, selection).flatMap((open) => open.targets);
  if (selection.target === undefined) return all;
  const named = all.filter(({ target }) => target.name === selection.target);
  if (named.length === 0) throw new Refusal(`There is no target named \`${selection.target}\`.`);
  return named;
}

/** Compares names first, since resolving the links of every planned path would list every folder. */
function jobsOfFiles(workspace: Workspace, files: readonly string[]): (job: Job) => boolean {
  const { reader } = workspace;
  const real = new Set(files.map((file) => reader.real(file)));
  const names = new Set([...files, ...real].map((file) => basename(file).toLowerCase()));
  const isMeant = (path: string): boolean =>
    names.has(basename(path).toLowerCase()) && real.has(reader.real(path));
  return (job) => isMeant(job.input) || isMeant(job.output);
}

export function selectedWork(workspace: Workspace, selection: Selection): Work[] {
  const targets = selectedTargets(workspace, selection);
  const { files } = selection;
  if (!files) return workOf(targets);
  const allowed = new Set(targets);
  return files.flatMap((file) =>
    workOfFile(workspace, file).filter((one) => allowed.has(one.analysis)),
  );
}

function everyTarget(workspace: Workspace): Analysis[] {
  return workspace.projects().flatMap((open) => open.targets);
}

/** The jobs that read or write a file. Every target is planned only if its own targets have none. */
export function workOfFile(workspace: Workspace, path: string): Work[] {
  const isMeant = jobsOfFiles(workspace, [path]);
  const among = (targets: Analysis[]): Work[] => workOf(targets).filter(({ job }) => isMeant(job));
  const own = among(workspace.analysesOf(path));
  return own.length > 0 ? own : among(everyTarget(workspace));
}

/** The jobs that saving this file makes out of date, as their input or as a file that it names. */
export function workAfterSaving(workspace: Workspace, path: string): Work[] {
  const isMeant = jobsOfFiles(workspace, [path]);
  return workOf(everyTarget(workspace)).filter(
    ({ job }) =>
      job.output !== path && (isMeant(job) || job.dependencies.some((one) => one.path === path)),
  );
}
