/** Qt's commands that make or set up targets, QML modules among them. */
import { atLeast } from "../../../model/project";
import { after, ignored, named, texts } from "../commands/define";
import { setSourceProperty } from "../commands/properties";
import { addExecutable, addLibrary, addTarget, targetToChange } from "../commands/targets";
import { addUsage, link, onTarget } from "../commands/usage";
import { isTrue } from "../language/condition";
import { inBuild, planGenerated, writeFile } from "../language/disk";
import { ALWAYS } from "../language/guards";
import { keywords, Sections } from "../language/keywords";
import type { Builtins, Machine } from "../language/machine";
import { findTarget, type Target } from "../language/model";
import { textOf, valueOf, type Element, type Value } from "../language/value";
import { setInstallFolders } from "../packages/standard";
import { embed } from "./generators";
import { importModule, privateIncludeDirsOf } from "./modules";
import { qtOfCommand } from "./package";

const PLUGIN = keywords({
  flag: "STATIC SHARED MANUAL_FINALIZATION",
  one: "CLASS_NAME CLASSNAME PLUGIN_TYPE TYPE OUTPUT_NAME OUTPUT_TARGETS",
});

const QML = keywords({
  flag: `STATIC SHARED DESIGNER_SUPPORTED FOLLOW_FOREIGN_VERSIONING NO_PLUGIN NO_PLUGIN_OPTIONAL
    NO_CREATE_PLUGIN_TARGET NO_GENERATE_PLUGIN_SOURCE NO_GENERATE_QMLTYPES NO_GENERATE_QMLDIR NO_LINT
    NO_GENERATE_EXTRA_QMLDIRS NO_CACHEGEN NO_RESOURCE_TARGET_PATH NO_IMPORT_SCAN NO_QMLDIR_TYPES
    ENABLE_TYPE_COMPILER AUTO_RESOURCE_PREFIX DISCARD_QML_CONTENTS`,
  one: `PLUGIN_TARGET INSTALLED_PLUGIN_TARGET OUTPUT_TARGETS RESOURCE_PREFIX PREFIX URI TARGET_PATH VERSION
    OUTPUT_DIRECTORY CLASS_NAME CLASSNAME TYPEINFO NAMESPACE TYPE_COMPILER_NAMESPACE BACKING_TARGET`,
  many: `SOURCES QML_FILES RESOURCES IMPORTS IMPORT_PATH OPTIONAL_IMPORTS DEFAULT_IMPORTS DEPENDENCIES
    PAST_MAJOR_VERSIONS`,
});

function linkModules(
  m: Machine,
  target: Target | undefined,
  scope: string,
  modules: string[],
): void {
  const qt = qtOfCommand(m);
  if (!target || !qt) return;
  for (const module of modules) importModule(m, qt, module);
  link(m, target, scope, valueOf(modules.map((module) => `Qt${qt.version.major}::${module}`)));
}

function withoutFinalization(args: Value): Value {
  return args.filter(({ text }) => text !== "MANUAL_FINALIZATION");
}

function addPlugin(
  m: Machine,
  name: string,
  isStatic: boolean,
  sources: Value = [],
): Target | undefined {
  const target = addTarget(m, name, isStatic ? "static" : "module", sources);
  const definitions = [
    ...(isStatic ? ["QT_STATICPLUGIN"] : []),
    "QT_PLUGIN",
    "QT_DEPRECATED_WARNINGS",
  ];
  if (target) addUsage(m, target, "COMPILE_DEFINITIONS", "PRIVATE", valueOf(definitions));
  return target;
}

