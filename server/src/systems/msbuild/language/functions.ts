import { basename, dirname, isAbsolute, resolve, stem } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import { backslashed } from "./values";

export interface Surroundings {
  reader: Reader;
  /** The project's folder, against which relative paths count. */
  directory: string;
  /** The folder of the file that is being read. */
  thisDirectory: string;
}

type StaticFunction = (args: string[], at: Surroundings) => string | boolean;
type Method = (text: string, args: string[]) => string | boolean;

function folderAbove(start: string, name: string, at: Surroundings): string {
  for (let folder = resolve(at.directory, start); ; folder = dirname(folder)) {
    if (at.reader.spelling(resolve(folder, name)) !== undefined) return folder;
    if (dirname(folder) === folder) return "";
  }
}

function combine(parts: string[]): string {
  return parts.reduce(
    (path, part) => (isAbsolute(part) || path === "" ? part : withSlash(path) + part),
    "",
  );
}

function withSlash(path: string): string {
  return path === "" || /[/\\]$/.test(path) ? path : `${path}\\`;
}

function fullPath(parts: string[], at: Surroundings): string {
  const path = combine(parts);
  const full = backslashed(resolve(at.directory, path));
  return /[/\\]$/.test(path) ? withSlash(full) : full;
}

function trimEnd(text: string, characters: string): string {
  let end = text.length;
  while (end > 0 && characters.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

/** By `[type]::name` in lower case. */
export const STATIC_FUNCTIONS = new Map<string, StaticFunction>(
  Object.entries<StaticFunction>({
    "[msbuild]::getdirectorynameoffileabove": ([start = "", name = ""], at) =>
      folderAbove(start, name, at),
    "[msbuild]::getpathoffileabove": ([name = "", start], at) => {
      const folder = folderAbove(start ?? at.thisDirectory, name, at);
      return folder && resolve(folder, name);
    },
    "[msbuild]::ensuretrailingslash": ([path = ""]) => withSlash(path),
    "[msbuild]::normalizepath": fullPath,
    "[msbuild]::normalizedirectory": (parts, at) => withSlash(fullPath(parts, at)),
    "[msbuild]::valueordefault": ([value = "", fallback = ""]) => value || fallback,
    "[msbuild]::isosplatform": ([name = ""]) => name.toLowerCase() === "windows",
    "[system.io.path]::combine": combine,
    "[system.io.path]::getfullpath": fullPath,
    "[system.io.path]::getfilename": ([path = ""]) => basename(path),
    "[system.io.path]::getfilenamewithoutextension": ([path = ""]) => stem(path),
    "[system.io.path]::getdirectoryname": ([path = ""]) =>
      path.slice(0, Math.max(0, path.length - basename(path).length - 1)),
    "[system.string]::copy": ([text = ""]) => text,
    "[system.string]::isnullorempty": ([text = ""]) => text === "",
    "[system.string]::isnullorwhitespace": ([text = ""]) => text.trim() === "",
  }),
);

export const STRING_METHODS = new Map<string, Method>(
  Object.entries<Method>({
    tolower: (text) => text.toLowerCase(),
    tolowerinvariant: (text) => text.toLowerCase(),
    toupper: (text) => text.toUpperCase(),
    toupperinvariant: (text) => text.toUpperCase(),
    contains: (text, [part = ""]) => text.includes(part),
    startswith: (text, [part = ""]) => text.startsWith(part),
    endswith: (text, [part = ""]) => text.endsWith(part),
    equals: (text, [other]) => text === other,
    indexof: (text, [part = ""]) => String(text.indexOf(part)),
    length: (text) => String(text.length),
    replace: (text, [from = "", to = ""]) => (from ? text.split(from).join(to) : text),
    substring: (text, [start = "0", length]) =>
      text.slice(Number(start), length === undefined ? undefined : Number(start) + Number(length)),
    trimend: (text, characters) => trimEnd(text, characters.join("") || " \t\r\n"),
    trim: (text, characters) => {
      const set = characters.join("") || " \t\r\n";
      let start = 0;
      while (start < text.length && set.includes(text.charAt(start))) start++;
      return trimEnd(text.slice(start), set);
    },
  }),
);
