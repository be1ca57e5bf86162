import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { relative } from "../../server/src/files/paths";
import type { Settings } from "../../server/src/model/settings";
import { Workspace } from "../../server/src/workspace/workspace";
import type { FileSet } from "../support/fixture";
import { execute } from "../support/real-build";
import { open, ROOT, type OpenOptions } from "../support/workspace";

export const metaClass = (name: string, macro = "Q_OBJECT") =>
  `#pragma once\n#include <QObject>\nclass ${name} : public QObject\n{\n    ${macro}\n};\n`;

export const FORM = '<ui version="4.0"><class>F</class><widget class="QWidget" name="F"/></ui>\n';

export function load(files: string | FileSet, options: OpenOptions = {}) {
  const opened = open(files, options);
  const [{ project, targets }] = opened.workspace.projects();
  /** The outputs relative to the project, with `?` after those that are not certain. */
  const outputs = targets
    .flatMap((target) => opened.workspace.outputs(target))
    .map(({ job, certain }) => relative(ROOT, job.output) + (certain ? "" : "?"));
  return { ...opened, project, targets, target: targets[0], outputs };
}

export function openFolder(path: string, settings: Settings = {}) {
  const workspace = new Workspace();
  workspace.setRoots([{ path, settings }]);
  const [{ project, targets }] = workspace.projects();
  return { workspace, project, targets, jobs: targets.flatMap((target) => target.plan.jobs) };
}

let stash: Buffer | undefined;

/** Runs the real qmake. The compiler's probe is kept, since it takes most of qmake's time. */
export async function runQmake(directory: string, args: string[], program = "qmake6") {
  mkdirSync(directory, { recursive: true });
  const path = join(directory, ".qmake.stash");
  if (stash) writeFileSync(path, stash);
  const { ok, log } = await execute(program, args, directory);
  expect(ok, log).toBe(true);
  if (existsSync(path)) stash ??= readFileSync(path);
  return log;
}
