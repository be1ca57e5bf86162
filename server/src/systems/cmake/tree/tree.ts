/** Finds configured build trees and reads their cache. */
import { basename, dirname, normalize, resolve } from "../../../files/paths";
import type { Reader } from "../../../files/reader";

export interface Tree {
  directory: string;
  cache: ReadonlyMap<string, string>;
  generator: string;
  cmakeVersion?: string;
  /** When CMake last finished generating. Absent where it never did. */
  generated?: number;
}

const ENTRY = /^(?:"([^"\n]*)"|([^#/\n][^:=\n]*)):[A-Z]+=(.*?)\r?$/gm;
const USUAL_NAME = /build|^(?:out|debug|release)$/i;
/** As in `out/build/x64-Debug`. */
const DEEPEST = 3;

function parseCache(text: string): Map<string, string> {
  const cache = new Map<string, string>();
  for (const [, quoted, name = quoted ?? "", value = ""] of text.matchAll(ENTRY)) {
    if (!/-(?:ADVANCED|STRINGS|MODIFIED)$/.test(name))
      cache.set(name, value.replace(/^'(.*\s)'$/, "$1"));
  }
  return cache;
}

export function cacheFile(directory: string): string {
  return resolve(directory, "CMakeCache.txt");
}

/** CMake writes this list of all targets at the end of each generate step. */
export function targetListFile(directory: string): string {
  return resolve(directory, "CMakeFiles/TargetDirectories.txt");
}

export function isMultiConfig(generator: string | undefined): boolean {
  return /^Visual Studio|^Xcode$|Multi-Config$/.test(generator ?? "");
}

/** Absent where the folder holds no tree, one of another project, or one that has been moved. */
export function openTree(directory: string, sourceDir: string, reader: Reader): Tree | undefined {
  if (!reader.isFile(cacheFile(directory))) return undefined;
  const cache = reader.derive(cacheFile(directory), parseCache);
  const generator = cache?.get("CMAKE_GENERATOR");
  const names = (key: string, path: string): boolean =>
    reader.real(normalize(cache?.get(key) ?? "/")) === reader.real(path);
  if (!cache || !generator) return undefined;
  if (!names("CMAKE_HOME_DIRECTORY", sourceDir) || !names("CMAKE_CACHEFILE_DIR", directory)) {
    return undefined;
  }
  const version = ["MAJOR", "MINOR", "PATCH"].map((part) =>
    cache.get(`CMAKE_CACHE_${part}_VERSION`),
  );
  return {
    directory,
    cache,
    generator,
    cmakeVersion: version.every(Boolean) ? version.join(".") : undefined,
    generated: reader.modified(targetListFile(directory)),
  };
}

export function configurationsOf({ cache, generator }: Tree): string[] {
  const key = isMultiConfig(generator) ? "CMAKE_CONFIGURATION_TYPES" : "CMAKE_BUILD_TYPE";
  return (cache.get(key) ?? "").split(";");
}

export function offers(tree: Tree, configuration: string | undefined): boolean {
  const wanted = configuration?.toLowerCase();
  return !wanted || configurationsOf(tree).some((each) => each.toLowerCase() === wanted);
}

function foldersIn(directory: string, reader: Reader): string[] {
  const entries = reader.list(directory).filter((entry) => entry.kind === "directory");
  return entries.map((entry) => resolve(directory, entry.name));
}

function withNested(directory: string, reader: Reader, depth: number): string[] {
  const last = depth === DEEPEST || reader.isFile(cacheFile(directory));
  const inner = last ? [] : foldersIn(directory, reader);
  const deeper = (path: string): string[] =>
    USUAL_NAME.test(basename(path)) ? withNested(path, reader, depth + 1) : [path];
  return [directory, ...inner.flatMap(deeper)];
}

/** Where CMake Tools, CLion, Visual Studio, Qt Creator and people put their trees. */
export function usualFolders(sourceDir: string, reader: Reader): string[] {
  const project = basename(sourceDir).toLowerCase();
  const inside = foldersIn(sourceDir, reader).filter((path) => USUAL_NAME.test(basename(path)));
  const beside = foldersIn(dirname(sourceDir), reader).filter((path) => {
    const name = basename(path).toLowerCase();
    return name === "build" || (name.includes("build") && name.includes(project));
  });
  return [...inside.flatMap((path) => withNested(path, reader, 1)), sourceDir, ...beside];
}
