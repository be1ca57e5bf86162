import * as fs from "node:fs";
import type { Build } from "../systems/system";
import { execute, type ProcessOptions } from "./process";

const TIME_LIMIT = 300;

/**
 * Runs qmake again, as it was last run. qmake executes a project's `system()` calls, so this is only
 * for when the user asks. Rejects where there is no qmake.
 */
export async function runQmake(
  build: Pick<Build, "reconfigure">,
  options: ProcessOptions = {},
): Promise<{ failure?: string; lines: string[]; changed: string[] }> {
  const command = build.reconfigure?.();
  if (command?.program === undefined) throw new Error("qmake was not found");
  const { program, args, cwd } = command;
  fs.mkdirSync(cwd, { recursive: true });
  const limits = { timeLimit: TIME_LIMIT, ...options };
  const { stdout, stderr, failure } = await execute(program, args, cwd, limits);
  const lines = `${stdout.toString()}\n${stderr}`.split(/\r?\n/).filter(Boolean);
  return { failure: failure && `qmake ${failure}`, lines, changed: [cwd] };
}
