import { filesBelow } from "../../../files/glob";
import { relative, resolve } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import { backslashed, keyOf, locate, unescape } from "../language/values";
import type { Identity } from "./well-known";

/** Whether `parts` match `pattern`, in which `star` stands for any run. It never backtracks far. */
function matchRun<T>(
  pattern: ArrayLike<T>,
  parts: ArrayLike<T>,
  star: T,
  same: (wanted: T | undefined, part: T | undefined) => boolean,
): boolean {
  let [at, index, starAt, starIndex] = [0, 0, -1, 0];
  while (index < parts.length) {
    if (pattern[at] === star) [starAt, starIndex] = [at++, index];
    else if (at < pattern.length && same(pattern[at], parts[index]))
      [at, index] = [at + 1, index + 1];
    else if (starAt < 0) return false;
    else [at, index] = [starAt + 1, ++starIndex];
  }
  while (pattern[at] === star) at++;
  return at === pattern.length;
}

/** Both are absolute. */
export function matchesWildcard(pattern: string, path: string): boolean {
  return matchRun(
    keyOf(pattern).split("/"),
    keyOf(path).split("/"),
    "**",
    (wanted = "", name = "") =>
      matchRun(
        wanted === "*.*" ? "*" : wanted,
        name,
        "*",
        (one, other) => one === "?" || one === other,
      ),
  );
}

/** The files that one entry of an `Include` stands for. It is still escaped. */
export function filesOf(entry: string, directory: string, reader: Reader): Identity[] {
  const wildcard = entry.search(/[*?]/);
  if (wildcard < 0) {
    const written = unescape(entry);
    return [{ written, path: locate(reader, directory, written), recursiveDir: "" }];
  }
  const cut = Math.max(entry.lastIndexOf("\\", wildcard), entry.lastIndexOf("/", wildcard)) + 1;
  const prefix = unescape(entry.slice(0, cut));
  const base = locate(reader, directory, prefix || ".");
  // MSBuild warns about a pattern that searches a whole drive, which an empty property causes.
  if (/^(?:[A-Z]:)?\/$/.test(base)) return [];
  const pattern = resolve(base, unescape(entry.slice(cut)));
  const depth = entry.includes("**") ? Infinity : pattern.split("/").length;
  return [...filesBelow(reader, base, (folder) => folder.split("/").length < depth)]
    .filter((path) => matchesWildcard(pattern, path))
    .map((path) => {
      const below = backslashed(relative(base, path));
      return {
        written: prefix + below,
        path,
        recursiveDir: below.slice(0, below.lastIndexOf("\\") + 1),
      };
    });
}
