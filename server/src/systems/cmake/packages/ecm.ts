/** What KDE's extra-cmake-modules and frameworks do that matters to us, installed or not. */
import { dirname, isAbsolute, stem } from "../../../files/paths";
import { after, ignored, named, texts, unknownAt } from "../commands/define";
import { addSubdirectory } from "../commands/directories";
import { shortStem } from "../commands/paths";
import { setVersion } from "../commands/platform";
import { addLibrary, addTarget } from "../commands/targets";
import { addDefinitions, addUsage, link } from "../commands/usage";
import { option, setCacheDefault } from "../commands/variables";
import { OUTSIDE } from "../configured";
import { forEachCase } from "../language/cases";
import { isTrue } from "../language/condition";
import { below, exists, inBuild, inSource, planGenerated, writeFile } from "../language/disk";
import { ALWAYS } from "../language/guards";
import { invoke } from "../language/interpreter";
import { keywords, Sections } from "../language/keywords";
import type { Builtins, Machine } from "../language/machine";
import { findTarget } from "../language/model";
import { compareVersions } from "../language/text";
import { element, isUnknown, valueOf, type Element, type Value } from "../language/value";
import { addSourcesTo, addResourceFiles, wrapForms } from "../qt/generators";
import { notePackage } from "./search";
import { exportHeader, setInstallFolders, type Modules } from "./standard";

const TESTS = keywords({
  flag: "GUI",
  one: "TEST_NAME NAME_PREFIX TARGET_NAME_VAR TEST_NAME_VAR TARGET_NAMES_VAR TEST_NAMES_VAR WORKING_DIRECTORY",
  many: "LINK_LIBRARIES COMPILE_DEFINITIONS ENVIRONMENT",
});
const HEADERS = keywords({
  flag: "SPLIT_DEST",
  one: "ORIGINAL HEADER_EXTENSION OUTPUT_DIR PREFIX SHARED_PREFIX REQUIRED_HEADERS COMMON_HEADER RELATIVE",
  many: "HEADER_NAMES",
});
const PLUGIN = keywords({
  flag: "STATIC",
  one: `NAME OUTPUT_NAME INSTALL_DESTINATION INSTALL_NAMESPACE JSON COMPONENT DEFAULT_GROUP
    DEFAULT_HEADER_CASE DEFAULT_HEADER_EXTENSION DEFAULT_ICON_DIR`,
  many: "SOURCES WIDGETS LINK_LIBRARIES INCLUDE_FILES",
});
const MACRO_NAMES = keywords({
  one: "CONFIG_CODE_VARIABLE",
  many: "JSON_NONE JSON_ARG1 JSON_ARG2 JSON_ARG3",
});

const QML_SOURCES = keywords({ flag: "PRIVATE", one: "VERSION PATH", many: "SOURCES" });

const STRICT_CODE = `QT_NO_CAST_TO_ASCII QT_NO_CAST_FROM_ASCII QT_NO_URL_CAST_FROM_STRING
  QT_NO_CAST_FROM_BYTEARRAY QT_USE_QSTRINGBUILDER QT_NO_NARROWING_CONVERSIONS_IN_CONNECT`;

const DESIGNER_PLUGIN = `#include <QObject>
class WidgetCollection : public QObject {
    Q_OBJECT
};
#include "designerplugin.moc"
`;

/** Including any of these, where it is not in the table, only defines commands. */
export const ECM_MODULE = /^(?:ECM|KDE)[A-Z]\w*$/;

function asksForKf6(m: Machine): boolean {
  return /^(?:[6-9]|5\.2[4-9]\d)/.test(m.text("ECM_GLOBAL_FIND_VERSION"));
}

function chooseQtVersion(m: Machine): void {
  if (m.declared("QT_MAJOR_VERSION")) return;
  const [found] = m.model.qt.keys();
  if (found === undefined) option(m, "BUILD_WITH_QT6", asksForKf6(m) ? "ON" : "OFF");
  const six = found === 6 || (!found && isTrue(m, m.read("BUILD_WITH_QT6")) === ALWAYS);
  m.set("QT_MAJOR_VERSION", six ? "6" : "5");
}

