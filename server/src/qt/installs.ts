import { dirname, isAbsolute, normalize, resolve } from "../files/paths";
import type { Host, Reader } from "../files/reader";
import type { Platform, QtInstall } from "../model/project";
import type { Settings } from "../model/settings";
import { installsAt } from "./layouts";

export interface QtSearch {
  /** Best first. */
  installs: QtInstall[];
  /** Where we looked, one place an entry, in words for the user. */
  searched: string[];
}

/** `~` is the home folder, and `*` stands for each subfolder, highest version first. */
const USUAL_PREFIXES: Record<Platform, string[]> = {
  linux: ["/usr/local", "/usr", "~/Qt/*/*", "/opt/Qt/*/*", "/opt/qt/*/*"],
  macos: [
    ...["/opt/homebrew", "/usr/local"].flatMap((brew) =>
      ["qt", "qtbase", "qt@5"].map((formula) => `${brew}/opt/${formula}`),
    ),
    "~/Qt/*/*",
    "/opt/local/libexec/qt6",
    "/opt/local/libexec/qt5",
  ],
  windows: [
    "C:/Qt/*/*",
    "D:/Qt/*/*",
    "~/Qt/*/*",
    ...["ucrt64", "mingw64", "clang64", "clangarm64"].map((system) => `C:/msys64/${system}`),
    "C:/vcpkg/installed/*",
  ],
};

/** Long to list, and no more than a way into a prefix that is searched anyway. */
const SYSTEM_PROGRAMS = /^(?:\/usr)?\/s?bin$|^[A-Z]:\/Windows(?:\/|$)/i;
const INNER_FOLDER = /\/(?:bin|libexec|lib|lib64|share|tools|include|mkspecs)(?=\/|$)/g;
const FOREIGN_KIT = /^(?:android|ios|wasm|Src$|Tools$|Docs$|Examples$)/;

function expand(reader: Reader, pattern: string): string[] {
  const star = pattern.indexOf("/*");
  if (star < 0) return [pattern];
  const parent = pattern.slice(0, star);
  const padded = (name: string): string => name.replace(/\d+/g, (n) => n.padStart(6, "0"));
  return reader
    .list(parent)
    .filter((entry) => entry.kind === "directory" && !FOREIGN_KIT.test(entry.name))
    .sort((a, b) => (padded(a.name) < padded(b.name) ? 1 : -1))
    .flatMap((entry) => expand(reader, `${parent}/${entry.name}${pattern.slice(star + 2)}`));
}

/** The installations that a path is or lies in: a prefix, a tool, or a CMake package's folder. */
function installsAround(reader: Reader, host: Host, path: string): QtInstall[] {
  const above = [...path.matchAll(INNER_FOLDER)].map((match) => path.slice(0, match.index) || "/");
  for (const prefix of [path, ...above.reverse()]) {
    const installs = installsAt(reader, host, prefix);
    const major = /(?:qt|qmake)([56])(?![\d.])/i.exec(path.slice(prefix.length))?.[1];
    const meant = installs.filter((install) => !major || install.version.major === Number(major));
    if (meant.length > 0) return meant;
  }
  return [];
}

/** What the user names may also be a link to qmake, or a folder that holds several Qts. */
export function installsChosen(reader: Reader, host: Host, path: string): QtInstall[] {
  const installs = installsAround(reader, host, reader.isFile(path) ? reader.real(path) : path);
  if (installs.length > 0) return installs;
  return [`${path}/*`, `${path}/*/*`]
    .flatMap((pattern) => expand(reader, pattern))
    .flatMap((prefix) => installsAt(reader, host, prefix));
}

function pathsIn(host: Host, variable: string): string[] {
  const windows = host.platform === "windows";
  const name = windows && Object.keys(host.env).find((key) => key.toUpperCase() === variable);
  const value = host.env[name || variable] ?? "";
  return value
    .split(windows ? ";" : /[:;]/)
    .filter(isAbsolute)
    .map(normalize);
}

function qmakesOnPath(reader: Reader, host: Host): string[] {
  const suffix = host.platform === "windows" ? ".exe" : "";
  return pathsIn(host, "PATH")
    .filter((folder) => !SYSTEM_PROGRAMS.test(folder))
    .flatMap((folder) => ["qmake6", "qmake"].map((name) => resolve(folder, name + suffix)))
    .filter((path) => reader.isFile(path));
}

/** Finds Qt by reading files; qmake is never run. `hints` come from the project or its build tree. */
export function findQt(
  reader: Reader,
  host: Host,
  settings: Settings,
  hints: readonly string[] = [],
): QtSearch {
  const found = new Map<string, QtInstall>();
  const searched = new Set<string>();
  const look = (label: string, installs: QtInstall[]): void => {
    searched.add(label);
    for (const install of installs) {
      const key = reader.real(install.includeDir);
      if (!found.has(key)) found.set(key, install);
    }
  };
  for (const path of settings.qtPaths ?? []) {
    look(`${path} (from the settings)`, installsChosen(reader, host, path));
  }
  for (const path of hints.filter(isAbsolute).map(normalize)) {
    look(`${path} (from the project or its build tree)`, installsAround(reader, host, path));
  }
  for (const variable of ["QTDIR", "CMAKE_PREFIX_PATH"]) {
    const paths = pathsIn(host, variable);
    if (paths.length === 0) look(`${variable} (not set)`, []);
    for (const path of paths) look(`${path} (${variable})`, installsAround(reader, host, path));
  }
  const aroundQmake = (qmake: string): QtInstall[] =>
    installsAround(reader, host, dirname(reader.real(qmake)));
  look("qmake on PATH", qmakesOnPath(reader, host).flatMap(aroundQmake));
  const vcpkg = pathsIn(host, "VCPKG_ROOT").map((root) => `${root}/installed/*`);
  for (const usual of [...USUAL_PREFIXES[host.platform], ...vcpkg]) {
    const pattern = usual.replace(/^~/, () => host.home);
    const prefixes = expand(reader, pattern);
    look(
      pattern,
      prefixes.flatMap((prefix) => installsAt(reader, host, prefix)),
    );
  }
  return { installs: [...found.values()], searched: [...searched] };
}
