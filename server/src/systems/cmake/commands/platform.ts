/** The variables that CMake sets by itself, for the usual compiler of each system. */
import type { Platform } from "../../../model/project";
import { OUTSIDE } from "../configured";
import type { Machine } from "../language/machine";
import { element } from "../language/value";
import { setCacheDefault } from "./variables";

/** Assumed where no build tree names a version and the project asks for no newer one. */
const USUAL_CMAKE = "3.25.1";

const SYSTEMS: Record<Platform, { name: string; flags: string[]; library: string }> = {
  linux: { name: "Linux", flags: ["UNIX", "LINUX"], library: ".so" },
  macos: { name: "Darwin", flags: ["UNIX", "APPLE"], library: ".dylib" },
  windows: { name: "Windows", flags: ["WIN32"], library: ".dll" },
};

const OF_THE_MACHINE = `CMAKE_SYSTEM CMAKE_SYSTEM_VERSION CMAKE_SYSTEM_PROCESSOR CMAKE_HOST_SYSTEM
  CMAKE_HOST_SYSTEM_VERSION CMAKE_HOST_SYSTEM_PROCESSOR CMAKE_CXX_COMPILER_VERSION
  CMAKE_C_COMPILER_VERSION CMAKE_CXX_COMPILE_FEATURES CMAKE_DL_LIBS CMAKE_LIBRARY_ARCHITECTURE`;

function setOutside(m: Machine, names: readonly string[], prefix = ""): void {
  for (const name of names) {
    const doubt = m.doubt(`\`${name}\` depends on the machine, and is known only to CMake.`);
    if (!m.declared(name)) m.set(name, [element(prefix + OUTSIDE, undefined, doubt)]);
  }
}

export function setVersion(m: Machine, prefix: string, version: string): void {
  const parts = version.split(".");
  m.set(prefix, version);
  ["MAJOR", "MINOR", "PATCH", "TWEAK"].forEach((part, index) =>
    m.set(`${prefix}_${part}`, parts[index] ?? ""),
  );
}

export function setCMakeVersion(m: Machine, version: string): void {
  const [major = "3", minor = "0", patch = "0"] = version.split(".");
  m.set("CMAKE_VERSION", `${major}.${minor}.${patch}`);
  m.set("CMAKE_MAJOR_VERSION", major);
  m.set("CMAKE_MINOR_VERSION", minor);
  m.set("CMAKE_PATCH_VERSION", patch);
}

/** A build tree or a preset may name another system than the host. */
export function platformOf(m: Machine): Platform {
  const name = m.options.cache.get("CMAKE_SYSTEM_NAME");
  const platforms = Object.keys(SYSTEMS) as Platform[];
  return platforms.find((one) => SYSTEMS[one].name === name) ?? m.context.host.platform;
}

function compilerOf(m: Machine): string {
  const named = m.text("CMAKE_CXX_COMPILER") || (m.context.host.env.CXX ?? "");
  const platform = platformOf(m);
  if (platform === "macos") return "AppleClang";
  if (/clang(?!-cl)[^/]*$/i.test(named)) return "Clang";
  if (platform === "linux") return "GNU";
  const hint = named || `${m.options.generator ?? ""} ${m.text("CMAKE_PREFIX_PATH")}`;
  return /g\+\+|mingw|msys/i.test(hint) ? "GNU" : "MSVC";
}

