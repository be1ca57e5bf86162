import { resolve } from "../../files/paths";
import type { Define, Platform, PreprocessorInput } from "../../model/project";
import { NO, YES } from "../../model/truth";
import { HOLE, isKnown, OUTSIDE, valueOf, type Item, type Value } from "./language/values";
import type { QtModule } from "./modules";
import { shellWords } from "./shell-words";
import type { Variables } from "./variables";

/** The arguments that the shell makes of a variable. One argument may span several strings. */
export function argumentsOf(value: Value, platform: Platform, prefix = ""): Item[] {
  const args: Item[] = [];
  let pending = "";
  for (const item of value) {
    pending += prefix + item.text;
    const quotes = pending.replace(/\\./g, "").match(/"/g)?.length ?? 0;
    if (quotes % 2 === 1 && item !== value.at(-1)) {
      pending += " ";
      continue;
    }
    for (const text of shellWords(pending, platform)) args.push({ ...item, text });
    pending = "";
  }
  return args;
}

/** `DEFINES`, with what Qt's features add. The compiler and moc both get these. */
export function defineFlags(variables: Variables, modules: readonly QtModule[]): Item[] {
  const { type, machine, buildDir } = variables.pass;
  const when = (option: string, text: string): Value => {
    const set = variables.config(option);
    return set === NO ? [] : [{ text, certain: set === YES }];
  };
  const tests = modules.some((module) => module.name === "testlib");
  const defines = [
    ...variables.list("DEFINES"),
    ...variables.list(`DEFINES_${type.toUpperCase()}`),
    ...valueOf(type === "release" ? ["QT_NO_DEBUG"] : []),
    ...when("no_keywords", "QT_NO_KEYWORDS"),
    ...(variables.config("plugin") === NO ? [] : when("static", "QT_STATICPLUGIN")),
    ...when("plugin", "QT_PLUGIN"),
    ...valueOf(modules.flatMap((module) => module.defines)),
    ...when("qml_debug", "QT_QML_DEBUG"),
  ];
  const flags = argumentsOf(defines, machine.surroundings.host.platform, "-D");
  return flags.concat(valueOf(tests ? [`-DQT_TESTCASE_BUILDDIR="${buildDir}"`] : []));
}

/** What `-D`, `-U`, `-I` and `-include` say. Relative paths start at `directory`. */
export function readFlags(flags: readonly Item[], directory: string): PreprocessorInput {
  const input: PreprocessorInput = {
    defines: [],
    includeDirs: [],
    forcedIncludes: [],
    definesComplete: true,
    includeDirsComplete: true,
  };
  flags.forEach(({ text, certain, place }, index) => {
    const [, option, attached] =
      /^(?:[-/](FI|[DUI])|--?(?:isystem|iquote|include=?))(.*)/s.exec(text) ?? [];
    if (text.startsWith(HOLE)) input.includeDirsComplete = input.definesComplete = false;
    if (text.startsWith(OUTSIDE)) input.definesComplete = false;
    if (attached === undefined) return;
    const operand = attached || (flags[index + 1]?.text ?? "");
    const [name = "", value] = operand.split(/=(.*)/s);
    if (option === "D" && isKnown(name)) {
      const known = isKnown(value ?? "");
      const define: Define = { name, certain: certain && known, place };
      input.defines.push(known && value !== undefined ? { ...define, value } : define);
    } else if (option === "U") input.defines = input.defines.filter((it) => it.name !== name);
    else if (option === "D") input.definesComplete = false;
    else if (operand.includes(HOLE)) input.includeDirsComplete = false;
    else if (isKnown(operand)) {
      const forced = option === "FI" || text.includes("-include");
      (forced ? input.forcedIncludes : input.includeDirs).push(resolve(directory, operand));
    }
  });
  input.includeDirs = [...new Set(input.includeDirs)];
  return input;
}

/** A relative folder starts at the project where it exists there, and else at the build folder. */
export function includeFlags(variables: Variables): Item[] {
  const { reader, sourceDir, pass } = variables;
  return variables.list("INCLUDEPATH").map((item) => {
    if (!isKnown(item.text)) return { ...item, text: `-I${item.text}` };
    const inSources = resolve(sourceDir, item.text);
    const path = reader.isDirectory(inSources) ? inSources : resolve(pass.buildDir, item.text);
    return { ...item, text: `-I${path}` };
  });
}
