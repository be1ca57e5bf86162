/** Files as a listfile sees them: the disk, under what configuring has written to memory. */
import { dirname, isAbsolute, isCppHeader, isCppSource, resolve } from "../../../files/paths";
import { LIMITS } from "../../../model/limits";
import type { MadeFile } from "../../../model/project";
import { HOLE, OUTSIDE } from "../configured";
import { ALWAYS, NEVER, type Guard } from "./guards";
import type { Machine } from "./machine";
import { sourceProperties } from "./model";
import { isUnknown, withText, type Element } from "./value";

/** What starts with an unknown part or a generator expression may well be absolute already. */
export function below(base: string, path: string): string {
  const open = path.startsWith(HOLE) || path.startsWith(OUTSIDE) || path.startsWith("$<");
  if (open) return path;
  if (!path.includes("$<") && !isUnknown(path)) return resolve(base, path);
  return isAbsolute(path) ? path : `${base}/${path}`;
}

export function inSource(m: Machine, path: string): string {
  return below(m.directory.sourceDir, path);
}

export function inBuild(m: Machine, path: string): string {
  return below(m.directory.buildDir, path);
}

export function absolute(m: Machine, item: Element): Element {
  return withText(item, inSource(m, item.text));
}

/** CMake looks for a relative source in the source folder, and then in the build folder. */
export function locateSource(m: Machine, name: string): string {
  const source = inSource(m, name);
  const built = inBuild(m, name);
  return m.model.madeFiles.has(built) && !m.reader.isFile(source) ? built : source;
}

export function exists(m: Machine, path: string): Guard {
  if (m.reader.isFile(path) || m.reader.isDirectory(path)) return ALWAYS;
  return m.model.written.get(path) ?? NEVER;
}

export function isDirectory(m: Machine, path: string): Guard {
  if (m.reader.isDirectory(path)) return ALWAYS;
  return m.model.madeFiles.has(path) ? NEVER : (m.model.written.get(path) ?? NEVER);
}

/** Absent where the file is missing or its content is unknown. */
export function readFile(m: Machine, path: string): string | undefined {
  if (isUnknown(path)) return undefined;
  const made = m.model.written.has(path) ? m.model.madeFiles.get(path) : undefined;
  const text = made ? made.text : m.reader.text(path);
  m.spend((text?.length ?? 0) / 1024);
  return made && text && isUnknown(text) ? undefined : text;
}

export function makeDirectory(m: Machine, path: string, guard = m.path): void {
  const { written } = m.model;
  for (let at = path; !isUnknown(at); at = dirname(at)) {
    const old = written.get(at) ?? NEVER;
    const now = m.guards.or(old, guard);
    if (now === old) break;
    written.set(at, now);
  }
}

/** Notes a file that the generate step or the build will make. */
export function planFile(m: Machine, path: string, file: MadeFile = {}): void {
  if (!isUnknown(path)) m.model.madeFiles.set(path, file);
}

/** Like `planFile`, for a file that CMake marks as `GENERATED`. */
export function planGenerated(m: Machine, path: string, file: MadeFile = {}): void {
  planFile(m, path, file);
  m.store(sourceProperties(m.directory, path), "GENERATED", "1");
}

/** C++ can do with an unknown part in a definition, a string or a comment. */
function usableText(path: string, text: string): string | undefined {
  if (!isUnknown(text)) return text;
  if (!isCppHeader(path) && !isCppSource(path)) return undefined;
  const marked = text.replaceAll(OUTSIDE, HOLE);
  const harmless = (line: string): boolean => {
    if (/^\s*(?:#\s*define\s+\w+\b[ \t(]|\/[/*]|\*)/.test(line)) return true;
    const outsideStrings = line.split('"').filter((_, index) => index % 2 === 0);
    return !/^\s*#/.test(line) && !outsideStrings.some(isUnknown);
  };
  return marked.split("\n").filter(isUnknown).every(harmless) ? marked : undefined;
}

/** Writes to memory. A file that gets different texts under an unknown condition has neither. */
export function writeFile(m: Machine, path: string, file: MadeFile): void {
  const text = file.text && usableText(path, file.text);
  const before = m.model.written.get(path) ?? NEVER;
  const survives = m.guards.and(m.guards.without(before, m.path), m.alive) !== NEVER;
  const known =
    text !== undefined &&
    text.length <= LIMITS.stringLength &&
    (!survives || m.model.madeFiles.get(path)?.text === text);
  planFile(m, path, known ? { ...file, text } : { template: file.template });
  makeDirectory(m, path);
}

export function copyOf(m: Machine, source: string): MadeFile {
  if (isUnknown(source)) return {};
  const made = m.model.madeFiles.get(source);
  if (made) return made;
  // Only what may be C++ or a list of files is read, since images and archives are copied too.
  const wanted = /(?:\.(?:[ch](?:pp|xx|c|h|\+\+)?|mm|in|inl|ui|qrc|json|cmake|txt)|\/\w+)$/i;
  return { text: wanted.test(source) ? m.reader.text(source) : undefined, template: source };
}
