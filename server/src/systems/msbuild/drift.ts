import { basename, dirname, isCppSource, relative, stem } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { BuildFault } from "../../model/finding";
import { mayGenerate, type Configuration } from "./configuration";
import type { Item } from "./formats/evaluation";
import { backslashed, keyOf } from "./language/values";
import { isCertain, outputName, stepKey, toolReading, toolWriting, type Step } from "./steps/step";

/** A fault as plain data; `plan` turns `mend` into a fix. */
export interface StepFault extends Omit<BuildFault, "fixes"> {
  mend: { kind: "align" | "declare-outputs" | "remove-item"; file: string };
}

type Kind = "no-step" | "not-compiled" | "foreign" | "stale" | "outputs";

interface Sighting {
  kind: Kind;
  configuration: Configuration;
  /** The step concerned, which may be another configuration's. */
  step?: Step;
  /** The compiled item that nothing writes. */
  item?: Item;
}

/** Whether the class is left out on purpose: its source is excluded, or absent, only here. */
export function isLeftOut(
  input: string,
  configuration: Configuration,
  all: readonly Configuration[],
): boolean {
  const name = keyOf(stem(input));
  return !sourceNames(configuration).has(name) && all.some((other) => sourceNames(other).has(name));
}

const SOURCE_NAMES = new WeakMap<Configuration, Set<string>>();

function sourceNames(configuration: Configuration): Set<string> {
  let names = SOURCE_NAMES.get(configuration);
  if (!names) {
    const moccedSources = configuration.steps.filter(({ compiles }) => compiles === "input");
    const paths = [
      ...configuration.compiled.keys(),
      ...moccedSources.map(({ input }) => keyOf(input)),
    ];
    SOURCE_NAMES.set(configuration, (names = new Set(paths.map(stem))));
  }
  return names;
}

function compilesOutput(step: Step | undefined, configuration: Configuration): boolean {
  return step?.compiles === "output" || configuration.compiled.has(keyOf(step?.output ?? ""));
}

export function declaresWrongly({ declared, output = "" }: Step): boolean {
  if (!declared) return false;
  const matching = declared.outputs.filter((path) => keyOf(path) === keyOf(output));
  if (declared.writesMore) return declared.outputs.length === 0;
  return matching.length === 0 || matching.length < declared.outputs.length;
}

/** Compares the configurations of one project with each other. */
class Comparison {
  private readonly anyStep: Map<string, Step>;
  private readonly anyWriter: Map<string, Step>;
  private readonly byOutputName: Map<string, Step>;

  constructor(
    private readonly all: readonly Configuration[],
    private readonly madeElsewhere: Pick<ReadonlySet<string>, "has">,
    private readonly reader: Reader,
  ) {
    const steps = all.flatMap((one) => one.steps.filter(({ certain }) => certain)).reverse();
    this.anyStep = new Map(steps.map((step) => [stepKey(step.tool, step.input), step]));
    this.anyWriter = new Map(steps.map((step) => [keyOf(step.output ?? ""), step]));
    this.byOutputName = new Map(steps.map((step) => [keyOf(basename(step.output ?? "")), step]));
  }

  *sightings(configuration: Configuration): Generator<Sighting> {
    const explained = new Set<string>();
    for (const [path, item] of configuration.compiled) {
      const sighting = this.unwritten(path, item, configuration);
      if (sighting?.step) explained.add(stepKey(sighting.step.tool, sighting.step.input));
      if (sighting) yield sighting;
    }
    for (const [key, other] of this.anyStep) {
      if (explained.has(key) || mayGenerate(configuration, other.input)) continue;
      const step = configuration.stepFor.get(key);
      if (step) {
        const elsewhere = this.all.some((one) => compilesOutput(one.stepFor.get(key), one));
        const unknown = !step.certain || configuration.evaluation.unknownItems.has("clcompile");
        if (elsewhere && !unknown && !compilesOutput(step, configuration)) {
          yield { kind: "not-compiled", configuration, step };
        }
      } else if (!configuration.evaluation.automation)
        yield { kind: "no-step", configuration, step: other };
    }
    for (const step of configuration.steps) {
      if (step.certain && declaresWrongly(step)) yield { kind: "outputs", configuration, step };
    }
  }

  /** A compiled item that looks generated, and that no step of this configuration writes. */
  private unwritten(path: string, item: Item, configuration: Configuration): Sighting | undefined {
    const tool = this.anyWriter.get(path)?.tool ?? toolWriting(path);
    if (!tool || configuration.stepWriting.has(path) || this.madeElsewhere.has(path))
      return undefined;
    if (
      !isCertain(item) ||
      [...configuration.unsure.keys()].some((input) => toolReading(input) === tool)
    )
      return undefined;
    if (configuration.blind.some(({ tools }) => tools.includes(tool))) return undefined;
    if (!this.anyWriter.has(path) && this.reader.isFile(item.path)) return undefined;
    const step = this.anyWriter.get(path) ?? this.byOutputName.get(basename(path));
    if (!step)
      return this.isStale(item, configuration) ? { kind: "stale", configuration, item } : undefined;
    const own = configuration.stepFor.get(stepKey(step.tool, step.input));
    const lacksStep = !own && !isLeftOut(step.input, configuration, this.all);
    return { kind: lacksStep ? "no-step" : "foreign", configuration, step: own ?? step, item };
  }

