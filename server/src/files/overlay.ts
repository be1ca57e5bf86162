import type { MadeFile } from "../model/project";
import { dirname } from "./paths";
import type { Reader } from "./reader";

/** A reader that also holds the files that a build makes. One of unknown content is read from disk. */
export function withMadeFiles(reader: Reader, made: ReadonlyMap<string, MadeFile>): Reader {
  if (made.size === 0) return reader;
  const derived = new Map<unknown, Map<string, unknown>>();
  const directories = new Set<string>();
  for (const path of made.keys()) {
    for (let up = dirname(path); !directories.has(up); up = dirname(up)) directories.add(up);
  }
  return {
    text: (path) => made.get(path)?.text ?? reader.text(path),
    derive<T>(path: string, analysis: (text: string, path: string) => T): T | undefined {
      const text = made.get(path)?.text;
      if (text === undefined) return reader.derive(path, analysis);
      const results = derived.get(analysis) ?? new Map<string, unknown>();
      derived.set(analysis, results);
      if (!results.has(path)) results.set(path, analysis(text, path));
      return results.get(path) as T;
    },
    isFile: (path) => made.has(path) || reader.isFile(path),
    isDirectory: (path) => directories.has(path) || reader.isDirectory(path),
    list: (directory) => reader.list(directory),
    spelling: (path) => (made.has(path) ? path : reader.spelling(path)),
    real: (path) => reader.real(path),
    modified: (path) => reader.modified(path),
  };
}
