/** Reads the settings of AUTOMOC, AUTOUIC and AUTORCC from a target's properties. */
import { extension, resolve, stem } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import type { Command, Tool } from "../../../model/plan";
import { atLeast, type Qt } from "../../../model/project";
import { NO, not, or, type Truth, truthOf, UNKNOWN, YES } from "../../../model/truth";
import { checksumFolders } from "../autogen/checksum";
import { filtersOf } from "../autogen/filters";
import { mergeOptions } from "../autogen/options";
import type { ConfiguredDirectory, ConfiguredTarget, Item } from "../configured";
import type { AutogenRecord, TargetRecord } from "../tree/records";
import type { Requirements } from "./compilation";
import { InputBuilder } from "./flags";
import type { Graph } from "./graph";
import { distinct, hasHole, isSpelled, knownText, settled, switchOf, textsOf } from "./items";
import { sourceSwitch } from "./sources";
import type { Autogen, Automoc, Autorcc, Autouic } from "./target";

interface AutogenSource {
  target: ConfiguredTarget;
  graph: Graph;
  qt: Qt;
  files: Item[];
  requirements: Requirements;
  multiConfig: boolean;
  roots: [string, string];
  /** Absent where no current build tree is in use. */
  record?: TargetRecord;
  reader: Reader;
}

type Switched = Pick<Automoc, "certain" | "place" | "program" | "exact">;

const skipLists = new WeakMap<ConfiguredDirectory, Partial<Record<Tool, Record<string, Truth>>>>();

/** The properties of source files belong to a folder, so all of its targets share the list. */
function skippedIn(directory: ConfiguredDirectory, tool: Tool): Record<string, Truth> {
  const lists = skipLists.get(directory) ?? {};
  skipLists.set(directory, lists);
  const names = ["SKIP_AUTOGEN", `SKIP_AUTO${tool.toUpperCase()}`];
  return (lists[tool] ??= Object.fromEntries(
    [...directory.sourceProperties].flatMap(([path, properties]) => {
      const skipped = names.map((name) => switchOf(properties.get(name))).reduce(or);
      return skipped === NO ? [] : [[path, skipped]];
    }),
  ));
}

function skipList(source: AutogenSource, tool: "moc" | "uic"): Record<string, Truth> {
  const own = skippedIn(source.target.directory, tool);
  const recorded = source.record?.autogen?.[tool]?.skipped;
  if (!recorded) return own;
  const certain = Object.keys(own).filter((path) => own[path] === YES);
  return Object.fromEntries([...certain, ...recorded].map((path) => [path, YES]));
}

function switchedOn(source: AutogenSource, tool: Tool): Switched | undefined {
  const { target, graph, record, qt } = source;
  const name = `AUTO${tool.toUpperCase()}`;
  const property = target.properties.get(name);
  const recorded = tool === "rcc" ? record?.resources[0] : record?.autogen?.[tool];
  const stated = switchOf(property);
  const state = stated === UNKNOWN && record ? truthOf(recorded !== undefined) : stated;
  if (state === NO) return undefined;
  const [named] = textsOf(graph.own(target, `${name}_EXECUTABLE`));
  return {
    certain: state === YES,
    place: property?.place ?? target.call.place,
    program: recorded?.program ?? named ?? qt.install?.tools[tool],
    exact: recorded !== undefined,
  };
}

function policy(target: ConfiguredTarget, id: string): Truth {
  const isNew = target.directory.policy(id);
  return isNew === undefined ? UNKNOWN : truthOf(isNew);
}

/** MSVC has no such command. Without a build tree, the compiler is the one that CMake would try first. */
function predefinesCommand({ target, graph, qt, record }: AutogenSource): string[] {
  if (record?.autogen?.moc) return record.autogen.moc.predefines;
  const wanted = target.properties.get("AUTOMOC_COMPILER_PREDEFINES");
  const off = (wanted && switchOf(wanted) === NO) || !atLeast(qt.version, 5, 8);
  if (off || graph.configured.platform === "windows") return [];
  const compiler = knownText(target.directory.variable("CMAKE_CXX_COMPILER")) ?? "c++";
  return [compiler, "-dM", "-E", "-x", "c++", "/dev/null"];
}

function automoc(source: AutogenSource, buildDir: string, suffix: string): Automoc | undefined {
  const switched = switchedOn(source, "moc");
  if (!switched) return undefined;
  const { target, graph, requirements, qt } = source;
  const record = source.record?.autogen?.moc;
  const [program, ...args] = predefinesCommand(source);
  const predefines: Command["predefines"] =
    program === undefined
      ? undefined
      : { file: `${buildDir}/moc_predefs${suffix}.h`, program, args };
  const lacksWin32 = !record && !predefines && graph.configured.platform === "windows";
  const definitions = distinct([
    ...requirements.definitions,
    ...(lacksWin32 ? [{ text: "WIN32", certain: true }] : []),
  ]);
  const includeDirs = target.properties.has("AUTOMOC_INCLUDE_DIRECTORIES")
    ? settled(graph.own(target, "AUTOMOC_INCLUDE_DIRECTORIES"), record?.includeDirs)
    : requirements.includeDirs;
  const names = settled(graph.effective(target, "AUTOMOC_MACRO_NAMES"), record?.macroNames);
  const options = settled(graph.own(target, "AUTOMOC_MOC_OPTIONS"), record?.options);
  const relaxed = switchOf(target.directory.variable("CMAKE_AUTOMOC_RELAXED_MODE"));
  return {
    ...switched,
    skipped: skipList(source, "moc"),
    macroNames: distinct(names.filter(isSpelled)).map(({ text, certain }) => ({ text, certain })),
    macroNamesComplete: names.every(isSpelled),
    definitions: textsOf(definitions).sort(),
    includeDirs: [...new Set(textsOf(includeDirs))],
    options: textsOf(options),
    input: {
      ...new InputBuilder(buildDir).define(definitions).include(includeDirs).flags(options).build(),
      predefines: predefines !== undefined,
    },
    relaxed: record ? truthOf(record.relaxed) : relaxed,
    pathPrefix:
      record?.pathPrefix ?? switchOf(target.properties.get("AUTOMOC_PATH_PREFIX")) === YES,
    filters: record?.filters ?? filtersOf(graph.own(target, "AUTOMOC_DEPEND_FILTERS")),
    depfile: qt.version.minor === undefined || atLeast(qt.version, 5, 15),
    compilationFile: `${buildDir}/mocs_compilation${suffix}.cpp`,
    settingsFile: record?.settingsFile,
    predefines,
  };
}

