import { linesOf } from "../files/lines";
import { isInside } from "../files/paths";
import type { Finding } from "../model/finding";
import { counted } from "../model/wording";
import { clean } from "../run/clean";
import type { ToolMessage } from "../run/messages";
import { missingTool } from "../run/programs";
import { runQmake } from "../run/qmake";
import { run, runSummary, type JobResult } from "../run/run";
import type { Work } from "../run/work";
import type { Workspace } from "../workspace/workspace";
import { worthShowing } from "./generated";
import { labelOf } from "./outputs";
import { Refusal } from "./refusal";
import { selectedProjects, selectedTargets, selectedWork, type Selection } from "./selection";
import { targetsByName, targetsOf } from "./tallies";

/** Where a task tells what it is doing. */
export interface Reporter {
  signal: AbortSignal;
  line(text: string): void;
  progress(done: number, total: number, message: string): void;
}

export interface Outcome {
  ok: boolean;
  summary: string;
  /** The files that were written or deleted. */
  changed: string[];
}

/** In the form that problem matchers and terminals link. */
export function messageLine(
  { file, line, column, severity, text }: ToolMessage,
  code = "moc-failed",
): string {
  return `${file}:${line}:${column}: ${severity}: ${text} [${code}]`;
}

function resultLine({ analysis, job, outcome, reason }: JobResult): string {
  const files = `${job.tool} ${labelOf(analysis, job.input)} -> ${labelOf(analysis, job.output)}`;
  if (outcome === "generated") return files;
  return outcome === "unchanged" ? `${files} (unchanged)` : `${files} ${outcome}: ${reason}`;
}

export async function runTask(
  workspace: Workspace,
  work: readonly Work[],
  reporter: Reporter,
  force = false,
): Promise<Outcome> {
  const { runnable, problem } = missingTool(work, workspace);
  if (problem && runnable.length === 0) throw new Refusal(problem, "qt-not-found");
  for (const line of problem?.split("\n") ?? []) reporter.line(line);
  const report = await run(runnable, {
    force,
    signal: reporter.signal,
    onProgress(result, done, total) {
      reporter.progress(done, total, labelOf(result.analysis, result.job.input));
      reporter.line(`[${done}/${total}] ${resultLine(result)}`);
      for (const message of result.messages) reporter.line(messageLine(message));
    },
  });
  const failed = report.results.some(
    ({ outcome }) => outcome === "failed" || outcome === "cancelled",
  );
  return { ok: !failed && !problem, summary: runSummary(report), changed: report.changed };
}

export function cleanTask(workspace: Workspace, selection: Selection, reporter: Reporter): Outcome {
  const { deleted, kept, changed } = clean(selectedWork(workspace, selection));
  for (const path of deleted) reporter.line(`Deleted ${path}`);
  for (const { path, reason } of kept) reporter.line(`Kept ${path}: ${reason}`);
  const ok = !kept.some(({ failed }) => failed);
  return { ok, summary: `Deleted ${counted(deleted.length, "file")}.`, changed };
}

function selectedFindings(workspace: Workspace, selection: Selection): Finding[] {
  const { folder, project, target, files } = selection;
  const { reader } = workspace;
  const targets = new Set(selectedTargets(workspace, selection));
  const byName = targetsByName(workspace.projects());
  const narrowed = project !== undefined || target !== undefined;
  const homes = narrowed
    ? [...targets].map((analysis) => analysis.project.sourceDir)
    : [folder ?? []].flat();
  const isNamed = (file: string): boolean =>
    files?.some((one) => reader.real(one) === reader.real(file)) ?? true;
  const isMeant = (finding: Finding): boolean =>
    finding.targets.length > 0
      ? targetsOf(finding, byName).some((analysis) => targets.has(analysis))
      : homes.length === 0 || homes.some((home) => isInside(home, finding.at.file));
  return worthShowing(reader, workspace.findings()).filter(
    (finding) => isNamed(finding.at.file) && isMeant(finding),
  );
}

export function checkTask(workspace: Workspace, selection: Selection, reporter: Reporter): Outcome {
  const findings = selectedFindings(workspace, selection);
  for (const { at, severity, message: text, code } of findings) {
    const { line = 0, column = 0 } =
      workspace.reader.derive(at.file, linesOf)?.positionAt(at.start) ?? {};
    reporter.line(
      messageLine({ file: at.file, line: line + 1, column: column + 1, severity, text }, code),
    );
  }
  const count = (severity: string): number =>
    findings.filter((one) => one.severity === severity).length;
  const errors = count("error");
  const summary = `${counted(errors, "error")}, ${counted(count("warning"), "warning")}.`;
  return {
    ok: errors === 0,
    summary: findings.length > 0 ? summary : "No problems found.",
    changed: [],
  };
}

export async function qmakeTask(
  workspace: Workspace,
  selection: Selection,
  reporter: Reporter,
): Promise<Outcome> {
  const open = selectedProjects(workspace, selection).find(({ build }) => "reconfigure" in build);
  if (!open) throw new Refusal("This is not a qmake project.");
  const { failure, lines, changed } = await runQmake(open.build, { signal: reporter.signal });
  for (const line of lines) reporter.line(line);
  return {
    ok: failure === undefined,
    summary: `${failure ?? "qmake has written the Makefile"}.`,
    changed,
  };
}