function standardSetup(m: Machine, args: Value): void {
  if (isTrue(m, m.read("QT_NO_STANDARD_PROJECT_SETUP")) === ALWAYS) return;
  setInstallFolders(m);
  for (const name of ["CMAKE_AUTOMOC", "CMAKE_AUTOUIC"])
    m.when(m.guards.not(m.isDeclared(name)), () => m.set(name, "TRUE"));
  const many = "I18N_TRANSLATED_LANGUAGES";
  const sections = new Sections(
    m.guards,
    args,
    keywords({ one: "REQUIRES SUPPORTS_UP_TO I18N_SOURCE_LANGUAGE", many }),
  );
  if (sections.has(many)) m.set(`QT_${many}`, sections.list(many));
}

function extractMetatypes(m: Machine, { properties }: Target): void {
  const options = m.contents(properties.get("AUTOMOC_MOC_OPTIONS"));
  if (!texts(options).includes("--output-json"))
    m.storeMore(properties, "AUTOMOC_MOC_OPTIONS", valueOf("--output-json"));
}

function addQmlFiles(m: Machine, target: Target, sections: Sections): void {
  const files = [...sections.list("QML_FILES"), ...sections.list("RESOURCES")];
  if (files.length === 0) return;
  const count =
    Number(textOf(m.contents(target.properties.get("QT_QML_MODULE_RAW_QML_SETS")))) || 0;
  m.store(target.properties, "QT_QML_MODULE_RAW_QML_SETS", String(count + 1));
  const prefix = textOf(m.contents(target.properties.get("QT_QML_MODULE_RESOURCE_PREFIX")));
  embed(m, target, `${target.name}_raw_qml_${count}`, files, sections.text("PREFIX") ?? prefix);
}

function setUpQmlPlugin(m: Machine, plugin: Target, uri: string, sections: Sections): void {
  m.storeMore(plugin.properties, "AUTOMOC_MOC_OPTIONS", valueOf(`-Muri=${uri}`));
  linkModules(m, plugin, "PRIVATE", ["Qml"]);
  if (sections.has("NO_GENERATE_PLUGIN_SOURCE")) return;
  const name =
    sections.text("CLASS_NAME") ?? sections.text("CLASSNAME") ?? `${uri.replace(/\W/g, "_")}Plugin`;
  const base = `${plugin.name}_${name}`;
  const text = `#include <QObject>\nclass ${name} : public QObject {\n    Q_OBJECT\n};\n#include "${base}.moc"\n`;
  writeFile(m, inBuild(m, `${base}.cpp`), { text });
  m.storeMore(plugin.properties, "SOURCES", valueOf(inBuild(m, `${base}.cpp`)));
  m.store(plugin.properties, "AUTOMOC", "TRUE");
}

function registerQmlTypes(m: Machine, target: Target): void {
  const source = inBuild(m, `${target.name.toLowerCase()}_qmltyperegistrations.cpp`);
  planGenerated(m, source, { text: "" });
  setSourceProperty(m, source, "SKIP_AUTOGEN");
  m.storeMore(target.properties, "SOURCES", valueOf(source));
  // Qt 6.4 stops without AUTOMOC. A later one may turn it on, so there it is not to blame.
  if (atLeast(qtOfCommand(m)?.version ?? { major: 6 }, 6, 5))
    m.store(target.properties, "AUTOMOC", "TRUE");
  extractMetatypes(m, target);
  addUsage(m, target, "INCLUDE_DIRECTORIES", "PRIVATE", valueOf(m.directory.sourceDir));
  const qt = qtOfCommand(m);
  for (const module of ["Qml", "Core"])
    if (qt)
      addUsage(
        m,
        target,
        "INCLUDE_DIRECTORIES",
        "PRIVATE",
        valueOf(privateIncludeDirsOf(qt, module)),
      );
}

