import * as fs from "node:fs";
import { basename, dirname, isInside } from "../files/paths";
import type { Command, Job } from "../model/plan";
import { withoutDependencyFile } from "./arguments";
import { authorshipOf } from "./banner";
import { invoke, type Verdict } from "./invoke";
import type { Predefines } from "./predefines";
import type { ProcessOptions } from "./process";
import { vettedTool } from "./programs";
import { discard, scratchIn } from "./scratch";
import type { Work } from "./work";

/**
 * Where a tool writes first, so that the real file is replaced in one step, and what to remove after.
 * moc writes the way from the output's folder to the input into its `#include`, so its draft lies in
 * that folder. uic makes its include guard from the output's name, so its draft has that name.
 */
function draftOf({ tool, output }: Job): { draft: string; scratch: string[] } {
  const name = scratchIn(dirname(output));
  if (tool === "moc") return { draft: name, scratch: [name, `${name}.json`, `${name}.args`] };
  fs.mkdirSync(name);
  return { draft: `${name}/${basename(output)}`, scratch: [name] };
}

/** Moves the draft over the file unless their bytes are equal, and says whether it did. */
function replace(draft: string, path: string, before?: () => void): boolean {
  const size = fs.statSync(path, { throwIfNoEntry: false })?.size;
  const sameSize = size === fs.statSync(draft).size;
  if (sameSize && fs.readFileSync(path).equals(fs.readFileSync(draft))) return false;
  before?.();
  fs.renameSync(draft, path);
  return true;
}

/**
 * A build takes an output that is newer than its input for its own work. Dated just before the input,
 * it is made again: with the build's arguments, and with the build learning which files moc read.
 */
function predate(path: string, inputTime: number): void {
  // Some file systems round times, by up to two seconds.
  for (const margin of [2, 3000]) {
    fs.utimesSync(path, new Date(), new Date(inputTime - margin));
    if (fs.statSync(path).mtimeMs < inputTime) return;
  }
}

function isInBuildFolder({ analysis: { project } }: Work, path: string): boolean {
  return isInside(project.buildDir, path) && !isInside(project.buildDir, project.sourceDir);
}

function refuseHandWritten(work: Work): void {
  const { output, tool } = work.job;
  if (isInBuildFolder(work, output) || !fs.existsSync(output)) return;
  if (authorshipOf(output, tool).by !== "unknown") return;
  throw new Error(`${output} was not written by ${tool}, so it is not overwritten`);
}

/** Runs one job. Throws, naming the cause, where the tool cannot be run or the output not written. */
export async function generate(
  work: Work,
  command: Command,
  context: ProcessOptions & { predefines: Predefines; inputTime: number },
): Promise<Verdict & { changed: boolean }> {
  const { tool, input, output, tracksAllReads } = work.job;
  const { cwd } = command;
  const program = vettedTool(work, command);
  refuseHandWritten(work);
  fs.mkdirSync(dirname(output), { recursive: true });
  fs.accessSync(dirname(output), fs.constants.W_OK);
  fs.mkdirSync(cwd, { recursive: true });
  const args = await context.predefines.argumentsFor(work, command);
  const { draft, scratch } = draftOf(work.job);
  try {
    const verdict = await invoke({ tool, program, args, cwd, input, output: draft }, context);
    if (verdict.failure !== undefined) return { ...verdict, changed: false };
    if (fs.existsSync(`${draft}.json`)) replace(`${draft}.json`, `${output}.json`);
    const changed = replace(draft, output, () => {
      const tracked = tracksAllReads || withoutDependencyFile(tool, args).length < args.length;
      if (tracked || !command.exact) predate(draft, context.inputTime);
    });
    return { ...verdict, changed };
  } finally {
    scratch.forEach(discard);
  }
}
