import { resolve } from "../files/paths";
import type { Host, Reader } from "../files/reader";
import type { QtInstall, Version } from "../model/project";

// Where the installers and package managers put Qt's parts, below a prefix. `#` is the major version,
// and `*` is Debian's name for the architecture. Folders with a version come first, because in a
// prefix that holds two Qts, `bin/moc` belongs to either or is a chooser.
const HEADERS = ["include/*/qt#", "include/qt#", "include/Qt#", "include/qt", "include"];
const TOOLS = [
  "lib/qt#/libexec",
  "lib64/qt#/libexec",
  "libexec/qt#",
  "lib/qt#",
  "lib/qt#/bin",
  "lib64/qt#/bin",
  "lib/*/qt#/bin",
  "share/qt#/libexec",
  "share/qt#/bin",
  "share/qt/libexec",
  "tools/Qt#/bin",
  "tools/qt#/bin",
  "libexec",
  "bin",
];
const MKSPECS = [
  "lib/*/qt#/mkspecs",
  "lib/qt#/mkspecs",
  "lib64/qt#/mkspecs",
  "share/qt#/mkspecs",
  "share/Qt#/mkspecs",
  "tools/qt#/mkspecs",
  "share/qt/mkspecs",
  "lib/qt/mkspecs",
  "mkspecs",
];
const PACKAGES = ["lib/*/cmake", "lib64/cmake", "lib/cmake", "share/cmake", "share"];

const DEBIAN_ARCHITECTURES: Record<string, string> = { x64: "x86_64", arm64: "aarch64" };

function versionIn(text: string): Required<Version> | undefined {
  const match = /#\s*define\s+QTCORE_VERSION_STR\s+"(\d+)\.(\d+)\.(\d+)/.exec(text);
  if (!match) return undefined;
  return { major: Number(match[1]), minor: Number(match[2]), patch: Number(match[3]) };
}

/** The machine's own first, where libraries for cross-compiling are installed beside them. */
function architectures(reader: Reader, prefix: string): string[] {
  const own = DEBIAN_ARCHITECTURES[process.arch] ?? process.arch;
  return reader
    .list(resolve(prefix, "include"))
    .map((entry) => entry.name)
    .filter((name) => name.includes("-linux-"))
    .sort((a, b) => Number(b.startsWith(own)) - Number(a.startsWith(own)));
}

function installOf(
  reader: Reader,
  host: Host,
  prefix: string,
  major: number,
): QtInstall | undefined {
  const triplets = architectures(reader, prefix);
  const folders = (patterns: string[]): string[] =>
    patterns
      .map((pattern) => pattern.replace("#", String(major)))
      .flatMap((path) => (path.includes("*") ? triplets.map((t) => path.replace("*", t)) : path))
      .map((path) => resolve(prefix, path));
  const headers = [
    ...folders(["lib"]).map((dir) => ({ dir, core: `${dir}/QtCore.framework/Headers` })),
    ...folders(HEADERS).map((dir) => ({ dir, core: `${dir}/QtCore` })),
  ];
  for (const { dir, core } of headers) {
    const version = reader.isDirectory(core) && reader.derive(`${core}/qtcoreversion.h`, versionIn);
    if (!version || version.major !== major) continue;
    const suffix = host.platform === "windows" ? ".exe" : "";
    const shared = /\/qt6$/i.test(dir);
    const tool = (...names: string[]): string | undefined =>
      folders(TOOLS)
        .flatMap((folder) => names.map((name) => `${folder}/${name}${suffix}`))
        .filter((path) => !shared || path !== resolve(prefix, `bin/${names.at(-1)}${suffix}`))
        .find((path) => reader.isFile(path));
    return {
      version,
      prefix,
      includeDir: dir,
      mkspecsDir: folders(MKSPECS).find((folder) => reader.isFile(`${folder}/qconfig.pri`)),
      cmakeDir: folders(PACKAGES).find((folder) =>
        reader.isFile(`${folder}/Qt${major}/Qt${major}Config.cmake`),
      ),
      tools: {
        moc: tool("moc"),
        uic: tool("uic"),
        rcc: tool("rcc"),
        qmake: tool(`qmake${major}`, "qmake"),
      },
    };
  }
  return undefined;
}

/** The Qts whose prefix this is, newest first. A distribution keeps Qt 5 and Qt 6 in one. */
export function installsAt(reader: Reader, host: Host, prefix: string): QtInstall[] {
  return [6, 5].flatMap((major) => installOf(reader, host, prefix, major) ?? []);
}
