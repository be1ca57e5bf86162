import { isCppHeader, isCppSource } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import { valueOf, type Item } from "../formats/evaluation";
import { isKnown, keyOf, locate, splitList, unescape, unknown } from "../language/values";
import { parseScript, type Invocation } from "./invocation";
import { isCertain, toolReading, toolWriting, type PreprocessorInputs, type Step } from "./step";

export interface StepContext {
  reader: Reader;
  directory: string;
  inputs: PreprocessorInputs;
}

/** The script as cmd.exe gets it, but for the escaped spaces and `&` of paths: see `pathValue`. */
function scriptOf(command: string): string {
  return unescape(command.replace(/%(?=2[06])/g, "\u0003"))
    .replace(/%(\w+)%|%%~?\w+/g, (_, name?: string) => unknown(name ?? "variable"))
    .replaceAll("\u0003", "%");
}

function restored(word: string): string {
  return word.replaceAll("%20", " ").replaceAll("%26", "&");
}

export function customSteps(item: Item, context: StepContext): Step[] {
  const { reader, directory } = context;
  const command = valueOf(item.metadata, "Command");
  if (!command.trim()) return [];
  const paths = (list: string[]): string[] =>
    list.filter(isKnown).map((path) => locate(reader, directory, path));
  const written = splitList(valueOf(item.metadata, "Outputs"));
  const outputs = paths(written);
  const shared = {
    item,
    certain: isCertain(item),
    tracked: paths(
      splitList(
        valueOf(item.metadata, "AdditionalInputs") ||
          valueOf(item.metadata, "AdditionalDependencies"),
      ),
    ),
    compiles:
      keyOf(valueOf(item.metadata, "OutputItemType")) === "clcompile"
        ? ("output" as const)
        : undefined,
  };

  const script = parseScript(scriptOf(command));
  if (script.invocations.length === 0) {
    // A script of the project's own. What it declares tells which tool it wraps.
    const tool = toolReading(item.path);
    if (tool === "moc" && !isCppHeader(item.path) && !isCppSource(item.path)) return [];
    const output = outputs.find((path) => toolWriting(path) === tool);
    return output ? [{ ...shared, tool, input: item.path, output, options: [] }] : [];
  }

  const writesMore = script.runsOthers || script.invocations.length > 1;
  return script.invocations.flatMap((call): Step[] => {
    const step = { ...shared, ...stepOf(call, item, context) };
    if (
      call.options.some((option) => /^--?(?:binary|collect-json|list|E|v|version)$/.test(option))
    ) {
      return call.tool === "rcc" ? [{ ...step, output: undefined }] : [];
    }
    const conventional = outputs.filter((path) => toolWriting(path) === call.tool);
    // Another command may move or rewrite what the tool wrote, and a response file may name it.
    const moved = writesMore && step.output !== undefined && !toolWriting(step.output);
    if ((moved || !call.output) && conventional.length === 1) {
      return [{ ...step, output: conventional[0], moc: undefined }];
    }
    return [{ ...step, declared: written.every(isKnown) ? { outputs, writesMore } : undefined }];
  });
}

function stepOf(
  call: Invocation,
  item: Item,
  { reader, directory, inputs }: StepContext,
): Pick<Step, "tool" | "input" | "output" | "moc" | "options"> {
  const known = call.folders.every(isKnown);
  const folder = call.folders.reduce(
    (base, next) => locate(reader, base, restored(next)),
    directory,
  );
  const pathOf = (word?: { text: string }): string | undefined =>
    word && known && isKnown(word.text) ? locate(reader, folder, restored(word.text)) : undefined;
  const words = {
    defines: call.defines.map(restored),
    includeDirs: call.includeDirs.map(restored),
    forcedIncludes: call.forcedIncludes.map(restored),
    complete: call.complete && known,
  };
  return {
    tool: call.tool,
    input: pathOf(call.input) ?? item.path,
    output: pathOf(call.output),
    moc: call.tool === "moc" ? inputs.of(words, folder) : undefined,
    options: call.options.every(isKnown) ? call.options.map(restored) : [],
  };
}
