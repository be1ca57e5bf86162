import { basename, dirname, isCppSource, stem } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { Place } from "../../model/place";
import type { Compilation } from "../../model/plan";
import type { ListedFile, PreprocessorInput, Qt, Target, TargetKind } from "../../model/project";
import { YES } from "../../model/truth";
import { automationOf, type Automated } from "./automation/predicted";
import type { Configuration } from "./configuration";
import type { StepFault } from "./drift";
import type { Blind, Origin } from "./formats/evaluation";
import { matchesWildcard } from "./formats/wildcards";
import { isKnown, keyOf, locate, unescape } from "./language/values";
import { QT_ITEM_TYPES } from "./steps/qt-items";
import {
  isCertain,
  isExcluded,
  outputName,
  PreprocessorInputs,
  stepKey,
  toolReading,
  toolWriting,
  type Step,
} from "./steps/step";

export interface TargetStep extends Pick<
  Step,
  "tool" | "input" | "certain" | "moc" | "options" | "tracked"
> {
  output: string;
  /** `CustomBuild`, or an item type of Qt VS Tools. */
  mechanism: string;
  place: Place;
  compilation: Compilation;
  /** What other configurations write instead. */
  elsewhere: { configuration: string; output: string }[];
}

export interface VsTarget extends Target {
  origin: Origin;
  configuration: string;
  steps: TargetStep[];
  faults: StepFault[];
  blind: Blind[];
  /** Inputs for which a tool may run unseen, by `keyOf`. */
  unsure: string[];
  /** The names, by `keyOf`, of outputs that it uses and that come from outside the project. */
  supplied: string[];
  /** Whether it links libraries that are neither Qt's nor Windows' nor built here. */
  linksLibraries: boolean;
  usesQtTools: boolean;
  /** Where it imports our `.targets` file. */
  automation?: Automated;
}

const KINDS: Record<string, TargetKind> = {
  staticlibrary: "static",
  dynamiclibrary: "shared",
  utility: "interface",
};

function projectName({ evaluation }: Configuration): string {
  const name = unescape(evaluation.properties.get("projectname") ?? "");
  return name && isKnown(name) ? name : stem(evaluation.files[0] ?? "");
}

interface Setting {
  origin: Origin;
  /** The configurations of the project that are built. */
  all: readonly Configuration[];
  faults: StepFault[];
  /** The paths that other projects generate, and those that they compile, by `keyOf`. */
  madeElsewhere: Pick<ReadonlySet<string>, "has">;
  compiledElsewhere(path: string): boolean;
  qt: Qt | undefined;
  reader: Reader;
}

function compilationOf(
  step: Step,
  configuration: Configuration,
  setting: Setting,
  drifting: ReadonlySet<string>,
): Compilation {
  const output = keyOf(step.output ?? "");
  const item = configuration.compiled.get(output);
  if (item) return isCertain(item) ? { kind: "alone", place: item.place } : { kind: "unknown" };
  if (step.compiles === "output") return { kind: "alone", place: step.item.place };
  if (step.tool === "uic" || (isCppSource(step.input) && !drifting.has(step.input)))
    return { kind: "none" };
  const { unknownItems, sourcePatterns } = configuration.evaluation;
  const unknown =
    drifting.has(step.input) ||
    unknownItems.has("clcompile") ||
    configuration.compiled.size === 0 ||
    sourcePatterns.some((pattern) => matchesWildcard(pattern, output)) ||
    setting.compiledElsewhere(output);
  return { kind: unknown ? "unknown" : "none" };
}

function stepsOf(configuration: Configuration, setting: Setting): TargetStep[] {
  const drifting = new Set(
    setting.faults.flatMap(({ mend }) => (mend.kind === "align" ? mend.file : [])),
  );
  const seen = new Set<string>();
  return configuration.steps.flatMap((step) => {
    const { tool, input, output = "", certain, moc, options, tracked, item } = step;
    const identity = keyOf(`${input}\n${output}`);
    if (seen.has(identity)) return [];
    seen.add(identity);
    const elsewhere = setting.all.flatMap((other) => {
      const theirs = other.stepFor.get(stepKey(tool, input))?.output;
      return theirs && keyOf(theirs) !== keyOf(output)
        ? { configuration: other.name, output: theirs }
        : [];
    });
    const mechanism = item.type === "custombuild" ? "CustomBuild" : QT_ITEM_TYPES[tool];
    const compilation = compilationOf(step, configuration, setting, drifting);
    return {
      tool,
      input,
      output,
      certain,
      moc,
      options,
      tracked,
      mechanism,
      place: item.place,
      compilation,
      elsewhere,
    };
  });
}

