/** Gives the runs of `qt_wrap_cpp` and its relatives to the targets that take their outputs. */
import { dirname, isCppSource, resolve } from "../../../files/paths";
import type { Compilation } from "../../../model/plan";
import type { PreprocessorInput, Qt } from "../../../model/project";
import { YES } from "../../../model/truth";
import type { ConfiguredTarget, Item, ToolStep } from "../configured";
import { targetDefinitions, targetIncludeDirs } from "./compilation";
import { InputBuilder } from "./flags";
import type { Graph } from "./graph";
import { isSpelled, textsOf } from "./items";
import { isBuilt } from "./links";
import { sourceSwitch } from "./sources";
import type { Step } from "./target";

const DEPENDENCIES = "MANUALLY_ADDED_DEPENDENCIES";

interface Taken {
  step: ToolStep;
  /** The item that names the output. */
  item: Item;
  compilation: Compilation;
}

function compilationOf(target: ConfiguredTarget, item: Item): Compilation {
  const compiled =
    isCppSource(item.text) && sourceSwitch(target, item.text, "HEADER_FILE_ONLY") !== YES;
  return compiled ? { kind: "alone", place: item.origin } : { kind: "none" };
}

function workingDirectory({ mechanism, output, directory }: ToolStep): string {
  return /_(?:wrap_cpp|generate_moc)$/i.test(mechanism) ? dirname(output) : directory.buildDir;
}

export class Steps {
  private readonly byOutput = new Map<string, ToolStep[]>();
  private readonly inputs = new Map<string, PreprocessorInput>();

  constructor(private readonly graph: Graph) {
    for (const step of graph.configured.steps) {
      this.byOutput.set(step.output, [...(this.byOutput.get(step.output) ?? []), step]);
    }
  }

  writes(path: string): boolean {
    return this.byOutput.has(path);
  }

  /** A step runs where its output is listed, or where a listed file or a custom target depends on it. */
  takenBy(target: ConfiguredTarget, files: readonly Item[]): Taken[] {
    if (this.byOutput.size === 0) return [];
    const taken = new Map<ToolStep, Taken>();
    const take = (item: Item, compilation: Compilation): void => {
      for (const step of this.byOutput.get(item.text) ?? []) {
        if (!taken.has(step)) taken.set(step, { step, item, compilation });
      }
    };
    for (const item of files) if (this.writes(item.text)) take(item, compilationOf(target, item));
    for (const item of this.dependedOn(target, files)) take(item, { kind: "none" });
    for (const item of this.madeAside(target)) take(item, { kind: "unknown" });
    return [...taken.values()];
  }

  /** The outputs that a custom target makes. */
  private madeBy(custom: ConfiguredTarget): Item[] {
    return this.graph
      .own(custom, "SOURCES")
      .map((item) => ({ ...item, text: resolve(custom.directory.buildDir, item.text) }))
      .filter((item) => this.writes(item.text));
  }

  lower({ step, item, compilation }: Taken, taker: ConfiguredTarget, qt: Qt | undefined): Step {
    const owner = step.target === undefined ? undefined : this.graph.target(step.target);
    const flag = (prefix: string) => (each: Item) => ({ ...each, text: prefix + each.text });
    const args = [
      ...(owner ? targetDefinitions(owner, this.graph).map(flag("-D")) : []),
      ...(owner ? targetIncludeDirs(owner, this.graph).map(flag("-I")) : []),
      ...this.graph.evaluate(step.args, owner ?? taker),
    ];
    const depends = this.graph.evaluate(step.depends, taker);
    return {
      tool: step.tool,
      mechanism: step.mechanism,
      input: step.input.text,
      output: step.output,
      certain: (step.certain || !taker.certain) && step.input.certain && item.certain,
      place: step.input.origin ?? step.call.place,
      compilation,
      program: (step.qt ?? qt)?.install?.tools[step.tool],
      args: textsOf(args),
      cwd: workingDirectory(step),
      moc: step.tool === "moc" ? this.mocInput(step, args) : undefined,
      depends: textsOf(depends).flatMap((name) => [
        resolve(step.directory.sourceDir, name),
        resolve(step.directory.buildDir, name),
      ]),
      tracksAllReads: step.depfile || !depends.every(isSpelled),
    };
  }

  /** What a custom target makes for no target in particular counts for the first one of its folder. */
  private madeAside(target: ConfiguredTarget): Item[] {
    const all = [...this.graph.configured.targets.values()];
    const beside = all.filter((each) => each.directory === target.directory);
    if (beside.find(isBuilt) !== target) return [];
    const needed = beside.flatMap((each) => textsOf(this.graph.own(each, DEPENDENCIES)));
    const customs = beside.filter(({ kind, name }) => kind === "custom" && !needed.includes(name));
    return customs.flatMap((custom) => this.madeBy(custom));
  }

  private mocInput(step: ToolStep, args: Item[]): PreprocessorInput {
    const input = new InputBuilder(workingDirectory(step)).flags(args).build();
    const key = JSON.stringify(input);
    if (!this.inputs.has(key)) this.inputs.set(key, input);
    return this.inputs.get(key) ?? input;
  }

  private dependedOn(target: ConfiguredTarget, files: readonly Item[]): Item[] {
    const { sourceProperties, buildDir } = target.directory;
    const ofFiles = files
      .flatMap((file) => sourceProperties.get(file.text)?.get("OBJECT_DEPENDS")?.items ?? [])
      .map((item) => ({ ...item, text: resolve(buildDir, item.text) }));
    const ofTargets = [DEPENDENCIES, "AUTOGEN_TARGET_DEPENDS"]
      .flatMap((name) => this.graph.own(target, name))
      .flatMap((item) => {
        const custom = this.graph.target(item.text);
        return custom?.kind === "custom" ? this.madeBy(custom) : [item];
      });
    return [...ofFiles, ...ofTargets];
  }
}
