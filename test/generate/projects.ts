import { relative } from "../../server/src/files/paths";
import type { Workspace } from "../../server/src/workspace/workspace";
import { open, type OpenOptions, ROOT } from "../support/workspace";

export const header = (name: string, body = "") =>
  `#pragma once\n#include <QObject>\nclass ${name} : public QObject\n{\n    Q_OBJECT\n${body}};\n`;

export const form = (name: string) =>
  `<ui version="4.0"><class>${name}</class><widget class="QWidget" name="${name}"/></ui>\n`;

export const qrc = (...names: string[]) =>
  `<RCC><qresource>\n${names.map((name) => `<file>${name}</file>\n`).join("")}</qresource></RCC>\n`;

export const uses = (file: string, name = "Counter") =>
  `#include "${file}"\nint main() { ${name} object; }\n`;

export const analysesOf = (workspace: Workspace) => workspace.projects()[0].targets;

/** Every output, relative to the build folder; one that is not certain ends in `?`. */
export function outputsOf(workspace: Workspace) {
  return analysesOf(workspace)
    .flatMap(({ plan, project, target }) =>
      plan.jobs.map(
        (job) =>
          relative(project.buildDir, job.output) + (job.certain && target.certain ? "" : "?"),
      ),
    )
    .sort();
}

/** Opens a project in memory, and gives the analysis of one of its targets. */
export function target(files, name = "app", options: OpenOptions = {}) {
  const { workspace } = open(files, options);
  return analysesOf(workspace).find((each) => each.target.name === name);
}

export const local = (path: string) => relative(ROOT, path);