function filesOf(configuration: Configuration, setting: Setting): ListedFile[] {
  const files = new Map<string, ListedFile>();
  const moccedSources = new Set(
    configuration.steps.filter(({ compiles }) => compiles === "input").map(({ item }) => item),
  );
  for (const item of configuration.evaluation.items) {
    const { path, type, place } = item;
    const key = keyOf(path);
    if (isExcluded(item) === YES || type === "projectreference" || files.get(key)?.compiled)
      continue;
    const generated =
      setting.madeElsewhere.has(key) ||
      setting.all.some(({ stepWriting }) => stepWriting.has(key)) ||
      (toolWriting(path) && !setting.reader.isFile(path));
    if (generated) continue;
    const compiled = isCppSource(path) && (type === "clcompile" || moccedSources.has(item));
    files.set(key, { path, compiled, certain: isCertain(item), place });
  }
  return [...files.values()];
}

function compilerOf(
  configuration: Configuration,
  setting: Setting,
  automated: string[],
): PreprocessorInput {
  const { compiler, steps } = configuration;
  // Qt VS Tools puts the folders of its outputs on the include path.
  const added = steps.flatMap(({ item, output = "", tool }) =>
    item.type === "custombuild" || tool === "rcc" ? [] : dirname(output),
  );
  const words = {
    ...compiler,
    includeDirs: [...automated, ...new Set(added), ...compiler.includeDirs],
  };
  return new PreprocessorInputs(setting.reader).of(words, dirname(setting.origin.file));
}

function suppliedOutputs(
  configuration: Configuration,
  setting: Setting,
  includeDirs: string[],
): string[] {
  const { madeElsewhere, reader, all } = setting;
  const listed = [...configuration.compiled].flatMap(([key, { path }]) =>
    toolWriting(path) &&
    !all.some(({ stepWriting }) => stepWriting.has(key)) &&
    (madeElsewhere.has(key) || reader.isFile(path))
      ? key
      : [],
  );
  const forms = configuration.evaluation.items
    .filter(({ path }) => toolReading(path) === "uic")
    .flatMap(({ path }) => includeDirs.map((folder) => keyOf(`${folder}/${outputName(path)}`)))
    .filter((path) => madeElsewhere.has(path));
  return [...listed, ...forms].map(basename);
}

/** Without its links, which need the other targets. */
export function targetOf(configuration: Configuration, setting: Setting): VsTarget {
  const { evaluation } = configuration;
  const { origin, reader } = setting;
  const sourceDir = dirname(origin.file);
  const intermediate = unescape(evaluation.properties.get("intdir") ?? "");
  const buildDir = isKnown(intermediate)
    ? locate(reader, sourceDir, intermediate || ".")
    : sourceDir;
  const automation = automationOf(configuration, buildDir);
  const compiler = compilerOf(configuration, setting, automation?.folders ?? []);
  return {
    name: projectName(configuration),
    kind: KINDS[keyOf(evaluation.properties.get("configurationtype") ?? "")] ?? "executable",
    certain: true,
    place: { file: origin.file, start: 0, end: 0 },
    sourceDir,
    buildDir,
    qt: setting.qt,
    files: filesOf(configuration, setting),
    filesComplete:
      evaluation.complete &&
      !evaluation.unknownItems.has("clcompile") &&
      ![...configuration.unsure.keys()].some(isCppSource),
    compiler,
    links: [],
    linksComplete: true,
    origin,
    configuration: configuration.name,
    steps: stepsOf(configuration, setting),
    faults: setting.faults,
    blind: [...configuration.blind],
    unsure: [...configuration.unsure.keys()],
    supplied: suppliedOutputs(configuration, setting, compiler.includeDirs),
    linksLibraries: false,
    usesQtTools: evaluation.qtTools !== undefined,
    automation,
  };
}
