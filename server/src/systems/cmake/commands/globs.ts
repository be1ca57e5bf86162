import { basename, dirname, isCppSource, isInside, resolve } from "../../../files/paths";
import type { Entry } from "../../../files/reader";
import { LIMITS } from "../../../model/limits";
import { HOLE } from "../configured";
import { inSource } from "../language/disk";
import { keywords, Sections } from "../language/keywords";
import type { Builtin, Machine } from "../language/machine";
import { search } from "../language/matching";
import { isOff } from "../language/text";
import { element, isUnknown, unknownFrom, type Element, type Value } from "../language/value";
import { relativePath } from "./paths";

const GLOB = keywords({
  flag: "CONFIGURE_DEPENDS FOLLOW_SYMLINKS",
  one: "RELATIVE LIST_DIRECTORIES",
});
const WILDCARD = /[*?[]/;

/** CMake's globs have no braces and no `**`, match hidden files, and ignore case off Linux. */
function matcher(m: Machine, glob: string): (name: string) => boolean {
  const fold = m.context.host.platform === "linux" ? String : (text: string) => text.toLowerCase();
  const pattern = fold(glob);
  const suffix = pattern.slice(1);
  if (pattern.startsWith("*") && !WILDCARD.test(suffix))
    return (name) => fold(name).endsWith(suffix);
  const source = pattern.replace(/\[[!^]?\]?[^\]]*\]|\*+|\W/g, (piece) => {
    if (piece.startsWith("*")) return ".*";
    return piece.length > 1 ? piece.replace(/^\[!/, "[^") : piece === "?" ? "." : `\\${piece}`;
  });
  return (name) => search(m, `^${source}$`, fold(name)) !== undefined;
}

function entries(m: Machine, folder: string): readonly Entry[] {
  const { written, madeFiles } = m.model;
  const onDisk = m.reader.list(folder);
  m.spend(1 + onDisk.length / 16);
  if (!written.has(folder)) return onDisk;
  m.spend(written.size / 16);
  const made = [...written.keys()]
    .filter((path) => path !== folder && dirname(path) === folder)
    .map((path): Entry => ({
      name: basename(path),
      kind: madeFiles.has(path) ? "file" : "directory",
      link: false,
    }));
  return [...onDisk, ...made.filter(({ name }) => !onDisk.some((entry) => entry.name === name))];
}

function child(folder: string, name: string): string {
  return folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

interface Search {
  recurse: boolean;
  directories: boolean;
  followLinks: boolean;
}

/** What a fresh checkout has is what counts, so build trees inside the sources are left out. */
function descend(
  m: Machine,
  root: string,
  matches: (name: string) => boolean,
  how: Search,
): string[] {
  const found: string[] = [];
  const visited = new Set<string>();
  const visit = (folder: string, depth: number): void => {
    const all = entries(m, folder);
    const foreign = depth > 0 && all.some(({ name }) => name === "CMakeCache.txt");
    if (foreign || depth > LIMITS.nesting) return;
    for (const { name, kind, link } of all) {
      const path = child(folder, name);
      if (kind === "file" || (link && !how.followLinks)) {
        if (matches(name)) found.push(path);
        continue;
      }
      if (how.directories) found.push(path);
      const real = link ? m.reader.real(path) : path;
      const loops = link && (visited.has(real) || isInside(real, m.reader.real(folder)));
      visited.add(real);
      if (!loops && name !== ".git" && path !== m.options.buildDir) visit(path, depth + 1);
    }
  };
  visit(root, 0);
  return found;
}

function expand(m: Machine, pattern: string, how: Search): string[] {
  const wildcard = pattern.search(WILDCARD);
  const own = pattern.startsWith(`${m.directory.sourceDir}/`) ? m.directory.sourceDir.length : 0;
  const fixed = Math.max(own, pattern.lastIndexOf("/", wildcard < 0 ? Infinity : wildcard));
  const parts = pattern.slice(fixed + 1).split("/");
  const matches = matcher(m, parts.pop() ?? "");
  let folders = [resolve("/", pattern.slice(0, fixed + 1))];
  for (const part of parts) {
    const fits = matcher(m, part);
    folders = folders.flatMap((folder) =>
      entries(m, folder)
        .filter(({ name, kind }) => kind === "directory" && fits(name))
        .map(({ name }) => child(folder, name)),
    );
  }
  return folders.flatMap((folder) =>
    how.recurse
      ? descend(m, folder, matches, how)
      : entries(m, folder)
          .filter(({ name, kind }) => (kind === "file" || how.directories) && matches(name))
          .map(({ name }) => child(folder, name)),
  );
}

/** Such a pattern comes from a variable that is empty here, and that its author expects to be set. */
function searchesWholeDisk(pattern: string): boolean {
  const folder = dirname(pattern.replace(/[*?[].*/, "*"));
  return dirname(folder) === folder;
}

export function glob(recurse: boolean): Builtin {
  function run(m: Machine, [variable, ...args]: Value): void {
    const sections = new Sections(m.guards, args, GLOB);
    const lists = sections.text("LIST_DIRECTORIES");
    const directories = lists === undefined ? !recurse : !isOff(lists);
    const how = { recurse, directories, followLinks: sections.has("FOLLOW_SYMLINKS") };
    const [base] = sections.given("RELATIVE");
    const found = new Map<string, Element>();
    for (const pattern of sections.list()) {
      const { guard, origin } = pattern;
      const unknown =
        unknownFrom(base ? [pattern, base] : [pattern]) ??
        (recurse && searchesWholeDisk(inSource(m, pattern.text)) ? m.unknown() : undefined);
      const paths = unknown ? [unknown.text] : expand(m, inSource(m, pattern.text), how);
      for (const path of paths) {
        const text = base && !unknown ? relativePath(base.text, path) : path;
        const old = found.get(text);
        const either = old ? m.guards.or(old.guard, guard) : guard;
        found.set(text, {
          text,
          guard: either,
          origin: old?.origin ?? origin,
          doubt: unknown?.doubt,
        });
      }
    }
    const sorted = [...found.values()].sort((a, b) => (a.text < b.text ? -1 : 1));
    if (variable) m.set(variable.text, sorted);
  }
  return { fixed: 1, run };
}

export function auxSourceDirectory(m: Machine, [folder, variable]: Value): void {
  if (!folder || !variable) return;
  if (isUnknown(folder.text))
    return m.append(variable.text, [element(HOLE, folder.origin, folder.doubt)]);
  const sources = entries(m, inSource(m, folder.text))
    .filter(
      ({ name, kind }) => kind === "file" && (isCppSource(name) || /\.(?:c|m|cu)$/.test(name)),
    )
    .map(({ name }) => element(`${folder.text}/${name}`, folder.origin));
  m.append(variable.text, sources);
}
