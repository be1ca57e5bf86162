import { expect, test } from "vitest";
import { memoryDisk, nodeDisk, nodeHost } from "../../server/src/files/disk";
import { Files } from "../../server/src/files/files";
import { findQt } from "../../server/src/qt/installs";
import { execute } from "../support/real-build";

const headers = (folder, version) => ({
  [`${folder}/qtcoreversion.h`]: `#define QTCORE_VERSION_STR "${version}"\n`,
});
const layout = (folder, version, ...files) => ({
  ...headers(folder, version),
  ...Object.fromEntries(files.map((file) => [file, ""])),
});
const kit = (prefix, version, moc = "libexec/moc") =>
  layout(`${prefix}/include/QtCore`, version, `${prefix}/${moc}`, `${prefix}/bin/qmake`);

function search(files, { platform = "linux", env = {}, qtPaths = [], hints = [] } = {}) {
  const home = platform === "windows" ? "C:/Users/me" : "/home/me";
  return findQt(new Files(memoryDisk(files)), { platform, env, home }, { qtPaths }, hints);
}
const mocs = (...call) => search(...call).installs.map((install) => install.tools.moc);

test.each(["qmake6", "/usr/lib/qt5/bin/qmake"])("agrees with %s -query", async (qmake) => {
  const { log } = await execute(qmake, ["-query"], "/");
  const answer = (key) => new RegExp(`^${key}:(.*)`, "m").exec(log)?.[1];
  const { installs } = findQt(new Files(nodeDisk), nodeHost(), {});
  const install = installs.find(
    ({ version }) => Object.values(version).join(".") === answer("QT_VERSION"),
  );
  expect(install).toMatchObject({
    includeDir: answer("QT_INSTALL_HEADERS"),
    mkspecsDir: `${answer("QT_HOST_DATA")}/mkspecs`,
    cmakeDir: `${answer("QT_INSTALL_LIBS")}/cmake`,
    tools: { moc: `${answer("QT_HOST_LIBEXECS") ?? answer("QT_HOST_BINS")}/moc` },
  });
});

test.each([
  ["Fedora", "linux", "/usr/include/qt6/QtCore", "/usr/lib64/qt6/libexec/moc"],
  ["openSUSE", "linux", "/usr/include/qt6/QtCore", "/usr/libexec/qt6/moc"],
  ["Arch", "linux", "/usr/include/qt6/QtCore", "/usr/lib/qt6/moc"],
  [
    "the installer",
    "linux",
    "/home/me/Qt/6.8.1/gcc_64/include/QtCore",
    "/home/me/Qt/6.8.1/gcc_64/libexec/moc",
  ],
  [
    "the installer",
    "macos",
    "/home/me/Qt/6.8.1/macos/lib/QtCore.framework/Headers",
    "/home/me/Qt/6.8.1/macos/libexec/moc",
  ],
  [
    "Homebrew",
    "macos",
    "/opt/homebrew/opt/qt/lib/QtCore.framework/Headers",
    "/opt/homebrew/opt/qt/share/qt/libexec/moc",
  ],
  [
    "the installer",
    "windows",
    "C:/Qt/6.8.1/msvc2022_64/include/QtCore",
    "C:/Qt/6.8.1/msvc2022_64/bin/moc.exe",
  ],
  [
    "MSYS2",
    "windows",
    "C:/msys64/ucrt64/include/qt6/QtCore",
    "C:/msys64/ucrt64/share/qt6/bin/moc.exe",
  ],
  [
    "vcpkg",
    "windows",
    "C:/vcpkg/installed/x64-windows/include/Qt6/QtCore",
    "C:/vcpkg/installed/x64-windows/tools/Qt6/bin/moc.exe",
  ],
])("finds the Qt of %s on %s", (_, platform, core, moc) => {
  expect(mocs(layout(core, "6.8.1", moc), { platform })).toEqual([moc]);
});

test("in a shared prefix, bin/moc is not taken for Qt 6's", () => {
  const files = {
    ...headers("/usr/include/qt6/QtCore", "6.8.1"),
    ...layout("/usr/include/qt/QtCore", "5.15.9", "/usr/bin/moc"),
  };
  expect(mocs(files)).toEqual([undefined, "/usr/bin/moc"]);
});

test("settings come first, then hints, QTDIR, CMAKE_PREFIX_PATH, PATH and the usual folders", () => {
  const prefixes = ["/set", "/hint", "/qtdir", "/prefix", "/path", "/usr"];
  const files = Object.assign({}, ...prefixes.map((prefix) => kit(prefix, "6.5.0")));
  const env = { QTDIR: "/qtdir", CMAKE_PREFIX_PATH: "/none:/prefix", PATH: "/usr/bin:/path/bin" };
  const found = search(files, { env, qtPaths: ["/set/bin/qmake"], hints: ["/hint/lib/cmake/Qt6"] });
  expect(found.installs.map(({ prefix }) => prefix)).toEqual(prefixes);
});

test("a folder of several gives the newest first, without kits for other systems", () => {
  const files = {
    ...kit("/sdk/6.9.0/gcc_64", "6.9.0"),
    ...kit("/sdk/6.10.0/gcc_64", "6.10.0"),
    ...kit("/sdk/6.10.0/android_x86", "6.10.0"),
  };
  const prefixes = search(files, { qtPaths: ["/sdk"] }).installs.map(({ prefix }) => prefix);
  expect(prefixes).toEqual(["/sdk/6.10.0/gcc_64", "/sdk/6.9.0/gcc_64"]);
});

test("a hint at one Qt's package puts that Qt first", () => {
  const files = {
    ...headers("/usr/include/qt6/QtCore", "6.8.1"),
    ...headers("/usr/include/qt5/QtCore", "5.15.9"),
  };
  const { installs } = search(files, { hints: ["/usr/lib64/cmake/Qt5"] });
  expect(installs.map(({ version }) => version.major)).toEqual([5, 6]);
});

test("Windows spells its variables in any case, with backslashes", () => {
  const files = layout(
    "E:/my qt/include/QtCore",
    "5.15.2",
    "E:/my qt/bin/moc.exe",
    "E:/my qt/bin/qmake.exe",
  );
  const env = { Path: "C:\\Windows\\System32;e:\\my qt\\bin" };
  expect(mocs(files, { platform: "windows", env })).toEqual(["E:/my qt/bin/moc.exe"]);
});

test("says where it looked", () => {
  const { installs, searched } = search({}, { qtPaths: ["/x"], env: { QTDIR: "/y" } });
  expect(installs).toEqual([]);
  expect(searched.slice(0, 4)).toEqual([
    "/x (from the settings)",
    "/y (QTDIR)",
    "CMAKE_PREFIX_PATH (not set)",
    "qmake on PATH",
  ]);
  expect(searched).toContain("/home/me/Qt/*/*");
});
