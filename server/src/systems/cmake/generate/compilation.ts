/** The definitions, include directories and flags with which a target is compiled. */
import { isAbsolute, resolve } from "../../../files/paths";
import type { Define, PreprocessorInput } from "../../../model/project";
import { NO, YES } from "../../../model/truth";
import { type ConfiguredTarget, HOLE, type Item, OUTSIDE } from "../configured";
import type { AutogenRecord } from "../tree/records";
import { InputBuilder, shellWords } from "./flags";
import type { Graph } from "./graph";
import { distinct, hasHole, isSpelled, settled, switchOf } from "./items";
import { cIdentifier } from "./operators";

/** What CMake hands both to the compiler and to moc. */
export interface Requirements {
  definitions: Item[];
  includeDirs: Item[];
}

const UNKNOWN_ITEM: Item = { text: HOLE, certain: false };

/** Places in other listfiles would make a target differ from its old self whenever those are edited. */
function withoutOrigins(items: readonly Item[]): Item[] {
  return items.map(({ text, certain }) => ({ text, certain }));
}

function exportSymbol(target: ConfiguredTarget): Item[] {
  const exports =
    target.kind === "shared" ||
    target.kind === "module" ||
    (target.kind === "executable" && switchOf(target.properties.get("ENABLE_EXPORTS")) === YES);
  if (!exports) return [];
  const named = target.properties.get("DEFINE_SYMBOL")?.items;
  return named ?? [{ text: cIdentifier(`${target.name}_EXPORTS`), certain: true }];
}

/** `COMPILE_DEFINITIONS` as `$<TARGET_PROPERTY:…>` reads it. */
export function targetDefinitions(target: ConfiguredTarget, graph: Graph): Item[] {
  const name = "COMPILE_DEFINITIONS";
  const { others } = graph.closure(target);
  const fromPackage = (item: Item): boolean => item.text.includes("::") || !isSpelled(item);
  return distinct([
    ...graph.own(target, name),
    ...graph.evaluate(target.directory.properties.get(name)?.items, target),
    ...withoutOrigins(graph.inherited(target, name)),
    ...(others.some(fromPackage) ? [UNKNOWN_ITEM] : []),
  ]).map((item) => (item.text.startsWith("-D") ? { ...item, text: item.text.slice(2) } : item));
}

function absolute(directory: string, items: readonly Item[]): Item[] {
  return items
    .filter((item) => !item.text.includes(OUTSIDE))
    .map((item) => (hasHole(item) ? item : { ...item, text: resolve(directory, item.text) }));
}

/** `INCLUDE_DIRECTORIES` with those of the linked targets, and the system folders last. */
export function targetIncludeDirs(target: ConfiguredTarget, graph: Graph): Item[] {
  const name = "INCLUDE_DIRECTORIES";
  const { reached, others } = graph.closure(target);
  const imported = reached.filter((each) => each.target.imported);
  const project = reached.filter((each) => !each.target.imported);
  const items = distinct([
    ...graph.own(target, name),
    ...graph.inherited(target, name, project),
    ...graph.inherited(target, name, imported),
    ...(others.some(hasHole) ? [UNKNOWN_ITEM] : []),
  ]);
  return absolute(target.directory.sourceDir, items);
}

export function importedIncludeDirs(target: ConfiguredTarget, graph: Graph): string[] {
  const imported = graph.closure(target).reached.filter((each) => each.target.imported);
  const items = graph.inherited(target, "INCLUDE_DIRECTORIES", imported);
  return absolute(target.directory.sourceDir, items).map((item) => item.text);
}

export function requirementsOf(
  target: ConfiguredTarget,
  graph: Graph,
  record: AutogenRecord | undefined,
): Requirements {
  const { directory } = target;
  const current = switchOf(directory.variable("CMAKE_INCLUDE_CURRENT_DIR"));
  const own = current === NO ? [] : [directory.buildDir, directory.sourceDir];
  const includeDirs = [
    ...own.map((text) => ({ text, certain: current === YES })),
    ...targetIncludeDirs(target, graph),
  ];
  const definitions = [...exportSymbol(target), ...targetDefinitions(target, graph)];
  const recordsMocsOwn = target.properties.has("AUTOMOC_INCLUDE_DIRECTORIES");
  return {
    definitions: settled(definitions, record?.moc?.definitions),
    includeDirs: settled(includeDirs, recordsMocsOwn ? undefined : record?.moc?.includeDirs),
  };
}

function precompiledHeaders(target: ConfiguredTarget, graph: Graph): Item[] {
  if (switchOf(target.properties.get("DISABLE_PRECOMPILE_HEADERS")) === YES) return [];
  return graph.effective(target, "PRECOMPILE_HEADERS").flatMap((item) => {
    const name = /^[<"](.*)[>"]$/.exec(item.text)?.[1];
    if (name !== undefined) return [{ ...item, text: name }];
    const text = isAbsolute(item.text) ? item.text : resolve(target.directory.sourceDir, item.text);
    return [hasHole(item) ? item : { ...item, text }];
  });
}

function flagsOf(target: ConfiguredTarget, graph: Graph): Item[] {
  const { directory } = target;
  const strings = [
    directory.variable("CMAKE_CXX_FLAGS"),
    directory.variable(`CMAKE_CXX_FLAGS_${graph.configuration.toUpperCase()}`),
    target.properties.get("COMPILE_FLAGS"),
  ];
  return [
    ...strings.flatMap((flags) => graph.evaluate(flags?.items, target).flatMap(shellWords)),
    ...graph.own(target, "COMPILE_OPTIONS"),
    ...withoutOrigins(graph.inherited(target, "COMPILE_OPTIONS")),
  ];
}

/** Absent where the source has none of its own. */
export function sourceDefines(
  target: ConfiguredTarget,
  graph: Graph,
  path: string,
): Define[] | undefined {
  const properties = target.directory.sourceProperties.get(path);
  if (!properties) return undefined;
  const read = (name: string): Item[] => graph.evaluate(properties.get(name)?.items, target);
  const { defines } = new InputBuilder(target.directory.buildDir)
    .define(read("COMPILE_DEFINITIONS"))
    .flags([...read("COMPILE_FLAGS").flatMap(shellWords), ...read("COMPILE_OPTIONS")])
    .build();
  return defines.length > 0 ? defines : undefined;
}

export function compilerInput(
  target: ConfiguredTarget,
  graph: Graph,
  requirements: Requirements,
  generatedDirs: string[],
  isFile: (path: string) => boolean,
): PreprocessorInput {
  const input = new InputBuilder(target.directory.buildDir)
    .define(requirements.definitions)
    .include(generatedDirs.map((text) => ({ text, certain: true })))
    .include(requirements.includeDirs)
    .flags(flagsOf(target, graph));
  const headers = precompiledHeaders(target, graph);
  const searched = headers.length > 0 ? input.build().includeDirs : [];
  const found = headers.flatMap((item) => {
    if (hasHole(item) || isAbsolute(item.text)) return [item];
    const text = searched.map((dir) => resolve(dir, item.text)).find(isFile);
    return text ? [{ ...item, text }] : [];
  });
  return input.force(found).build();
}
