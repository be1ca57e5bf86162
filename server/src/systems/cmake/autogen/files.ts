/** The files that AUTOMOC and AUTOUIC read. */
import { dirname, extension, isInside } from "../../../files/paths";
import type { Entry, Reader } from "../../../files/reader";
import type { Place } from "../../../model/place";
import { and, NO, not, or, type Truth, UNKNOWN, YES } from "../../../model/truth";
import type { Autogen, CMakeTarget } from "../generate/target";

export const HEADER_EXTENSIONS = [".h", ".hh", ".h++", ".hm", ".hpp", ".hxx", ".in", ".txx"];
export const SOURCE_EXTENSIONS = ".c .c++ .cc .cpp .cxx .cu .mpp .m .mm .ixx .cppm".split(" ");

export interface ScannedFile {
  path: string;
  header: boolean;
  moc: Truth;
  uic: Truth;
  /** The listing of the file, or of the source that it stands beside. */
  place: Place;
  /** For a header that is not listed: the source of the same base name. */
  beside?: string;
}

export function isScannedHeader(path: string): boolean {
  return HEADER_EXTENSIONS.includes(extension(path).toLowerCase());
}

export function isScanned(path: string): boolean {
  return isScannedHeader(path) || SOURCE_EXTENSIONS.includes(extension(path).toLowerCase());
}

const extensionsSeen = new WeakMap<readonly Entry[], string[]>();

/** Trying all sixteen names for each source is slow, so only the extensions in its folder are tried. */
function likelyExtensions(directory: string, reader: Reader): string[] {
  const entries = reader.list(directory);
  let likely = extensionsSeen.get(entries);
  if (!likely) {
    const seen = new Set(entries.map((entry) => extension(entry.name).toLowerCase()));
    likely = HEADER_EXTENSIONS.filter((each) => each === ".h" || seen.has(each));
    extensionsSeen.set(entries, likely);
  }
  return likely;
}

function headersBeside(source: string, autogen: Autogen, reader: Reader): string[] {
  const base = source.slice(0, -extension(source).length);
  const made = isInside(autogen.roots[1], source);
  const endings = made ? HEADER_EXTENSIONS : likelyExtensions(dirname(source), reader);
  return [base, `${base}_p`]
    .flatMap((name) => endings.map((ending) => name + ending))
    .filter((path) => reader.isFile(path));
}

/** Whether a policy lets the file be scanned. */
export function policyAllows(autogen: Autogen, path: string): Truth {
  const hh = extension(path).toLowerCase() === ".hh" ? autogen.scansHh : YES;
  return and(hh, autogen.scansGenerated[path] ?? YES);
}

/** The listed sources and headers, and the headers beside the sources, in the order of their paths. */
export function scannedFiles(target: CMakeTarget, autogen: Autogen, reader: Reader): ScannedFile[] {
  const files = new Map<string, ScannedFile>();
  const runs = (tool: Autogen["moc" | "uic"], path: string): Truth =>
    tool ? and(not(tool.skipped[path] ?? NO), policyAllows(autogen, path)) : NO;
  for (const { path, certain, place = target.place } of target.files) {
    if (!isScanned(path)) continue;
    const listed = certain ? YES : UNKNOWN;
    const [moc, uic] = [and(listed, runs(autogen.moc, path)), and(listed, runs(autogen.uic, path))];
    files.set(path, { path, header: isScannedHeader(path), moc, uic, place });
  }
  for (const source of [...files.values()]) {
    if (source.header || or(source.moc, source.uic) === NO) continue;
    for (const path of headersBeside(source.path, autogen, reader)) {
      const header = files.get(path) ?? { ...source, path, header: true, beside: source.path };
      const before = files.get(path) ?? { moc: NO, uic: NO };
      header.moc = or(before.moc, and(source.moc, runs(autogen.moc, path)));
      header.uic = or(before.uic, and(source.uic, runs(autogen.uic, path)));
      files.set(path, header);
    }
  }
  return [...files.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}
