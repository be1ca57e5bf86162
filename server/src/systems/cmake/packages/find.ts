/** `find_package()` and `include()`. */
import { dirname, isAbsolute, isInside, relative } from "../../../files/paths";
import { has, named, texts } from "../commands/define";
import { HOLE, OUTSIDE } from "../configured";
import { isTrue } from "../language/condition";
import { below, exists, inSource } from "../language/disk";
import { ALWAYS, NEVER, type Guard } from "../language/guards";
import { keywords, Sections } from "../language/keywords";
import { includeFile } from "../language/listfiles";
import type { Builtins, Machine } from "../language/machine";
import { isOff } from "../language/text";
import { assumeAnything, blurSwitches } from "../language/unread";
import { element, isUnknown, split, valueOf, type Value } from "../language/value";
import { findQt, type PackageRequest } from "../qt/package";
import { addPluginMacro, ECM_MODULE, ecmModules } from "./ecm";
import { isInstalled, notePackage } from "./search";
import { STANDARD_MODULE, standardModules } from "./standard";

const FIND_PACKAGE = keywords({
  flag: `EXACT QUIET MODULE CONFIG NO_MODULE REQUIRED OPTIONAL GLOBAL NO_POLICY_SCOPE BYPASS_PROVIDER
    NO_DEFAULT_PATH NO_PACKAGE_ROOT_PATH NO_CMAKE_PATH NO_CMAKE_ENVIRONMENT_PATH NO_CMAKE_SYSTEM_PATH
    NO_SYSTEM_ENVIRONMENT_PATH NO_CMAKE_PACKAGE_REGISTRY NO_CMAKE_BUILDS_PATH NO_CMAKE_INSTALL_PREFIX
    NO_CMAKE_SYSTEM_PACKAGE_REGISTRY CMAKE_FIND_ROOT_PATH_BOTH ONLY_CMAKE_FIND_ROOT_PATH
    NO_CMAKE_FIND_ROOT_PATH`,
  many: "COMPONENTS OPTIONAL_COMPONENTS NAMES CONFIGS HINTS PATHS PATH_SUFFIXES",
});

/** Every machine that builds a Qt project has these, or we stand in for them. */
const ALWAYS_THERE = new Set(["Threads", "ECM"]);

/** The macros that finding KCoreAddons teaches AUTOMOC, with the argument that names a JSON file. */
const PLUGIN_FACTORIES = {
  K_PLUGIN_FACTORY: 0,
  K_PLUGIN_CLASS: 0,
  K_PLUGIN_FACTORY_WITH_JSON: 2,
  K_PLUGIN_CLASS_WITH_JSON: 2,
};

function findModule(m: Machine, name: string): string | undefined {
  return texts(split(m.contents(m.declared("CMAKE_MODULE_PATH"))))
    .filter((folder) => !isUnknown(folder))
    .map((folder) => below(inSource(m, folder), `${name}.cmake`))
    .find((path) => exists(m, path) !== NEVER);
}

/** A package's own description is read only where it is part of the project. */
function findConfig(m: Machine, { name, hints }: PackageRequest): string | undefined {
  return hints
    .filter(
      (folder) => isInside(m.options.sourceDir, folder) && !isInside(m.options.buildDir, folder),
    )
    .flatMap((folder) => [folder, `${folder}/cmake`, `${folder}/lib/cmake/${name}`])
    .flatMap((folder) => [
      `${folder}/${name}Config.cmake`,
      `${folder}/${name.toLowerCase()}-config.cmake`,
    ])
    .find((path) => m.reader.isFile(path));
}

function runPackageFile(m: Machine, file: string, request: PackageRequest): void {
  const { name, required, version, components, optional } = request;
  const told: [string, string][] = [
    ["CMAKE_FIND_PACKAGE_NAME", name],
    [`${name}_FIND_COMPONENTS`, [...components, ...optional].join(";")],
    [`${name}_FIND_VERSION`, version ?? ""],
    [`${name}_FIND_REQUIRED`, required ? "1" : ""],
  ];
  const before = told.map(([variable]) => m.scope.get(variable));
  for (const [variable, value] of told) if (value) m.set(variable, value);
  includeFile(m, file);
  told.forEach(([variable], index) => m.scope.put(variable, before[index]));
}