function addQmlModule(m: Machine, name: string, args: Value, head: Element): void {
  const sections = new Sections(m.guards, args, QML);
  const uri = sections.text("URI") ?? name;
  const path = sections.text("TARGET_PATH") ?? uri.replaceAll(".", "/");
  const pluginName = sections.text("PLUGIN_TARGET") ?? `${name}plugin`;
  const isStatic = sections.has("STATIC");
  const target =
    targetToChange(m, head) ??
    (pluginName === name
      ? addPlugin(m, name, isStatic)
      : addTarget(m, name, isStatic ? "static" : "shared"));
  if (!target) return;
  const prefix = `${sections.text("RESOURCE_PREFIX") ?? ""}/${path}`;
  m.store(target.properties, "QT_QML_MODULE_RESOURCE_PREFIX", prefix);
  linkModules(m, target, "PRIVATE", ["Qml"]);
  if (!sections.has("NO_GENERATE_QMLTYPES")) registerQmlTypes(m, target);
  if (!sections.has("NO_GENERATE_QMLDIR")) {
    const folder = sections.text("OUTPUT_DIRECTORY") ?? (target.kind === "executable" ? path : ".");
    const qmldir = valueOf(inBuild(m, `${folder}/qmldir`));
    writeFile(m, textOf(qmldir), {});
    const suffixes = sections.has("NO_RESOURCE_TARGET_PATH") ? ["", "_copy"] : [""];
    for (const suffix of suffixes) embed(m, target, `qmake_${path}${suffix}`, qmldir, prefix);
  }
  if (
    target.kind !== "executable" &&
    !sections.has("NO_PLUGIN") &&
    !sections.has("NO_CREATE_PLUGIN_TARGET")
  ) {
    const plugin =
      findTarget(m.model, pluginName) ?? addPlugin(m, pluginName, target.kind === "static");
    if (plugin) setUpQmlPlugin(m, plugin, uri, sections);
    if (plugin && plugin !== target) link(m, plugin, "PRIVATE", valueOf(name));
  }
  m.storeMore(target.properties, "SOURCES", sections.list("SOURCES"));
  addQmlFiles(m, target, sections);
}

/** Those that only Qt 6 has. */
export const qt6Commands: Builtins = {
  add_executable: named((m, name, args) =>
    linkModules(m, addExecutable(m, name, withoutFinalization(args)), "PRIVATE", ["Core"]),
  ),
  add_library: named((m, name, args) => {
    const follows =
      atLeast(qtOfCommand(m)?.version ?? { major: 6 }, 6, 7) && m.declared("BUILD_SHARED_LIBS");
    addLibrary(m, name, withoutFinalization(args), follows ? undefined : ALWAYS);
  }),
  add_plugin: named((m, name, args) => {
    const sections = new Sections(m.guards, args, PLUGIN);
    addPlugin(m, name, sections.has("STATIC"), sections.list());
  }),
  standard_project_setup: { fixed: 0, run: standardSetup },
  add_qml_module: named(addQmlModule),
  add_qml_plugin: named((m, name, args) => {
    const sections = new Sections(m.guards, args, QML);
    const plugin = findTarget(m.model, name) ?? addPlugin(m, name, sections.has("STATIC"));
    if (plugin) setUpQmlPlugin(m, plugin, after(args, "URI")?.text ?? name, sections);
  }),
  target_qml_sources: onTarget((m, target, args) =>
    addQmlFiles(m, target, new Sections(m.guards, args, QML)),
  ),
  extract_metatypes: onTarget(extractMetatypes),
  ...ignored(`
    add_lupdate add_shaders allow_non_utf8_sources android_add_apk_target android_apply_arch_suffix
    android_generate_deployment_settings disable_unicode_defines finalize_executable finalize_project
    finalize_target generate_deploy_app_script generate_deploy_qml_app_script generate_deploy_script
    generate_foreign_qml_types policy set_finalizer_mode
  `),
};

export const setupCommands: Builtins = {
  use_modules: onTarget((m, target, args) => {
    const scope = args[0]?.text === "LINK_PRIVATE" ? "PRIVATE" : "PUBLIC";
    linkModules(
      m,
      target,
      scope,
      texts(args).filter((text) => !text.startsWith("LINK_")),
    );
  }),
  ...ignored("import_plugins import_qml_plugins"),
};
