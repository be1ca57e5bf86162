import * as fs from "node:fs";
import { nodeDisk } from "../files/disk";
import { writeAtomically } from "../files/writing";
import type { Command } from "../model/plan";
import { execute, type ProcessOptions } from "./process";
import { vettedCompilerArguments } from "./programs";
import type { Work } from "./work";

/** The date of a `moc_predefs.h` that we wrote. It is so old that the build makes its own. */
const OURS = Date.UTC(1980, 0, 2);

type Recipe = NonNullable<Command["predefines"]>;

/** Provides the compiler's predefined macros to the jobs of one run, and asks each compiler once. */
export class Predefines {
  private readonly answers = new Map<string, Promise<Buffer | undefined>>();
  private readonly written = new Set<string>();

  constructor(private readonly options: ProcessOptions) {}

  /**
   * The command's arguments, once the file that they name exists; `elsewhere` takes its place where
   * the build folder must stay as it is. Without a compiler, moc does without the file.
   */
  async argumentsFor(work: Work, command: Command, elsewhere?: string): Promise<string[]> {
    const { predefines: recipe, args } = command;
    if (!recipe || (nodeDisk.modified(recipe.file) ?? OURS) !== OURS) return args;
    const macros = await this.ask(work, recipe, command.cwd);
    const file = elsewhere ?? recipe.file;
    if (macros && !this.written.has(file)) {
      writeAtomically(file, macros);
      fs.utimesSync(file, new Date(), new Date(OURS));
      this.written.add(file);
    }
    if (macros && !elsewhere) return args;
    const at = args.findIndex((arg) => /(?:^|[/\\=])moc_predefs[^/\\]*$/.test(arg));
    if (at < 0) return args;
    const start = args[at]?.startsWith("-") ? at : at - 1;
    return args.toSpliced(start, at - start + 1, ...(macros ? ["--include", file] : []));
  }

  private ask(work: Work, recipe: Recipe, cwd: string): Promise<Buffer | undefined> {
    const key = JSON.stringify([recipe.program, recipe.args, cwd]);
    const answer = this.answers.get(key) ?? this.compile(work, recipe, cwd);
    this.answers.set(key, answer);
    return answer;
  }

  private async compile(work: Work, recipe: Recipe, cwd: string): Promise<Buffer | undefined> {
    const args = vettedCompilerArguments(work, { ...recipe, cwd });
    if (!args) return undefined;
    const { stdout, failure } = await execute(recipe.program, args, cwd, this.options);
    return failure ? undefined : stdout;
  }
}