function installFolders(m: Machine): void {
  chooseQtVersion(m);
  setInstallFolders(m);
  notePackage(m, "KDE_INSTALL");
}

function buildSettings(m: Machine): void {
  if (!m.text("KDE_SKIP_TEST_SETTINGS")) option(m, "BUILD_TESTING", "ON");
  if (m.text("KDE_SKIP_BUILD_SETTINGS")) return;
  for (const name of [
    "INCLUDE_CURRENT_DIR",
    "INCLUDE_CURRENT_DIR_IN_INTERFACE",
    "INCLUDE_DIRECTORIES_PROJECT_BEFORE",
    "AUTOMOC",
    "AUTORCC",
  ])
    m.set(`CMAKE_${name}`, "ON");
  setCacheDefault(m, "BUILD_SHARED_LIBS", "TRUE");
}

/** Which definitions a project gets depends on the version of ECM that it asks for. */
function compilerSettings(m: Machine, framework: boolean): void {
  const asked = m.text("ECM_GLOBAL_FIND_VERSION");
  const reaches = (level: string, version: string): boolean =>
    !isUnknown(level) && compareVersions(level, version) >= 0;
  const level =
    m.text("KDE_QT_MODERNCODE_DEFINITIONS_LEVEL") || m.text("KDE_COMPILERSETTINGS_LEVEL") || asked;
  const legacy = framework && !isUnknown(asked) && !reaches(asked, "5.85");
  const { platform } = m.context.host;
  const names = platform === "linux" ? ["_GNU_SOURCE", "_LARGEFILE64_SOURCE"] : [];
  if (legacy || reaches(level, "5.85")) {
    const noKeywords = !legacy || reaches(asked, "5.79");
    names.push(
      ...STRICT_CODE.split(/\s+/),
      ...(noKeywords ? ["QT_NO_KEYWORDS", "QT_NO_FOREACH"] : ["QT_NO_SIGNALS_SLOTS_KEYWORDS"]),
      ...(platform === "windows" ? [] : ["QT_STRICT_ITERATORS"]),
    );
  }
  addDefinitions(m, valueOf(names.map((name) => `-D${name}`)));
}

export const ecmModules: Modules = new Map([
  ...[
    "QtVersionOption",
    "ECMPoQmTools",
    "ECMAddQtDesignerPlugin",
    "ECMQmlModule",
    "ECMQueryQt",
    "ECMGeneratePriFile",
  ].map((name) => [name, chooseQtVersion] as const),
  ...["", "5", "6"].map((major) => [`KDEInstallDirs${major}`, installFolders] as const),
  ["KDECMakeSettings", buildSettings],
  ["KDECompilerSettings", (m: Machine) => compilerSettings(m, false)],
  ["KDEFrameworkCompilerSettings", (m: Machine) => compilerSettings(m, true)],
]);

/** `jsonAt` is the argument, counted from 1, that names the plugin's metadata file; 0 for none. */
export function addPluginMacro(m: Machine, name: Element, jsonAt: number): void {
  m.append("CMAKE_AUTOMOC_MACRO_NAMES", [name]);
  if (jsonAt === 0) return;
  const blank = "[ \t\n]*";
  const pattern = `[\n^][ \t]*${name.text}${blank}\\(${"[^,]*,".repeat(jsonAt - 1)}${blank}"([^"]+)"`;
  m.append("CMAKE_AUTOMOC_DEPEND_FILTERS", [name, ...valueOf(pattern)]);
}

function addTest(m: Machine, name: string, sources: Value, sections: Sections): void {
  const target = addTarget(m, name, "executable", sources);
  if (!target) return;
  link(m, target, "PUBLIC", sections.list("LINK_LIBRARIES"));
  addUsage(m, target, "COMPILE_DEFINITIONS", "PRIVATE", [
    ...valueOf("QT_FORCE_ASSERTS"),
    ...sections.list("COMPILE_DEFINITIONS"),
  ]);
}

