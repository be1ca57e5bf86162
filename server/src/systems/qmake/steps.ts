import { resolve } from "../../files/paths";
import type { Tool } from "../../model/plan";
import { and, NO, or, truthOf, UNKNOWN, YES, type Truth } from "../../model/truth";
import { isKnown, type Item } from "./language/values";
import type { QtModule, QtModules } from "./modules";
import { argumentsOf } from "./preprocessor";
import type { QmakeTarget, Step } from "./target";
import type { Variables } from "./variables";

const FEATURES: Record<Tool, { module: string; feature: string; directory: string }> = {
  moc: { module: "core", feature: "moc", directory: "MOC_DIR" },
  uic: { module: "widgets", feature: "uic", directory: "UI_DIR" },
  rcc: { module: "core", feature: "resources", directory: "RCC_DIR" },
};
/** Options of `CONFIG` that stand for a module. */
const MODULE_OPTIONS = {
  qtestlib: "testlib",
  qdbus: "dbus",
  designer: "designer",
  uitools: "uitools",
  help: "help",
  qmltestcase: "qmltest",
};

/** The words of `QT`. */
export function wantedModules(variables: Variables): Item[] {
  if (variables.config("qt") === NO) return [];
  const implied = Object.entries(MODULE_OPTIONS)
    .filter(([option]) => variables.config(option) !== NO)
    .map(([option, text]) => ({ text, certain: variables.config(option) === YES }));
  return [...variables.list("QT"), ...variables.list("QT_PRIVATE"), ...implied];
}

export function usedModules(wanted: readonly Item[], modules: QtModules): QtModule[] {
  return modules.closure(wanted.map((item) => item.text).filter(isKnown));
}

function isEnabled(tool: Tool, variables: Variables, modules: QtModules): Truth {
  const { module, feature } = FEATURES[tool];
  const wanted = wantedModules(variables);
  const brings = (items: Item[]): boolean =>
    usedModules(items, modules).some(({ name }) => name === module);
  const loaded = variables.pass.machine.notes.features.some(({ text }) => text === feature);
  const perhaps = brings(wanted) || wanted.some(({ text }) => !modules.understands(text));
  const byModule = brings(wanted.filter((item) => item.certain)) ? YES : perhaps ? UNKNOWN : NO;
  return or(or(variables.config(feature), truthOf(loaded)), and(variables.config("qt"), byModule));
}

/** Under `debug_and_release` the type names the folder, or replaces the other type in its name. */
function outputDirectory(tool: Tool, variables: Variables): Pick<Step, "directory" | "certain"> {
  const { buildDir, exclusive, type } = variables.pass;
  const { text, certain } = variables.single(FEATURES[tool].directory, ".");
  if (!exclusive || tool === "uic") return { directory: resolve(buildDir, text), certain };
  const other = type === "debug" ? "release" : "debug";
  const renamed = text.includes(other) ? text.replace(new RegExp(other, "gi"), type) : text;
  return {
    directory: resolve(buildDir, text === "." ? type : renamed),
    certain: certain && variables.config("debug_and_release") === YES,
  };
}

export function flagsIn(variables: Variables, name: string): Item[] {
  return argumentsOf(variables.list(name), variables.pass.machine.surroundings.host.platform);
}

export function knownArguments(flags: readonly Item[]): string[] {
  return flags.filter((flag) => flag.certain && isKnown(flag.text)).map((flag) => flag.text);
}

function rccArguments(variables: Variables, modules: QtModules): string[] {
  const args = knownArguments(flagsIn(variables, "QMAKE_RESOURCE_FLAGS"));
  const [root] = variables.texts("QMAKE_RESOURCE_ROOT");
  if (root && !args.includes("-root")) args.push("-root", root);
  const used = variables.list("RESOURCES").length > 0 && modules.qt.version.major >= 6;
  return used && modules.hasFeature("zstd") === NO ? [...args, "--no-zstd"] : args;
}

/** moc's arguments are left to the caller, who knows its defines and include folders. */
export function stepsOf(variables: Variables, modules: QtModules): Record<Tool, Step> {
  const step = (tool: Tool, args: string[]): Step => ({
    enabled: isEnabled(tool, variables, modules),
    ...outputDirectory(tool, variables),
    args,
  });
  const rcc = step("rcc", rccArguments(variables, modules));
  // The Qt Quick compiler rewrites the resource files that hold QML, under other names.
  if (variables.config("qtquickcompiler") !== NO) rcc.certain = false;
  const uic = step("uic", knownArguments(flagsIn(variables, "QMAKE_UIC_FLAGS")));
  return { moc: step("moc", []), uic, rcc };
}

export function affixesOf(variables: Variables): QmakeTarget["affixes"] {
  const text = (name: string, fallback: string): string => variables.single(name, fallback).text;
  const [moc, cpp] = [text("QMAKE_H_MOD_MOC", "moc_"), text("QMAKE_EXT_CPP", ".cpp")];
  return {
    HEADERS: [moc, cpp],
    DBUS: [moc, cpp],
    OBJECTIVE_HEADERS: [moc, text("QMAKE_EXT_OBJCXX", ".mm")],
    SOURCES: [text("QMAKE_CPP_MOD_MOC", ""), text("QMAKE_EXT_CPP_MOC", ".moc")],
    FORMS: [text("QMAKE_MOD_UIC", "ui_"), text("QMAKE_EXT_H", ".h")],
    RESOURCES: [`${text("QMAKE_MOD_RCC", "qrc")}_`, cpp],
  };
}
