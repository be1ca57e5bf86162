import { readFacts } from "../../cpp/facts";
import { basename, dirname, resolve } from "../../files/paths";
import type { Reader } from "../../files/reader";
import { placeIn, type Place } from "../../model/place";
import type { QmakeTarget } from "./target";

/**
 * The includes of the given file names that qmake's dependency scan meets. It starts at the listed
 * sources and headers, ignores `#if`, and takes an include for an output whatever folder it names.
 */
export function includesOf(
  target: QmakeTarget,
  names: ReadonlySet<string>,
  reader: Reader,
): Map<string, Place[]> {
  const found = new Map<string, Place[]>();
  if (names.size === 0) return found;
  const searched = new Map<string, string | undefined>();
  const search = (name: string): string | undefined => {
    if (!searched.has(name)) {
      const candidates = target.searchDirs.map((directory) => resolve(directory, name));
      searched.set(
        name,
        candidates.find((path) => reader.isFile(path)),
      );
    }
    return searched.get(name);
  };
  const roots = target.inputs.filter(({ list }) => /HEADERS|SOURCES/.test(list));
  const files = new Set(roots.map((input) => input.path));
  for (const file of files) {
    for (const include of reader.derive(file, readFacts)?.includes ?? []) {
      if (include.form === "macro") continue;
      const name = basename(include.name);
      if (names.has(name)) {
        found.set(name, [...(found.get(name) ?? []), placeIn(file, include.nameSpan)]);
        continue;
      }
      const beside = include.form === "quotes" ? resolve(dirname(file), include.name) : undefined;
      const path = beside && reader.isFile(beside) ? beside : search(include.name);
      if (path && !path.startsWith("/usr/include/")) files.add(path);
    }
  }
  return found;
}
