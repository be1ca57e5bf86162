import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, normalize, resolve } from "../files/paths";
import { invoke, type Verdict } from "./invoke";
import { Predefines } from "./predefines";
import type { ProcessOptions } from "./process";
import { vettedTool } from "./programs";
import { discard } from "./scratch";
import { sourcesOf } from "./sources";
import type { Work } from "./work";

export interface Preview extends Verdict {
  /** The output's file name. */
  name: string;
  /** Empty where the tool found no class or failed. */
  text: string;
}

/** Each include directory is preceded by its copy, and the input's real folder comes first of all. */
function mirroredArguments(
  args: readonly string[],
  { job }: Work,
  cwd: string,
  mirror: (path: string) => string,
): string[] {
  const mirrored = args.flatMap((arg, index) => {
    if (arg === "-I") return [];
    const folder = args[index - 1] === "-I" ? arg : /^-I(.+)/.exec(arg)?.[1];
    if (folder !== undefined) return [mirror, String].map((at) => `-I${at(resolve(cwd, folder))}`);
    return resolve(cwd, arg) === job.input ? [mirror(job.input)] : [arg];
  });
  return job.tool === "moc" ? [`-I${dirname(job.input)}`, ...mirrored] : mirrored;
}

/**
 * What the tool makes of the current text, unsaved edits included. It runs on copies in a temporary
 * folder; rcc reads the saved files. Rejects, naming the cause, where the tool may not be run.
 */
export async function preview(work: Work, options: ProcessOptions = {}): Promise<Preview> {
  const { analysis, job } = work;
  const { tool, input } = job;
  const command = job.command();
  const program = vettedTool(work, command);
  const root = normalize(fs.realpathSync(fs.mkdtempSync(`${tmpdir()}/moclens-`)));
  const mirror = (path: string): string => `${root}/${path.replace(/^\/+|:/g, "")}`;
  const original = (path: string): string =>
    [input, ...copied].find((file) => mirror(file) === path) ?? path;
  const copied = tool === "rcc" ? [] : [...sourcesOf(work)];
  try {
    for (const path of copied) {
      const text = analysis.reader.text(path);
      fs.mkdirSync(dirname(mirror(path)), { recursive: true });
      if (text !== undefined) fs.writeFileSync(mirror(path), text);
    }
    const output = mirror(job.output);
    fs.mkdirSync(dirname(output), { recursive: true });
    const cwd = fs.existsSync(command.cwd) ? command.cwd : mirror(command.cwd);
    fs.mkdirSync(cwd, { recursive: true });
    const predefines = new Predefines(options);
    const given = await predefines.argumentsFor(work, { ...command, cwd }, `${root}/predefs.h`);
    const args = mirroredArguments(given, work, command.cwd, tool === "rcc" ? String : mirror);
    const { failure, messages } = await invoke(
      { tool, program, args, cwd, input, output },
      options,
    );
    return {
      name: basename(job.output),
      text: failure === undefined ? fs.readFileSync(output, "utf8") : "",
      failure,
      messages: messages.map((message) => ({ ...message, file: original(message.file) })),
    };
  } finally {
    discard(root);
  }
}
