import { diffLines } from "diff";
import type { Edit, Finding, Fix } from "../model/finding";
import type { Span } from "../model/place";
import { preferMocInclude } from "../rules/includes/prefer-moc-include";
import { fixAll, type FileChange } from "../workspace/fixing";
import type { Workspace } from "../workspace/workspace";
import { worthShowing } from "./generated";
import { metaMacrosIn } from "./meta-macros";

function touches(one: Span, other: Span): boolean {
  return one.start <= other.end && other.start <= one.end;
}

export function findingsAt(workspace: Workspace, path: string, span: Span): Finding[] {
  const findings = worthShowing(workspace.reader, workspace.findingsIn(path));
  return findings.filter(({ at }) => touches(at, span));
}

/** Only the lines that differ, so that the cursor, folds and breakpoints stay where they are. */
function editsOf({ path: file, before, after }: FileChange): Edit[] {
  if (before === undefined) return [{ file, start: 0, end: 0, text: after, creates: true }];
  const edits: Edit[] = [];
  let offset = 0;
  for (const { value, added, removed } of diffLines(before, after)) {
    const end = added ? offset : offset + value.length;
    if (added || removed) {
      const { start, text } = (edits.at(-1)?.end === offset && edits.pop()) || {
        start: offset,
        text: "",
      };
      edits.push({ file, start, end, text: added ? text + value : text });
    }
    offset = end;
  }
  return edits;
}

/** The safe fixes of a file's findings, repeated until none is left. They may edit other files too. */
export function fixAllIn(workspace: Workspace, path: string): Edit[] {
  const everywhere = { start: 0, end: Infinity };
  return fixAll(workspace, () => findingsAt(workspace, path, everywhere)).changes.flatMap(editsOf);
}

/** A fix whose edits are costly, and are worked out only once the user has chosen it. */
export interface Refactoring {
  title: string;
  edits: () => Edit[];
}

/** What `prefer-moc-include` would offer at a meta macro, for users who keep that rule off. */
export function refactoringsAt(workspace: Workspace, path: string, span: Span): Refactoring[] {
  const site = metaMacrosIn(workspace, path).find(({ at }) => touches(at, span));
  const bundled = site?.work?.find(({ job }) => job.compilation.kind === "bundled");
  if (!bundled) return [];
  const reports = [...(preferMocInclude.check?.(bundled.analysis) ?? [])];
  const report = reports.find(({ at }) => at.file === bundled.job.input);
  if (!report) return [];
  let fixes: Fix[] | undefined;
  const refactoring = (title: string, reach: Fix["reach"]): Refactoring => ({
    title,
    edits: () => (fixes ??= report.fixes?.() ?? []).find((fix) => fix.reach === reach)?.edits ?? [],
  });
  return [
    refactoring("Add moc include to this header's source", undefined),
    refactoring(`Add moc includes in target ${bundled.job.target}`, "target"),
    refactoring("Add moc includes in the whole project", "project"),
  ];
}