function setResults(m: Machine, sections: Sections, suffix: string, names: Value): void {
  for (const { text } of [...sections.list(`TARGET_${suffix}`), ...sections.list(`TEST_${suffix}`)])
    m.set(text, names);
}

function addOneTest(m: Machine, args: Value): void {
  const sections = new Sections(m.guards, args, TESTS);
  const names = sections.has("TEST_NAME") ? sections.list("TEST_NAME") : sections.list();
  const add = ([first]: Value): void => {
    const name = sections.has("TEST_NAME") ? (first?.text ?? "") : shortStem(first?.text ?? "");
    addTest(m, name, sections.list(), sections);
    setResults(m, sections, "NAME_VAR", valueOf(name));
  };
  forEachCase(m, names, add, 1);
}

function addTests(m: Machine, args: Value): void {
  const sections = new Sections(m.guards, args, TESTS);
  for (const source of sections.list())
    m.when(source.guard, () => addTest(m, shortStem(source.text), [source], sections));
  setResults(
    m,
    sections,
    "NAMES_VAR",
    sections.list().map((item) => ({ ...item, text: shortStem(item.text) })),
  );
}

function generateHeaders(m: Machine, variable: string, args: Value): void {
  const sections = new Sections(m.guards, args, HEADERS);
  const spell = (name: string): string =>
    sections.text("ORIGINAL") === "CAMELCASE" ? name : name.toLowerCase();
  const folder = inBuild(m, sections.text("OUTPUT_DIR") ?? ".");
  const prefix = sections.text("PREFIX") ?? sections.text("SHARED_PREFIX") ?? ".";
  const suffix = sections.text("HEADER_EXTENSION") ?? "h";
  for (const entry of sections.list("HEADER_NAMES")) {
    const classes = entry.text.split(",");
    const real = inSource(
      m,
      `${sections.text("RELATIVE") ?? "."}/${spell(classes[0] ?? "")}.${suffix}`,
    );
    const forwarders = classes.map((name) => below(folder, `${prefix}/${name}`));
    const lower =
      prefix === "."
        ? []
        : classes.map((name) => below(folder, `${spell(`${prefix}/${name}`)}.${suffix}`));
    for (const path of [...forwarders, ...lower])
      writeFile(m, path, { text: `#include "${real}"\n` });
    m.append(
      variable,
      forwarders.map((text) => ({ ...entry, text })),
    );
    for (const { text } of sections.list("REQUIRED_HEADERS"))
      m.append(text, [{ ...entry, text: real, origin: undefined }]);
  }
  for (const { text } of sections.list("COMMON_HEADER"))
    writeFile(m, below(folder, `${prefix}/${text}`), {});
}

/** Which deprecated parts are compiled is known only where none is excluded. */
function generateExportHeader(m: Machine, target: string, args: Value): void {
  const { path, text, base } = exportHeader(m, target, args);
  const marks = [
    "DEPRECATED_VERSION",
    "DEPRECATED_VERSION_BELATED",
    "ENUMERATOR_DEPRECATED_VERSION",
  ];
  const excluded = after(args, "EXCLUDE_DEPRECATED_BEFORE_AND_AT")?.text ?? "0";
  const asks = ["ENABLE", "BUILD"].map(
    (kind) =>
      `#define ${base}_${kind}_DEPRECATED_SINCE(major, minor) ${excluded === "0" ? "1" : OUTSIDE}\n`,
  );
  writeFile(m, path, {
    text: text + marks.map((mark) => `#define ${base}_${mark}(...)\n`).join("") + asks.join(""),
  });
}

