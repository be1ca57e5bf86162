import { dirname, extension, isCppHeader, isCppSource } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { BuildFault } from "../../model/finding";
import type { Tool } from "../../model/plan";
import { YES } from "../../model/truth";
import {
  buildFileError,
  placeOf,
  readXml,
  toolsMentioned,
  valueOf,
  type Blind,
  type Evaluation,
  type Item,
  type Origin,
} from "./formats/evaluation";
import { evaluateVcproj, vcprojConfigurations } from "./formats/vcproj";
import { evaluateVcxproj, vcxprojConfigurations } from "./formats/vcxproj";
import { isKnown, keyOf, unescape } from "./language/values";
import { compilerWords } from "./steps/compiler";
import { customSteps, type StepContext } from "./steps/custom-build";
import { qtStep, toolOfQtItem } from "./steps/qt-items";
import {
  isExcluded,
  PreprocessorInputs,
  stepKey,
  toolReading,
  toolWriting,
  type PreprocessorWords,
  type Step,
} from "./steps/step";

/** What one configuration of a project generates and compiles. Maps of paths are by `keyOf`. */
export interface Configuration {
  name: string;
  evaluation: Evaluation;
  steps: Step[];
  /** By `stepKey`. */
  stepFor: Map<string, Step>;
  stepWriting: Map<string, Step>;
  /** The `ClCompile` items that are not certainly excluded. */
  compiled: Map<string, Item>;
  compiler: PreprocessorWords;
  /** What may run the tools unseen, on any file. */
  blind: Blind[];
  /** Inputs for which a tool may run, or runs with an output that we do not know. */
  unsure: Map<string, Item>;
}

export interface ProjectFile {
  origin: Origin;
  /** Empty where the file cannot be read. */
  configurations: Configuration[];
  faults: BuildFault[];
}

/** Item types that run nothing on a header, a source, a form or a resource file. */
const PLAIN = /^(?:cl(?:compile|include)|none|text|xml|content|resource|custombuild|cudacompile)$/;

export function isOldFormat(file: string): boolean {
  return /\.vcproj$/i.test(file);
}

export function readProject(origin: Origin, reader: Reader): ProjectFile {
  const project: ProjectFile = { origin, configurations: [], faults: [] };
  const root = readXml(reader, origin.file, project.faults);
  if (!root) return project;
  const old = isOldFormat(origin.file);
  const expected = old ? "VisualStudioProject" : "Project";
  if (root.name !== expected) {
    const message = `This is not a Visual Studio project: its root is \`${root.name}\`, not \`${expected}\`.`;
    project.faults.push(buildFileError(placeOf(origin.file, root), message));
    return project;
  }
  const context = {
    reader,
    directory: dirname(origin.file),
    inputs: new PreprocessorInputs(reader),
  };
  const names = old ? vcprojConfigurations(root) : vcxprojConfigurations(origin, root, reader);
  project.configurations = [...new Set(names)].map((name) =>
    configurationOf((old ? evaluateVcproj : evaluateVcxproj)(origin, root, name, reader), context),
  );
  return project;
}

function configurationOf(evaluation: Evaluation, context: StepContext): Configuration {
  const items = evaluation.items.filter((item) => isExcluded(item) !== YES);
  const sources = items.filter((item) => item.type === "clcompile");
  const own = sources.filter(({ path }) => isCppSource(path) && !toolWriting(path));
  const compiler = compilerWords(evaluation, own);
  const blind = [...evaluation.blind, ...buildEvents(evaluation)];
  const unsure = new Map<string, Item>();
  const steps: Step[] = [];
  // The project's own `.targets` may give these item types another meaning.
  const qtTools = evaluation.qtTools ?? /^QtVS/i.test(evaluation.properties.get("keyword") ?? "");

  for (const item of items) {
    const qtTool = qtTools ? toolOfQtItem(item) : undefined;
    if (qtTool) steps.push(qtStep(qtTool, item, evaluation, compiler, context));
    else if (item.type === "custombuild") {
      const found = customSteps(item, context);
      steps.push(...found);
      if (found.length > 0) continue;
      const command = valueOf(item.metadata, "Command");
      if (command.trim() === "") continue;
      const outputs = valueOf(item.metadata, "Outputs");
      const tools = toolsMentioned(`${command} ${outputs}`.replace(/moc_predefs|-Bx\S+/gi, ""));
      if (isInput(item.path) && (tools.length > 0 || !isKnown(command.slice(0, 1) + outputs)))
        unsure.set(keyOf(item.path), item);
      else if (tools.length > 0)
        blind.push({ place: item.place, what: "this custom build step", tools });
    } else if (isInput(item.path) && mayRunTool(item.type, evaluation))
      unsure.set(keyOf(item.path), item);
  }

  for (const step of steps.filter(({ output }) => !output)) {
    if (isInput(step.input)) unsure.set(keyOf(step.input), step.item);
    else blind.push({ place: step.item.place, what: "this custom build step", tools: [step.tool] });
  }
  for (const type of evaluation.unknownItems) {
    const tools = type === "custombuild" ? ALL_TOOLS : toolsMentioned(type);
    const place = { file: evaluation.files[0] ?? "", start: 0, end: 0 };
    if (tools.length > 0) blind.push({ place, what: "an item whose path is unknown", tools });
  }
  const known = steps.filter(({ output }) => output);
  const hasSteps =
    known.length > 0 || evaluation.qtTools !== undefined || evaluation.automation !== undefined;
  return {
    name: evaluation.configuration,
    evaluation,
    steps: known,
    stepFor: new Map(known.map((step) => [stepKey(step.tool, step.input), step])),
    stepWriting: new Map(known.map((step) => [keyOf(step.output ?? ""), step])),
    compiled: new Map(sources.map((item) => [keyOf(item.path), item])),
    compiler,
    blind: blind.flatMap((one) =>
      one.tools.length > 0 ? [one] : hasSteps ? [] : [{ ...one, tools: ALL_TOOLS }],
    ),
    unsure,
  };
}

const ALL_TOOLS: Tool[] = ["moc", "uic", "rcc"];

/** Projects also make up item types as mere lists of files. */
function mayRunTool(type: string, { blind }: Evaluation): boolean {
  return !PLAIN.test(type) && (blind.length > 0 || /moc|uic|rcc|qt/.test(type));
}

function isInput(path: string): boolean {
  return isCppHeader(path) || isCppSource(path) || /^\.(?:ui|qrc)$/i.test(extension(path));
}

/** Commands that run before the sources are compiled. */
function buildEvents({ definitions }: Evaluation): Blind[] {
  return ["prebuildevent", "custombuildstep"].flatMap((type) => {
    const command = definitions.get(type)?.get("command");
    if (!command) return [];
    const text = unescape(command.value);
    const tools = toolsMentioned(text);
    const runsScript =
      /\.(?:bat|cmd|ps1|py|pl|js|vbs|exe)\b|\b(?:[cn]?make|jom|python|call)\b/i.test(text);
    return tools.length > 0 || runsScript
      ? [{ place: command.place, what: "this build event", tools }]
      : [];
  });
}

/** Whether a tool may run on the file in a way that we cannot see. */
export function mayGenerate(configuration: Configuration, input: string): boolean {
  const tool = toolReading(input);
  return (
    configuration.unsure.has(keyOf(input)) ||
    configuration.blind.some(({ tools }) => tools.includes(tool))
  );
}
