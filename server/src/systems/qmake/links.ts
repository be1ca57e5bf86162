import { basename, dirname, resolve } from "../../files/paths";
import type { Link } from "../../model/project";
import { HOLE, isKnown, OUTSIDE, type Item } from "./language/values";
import { flagsIn } from "./steps";
import type { QmakeTarget } from "./target";
import type { Variables } from "./variables";

export interface Linkable {
  target: QmakeTarget;
  variables: Variables;
}

/** Libraries of the systems themselves, which hold no meta objects. */
const SYSTEM_LIBRARY =
  /^(?:[cmz]|dl|rt|util|pthread|atomic|stdc\+\+\w*|crypto?|ssl|curl|png|jpeg|bz2|lzma|zstd|sqlite3|udev|usb-1\.0|asound|GLU?|EGL|X[\w-]+|xcb[\w-]*|boost_\w+|opencv_\w+|gtest\w*|gmock|gcov|\w+32|winmm|psapi|dwmapi|shlwapi|version|iphlpapi|setupapi|uuid|objc|Qt\d\w+)$/i;
const LIBRARY_FILE = /^(?:lib)?(.+?)(?:\.[\d.]+)?\.(?:a|so[\d.]*|lib|dylib|dll|o|obj)$/i;

/** The name of the library that a word of `LIBS` asks for. */
function libraryName({ text }: Item): string | undefined {
  if (text.startsWith("-l") && !text.startsWith("-l:")) return text.slice(2);
  if (text.startsWith(OUTSIDE) || /^-(?!l:|Wl,.*\.a\b)/.test(text)) return undefined;
  const file = basename(text.replace(/^-l:|^-Wl,(?:-[\w-]+,)*|,-[\w,-]+$/g, ""));
  return LIBRARY_FILE.exec(file)?.[1] ?? (file.includes(HOLE) ? HOLE : undefined);
}

/** Without the suffix that `qtLibraryTarget` adds on some systems. */
function plainName(name: string): string {
  return name.replaceAll(OUTSIDE, "").replace(/^lib/, "");
}

function directLinks(user: Linkable, libraries: ReadonlyMap<string, Linkable[]>): Link[] {
  const { target, variables } = user;
  const flags = ["LIBS", "LIBS_PRIVATE", "QMAKE_LIBS", "QMAKE_LFLAGS", "OBJECTS"].flatMap((name) =>
    flagsIn(variables, name),
  );
  const folders = flags.map(({ text }) =>
    resolve(target.buildDir, text.startsWith("-L") ? text.slice(2) : dirname(text)),
  );
  const liesThere = (library: Linkable): boolean =>
    folders.includes(
      resolve(library.target.buildDir, library.variables.single("DESTDIR", ".").text),
    );
  // pkg-config and QMAKE_USE may lead to a library of a project beside this one.
  if (variables.list("QMAKE_USE").length > 0) target.linksComplete = false;
  return flags.flatMap((flag) => {
    const name = libraryName(flag);
    if (name === undefined) return [];
    const named = (libraries.get(plainName(name)) ?? []).filter((library) => library !== user);
    if (named.length === 0 && !SYSTEM_LIBRARY.test(name)) target.linksComplete = false;
    const chosen = named.length > 1 && named.some(liesThere) ? named.filter(liesThere) : named;
    const certain = flag.certain && chosen.length === 1;
    return chosen.map((it) => ({ target: it.target.name, certain, code: true, place: flag.place }));
  });
}

/** Fills in the links of all targets, by the library names in `LIBS`. */
export function linkTargets(all: readonly Linkable[]): void {
  const libraries = new Map<string, Linkable[]>();
  for (const each of all) {
    const names = each.variables.list("TARGET").map(({ text }) => plainName(basename(text)));
    if (each.target.kind === "executable") continue;
    for (const name of new Set(names.filter(isKnown))) {
      libraries.set(name, [...(libraries.get(name) ?? []), each]);
    }
  }
  const direct = new Map(all.map((each) => [each.target.name, directLinks(each, libraries)]));
  const incomplete = new Set(
    all.filter((it) => !it.target.linksComplete).map((it) => it.target.name),
  );
  for (const { target } of all) {
    const links = new Map<string, Link>();
    for (const link of direct.get(target.name) ?? []) {
      if (!links.get(link.target)?.certain) links.set(link.target, link);
    }
    // A library's own libraries arrive only through a .prl file or a lenient linker.
    for (const { target: name, place } of links.values()) {
      if (incomplete.has(name)) target.linksComplete = false;
      for (const link of direct.get(name) ?? []) {
        if (link.target === target.name || links.has(link.target)) continue;
        links.set(link.target, { ...link, certain: false, place });
      }
    }
    target.links = [...links.values()];
  }
}