function autouic(source: AutogenSource): Autouic | undefined {
  const switched = switchedOn(source, "uic");
  if (!switched) return undefined;
  const { target, graph } = source;
  const record = source.record?.autogen?.uic;
  const paths = settled(graph.own(target, "AUTOUIC_SEARCH_PATHS"), record?.searchPaths);
  const formOptions = [...target.directory.sourceProperties].flatMap(([path, properties]) => {
    const options = properties.get("AUTOUIC_OPTIONS");
    return options ? [[path, textsOf(options.items)] as const] : [];
  });
  return {
    ...switched,
    skipped: skipList(source, "uic"),
    searchPaths: textsOf(paths).map((path) => resolve(target.directory.sourceDir, path)),
    searchPathsComplete: !paths.some(hasHole),
    options: record?.options ?? textsOf(graph.effective(target, "AUTOUIC_OPTIONS")),
    formOptions: record?.formOptions ?? Object.fromEntries(formOptions),
  };
}

function autorcc(source: AutogenSource, autogen: Autogen): Autorcc | undefined {
  const switched = switchedOn(source, "rcc");
  if (!switched) return undefined;
  const { target, graph, record, reader } = source;
  const { directory } = target;
  const skipped = skippedIn(directory, "rcc");
  const files = source.files.filter(
    ({ text }) => extension(text).toLowerCase() === ".qrc" && skipped[text] !== YES,
  );
  const folderOf = checksumFolders(
    [directory.sourceDir, directory.buildDir, ...source.roots],
    reader,
  );
  const shared = textsOf(graph.own(target, "AUTORCC_OPTIONS"));
  const betterGraph = target.properties.get("AUTOGEN_BETTER_GRAPH_MULTI_CONFIG");
  const apart = betterGraph ? switchOf(betterGraph) === YES : atLeast(source.qt.version, 6, 8);
  const resources = files.map(({ text: path, certain, origin }) => {
    const recorded = record?.resources.find((each) => each.source === path);
    const folder = folderOf(path);
    const twin = files.some((other) => other.text !== path && stem(other.text) === stem(path));
    const name = stem(path).replaceAll("-", "_") + (twin ? `_${folder}` : "");
    const own = textsOf(directory.sourceProperties.get(path)?.get("AUTORCC_OPTIONS")?.items);
    const file =
      recorded?.name ??
      `qrc_${stem(path)}${apart && source.multiConfig ? `_${graph.configuration}` : ""}.cpp`;
    return {
      path,
      certain: recorded !== undefined || (certain && !skipped[path]),
      place: origin ?? target.call.place,
      options:
        recorded?.options ?? mergeOptions("rcc", mergeOptions("rcc", shared, ["-name", name]), own),
      // A multi-config build compiles a wrapper under the usual name, which includes this file.
      output: source.multiConfig
        ? `${autogen.includeDir}/${folder}/${stem(file)}_CMAKE_.cpp`
        : `${autogen.buildDir}/${folder}/${file}`,
    };
  });
  return { ...switched, resources };
}

function buildDirOf(target: ConfiguredTarget, record: AutogenRecord | undefined): string {
  const named = knownText(target.properties.get("AUTOGEN_BUILD_DIR"));
  return record?.buildDir ?? resolve(target.directory.buildDir, named ?? `${target.name}_autogen`);
}

export function autogenOf(source: AutogenSource): Autogen | undefined {
  const { target, graph, multiConfig, roots, files } = source;
  const buildDir = buildDirOf(target, source.record?.autogen);
  const suffix = multiConfig ? `_${graph.configuration}` : "";
  const scansAll = policy(target, "CMP0071");
  const scansGenerated = (scansAll === YES ? [] : files).flatMap(({ text }) => {
    const scanned = or(not(sourceSwitch(target, text, "GENERATED")), scansAll);
    return scanned === YES ? [] : [[text, scanned] as const];
  });
  const autogen: Autogen = {
    buildDir,
    includeDir: `${buildDir}/include${suffix}`,
    multiConfig,
    roots,
    scansHh: policy(target, "CMP0100"),
    scansGenerated: Object.fromEntries(scansGenerated),
    moc: automoc(source, buildDir, suffix),
    uic: autouic(source),
  };
  const rcc = autorcc(source, autogen);
  return autogen.moc || autogen.uic || rcc ? { ...autogen, rcc } : undefined;
}
