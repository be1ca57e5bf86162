import * as fs from "node:fs";
import { nodeDisk } from "../files/disk";
import { basename, dirname, isInside, resolve } from "../files/paths";
import type { Command } from "../model/plan";
import { takeOption } from "./arguments";
import { authorshipOf } from "./banner";
import { invoke, type Verdict } from "./invoke";
import type { Predefines } from "./predefines";
import type { ProcessOptions } from "./process";
import { vettedTool } from "./programs";
import { discard, scratchIn } from "./scratch";
import type { Work } from "./work";

/** Where a tool writes first, so that the real files are replaced in one step each. */
interface Draft {
  args: string[];
  output: string;
  /** The other files that it writes, each with its real path. */
  beside: [string, string][];
  /** What to remove afterwards. */
  scratch: string[];
}

/** moc writes the way from the output's folder to the input into its `#include`. */
function mocDraft(output: string, given: readonly string[], cwd: string): Draft {
  const draft = scratchIn(dirname(output));
  const { rest: args, value: depFile } = takeOption(given, "dep-file-path");
  if (args.includes("--output-dep-file") && !takeOption(args, "dep-file-rule-name").value) {
    args.push("--dep-file-rule-name", takeOption(args, "o").value ?? output);
  }
  const beside: Draft["beside"] = [
    [`${draft}.d`, resolve(cwd, depFile ?? `${output}.d`)],
    [`${draft}.json`, `${output}.json`],
  ];
  const scratch = ["", ".d", ".json", ".args"].map((suffix) => draft + suffix);
  return { args, output: draft, beside, scratch };
}

/** uic makes its include guard from the output's name. rcc's dependency file is left to the build. */
function namedDraft(output: string, given: readonly string[]): Draft {
  const folder = scratchIn(dirname(output));
  fs.mkdirSync(folder);
  const args = takeOption(given, "d", "depfile").rest;
  return { args, output: `${folder}/${basename(output)}`, beside: [], scratch: [folder] };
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
  const draft = tool === "moc" ? mocDraft(output, args, cwd) : namedDraft(output, args);
  try {
    const call = { tool, program, cwd, input, args: draft.args, output: draft.output };
    const verdict = await invoke(call, context);
    if (verdict.failure !== undefined) return { ...verdict, changed: false };
    for (const [from, to] of draft.beside) {
      const expected = to.startsWith(`${output}.`) || isInBuildFolder(work, to);
      if (expected && nodeDisk.modified(from) !== undefined) replace(from, to);
    }
    const changed = replace(draft.output, output, () => {
      if (!command.exact || tracksAllReads) predate(draft.output, context.inputTime);
    });
    return { ...verdict, changed };
  } finally {
    draft.scratch.forEach(discard);
  }
}
