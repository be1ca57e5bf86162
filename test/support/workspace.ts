import { expect } from "vitest";
import { loadParser } from "../../server/src/cpp/members";
import { memoryDisk, nodeDisk, nodeHost, type Disk } from "../../server/src/files/disk";
import { linesOf } from "../../server/src/files/lines";
import { isInside, relative } from "../../server/src/files/paths";
import { applyEdits, rewrite } from "../../server/src/files/rewrite";
import type { Finding, Fix } from "../../server/src/model/finding";
import type { Platform } from "../../server/src/model/project";
import type { Settings } from "../../server/src/model/settings";
import { fixAll } from "../../server/src/workspace/fixing";
import { Workspace } from "../../server/src/workspace/workspace";
import { filesOf, parseFixture, unpack, type FileSet } from "./fixture";
import { build } from "./real-build";

await loadParser();

export const ROOT = "/project";

export interface OpenOptions {
  settings?: Settings;
  /** False hides the machine's files, and with them the installed Qt. */
  installed?: boolean;
  platform?: Platform;
  ignoresCase?: boolean;
  /** The project file to open, instead of the folder. */
  entry?: string;
}

function projectDisk(files: FileSet, { installed = true, ignoresCase = false }: OpenOptions): Disk {
  const memory = memoryDisk(files, ignoresCase);
  if (!installed) return memory;
  const at = (path: string) => (isInside(ROOT, path.toLowerCase()) ? memory : nodeDisk);
  return {
    ignoresCase,
    read: (path) => at(path).read(path),
    real: (path) => at(path).real(path),
    modified: (path) => at(path).modified(path),
    list: (path) =>
      path === "/" ? [...nodeDisk.list("/"), ...(memory.list("/") ?? [])] : at(path).list(path),
  };
}

/** A workspace on a project that is held in memory, at `ROOT`. `disk` has its files by absolute path. */
export function open(fixture: string | FileSet, options: OpenOptions = {}) {
  const named = Object.entries(filesOf(fixture));
  const disk = Object.fromEntries(named.map(([name, content]) => [`${ROOT}/${name}`, content]));
  const host = { ...nodeHost(), ...(options.platform && { platform: options.platform }) };
  const workspace = new Workspace({ disk: projectDisk(disk, options), host });
  const path = options.entry ? `${ROOT}/${options.entry}` : ROOT;
  workspace.setRoots([{ path, settings: options.settings }]);

  /** The findings as `file:line code severity`. */
  const summary = () =>
    workspace.findings().map((finding) => {
      const { file, line } = locate(workspace, finding);
      return `${file}:${line} ${finding.code} ${finding.severity}`;
    });
  const write = (name: string, text: string | undefined) => {
    if (text === undefined) delete disk[`${ROOT}/${name}`];
    else disk[`${ROOT}/${name}`] = text;
    workspace.changed([`${ROOT}/${name}`]);
  };
  const apply = (fix: Fix) => {
    for (const file of new Set(fix.edits.map((edit) => edit.file))) {
      const edits = fix.edits.filter((edit) => edit.file === file);
      write(relative(ROOT, file), applyEdits(workspace.reader.text(file) ?? "", edits));
    }
  };
  const files = () =>
    Object.fromEntries(Object.entries(disk).map(([file, text]) => [relative(ROOT, file), text]));
  return { workspace, disk, summary, write, apply, files };
}

export function openOnDisk(root: string, settings?: Settings) {
  const workspace = new Workspace();
  workspace.setRoots([{ path: root, settings }]);
  return workspace;
}

/** Applies and saves every fix for an error or a warning, and gives their codes. */
export function fixOnDisk(root: string, settings?: Settings) {
  const workspace = openOnDisk(root, settings);
  const faults = () => workspace.findings().filter(({ severity }) => severity !== "info");
  const { changes, applied } = fixAll(workspace, faults, { unsafe: true });
  for (const { path, before, after } of changes) rewrite(path, before, after);
  return applied.map(({ code }) => code);
}

export function summaryOf(workspace: Workspace, root: string) {
  return workspace.findings().map((finding) => {
    const { file, line, column } = locate(workspace, finding, root);
    return `${file}:${line}:${column} ${finding.code}`;
  });
}

function locate(workspace: Workspace, { at }: Finding, root = ROOT) {
  const position = workspace.reader.derive(at.file, linesOf)?.positionAt(at.start);
  const { line = 0, column = 0 } = position ?? {};
  return { file: relative(root, at.file), line: line + 1, column: column + 1 };
}

/**
 * Expects exactly the marked findings; infos count only where the fixture marks one of their code.
 * Then applies first fixes until none is offered, and expects each to lower its rule's count.
 * Gives the findings and the fixed files.
 */
export function expectFindings(fixture: string, options: OpenOptions = {}) {
  const { files, marks } = parseFixture(fixture);
  const project = open(files, options);
  const counts = ({ code, severity }: Finding) =>
    severity !== "info" || code === "internal-error" || marks.some((mark) => mark.code === code);
  const current = () => project.workspace.findings().filter(counts);
  const findings = current();

  const key = (one) => `${one.file}:${one.line}:${one.column}+${one.length} ${one.code}`;
  const actual = findings.map((finding) => {
    const { at, code, severity } = finding;
    const found = key({ ...locate(project.workspace, finding), length: at.end - at.start, code });
    return marks.some((mark) => key(mark) === found && mark.severity)
      ? `${found} ${severity}`
      : found;
  });
  const expected = marks.map((mark) =>
    mark.severity ? `${key(mark)} ${mark.severity}` : key(mark),
  );
  const messages = findings.map((finding) => finding.message).join("\n");
  expect(actual.sort(), messages).toEqual(expected.sort());

  const weight = (code: string) =>
    current().reduce((sum, one) => sum + (one.code === code ? one.targets.length || 1 : 0), 0);
  const titles: string[] = [];
  for (;;) {
    const fixable = current().map((one) => ({ ...one, fix: one.fixes?.().find((f) => !f.reach) }));
    const next = fixable.find((one) => one.fix);
    if (!next) return { findings, titles, fixed: project.files(), left: project.summary() };
    const before = weight(next.code);
    project.apply(next.fix);
    expect(weight(next.code), `"${next.fix.title}" left its finding`).toBeLessThan(before);
    expect(titles.push(next.fix.title), "the fixes do not end").toBeLessThan(50);
  }
}

/** `expectFindings`, and then a real build of the fixed project, which must pass. */
export async function expectFixedBuild(fixture: string, options: OpenOptions = {}) {
  const result = expectFindings(fixture, options);
  expect(result.titles, "no fix was offered").not.toEqual([]);
  const { ok, log } = await build(unpack(result.fixed));
  expect(ok, log).toBe(true);
  return result;
}
