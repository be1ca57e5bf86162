import { dirname, relative, stem } from "../../../files/paths";
import type { Tool } from "../../../model/plan";
import { valueOf, type Evaluation, type Item } from "../formats/evaluation";
import { isKnown, isTrue, keyOf, locate, splitList, unescape } from "../language/values";
import type { StepContext } from "./custom-build";
import { isCertain, outputName, type PreprocessorWords, type Step } from "./step";

export const QT_ITEM_TYPES: Record<Tool, string> = { moc: "QtMoc", uic: "QtUic", rcc: "QtRcc" };

export function toolOfQtItem(item: Item): Tool | undefined {
  return (["moc", "uic", "rcc"] as const).find((tool) => item.type === `qt${tool}`);
}

/** From format 300 on, an output is a folder and a name, and moc takes the compiler's settings. */
export function hasQtSettings(evaluation: Evaluation): boolean {
  return /^QtVS_v[3-9]/i.test(evaluation.properties.get("keyword") ?? "");
}

/** The add-in's version decides between these, so one that exists on disk wins. */
function defaultFolder(
  tool: Tool,
  item: Item,
  evaluation: Evaluation,
  context: StepContext,
): string {
  const { properties } = evaluation;
  const chosen = properties.get("qtintdir");
  if (chosen) return unescape(`${chosen}${tool}`);
  const base = unescape(properties.get("intdir") ?? "");
  // Version 2.4, which wrote these formats, kept the inputs' folders apart.
  if (/v30[01]$/.test(properties.get("keyword") ?? "")) {
    return `${base}\\${tool}\\${relative(context.directory, dirname(item.path))}`;
  }
  const folders = [`${base}\\qt\\${tool}`, `${base}\\${tool}`] as const;
  const exists = (folder: string): boolean =>
    isKnown(folder) &&
    context.reader.isDirectory(locate(context.reader, context.directory, folder));
  return folders.find(exists) ?? folders[0];
}

function outputOf(tool: Tool, item: Item, evaluation: Evaluation, context: StepContext): string {
  const get = (name: string): string => unescape(valueOf(item.metadata, name));
  const [folder, file] = [get(`Qt${tool}Dir`), get(`Qt${tool}FileName`)];
  // The default is `moc_x.cpp` even for a source.
  const name = file || (tool === "moc" ? `moc_${stem(item.path)}.cpp` : outputName(item.path));
  if (hasQtSettings(evaluation) || (folder && !get("OutputFile"))) {
    return `${folder || defaultFolder(tool, item, evaluation, context)}\\${name}`;
  }
  const configuration = unescape(evaluation.properties.get("configuration") ?? "");
  return get("OutputFile") || `GeneratedFiles\\${configuration}\\${name}`;
}

function optionsOf(tool: Tool, item: Item): string[] {
  const list = (name: string): string[] => splitList(valueOf(item.metadata, name)).filter(isKnown);
  if (tool === "uic") return [];
  if (tool === "rcc") {
    const [name = stem(item.path)] = list("InitFuncName");
    const plain = isTrue(valueOf(item.metadata, "NoCompression")) ? ["--no-compress"] : [];
    return ["--name", name, ...plain, ...list("Root").flatMap((root) => ["--root", root])];
  }
  return [
    ...list("CompilerFlavor").map((flavor) => `--compiler-flavor=${flavor}`),
    ...list("PathPrefix").map((prefix) => `-p${prefix}`),
    ...list("ForceInclude").map((file) => `-f${file}`),
    ...list("PrependInclude").map((file) => `-b${file}`),
  ];
}

/** An item of Qt VS Tools. `compiler` is what the project's sources are compiled with. */
export function qtStep(
  tool: Tool,
  item: Item,
  evaluation: Evaluation,
  compiler: PreprocessorWords,
  context: StepContext,
): Step {
  const list = (name: string): string[] => splitList(valueOf(item.metadata, name));
  const output = outputOf(tool, item, evaluation, context);
  const dynamic = keyOf(valueOf(item.metadata, "DynamicSource")) || "output";
  const inherits = hasQtSettings(evaluation) || !item.metadata.has("define");
  const words = {
    defines: [
      ...list("Define"),
      ...list("PreprocessorDefinitions"),
      ...(inherits ? compiler.defines : []),
    ],
    doubtfulDefines: compiler.doubtfulDefines,
    includeDirs: [...list("IncludePath"), ...compiler.includeDirs],
    forcedIncludes: list("Include"),
    complete: compiler.complete && !valueOf(item.metadata, "AdditionalOptions").trim(),
  };
  const binary = isTrue(valueOf(item.metadata, "BinaryOutput"));
  return {
    tool,
    input: item.path,
    output:
      isKnown(output + dynamic) && !binary
        ? locate(context.reader, context.directory, output)
        : undefined,
    certain: isCertain(item),
    item,
    compiles: tool !== "uic" && (dynamic === "output" || dynamic === "input") ? dynamic : undefined,
    moc: tool === "moc" ? context.inputs.of(words, context.directory) : undefined,
    options: optionsOf(tool, item),
    tracked: list("AdditionalDependencies")
      .filter(isKnown)
      .map((path) => locate(context.reader, context.directory, path)),
  };
}