/** Its arguments are pairs of a library and a version, after some flags. */
function disableDeprecated(m: Machine, args: Value): void {
  const words = texts(args);
  words.forEach((version, index) => {
    const library = words[index - 1];
    if (!library || !/^\d+\.\d+(?:\.\d+)?$/.test(version)) return;
    const [major = 0, minor = 0, patch = 0] = version.split(".").map(Number);
    const since = words.includes("SHOW_DEPRECATIONS")
      ? (major + 1) << 16
      : (major << 16) + ((minor + 1) << 8);
    const before = `${library}_DISABLE_DEPRECATED_BEFORE${library === "QT" ? "" : "_AND_AT"}`;
    const values = {
      [before]: (major << 16) + (minor << 8) + patch,
      [`${library}_DEPRECATED_WARNINGS_SINCE`]: since,
    };
    addDefinitions(
      m,
      valueOf(Object.entries(values).map(([name, value]) => `-D${name}=0x${value.toString(16)}`)),
    );
  });
}

/** Adds files that hold no meta macro to a target or a list. */
function addPlainSources(m: Machine, to: string, paths: string[]): void {
  for (const path of paths) writeFile(m, path, { text: "" });
  addSourcesTo(m, to, valueOf(paths));
}

function declareLoggingCategory(m: Machine, to: string, args: Value): void {
  const header = inBuild(m, after(args, "HEADER")?.text ?? "logging.h");
  addPlainSources(m, to, [`${dirname(header)}/${shortStem(header)}.cpp`, header]);
}

function addDesignerPlugin(m: Machine, name: string, args: Value): void {
  const sections = new Sections(m.guards, args, PLUGIN);
  const base = inBuild(m, `${name}_ECMQtDesignerPlugin/designerplugin`);
  const icons = inSource(m, sections.text("DEFAULT_ICON_DIR") ?? "pics");
  const pictured = m.reader.isDirectory(icons) || m.declared("_designer_icon");
  writeFile(m, `${base}.cpp`, { text: DESIGNER_PLUGIN });
  if (pictured) writeFile(m, `${base}.rc`, {});
  const resources = pictured ? addResourceFiles(m, valueOf(`${base}.rc`)) : [];
  const target = addTarget(m, name, "module", [
    ...sections.list("SOURCES"),
    ...valueOf(`${base}.cpp`),
    ...resources,
  ]);
  if (target)
    link(m, target, "PUBLIC", [
      ...sections.list("LINK_LIBRARIES"),
      ...valueOf(`Qt${m.text("QT_MAJOR_VERSION")}::UiPlugin`),
    ]);
}

/** The generated class is a meta class only where the `.kcfgc` asks for signals, which we do not read. */
function addConfigFiles(m: Machine, to: string, args: Value): void {
  const files = args.filter(({ text }) => text.endsWith(".kcfgc"));
  const moc = texts(args).includes("GENERATE_MOC");
  for (const file of files)
    m.when(file.guard, () => {
      const nested = texts(args).includes("USE_RELATIVE_PATH") && !isAbsolute(file.text);
      const base = inBuild(m, `${nested ? dirname(file.text) : "."}/${stem(file.text)}`);
      const made = [`${base}.cpp`, `${base}.h`];
      for (const path of moc ? [...made, `${base}.moc`] : made) planGenerated(m, path);
      addSourcesTo(m, to, valueOf(made));
    });
}

/** The target is its own plugin, whose source the project writes unless it asks for one. */
function qmlPluginOptions(target: string, args: Value): string[] {
  const generated = texts(args).includes("GENERATE_PLUGIN_SOURCE");
  return ["PLUGIN_TARGET", target, ...(generated ? [] : ["NO_GENERATE_PLUGIN_SOURCE"])];
}

