/** Qt's imported targets. Their usage requirements follow one scheme, so no file is read for them. */
import { dirname } from "../../../files/paths";
import type { Qt } from "../../../model/project";
import { OUTSIDE } from "../configured";
import { ALWAYS } from "../language/guards";
import type { Machine } from "../language/machine";
import type { Target } from "../language/model";
import { valueOf } from "../language/value";

/** What each module links, in Qt 6's order. Any other links Core. */
const LINKS: Record<string, string> = {
  Core: "Platform",
  Platform: "",
  Widgets: "Core Gui",
  PrintSupport: "Core Gui Widgets",
  OpenGL: "Core Gui",
  OpenGLWidgets: "OpenGL Widgets",
  Svg: "Core Gui",
  SvgWidgets: "Core Gui Svg Widgets",
  Help: "Core Gui Sql Widgets",
  UiPlugin: "Core Gui Widgets",
  UiTools: "Core Gui Widgets",
  Designer: "Core Gui UiPlugin Widgets Xml OpenGLWidgets",
  Qml: "Core Network QmlIntegration",
  QmlModels: "Core Qml",
  Quick: "Core Gui Qml QmlModels OpenGL",
  QuickControls2: "Core Gui Quick",
  QuickWidgets: "Core Gui Qml Quick Widgets",
  QuickTest: "Core Test",
  Multimedia: "Core Network Gui",
  MultimediaWidgets: "Core Gui Multimedia Widgets",
  Charts: "Core Gui Widgets OpenGL OpenGLWidgets",
  WebSockets: "Core Network",
  WebChannel: "Core Qml",
  NetworkAuth: "Core Network",
  WebEngineCore: "Core Gui Network Quick WebChannel Positioning",
  WebEngineWidgets: "Core Gui Widgets WebEngineCore PrintSupport",
  X11Extras: "Core Gui",
};

/** Where Qt 5 links others. It lists them in the opposite order. */
const QT5_LINKS: Record<string, string> = {
  Core: "",
  OpenGL: "Core Gui Widgets",
  Svg: "Core Gui Widgets",
  Designer: "Core Xml Gui Widgets UiPlugin",
  Help: "Core Sql Gui Widgets",
  Qml: "Core Network",
  Quick: "Core Qml QmlModels Gui",
  Charts: "Core Gui Widgets",
};

const DEFINITIONS: Record<string, string[]> = {
  Core: ["QT_CORE_LIB", "$<$<NOT:$<CONFIG:Debug>>:QT_NO_DEBUG>"],
  Test: ["QT_TESTLIB_LIB", 'QT_TESTCASE_BUILDDIR="$<TARGET_PROPERTY:BINARY_DIR>"'],
  QuickTest: ["QT_QMLTEST_LIB"],
  Platform: [],
};

const TEST_SOURCES = 'QT_TESTCASE_SOURCEDIR="$<TARGET_PROPERTY:SOURCE_DIR>"';

const TOOLS: Record<string, string[]> = {
  Core: ["moc", "rcc", "qmake"],
  Widgets: ["uic"],
  DBus: ["qdbusxml2cpp", "qdbuscpp2xml"],
  LinguistTools: ["lrelease", "lupdate", "lconvert"],
};

const MKSPECS = { linux: "linux-g++", macos: "macx-clang", windows: "win32-msvc" };