export function setStartVariables(m: Machine): void {
  const { sourceDir, buildDir, cache, configuration, generator = "Ninja" } = m.options;
  const multiple = /Visual Studio|Xcode|Multi-Config/.test(generator);
  for (const [name, value] of cache) m.store(m.cache, name, value);
  if (configuration && !multiple) m.store(m.cache, "CMAKE_BUILD_TYPE", configuration);
  if (multiple)
    setCacheDefault(m, "CMAKE_CONFIGURATION_TYPES", "Debug;Release;MinSizeRel;RelWithDebInfo");
  m.store(m.model.globalProperties, "GENERATOR_IS_MULTI_CONFIG", multiple ? "1" : "0");
  setCMakeVersion(m, m.options.cmakeVersion ?? USUAL_CMAKE);
  const host = SYSTEMS[m.context.host.platform];
  for (const flag of host.flags) m.set(`CMAKE_HOST_${flag}`, "1");
  for (const flag of SYSTEMS[platformOf(m)].flags) m.set(flag, "1");
  const values = {
    CMAKE_SOURCE_DIR: sourceDir,
    CMAKE_HOME_DIRECTORY: sourceDir,
    CMAKE_BINARY_DIR: buildDir,
    CMAKE_GENERATOR: generator,
    CMAKE_COMMAND: "cmake",
    CMAKE_CTEST_COMMAND: "ctest",
    CMAKE_FILES_DIRECTORY: "/CMakeFiles",
    CMAKE_CFG_INTDIR: ".",
    CMAKE_HOST_SYSTEM_NAME: host.name,
  };
  for (const [name, value] of Object.entries(values)) m.set(name, value);
  setOutside(m, ["CMAKE_ROOT"], "/");
}

/** What the first `project()` finds out. */
export function setToolchainVariables(m: Machine): void {
  const platform = platformOf(m);
  const compiler = compilerOf(m);
  const windows = platform === "windows";
  const values: Record<string, string> = {
    CMAKE_CXX_COMPILER_ID: compiler,
    CMAKE_C_COMPILER_ID: compiler,
    CMAKE_CXX_COMPILER_LOADED: "1",
    CMAKE_C_COMPILER_LOADED: "1",
    CMAKE_SIZEOF_VOID_P: "8",
    CMAKE_CROSSCOMPILING: platform === m.context.host.platform ? "FALSE" : "TRUE",
    CMAKE_EXECUTABLE_FORMAT: { linux: "ELF", macos: "MACHO", windows: "Unknown" }[platform],
    CMAKE_EXECUTABLE_SUFFIX: windows ? ".exe" : "",
    CMAKE_SHARED_LIBRARY_PREFIX: compiler === "MSVC" ? "" : "lib",
    CMAKE_STATIC_LIBRARY_PREFIX: compiler === "MSVC" ? "" : "lib",
    CMAKE_SHARED_LIBRARY_SUFFIX: SYSTEMS[platform].library,
    CMAKE_STATIC_LIBRARY_SUFFIX: compiler === "MSVC" ? ".lib" : ".a",
    CMAKE_AUTOMOC_MACRO_NAMES: "Q_OBJECT;Q_GADGET;Q_NAMESPACE;Q_NAMESPACE_EXPORT",
  };
  if (!m.declared("CMAKE_SYSTEM_NAME")) values.CMAKE_SYSTEM_NAME = SYSTEMS[platform].name;
  if (!m.declared("CMAKE_AUTOMOC_COMPILER_PREDEFINES"))
    values.CMAKE_AUTOMOC_COMPILER_PREDEFINES = "ON";
  if (compiler === "GNU") values.CMAKE_COMPILER_IS_GNUCXX = values.CMAKE_COMPILER_IS_GNUCC = "1";
  if (windows) values[compiler === "MSVC" ? "MSVC" : "MINGW"] = "1";
  for (const [name, value] of Object.entries(values)) m.set(name, value);
  setCacheDefault(m, "CMAKE_INSTALL_PREFIX", windows ? "C:/Program Files/Project" : "/usr/local");
  if (!m.cache.has("CMAKE_CONFIGURATION_TYPES")) setCacheDefault(m, "CMAKE_BUILD_TYPE", "");
  m.store(m.model.globalProperties, "ENABLED_LANGUAGES", "C;CXX");
  setOutside(m, OF_THE_MACHINE.split(/\s+/));
  setOutside(m, ["CMAKE_CXX_COMPILER", "CMAKE_C_COMPILER"], "/");
  if (compiler === "MSVC") setOutside(m, ["MSVC_VERSION", "MSVC_TOOLSET_VERSION"]);
}