  /** Where the input is still there, what is wrong is that it has no step, and `not-mocced` says so. */
  private isStale(item: Item, { evaluation }: Configuration): boolean {
    if (
      evaluation.blind.length > 0 ||
      evaluation.definitions.get("prebuildevent")?.get("command")?.value
    )
      return false;
    const name = keyOf(basename(item.path));
    const inputs = evaluation.items.flatMap(({ path }) =>
      isCppSource(path) ? path.replace(/\.\w+$/, ".h") : path,
    );
    const declared = evaluation.items.some(({ metadata }) =>
      keyOf(metadata.get("outputs")?.value ?? "").includes(name),
    );
    return (
      !declared &&
      /^(?:moc|qrc)_/.test(name) &&
      !inputs.some(
        (path) =>
          keyOf(outputName(path)) === name &&
          /Q_[OGN]|<RCC|_OBJECT/.test(this.reader.text(path) ?? ""),
      )
    );
  }
}

function listOf(names: readonly string[]): string {
  const quoted = [...new Set(names)].map((name) => `\`${name}\``);
  const last = quoted.pop() ?? "";
  return quoted.length > 0 ? `${quoted.join(", ")} and ${last}` : last;
}

/** One cause is the same fault in each configuration, so that it gives one finding. */
export function findDrift(
  all: readonly Configuration[],
  madeElsewhere: Pick<ReadonlySet<string>, "has">,
  reader: Reader,
): Map<Configuration, StepFault[]> {
  const comparison = new Comparison(all, madeElsewhere, reader);
  const causes = new Map<string, [Sighting, ...Sighting[]]>();
  for (const sighting of all.flatMap((configuration) => [...comparison.sightings(configuration)])) {
    const { kind, step, item, configuration } = sighting;
    const about = kind === "foreign" || kind === "stale" ? item?.path : step?.input;
    const leftOut = kind === "no-step" && step && isLeftOut(step.input, configuration, all);
    const key = [kind, about, leftOut].join("\n");
    const known = causes.get(key);
    if (known) known.push(sighting);
    else causes.set(key, [sighting]);
  }
  const faults = new Map(
    all.map((configuration): [Configuration, StepFault[]] => [configuration, []]),
  );
  for (const sightings of causes.values()) {
    for (const sighting of sightings) {
      const fault = describe(sighting, sightings, reader);
      if (fault) faults.get(sighting.configuration)?.push(fault);
    }
  }
  return faults;
}

function describe(
  here: Sighting,
  same: [Sighting, ...Sighting[]],
  reader: Reader,
): StepFault | undefined {
  const [{ kind, step, item, configuration }] = same;
  const directory = dirname(configuration.evaluation.files[0] ?? "");
  const name = (path = ""): string => `\`${backslashed(relative(directory, path))}\``;
  const where = listOf(same.map((sighting) => sighting.configuration.name));
  const code = "config-drift";
  if (!step) {
    if (!item) return undefined;
    const message = `${name(item.path)} is compiled in ${where}, but no step writes it and it does not exist.`;
    return { code, at: item.place, message, mend: { kind: "remove-item", file: item.path } };
  }
  const mend = { kind: "align", file: step.input } as const;
  const at = step.item.place;
  // A file that an earlier build left behind lets this one pass, by luck.
  const lucky = here.item !== undefined && reader.isFile(here.item.path);
  const severity = lucky ? "warning" : undefined;
  const ifNeeded = here.item ? undefined : step.input;
  if (kind === "no-step") {
    const message = `${name(step.input)} has no ${step.tool} step in ${where}, though other configurations have one.`;
    return { code, at, message, severity, ifNeeded, mend };
  }
  if (kind === "not-compiled") {
    const message = `The ${step.tool} output of ${name(step.input)} is not compiled in ${where}, though other configurations compile theirs.`;
    return { code, at, message, severity, ifNeeded, mend };
  }
  if (kind === "foreign" && item) {
    const own = configuration.stepFor.has(stepKey(step.tool, step.input));
    const instead = own
      ? `the step for ${name(step.input)} writes ${name(step.output)}`
      : "no step writes it";
    const message = `${name(item.path)} is compiled in ${where}, where ${instead}.`;
    return {
      code,
      at: item.place,
      message,
      severity,
      related: [{ place: at, message: `The ${step.tool} step` }],
      mend,
    };
  }
  const declared = step.declared?.outputs ?? [];
  const stray = declared.find((path) => keyOf(path) !== keyOf(step.output ?? ""));
  const outputs = step.item.metadata.get("outputs")?.place;
  return {
    code: "step-outputs-mismatch",
    at: outputs && outputs.end > outputs.start ? outputs : at,
    message: stray
      ? `In ${where}, the ${step.tool} step for ${name(step.input)} writes ${name(step.output)} and declares ${name(stray)}, so Visual Studio cannot tell when to run it.`
      : `In ${where}, the ${step.tool} step for ${name(step.input)} declares no outputs, so Visual Studio skips it.`,
    mend: { kind: "declare-outputs", file: step.input },
  };
}
