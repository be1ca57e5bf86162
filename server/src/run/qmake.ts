import * as fs from "node:fs";
import { resolve } from "../files/paths";
import type { Reader } from "../files/reader";
import type { Project } from "../model/project";
import { execute, type ProcessOptions } from "./process";

const TIME_LIMIT = 300;

/** qmake notes its own command line at the top of a Makefile, with quotes around words with blanks. */
function recordedArguments(makefile: string): string[] | undefined {
  const line = /^# Command: (.*)/m.exec(makefile.slice(0, 16_384))?.[1];
  const words = line?.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\ |\S)+/g)?.slice(1);
  return words?.map((word) => word.replace(/\\([ "'])|["']/g, "$1"));
}

/**
 * Runs the project's Qt's qmake again, as it was last run. qmake executes a project's `system()` calls,
 * so this is only for when the user asks. Rejects where there is no qmake.
 */
export async function runQmake(
  project: Project,
  reader: Reader,
  options: ProcessOptions = {},
): Promise<{ failure?: string; lines: string[]; changed: string[] }> {
  const qmake = project.targets.find(({ qt }) => qt?.install?.tools.qmake)?.qt?.install?.tools
    .qmake;
  if (qmake === undefined) throw new Error("qmake was not found");
  const { buildDir, file } = project;
  const recorded = reader.derive(resolve(buildDir, "Makefile"), recordedArguments) ?? [file];
  fs.mkdirSync(buildDir, { recursive: true });
  const limits = { timeLimit: TIME_LIMIT, ...options };
  const { stdout, stderr, failure } = await execute(qmake, ["-r", ...recorded], buildDir, limits);
  const lines = `${stdout.toString()}\n${stderr}`.split(/\r?\n/).filter(Boolean);
  return { failure: failure && `qmake ${failure}`, lines, changed: [buildDir] };
}