/** A build tree's cache tells whether a package with a configuration file was found. */
function wasFound(m: Machine, { name, required }: PackageRequest): Guard {
  const folder = m.options.cache.get(`${name}_DIR`);
  if (required || ALWAYS_THERE.has(name)) return ALWAYS;
  return folder === undefined ? isInstalled(m, name) : isOff(folder) ? NEVER : ALWAYS;
}

function useFrameworks(m: Machine, request: PackageRequest, major: string): void {
  const { name, components, optional } = request;
  const core = { ...request, name: `Qt${major}`, names: [], version: undefined, required: true };
  if (!m.model.qt.has(Number(major))) findQt(m, { ...core, components: ["Core"], optional: [] });
  notePackage(m, `KF${major}`);
  if (m.text("CMAKE_AUTOMOC_MACRO_NAMES").includes("K_PLUGIN")) return;
  // Nearly every framework above the first tier brings KCoreAddons with it.
  const alone =
    /^(?:Archive|Codecs|Config|GuiAddons|I18n|ItemModels|ItemViews|WidgetsAddons|WindowSystem)$/;
  if ([name.slice(3), ...components, ...optional].some((one) => one && !alone.test(one)))
    for (const [macro, jsonAt] of Object.entries(PLUGIN_FACTORIES))
      addPluginMacro(m, element(macro), jsonAt);
}

/** CMake's own modules whose variables are not named after them. */
const OTHER_PREFIXES = new Map([
  ["PkgConfig", "PKG_CONFIG"],
  ["PythonInterp", "PYTHON"],
  ["PythonLibs", "PYTHON"],
]);

function useInstalled(m: Machine, request: PackageRequest): void {
  const { name, components, optional, version } = request;
  const found = wasFound(m, request);
  const major = /^KF([56])/.exec(name)?.[1];
  const setFound = (prefix: string, guard: Guard): void => {
    m.setTruth(`${prefix}_FOUND`, guard);
    notePackage(m, prefix, guard);
  };
  setFound(name, found);
  m.setTruth(`${name.toUpperCase()}_FOUND`, found);
  const prefix = OTHER_PREFIXES.get(name);
  if (prefix) setFound(prefix, found);
  for (const component of [...components, ...optional]) {
    const part = { ...request, name: name + component, required: false };
    const there = components.includes(component) ? found : m.guards.and(found, wasFound(m, part));
    setFound(name + component, there);
    m.setTruth(`${name}_${component}_FOUND`, there);
  }
  if (major) m.when(found, () => useFrameworks(m, request, major));
  if (name === "ECM" && version) m.set("ECM_GLOBAL_FIND_VERSION", version);
  if (name === "Qt4") m.when(found, () => useQt4(m));
}

function useQt4(m: Machine): void {
  const doubt = m.doubt("How Qt 4 runs its tools is not followed.");
  const { path } = m;
  notePackage(m, "QT");
  m.afterwards.push(() => {
    if (m.model.qt.size > 0) return;
    m.when(path, () => {
      for (const { properties, imported } of m.model.targets.values()) {
        if (imported) continue;
        for (const name of ["AUTOMOC", "AUTOUIC", "AUTORCC"]) m.store(properties, name, "OFF");
        for (const name of ["SOURCES", "LINK_LIBRARIES", "INCLUDE_DIRECTORIES"])
          m.storeMore(properties, name, [element(HOLE, undefined, doubt)]);
      }
    });
  });
}

function parseRequest(m: Machine, name: string, sections: Sections): PackageRequest {
  const words = texts(sections.list());
  const version =
    /^\d/.test(words[0] ?? "") || isUnknown(words[0] ?? "") ? words.shift() : undefined;
  const variables = [`${name}_DIR`, `${name}_ROOT`, "CMAKE_PREFIX_PATH"];
  const hints = [
    ...variables.flatMap((one) => split(m.contents(m.declared(one)))),
    ...sections.list("HINTS"),
    ...sections.list("PATHS"),
  ];
  return {
    name,
    names: texts(sections.list("NAMES")),
    version: version && !isUnknown(version) ? version.split("...")[0] : undefined,
    required: sections.has("REQUIRED") || !isOff(m.text(`CMAKE_REQUIRE_FIND_PACKAGE_${name}`)),
    components: [...words, ...texts(sections.list("COMPONENTS"))],
    optional: texts(sections.list("OPTIONAL_COMPONENTS")),
    hints: texts(hints)
      .filter((text) => !isUnknown(text) && !isOff(text))
      .map((text) => inSource(m, text)),
  };
}

