import { dirname, isCppSource, relative, stem } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import type { Place } from "../../../model/place";
import type { Compilation, Tool } from "../../../model/plan";
import { YES } from "../../../model/truth";
import type { Configuration } from "../configuration";
import { isKnown, keyOf, splitList } from "../language/values";
import { isCertain, isExcluded, outputName, toolReading } from "../steps/step";
import { INCLUDE_PATTERN, macroPattern, MACROS, OUTPUT_FOLDER } from "./scanning";

export interface AutomatedInput {
  tool: Tool;
  input: string;
  output: string;
  certain: boolean;
  place: Place;
}

/** What a project hands to our `.targets` file. */
export interface Automated {
  file: string;
  place: Place;
  /** moc runs on those of its inputs in which it finds one of the macros. */
  inputs: AutomatedInput[];
  /** Joined by `|`. */
  macros: string;
  /** The folders that join the include path. */
  folders: string[];
}

export function automationOf(
  { evaluation }: Configuration,
  buildDir: string,
): Automated | undefined {
  if (!evaluation.automation) return undefined;
  const directory = dirname(evaluation.files[0] ?? "");
  const placed = isKnown(evaluation.properties.get("intdir") ?? "");
  const inputs = evaluation.items.flatMap((item): AutomatedInput[] => {
    const { type, path } = item;
    const tool = toolReading(path);
    const taken =
      tool === "moc"
        ? type === "clinclude" || type === "clcompile"
        : type === "none" || type === "xml" || type === "text";
    if (!taken || isExcluded(item) === YES) return [];
    const folder = relative(directory, dirname(path)).replaceAll("..", "__").replaceAll(":", "_");
    const output = [buildDir, OUTPUT_FOLDER, folder, outputName(path)].filter(Boolean).join("/");
    return [{ tool, input: path, output, certain: placed && isCertain(item), place: item.place }];
  });
  const more = splitList(evaluation.properties.get("moclensmacros") ?? "").filter((name) =>
    /^\w+$/.test(name),
  );
  const folders = [...new Set(inputs.map(({ output }) => dirname(output)))];
  return { ...evaluation.automation, inputs, macros: [MACROS, ...more].join("|"), folders };
}

function includedOutputs(text: string): string[] {
  return text.includes("moc_") ? [...(text.match(new RegExp(INCLUDE_PATTERN, "gm")) ?? [])] : [];
}

export function automatedJobs(
  automated: Automated,
  reader: Reader,
): (AutomatedInput & { compilation: Compilation })[] {
  const macro = new RegExp(macroPattern(automated.macros));
  const sources = automated.inputs.filter(({ input }) => isCppSource(input));
  const included = new Set(
    sources.flatMap(({ input }) => reader.derive(input, includedOutputs) ?? []).map(keyOf),
  );
  const jobs = automated.inputs.filter(
    ({ tool, input }) => tool !== "moc" || macro.test(reader.text(input) ?? ""),
  );
  const names = jobs
    .filter(({ input }) => isCppSource(input))
    .map(({ input }) => keyOf(stem(input)));
  return jobs.map((job) => {
    const { tool, input, place } = job;
    const source = isCppSource(input);
    const alone = tool !== "uic" && !source && !included.has(keyOf(outputName(input)));
    // Each source finds its own folder's `.moc` first, which one include path for all cannot express.
    const twin =
      source && names.indexOf(keyOf(stem(input))) !== names.lastIndexOf(keyOf(stem(input)));
    return {
      ...job,
      certain: job.certain && !twin,
      compilation: alone ? { kind: "alone", place } : { kind: "none" },
    };
  });
}
