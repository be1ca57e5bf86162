/** A build tree that was generated from the listfiles as they are now settles what was unknown. */
import { basename, dirname, isInside, normalize } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import { type Configured, type ConfiguredTarget, HOLE } from "../configured";
import { readRecord, type TargetRecord } from "./records";
import { cacheFile, targetListFile, type Tree } from "./tree";

export interface Settlement {
  /** Without the targets that turned out not to exist, and with those that we did not see made. */
  configured: Configured;
  records: ReadonlyMap<string, TargetRecord>;
}

/** CMake saves its cache once more just after generating. A later one is of a run that failed. */
const CACHE_DELAY_MS = 2000;

function isNewer(path: string, time: number, reader: Reader): boolean {
  return (reader.modified(path) ?? Infinity) > time;
}

function targetFolders(tree: Tree, reader: Reader): Map<string, string> {
  const lines = (reader.text(targetListFile(tree.directory)) ?? "").split(/\r?\n/);
  const folders = lines.filter((line) => line.endsWith(".dir")).map(normalize);
  return new Map(folders.map((path) => [basename(path).slice(0, -".dir".length), path]));
}

/** A target that only the tree knows: all that it does not record stays unknown. */
function unseenTarget(
  name: string,
  buildDir: string,
  sourceDir: string,
  configured: Configured,
): ConfiguredTarget {
  const file = `${sourceDir}/CMakeLists.txt`;
  const doubt = configured.doubts.find(({ place }) => place.file === file);
  const place = doubt?.place ?? { file, start: 0, end: 0 };
  const unknown = { items: [{ text: HOLE, certain: false }] };
  const names = ["SOURCES", "LINK_LIBRARIES", "COMPILE_OPTIONS", "AUTOMOC", "AUTOUIC", "AUTORCC"];
  return {
    name,
    kind: "static",
    imported: false,
    certain: true,
    call: { place, outermost: place },
    directory: configured.directories.find((each) => each.buildDir === buildDir) ?? {
      sourceDir,
      buildDir,
      properties: new Map(),
      sourceProperties: new Map(),
      variable: () => undefined,
      policy: () => true,
    },
    properties: new Map(names.map((each) => [each, unknown])),
    policy: () => undefined,
  };
}

function recordsIn(
  folders: Map<string, string>,
  tree: Tree,
  configuration: string,
  reader: Reader,
): Map<string, TargetRecord> {
  const records = new Map<string, TargetRecord>();
  for (const [name, folder] of folders) {
    const record = readRecord(`${dirname(folder)}/${name}_autogen.dir`, configuration, reader);
    // CMake never deletes a record. Only Visual Studio can run AUTOMOC without a target for it.
    const scans = folders.has(`${name}_autogen`);
    const left = !scans && !tree.generator.startsWith("Visual Studio");
    if (record && (record.autogen || !scans)) {
      records.set(name, left ? { resources: record.resources } : record);
    }
  }
  return records;
}

/** Absent where the tree is half-written, or older than a listfile or an unsaved edit. */
export function settle(
  configured: Configured,
  tree: Tree,
  configuration: string,
  reader: Reader,
): Settlement | undefined {
  const { generated, directory, cache } = tree;
  const sourceDir = configured.directories[0]?.sourceDir;
  const spelledAlike =
    normalize(cache.get("CMAKE_HOME_DIRECTORY") ?? "") === sourceDir &&
    normalize(cache.get("CMAKE_CACHEFILE_DIR") ?? "") === directory;
  if (generated === undefined || !spelledAlike) return undefined;
  if (isNewer(cacheFile(directory), generated + CACHE_DELAY_MS, reader)) return undefined;
  if (configured.buildFiles.some((file) => isNewer(file, generated, reader))) return undefined;
  const folders = targetFolders(tree, reader);
  if (folders.size === 0) return undefined;
  const records = recordsIn(folders, tree, configuration, reader);
  const listFiles = new Set([...records.values()].flatMap((each) => each.autogen?.listFiles ?? []));
  const isOurs = (file: string): boolean =>
    isInside(sourceDir, file) && (directory === sourceDir || !isInside(directory, file));
  if ([...listFiles].some((file) => isOurs(file) && isNewer(file, generated, reader)))
    return undefined;

  const targets = new Map<string, ConfiguredTarget>();
  for (const [name, target] of configured.targets) {
    if (target.certain || target.imported || target.kind === "interface") targets.set(name, target);
    else if (folders.has(name)) targets.set(name, { ...target, certain: true });
  }
  for (const [name, { autogen }] of records) {
    if (!autogen || targets.has(name)) continue;
    const buildDir = dirname(dirname(folders.get(name) ?? directory));
    targets.set(name, unseenTarget(name, buildDir, autogen.sourceDir, configured));
  }
  return { configured: { ...configured, targets }, records };
}
