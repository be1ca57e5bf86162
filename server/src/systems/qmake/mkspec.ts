import { dirname } from "../../files/paths";
import type { Platform, Qt } from "../../model/project";
import { OUTSIDE, valueOf, type Value } from "./language/values";
import type { QtModules } from "./modules";

interface Mkspec {
  name: string;
  /** What it adds to `CONFIG`. */
  config: string;
  defines?: string;
}

const APPLE = "app_bundle incremental sdk shared mac darwin macos osx macx unix posix";
const WINDOWS = "debug_and_release debug_and_release_target precompile_header shared win32";
const UNICODE = "UNICODE _UNICODE WIN32";
const MKSPECS: Record<Platform, Mkspec[]> = {
  linux: [
    { name: "linux-g++", config: "incremental shared plugin_manifest linux unix posix gcc" },
    { name: "linux-clang", config: "incremental shared linux unix posix gcc clang llvm" },
  ],
  macos: [{ name: "macx-clang", config: `${APPLE} gcc clang llvm` }],
  windows: [
    { name: "win32-msvc", config: `windows flat ${WINDOWS} msvc`, defines: UNICODE },
    { name: "win32-g++", config: `windows ${WINDOWS} mingw gcc`, defines: UNICODE },
  ],
};
const BASE_CONFIG =
  "lex yacc debug exceptions depend_includepath testcase_targets import_plugins " +
  "import_qpa_plugin file_copies qmake_use qt warn_on release link_prl";
const HOST_NAMES: Record<Platform, string> = {
  linux: "Linux",
  macos: "Darwin",
  windows: "Windows",
};

const PRESETS: Record<string, string[]> = {
  LITERAL_DOLLAR: ["$"],
  LITERAL_HASH: ["#"],
  LITERAL_WHITESPACE: ["\t"],
  _DATE_: [OUTSIDE],
  QMAKE_EXT_CPP: [".cpp", ".cc", ".cxx"],
  QMAKE_EXT_CPP_MOC: [".moc"],
  QMAKE_EXT_H: [".h", ".hpp", ".hh", ".hxx"],
  QMAKE_EXT_OBJCXX: [".mm"],
  QMAKE_H_MOD_MOC: ["moc_"],
  QMAKE_MOC: [`${OUTSIDE}/moc`],
  QMAKE_RCC: [`${OUTSIDE}/rcc`],
  QMAKE_UIC: [`${OUTSIDE}/uic`],
  "moc_header.commands": [`${OUTSIDE}/moc`],
  "moc_source.commands": [`${OUTSIDE}/moc`],
};
/** The mkspec's further variables, whose values we do not need. */
const SET_BY_MKSPEC =
  /^QMAKE_(?:CC|CXX|LINK|AR|QMAKE|SH|CD|COPY|MOVE|DEL_|MKDIR|CHK_|STRIP|STREAM_|SYMBOLIC_|INSTALL_|HOST\.|TARGET\.|EXT|PREFIX_|DEFAULT_|COMPILER|[A-Z]+_(?:MAJOR|MINOR|PATCH)_VERSION|MSC_|CFLAGS|LFLAGS|LIBS_|APPLE_|MAC)(?!RA_)|^(?:QMAKESPEC|MSVC_VER|MAKEFILE_GENERATOR|QT_(?:ARCH|BUILDABI|EDITION|GCC_\w+))$/;

/** The mkspecs that the build may use. On Windows only Qt's folder tells MinGW from MSVC. */
export function mkspecsFor(platform: Platform, qt: Qt, asked: string | undefined): Mkspec[] {
  const all = MKSPECS[platform];
  const hint = asked ?? (platform === "windows" ? qt.install?.prefix : "") ?? "";
  if (/mingw|win32-g\+\+|linux-clang/i.test(hint)) return all.slice(-1);
  return platform !== "windows" || /msvc/i.test(hint) ? all.slice(0, 1) : all;
}

/** The words of all the mkspecs; certain where each has them. */
function common(specs: readonly Mkspec[], words: (spec: Mkspec) => string): Value {
  const lists = specs.map((spec) => words(spec).split(" ").filter(Boolean));
  const certain = (text: string): boolean => lists.every((list) => list.includes(text));
  return [...new Set(lists.flat())].map((text) => ({ text, certain: certain(text) }));
}

export function initialVariables(specs: readonly Mkspec[]): Record<string, Value> {
  return {
    CONFIG: common(specs, (spec) => `${BASE_CONFIG} ${spec.config}`),
    DEFINES: common(specs, (spec) => spec.defines ?? ""),
    QT: valueOf(["core", "gui"]),
    TEMPLATE: valueOf(["app"]),
  };
}

function versionParts({ version }: Qt): string[] {
  return [version.major, version.minor, version.patch].map((part) => String(part ?? OUTSIDE));
}

export function isAboutQt(name: string): boolean {
  return /^QT_(?:\w+_)?VERSION$|^QT_CONFIG$|^QT\./.test(name);
}

export function presetOf(name: string, platform: Platform, modules: QtModules): Value | undefined {
  if (Object.hasOwn(PRESETS, name)) return valueOf(PRESETS[name] ?? []);
  if (name === "QMAKE_HOST.os") return valueOf([HOST_NAMES[platform]]);
  if (/^(?:QMAKE_DIR_SEP|DIR_SEPARATOR)$/.test(name)) {
    return valueOf([platform === "windows" ? "\\" : "/"]);
  }
  if (/^(?:QMAKE_DIRLIST_SEP|DIRLIST_SEPARATOR)$/.test(name)) {
    return valueOf([platform === "windows" ? ";" : ":"]);
  }
  if (SET_BY_MKSPEC.test(name)) return valueOf([OUTSIDE]);
  if (!isAboutQt(name)) return undefined;
  const parts = versionParts(modules.qt);
  if (name === "QT_VERSION") return valueOf([parts.join(".")]);
  const part = parts[["QT_MAJOR_VERSION", "QT_MINOR_VERSION", "QT_PATCH_VERSION"].indexOf(name)];
  if (part) return valueOf([part]);
  const texts = modules.variable(name) ?? [OUTSIDE];
  return texts.length > 0
    ? valueOf(texts.map((text) => text.replace(/\$\$\w+/, OUTSIDE)))
    : undefined;
}

/** `$$[name]`. */
export function propertyOf(name: string, qt: Qt): string {
  const { install } = qt;
  const known: Record<string, string | undefined> = {
    QT_VERSION: versionParts(qt).join("."),
    QT_INSTALL_PREFIX: install?.prefix,
    QT_INSTALL_HEADERS: install?.includeDir,
    QT_HOST_DATA: install?.mkspecsDir && dirname(install.mkspecsDir),
  };
  const key = name.replace(/\/.*/, "");
  return (Object.hasOwn(known, key) ? known[key] : undefined) ?? OUTSIDE;
}
