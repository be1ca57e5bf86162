/** Finds the files that a target's `SOURCES` name. */
import { basename, extension, isAbsolute, isInside, resolve, stem } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import { isUnfetched } from "../../../files/submodules";
import type { BuildFault } from "../../../model/finding";
import { NO, type Truth } from "../../../model/truth";
import { HEADER_EXTENSIONS, isScanned, isScannedHeader, SOURCE_EXTENSIONS } from "../autogen/files";
import { type Configured, type ConfiguredTarget, type Item, OUTSIDE } from "../configured";
import type { TargetRecord } from "../tree/records";
import { OBJECTS } from "./evaluate";
import type { Graph } from "./graph";
import { distinct, hasHole, switchOf } from "./items";

export interface Sources {
  /** With absolute paths. The outputs of steps are among them. */
  files: Item[];
  /** The items that are unknown. */
  holes: Item[];
  /** The files that are neither there nor known to be generated. */
  missing: Item[];
}

export function sourceSwitch(target: ConfiguredTarget, path: string, name: string): Truth {
  return switchOf(target.directory.sourceProperties.get(path)?.get(name));
}

/** `exists` also holds for files that the build makes. */
export function sourcesOf(
  target: ConfiguredTarget,
  graph: Graph,
  exists: (path: string) => boolean,
): Sources {
  const { sourceDir, buildDir } = target.directory;
  const present = (path: string): boolean =>
    exists(path) || sourceSwitch(target, path, "GENERATED") !== NO;
  const locate = (name: string): string | undefined => {
    const first = resolve(sourceDir, name);
    if (present(first)) return first;
    const places = isAbsolute(name) ? [first] : [first, resolve(buildDir, name)];
    // Under the old policy CMP0115, a name may lack its extension.
    const endings = target.policy("CMP0115") ? [] : [...SOURCE_EXTENSIONS, ...HEADER_EXTENSIONS];
    return places.flatMap((path) => [path, ...endings.map((end) => path + end)]).find(present);
  };
  const sources: Sources = { files: [], holes: [], missing: [] };
  for (const item of graph.effective(target, "SOURCES")) {
    if (item.text.includes(OUTSIDE) || item.text.startsWith(OBJECTS)) continue;
    if (hasHole(item)) sources.holes.push(item);
    else {
      const path = locate(item.text);
      if (path) sources.files.push(path === item.text ? item : { ...item, text: path });
      else sources.missing.push({ ...item, text: resolve(sourceDir, item.text) });
    }
  }
  return { ...sources, files: distinct(sources.files) };
}

function withoutExtension(path: string): string {
  return path.slice(0, path.length - extension(path).length);
}

/** A current build tree says which of the doubtful files are listed, and adds those that we lack. */
export function settleSources(
  sources: Sources,
  { autogen: record, resources }: TargetRecord,
  exists: (path: string) => boolean,
): Item[] {
  if (!record) return sources.files;
  const recorded = new Set([...record.files, ...resources.map((each) => each.source)]);
  const skipped = new Set([...(record.moc?.skipped ?? []), ...(record.uic?.skipped ?? [])]);
  const files = sources.files.flatMap((item) => {
    if (recorded.delete(item.text)) return [{ ...item, certain: true }];
    return item.certain || !isScanned(item.text) || skipped.has(item.text) ? [item] : [];
  });
  // The record also holds the headers beside the sources, which are not listed.
  const scanned = record.files.filter((path) => !isScannedHeader(path) && !skipped.has(path));
  const bases = new Set(scanned.map(withoutExtension).flatMap((base) => [base, `${base}_p`]));
  const unlisted = (path: string): boolean =>
    isScannedHeader(path)
      ? bases.has(withoutExtension(path))
      : !isScanned(path) && sources.holes.length === 0;
  const origin = sources.holes[0]?.origin;
  const added = [...recorded].filter((path) => exists(path) && !unlisted(path));
  return [...files, ...added.map((text) => ({ text, certain: true, origin }))];
}

/** Whether a command that we do not follow names the file, or what it might be made from. */
function mayBeMade(path: string, configured: Configured, reader: Reader): boolean {
  const name = stem(path).replace(/^(?:moc|ui|qrc)_|\..*/g, "");
  return configured.doubts.some(({ place }) =>
    reader.text(place.file)?.slice(place.start, place.end).includes(name),
  );
}

/** CMake stops at a listed file that is not there. */
export function missingSourceFaults(
  target: ConfiguredTarget,
  missing: readonly Item[],
  configured: Configured,
  reader: Reader,
): BuildFault[] {
  const buildDir = configured.directories[0]?.buildDir ?? target.directory.buildDir;
  const inSource = buildDir === configured.directories[0]?.sourceDir;
  return missing
    .filter((item) => item.certain && target.certain && extension(item.text) !== "")
    .filter((item) => inSource || !isInside(buildDir, item.text))
    .filter((item) => !mayBeMade(item.text, configured, reader) && !isUnfetched(reader, item.text))
    .map((item) => {
      const at = item.origin ?? target.call.place;
      const doubted = configured.doubts.some(({ place }) => place.file === at.file);
      const ending = doubted ? ", unless a command that is not followed makes it" : "";
      return {
        code: "build-file-error",
        at,
        severity: doubted ? "info" : "error",
        message: `Target \`${target.name}\` lists \`${basename(item.text)}\`, which does not exist, so CMake stops${ending}.`,
      };
    });
}
