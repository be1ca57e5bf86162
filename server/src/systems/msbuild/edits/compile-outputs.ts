import { readFacts } from "../../../cpp/facts";
import { basename, dirname, isCppSource, relative, resolve } from "../../../files/paths";
import { NO, YES } from "../../../model/truth";
import type { Configuration } from "../configuration";
import { valueOf, type Item } from "../formats/evaluation";
import { backslashed, isKnown, keyOf } from "../language/values";
import { isExcluded, toolWriting } from "../steps/step";
import { itemsAt, stepOf, type Session } from "./session";
import { EXCLUDED, INCLUDED, type Settings, type Writer } from "./writer";

/** Includes of generated files, by `keyOf` of the name without its folder. */
export type Includes = Map<string, { name: string; file: string }>;

export function generatedIncludes({ target, reader }: Session): Includes {
  const includes: Includes = new Map();
  for (const { path: file, compiled } of target.files) {
    for (const { name } of compiled ? (reader.derive(file, readFacts)?.includes ?? []) : []) {
      if (toolWriting(name)) includes.set(keyOf(basename(name)), { name, file });
    }
  }
  return includes;
}

/** Puts the output's folder on the include path, unless its name already leads to it from `includer`. */
function makeFindable(
  output: string,
  includer: string,
  { name, compiler }: Configuration,
  { dialect }: Session,
  writer: Writer,
): void {
  const { directory } = dialect;
  const searched = compiler.includeDirs
    .filter(isKnown)
    .map((dir) => resolve(directory, dir.replaceAll('"', "")));
  if ([dirname(includer), ...searched].some((dir) => keyOf(dir) === keyOf(dirname(output)))) return;
  writer.addIncludeDir(name, backslashed(relative(directory, dirname(output))) || ".");
}

/** The last compiled output in this folder, else the last one anywhere. */
function neighbour(path: string, { configurations }: Session): Item | undefined {
  const items = configurations[0]?.evaluation.items ?? [];
  const outputs = items.filter(
    (item) => item.alone && item.type === "clcompile" && toolWriting(item.path),
  );
  return (
    outputs.findLast((item) => keyOf(dirname(item.path)) === keyOf(dirname(path))) ?? outputs.at(-1)
  );
}

/**
 * Has each configuration compile or include its own output of the input, and no other. `after` is
 * the project once it has its steps.
 */
export function compileOutputs(
  input: string,
  includes: Includes,
  after: readonly Configuration[],
  session: Session,
  writer: Writer,
): void {
  /** By configuration: the path that an item must compile. */
  const wanted = new Map<string, string>();
  const names = new Set<string>();
  for (const [index, configuration] of after.entries()) {
    const step = stepOf(configuration, input);
    if (!step?.output) continue;
    const name = keyOf(basename(step.output));
    const custom = step.item.type === "custombuild";
    const include = includes.get(name);
    names.add(name);
    if (include ?? (step.tool === "uic" || isCppSource(input))) {
      const bare = !include || keyOf(include.name) === name;
      if (custom && bare)
        makeFindable(step.output, include?.file ?? input, configuration, session, writer);
    } else if (step.compiles !== "output") {
      // An item of Qt VS Tools compiles its own output when told to.
      const before = session.configurations[index];
      const item = !custom && before && itemsAt(before, input).find(({ alone }) => alone);
      const compiled = configuration.compiled.has(keyOf(step.output));
      if (item && !compiled) writer.set(item, configuration.name, { DynamicSource: "output" });
      else wanted.set(configuration.name, step.output);
    }
  }

  const writtenFrom = (path: string, one?: Configuration): string | undefined =>
    one?.stepWriting.get(path)?.input;
  const missing = new Map(wanted);
  for (const [index, { name, evaluation }] of session.configurations.entries()) {
    for (const item of evaluation.items) {
      const path = keyOf(item.path);
      if (item.type !== "clcompile" || !names.has(basename(path))) continue;
      if (after.some((one) => (writtenFrom(path, one) ?? input) !== input)) continue;
      const wants = keyOf(wanted.get(name) ?? "") === path;
      if (wants) missing.delete(name);
      const right =
        isExcluded(item) === (wants ? NO : YES) || (!wants && writtenFrom(path, after[index]));
      if (item.alone && !right) writer.set(item, name, wants ? INCLUDED : EXCLUDED);
    }
  }
  for (const [key, path] of new Map([...missing.values()].map((one) => [keyOf(one), one]))) {
    const settings = after.flatMap((one) => {
      const own =
        keyOf(missing.get(one.name) ?? "") === key
          ? compileSettings(input, one, session)
          : EXCLUDED;
      return Object.keys(own).length > 0 ? [[one.name, own] as const] : [];
    });
    writer.addItem("ClCompile", path, new Map(settings), neighbour(path, session));
  }
}

/** Generated code does not include the precompiled header, unless moc is told to write that. */
function compileSettings(
  input: string,
  configuration: Configuration,
  { dialect }: Session,
): Settings {
  const step = stepOf(configuration, input);
  const defaults = configuration.evaluation.definitions.get("clcompile");
  const { name, use, off } = dialect.precompiledHeader;
  const forced =
    valueOf(defaults, "ForcedIncludeFiles").trim() ||
    step?.options.some((option) => /^-[fb]/.test(option));
  return keyOf(valueOf(defaults, name).trim()) === use && !forced ? { [name]: off } : {};
}