function entry<T>(table: Record<string, T>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

export function dependenciesOf(major: number, module: string): string[] {
  if (module.endsWith("Tools") && module !== "UiTools") return [];
  const own = major === 5 ? entry(QT5_LINKS, module) : undefined;
  const names = (own ?? entry(LINKS, module) ?? "Core").split(" ").filter(Boolean);
  return major === 5 ? names.reverse() : names;
}

export function definitionsOf(module: string): string[] {
  return entry(DEFINITIONS, module) ?? [`QT_${module.toUpperCase()}_LIB`];
}

export function includeDirsOf(m: Machine, { version, install }: Qt, module: string): string[] {
  if (!install) return [];
  const { includeDir, mkspecsDir } = install;
  const mkspec = mkspecsDir ? [`${mkspecsDir}/${MKSPECS[m.context.host.platform]}`] : [];
  if (module === "Platform") return [...mkspec, includeDir];
  const framework = `${includeDir}/Qt${module}.framework`;
  if (m.context.host.platform === "macos" && m.reader.isDirectory(framework))
    return [`${framework}/Headers`, framework];
  const own = `${includeDir}/Qt${module}`;
  if (version.major > 5) return [own, includeDir];
  return [includeDir, own, ...(module === "Core" ? mkspec : [])];
}

export function privateIncludeDirsOf({ install }: Qt, module: string): string[] {
  if (!install) return [];
  const { major, minor, patch } = install.version;
  const folder = `${install.includeDir}/Qt${module}/${major}.${minor}.${patch}`;
  return [folder, `${folder}/Qt${module}`];
}

function addImported(
  m: Machine,
  qt: Qt,
  name: string,
  kind: Target["kind"],
  values: Record<string, string[]>,
): void {
  const { model, call, directory, policies } = m;
  const full = `Qt${qt.version.major}::${name}`;
  const properties: Target["properties"] = new Map();
  for (const [property, texts] of Object.entries(values))
    properties.set(property, { elements: valueOf(texts), defined: ALWAYS, place: undefined });
  model.targets.set(full, {
    name: full,
    kind,
    imported: true,
    guard: m.path,
    call,
    directory,
    policies,
    properties,
  });
  if (!model.aliases.has(`Qt::${name}`)) model.aliases.set(`Qt::${name}`, full);
}

export function toolPath({ install }: Qt, tool: string): string {
  const tools: Record<string, string | undefined> = install?.tools ?? {};
  return tools[tool] ?? `${tools.qmake ? dirname(tools.qmake) : `/${OUTSIDE}`}/${tool}`;
}

/** Defines the module's target, those of the modules that it links, and those of its tools. */
export function importModule(m: Machine, qt: Qt, module: string): void {
  const { major } = qt.version;
  const qualified = (name: string): string => `Qt${major}::${name}`;
  const known = m.model.targets.get(qualified(module));
  if (known && m.settle(known.guard) === ALWAYS) return;
  const links = dependenciesOf(major, module);
  for (const name of links) importModule(m, qt, name);
  const tools = entry(TOOLS, module) ?? [];
  if (known) {
    for (const name of [module, `${module}Private`, ...tools]) {
      const target = m.model.targets.get(qualified(name));
      if (target) target.guard = m.guards.or(target.guard, m.path);
    }
    return;
  }
  addImported(m, qt, module, module === "Platform" ? "interface" : "shared", {
    INTERFACE_INCLUDE_DIRECTORIES: includeDirsOf(m, qt, module),
    INTERFACE_COMPILE_DEFINITIONS: [
      ...definitionsOf(module),
      ...(major > 5 && module === "Test" ? [TEST_SOURCES] : []),
    ],
    INTERFACE_LINK_LIBRARIES: links.map(qualified),
    INTERFACE_QT_MAJOR_VERSION: [String(major)],
  });
  addImported(m, qt, `${module}Private`, "interface", {
    INTERFACE_INCLUDE_DIRECTORIES: privateIncludeDirsOf(qt, module),
    INTERFACE_LINK_LIBRARIES: [module, ...links.map((name) => `${name}Private`)].map(qualified),
  });
  for (const tool of tools)
    addImported(m, qt, tool, "executable", { IMPORTED_LOCATION: [toolPath(qt, tool)] });
}

/** A package that we have not read may have found the Qt modules that the project links. */
export function importLinkedModules(m: Machine): void {
  const { model } = m;
  for (const { properties, imported } of [...model.targets.values()])
    for (const property of imported ? [] : ["LINK_LIBRARIES", "INTERFACE_LINK_LIBRARIES"])
      for (const { text } of properties.get(property)?.elements ?? []) {
        const [, digit, module] = /\bQt([56]?)::([A-Z0-9]\w*?)(?:Private)?\b/.exec(text) ?? [];
        const major = digit ? Number(digit) : [...model.qt.keys()][0];
        if (!module || major === undefined || model.targets.has(`Qt${major}::${module}`)) continue;
        if (!model.qt.has(major)) {
          if (model.qt.size > 0) continue;
          const install = m.context.findQt().find(({ version }) => version.major === major);
          model.qt.set(major, { version: install?.version ?? { major }, install });
        }
        importModule(m, model.qt.get(major) ?? { version: { major } }, module);
      }
}