export const ecmCommands: Builtins = {
  ecm_add_test: { fixed: 0, run: addOneTest },
  ecm_add_tests: { fixed: 0, run: addTests },
  ecm_generate_headers: named(generateHeaders),
  ecm_generate_export_header: named(generateExportHeader),
  ecm_qt_declare_logging_category: named(declareLoggingCategory),
  ecm_create_qm_loader: named((m, to, [catalog]) =>
    addPlainSources(m, to, [inBuild(m, `ECMQmLoader-${catalog?.text}.cpp`)]),
  ),
  ecm_qtdesignerplugin_widget: named(
    (m, _, args) => after(args, "ICON") && m.set("_designer_icon", "1"),
  ),
  ecm_add_qtdesignerplugin: named(addDesignerPlugin),
  ecm_optional_add_subdirectory(m, [folder]) {
    if (folder)
      m.when(exists(m, inSource(m, `${folder.text}/CMakeLists.txt`)), () =>
        addSubdirectory(m, folder),
      );
  },
  ecm_setup_version: named((m, given, args) => {
    const prefix = after(args, "VARIABLE_PREFIX")?.text ?? m.text("PROJECT_NAME");
    const version = given === "PROJECT" ? m.text("PROJECT_VERSION") : given;
    const header = after(args, "VERSION_HEADER");
    if (!isUnknown(version)) setVersion(m, `${prefix}_VERSION`, version);
    m.set(`${prefix}_SOVERSION`, after(args, "SOVERSION")?.text ?? version.split(".")[0]);
    const macros = ["", "_STRING", "_MAJOR", "_MINOR", "_PATCH"].map(
      (part) => `#define ${prefix}_VERSION${part} ${OUTSIDE}\n`,
    );
    if (header) writeFile(m, inBuild(m, header.text), { text: macros.join("") });
  }),
  ecm_setup_qtplugin_macro_names(m, args) {
    const sections = new Sections(m.guards, args, MACRO_NAMES);
    ["NONE", "ARG1", "ARG2", "ARG3"].forEach((kind, index) => {
      for (const name of sections.list(`JSON_${kind}`)) addPluginMacro(m, name, index);
    });
  },
  ecm_add_qml_module: named((m, name, args) => {
    const six = m.model.qt.has(6);
    if (six)
      invoke(m, "qt6_add_qml_module", [
        element(name),
        ...args,
        ...valueOf(qmlPluginOptions(name, args)),
      ]);
    else if (!findTarget(m.model, name)) addLibrary(m, name, []);
  }),
  ecm_target_qml_sources: named((m, name, args) => {
    const files = new Sections(m.guards, args, QML_SOURCES).list("SOURCES");
    if (m.model.qt.has(6))
      invoke(m, "qt6_target_qml_sources", [...valueOf([name, "QML_FILES"]), ...files]);
  }),
  ecm_set_disabled_deprecation_versions: disableDeprecated,
  ecm_query_qt: unknownAt(0, OUTSIDE),
  query_qmake: unknownAt(0, OUTSIDE),
  ki18n_wrap_ui: named((m, to, args) =>
    addSourcesTo(
      m,
      to,
      wrapForms(m, args, valueOf(["-tr", "tr2i18n", "-include", "klocalizedstring.h"])),
    ),
  ),
  kconfig_add_kcfg_files: named(addConfigFiles),
  kcoreaddons_add_plugin: named((m, name, args) => {
    const sections = new Sections(m.guards, args, PLUGIN);
    const kind = valueOf(sections.has("STATIC") ? "STATIC" : "MODULE");
    const target = findTarget(m.model, name) ?? addLibrary(m, name, kind);
    if (target) m.storeMore(target.properties, "SOURCES", sections.list("SOURCES"));
  }),
  ...ignored(`
    ecm_add_qml_module_dependencies ecm_generate_python_bindings
    ecm_add_app_icon ecm_add_qch ecm_check_outbound_license ecm_find_qmlmodule ecm_finalize_qml_module
    ecm_generate_dbus_service_file ecm_generate_pkgconfig_file ecm_generate_pri_file ecm_generate_qdoc
    ecm_install_configured_files ecm_install_icons ecm_install_po_files_as_qm ecm_install_qch_export
    ecm_mark_as_test ecm_mark_nongui_executable ecm_qt_export_logging_category ecm_feature_summary
    ecm_qt_install_logging_categories ecm_use_find_modules
    kde_clang_format kde_configure_git_pre_commit_hook kde_enable_exceptions kde_package_app_templates
    kde_source_files_enable_exceptions kde_target_enable_exceptions kdoctools_create_handbook
    kdoctools_create_manpage kdoctools_install ki18n_install kauth_install_actions
    kauth_install_helper_files kservice_desktop_to_json
  `),
};
