import { readFacts } from "../../cpp/facts";
import { basename, dirname, resolve } from "../../files/paths";
import type { Reader } from "../../files/reader";
import { placeIn, type Place } from "../../model/place";
import type { QmakeTarget } from "./target";

export interface Included {
  /** The includes of each output's name. */
  outputs: Map<string, Place[]>;
  /** The listed sources that some file includes. */
  sources: Set<string>;
}

/**
 * What qmake's dependency scan finds included, and so does not compile. It starts at the listed
 * sources and headers, ignores `#if`, and takes an include for an output whatever folder it names.
 */
export function includesOf(
  target: QmakeTarget,
  names: ReadonlySet<string>,
  reader: Reader,
): Included {
  const outputs = new Map<string, Place[]>();
  const sources = new Set<string>();
  if (names.size === 0) return { outputs, sources };
  const compiled = new Set(target.files.filter((file) => file.compiled).map((file) => file.path));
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
        outputs.set(name, [...(outputs.get(name) ?? []), placeIn(file, include.nameSpan)]);
        continue;
      }
      const beside = include.form === "quotes" ? resolve(dirname(file), include.name) : undefined;
      const path = beside && reader.isFile(beside) ? beside : search(include.name);
      if (!path || path === file || path.startsWith("/usr/include/")) continue;
      files.add(path);
      if (compiled.has(path)) sources.add(path);
    }
  }
  return { outputs, sources };
}