function findPackage(m: Machine, name: string, args: Value): void {
  const sections = new Sections(m.guards, args, FIND_PACKAGE);
  const request = parseRequest(m, name, sections);
  if (isTrue(m, m.read(`CMAKE_DISABLE_FIND_PACKAGE_${name}`)) === ALWAYS) return;
  const configOnly = ["CONFIG", "NO_MODULE", "NAMES", "HINTS", "PATHS"].some((word) =>
    sections.has(word),
  );
  const module = configOnly ? undefined : findModule(m, `Find${name}`);
  if (!module && findQt(m, request)) return;
  const file = module ?? findConfig(m, request);
  if (!file) return useInstalled(m, request);
  if (!module) m.set(`${name}_FOUND`, "1");
  runPackageFile(m, file, request);
  if (request.required && m.isDeclared(`${name}_FOUND`) !== NEVER) m.set(`${name}_FOUND`, "TRUE");
}

/** An installed module is not the project's own, but it may set variables and turn tools on. */
function includeOutside(m: Machine): void {
  const doubt = m.doubt("This module is not part of the project, so what it does is unknown.");
  m.doubts.push(doubt);
  blurSwitches(m, doubt);
}

function includeAbsent(m: Machine, path: string): void {
  const installed =
    path.includes(OUTSIDE) ||
    (!isUnknown(path) &&
      !isInside(m.options.sourceDir, path) &&
      !isInside(dirname(m.options.sourceDir), path));
  if (installed) return includeOutside(m);
  const name = path.includes(HOLE) ? "This file" : `\`${relative(m.options.sourceDir, path)}\``;
  assumeAnything(m, m.doubt(`${name} cannot be read, so what it does is unknown.`));
}

function include(m: Machine, name: string, args: Value): void {
  const module = isAbsolute(name) ? undefined : findModule(m, name);
  const modelled = standardModules.get(name) ?? ecmModules.get(name);
  const file = module ?? inSource(m, name);
  const result = args[texts(args).indexOf("RESULT_VARIABLE") + 1];
  const setResult = (value: string): void => {
    if (result && has(args, "RESULT_VARIABLE")) m.set(result.text, value);
  };
  setResult(file);
  if (name === "" || (module === undefined && modelled)) return modelled?.(m);
  if (
    !isUnknown(file) &&
    m.reader.isDirectory(file) === false &&
    includeFile(m, file, !has(args, "NO_POLICY_SCOPE"))
  )
    return;
  if (/^Find(?!Package)\w+$/.test(name)) return findPackage(m, name.slice(4), []);
  if (STANDARD_MODULE.test(name) || ECM_MODULE.test(name)) return;
  if (has(args, "OPTIONAL") && !isUnknown(file) && exists(m, file) === NEVER)
    return setResult("NOTFOUND");
  const folders = split(m.contents(m.declared("CMAKE_MODULE_PATH")));
  const allPresent = folders.every(
    ({ text }) => text.includes(OUTSIDE) || m.reader.list(inSource(m, text)).length > 0,
  );
  const { packages } = m.model;
  // Catch2 brings `Catch`, for one.
  const isNamesake = [...packages.keys()].some((key) => key.startsWith(name.toLowerCase()));
  if (/^[\w-]+$/.test(name) && packages.size > 0 && (allPresent || isNamesake)) includeOutside(m);
  else includeAbsent(m, file);
}

export const packageCommands: Builtins = {
  find_package: named(findPackage),
  find_dependency: named((m, name, args) =>
    findPackage(m, name, [...args, ...valueOf("REQUIRED")]),
  ),
  include: (m, [name, ...args]) => name && include(m, name.text, args),
};
