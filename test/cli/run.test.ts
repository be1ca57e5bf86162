import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { commandLine, metaClass, qtWithMoc, snapshot } from "../support/command-line";
import { automoc, unpack } from "../support/fixture";

const { start, moclens, json } = commandLine();

const project = (more = {}) =>
  unpack({
    "app.pro": "QT = core\nHEADERS = a.h b.h\n",
    "a.h": metaClass("A"),
    "b.h": metaClass("B"),
    ".moclens.json": '{ "buildDir": "build" }',
    ...more,
  });
const outputsIn = (root) =>
  readdirSync(`${root}/build`).filter((name) => !/predefs|runs\.json/.test(name));

test("run says what it does, runs only what is due, and clean takes it away", async () => {
  const root = project();
  const first = await moclens(root, ["run", "--jobs", "1"]);
  expect(first).toMatchObject({
    status: 0,
    out: "[1/2] moc a.h -> build/moc_a.cpp\n[2/2] moc b.h -> build/moc_b.cpp\n2 generated.\n",
  });
  expect((await moclens(root, ["run"])).out).toBe("2 up to date.\n");
  expect((await json(root, "run", "b.h", "--force")).outputs).toMatchObject([
    { input: "b.h", outcome: "unchanged" },
  ]);
  expect((await moclens(root, ["clean", "--dry-run"])).out).toContain("Would delete 2 files.");
  expect((await json(root, "clean")).deleted).toEqual(["build/moc_a.cpp", "build/moc_b.cpp"]);
  expect(outputsIn(root)).toEqual([]);
});

test("moc's error is shown at its line, by run and by the next check", async () => {
  const root = project({ "a.h": metaClass("A", '    Q_CLASSINFO("author")\n') });
  const { status, out } = await moclens(root, ["run"]);
  expect([status, out]).toEqual([
    1,
    expect.stringMatching(/^a\.h:4:5: error: moc: Parse error.*\[moc-failed\]$/m),
  ]);
  expect(out).toContain("1 generated, 1 failed.");
  expect((await json(root, "check")).diagnostics).toMatchObject([
    { file: "a.h", line: 4, code: "moc-failed" },
  ]);
});

test("without the tool, it says where it looked", async () => {
  const root = unpack({
    "CMakeLists.txt": `${automoc.replaceAll("Qt6", "Qt5").replace("Qt5 ", "Qt5 5.15 ")}add_library(app a.h)\n`,
    "a.h": metaClass("A"),
    "qt/include/QtCore/qtcoreversion.h": '#define QTCORE_VERSION_STR "5.15.2"\n',
    "qt/lib/cmake/Qt5/Qt5Config.cmake": "",
  });
  const { status, err } = await moclens(root, ["run", "--qt", "qt"]);
  expect(status).toBe(1);
  expect(err).toContain(
    `needs the moc of Qt 5.15, which was not found. Looked in:\n  ${root}/qt (from the settings)\n`,
  );
});

test.each([
  ["hangs", "exec sleep 50", "did not finish within 0.5 s and was stopped"],
  ["crashes", 'echo half > "$out"; kill -SEGV $$', "crashed (SIGSEGV)"],
  ["fails in silence", "exit 3", "exited with status 3"],
  ["prints for ever", "exec yes >&2", "did not finish within 0.5 s and was stopped"],
  ["writes nothing", "", "wrote no output"],
])("a moc that %s fails, and the old output stays", async (_, script, cause) => {
  const root = project({ "app.pro": "HEADERS = a.h\n", "build/moc_a.cpp": "old" });
  const { status, out } = await moclens(root, [
    "run",
    "--qt",
    qtWithMoc(script),
    "--timeout",
    "0.5",
  ]);
  expect([status, out]).toEqual([
    1,
    expect.stringContaining(`a.h:1:1: error: moc: ${cause} [moc-failed]`),
  ]);
  expect(outputsIn(root)).toEqual(["moc_a.cpp"]);
  expect(snapshot(root)["build/moc_a.cpp"]).toBe("old");
});

test("a read-only output folder is named", async () => {
  const root = project();
  mkdirSync(`${root}/build`, 0o555);
  chmodSync(root, 0o755);
  // Nothing is read-only for root.
  const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  const { status, out } = await moclens(root, ["run"], user);
  expect([status, out]).toEqual([
    1,
    expect.stringContaining(`${root}/build cannot be written: permission is denied`),
  ]);
  expect(out).toContain("2 failed.");
});

test.each(["SIGINT", "SIGKILL"])("%s in the middle of run loses nothing", async (signal) => {
  const root = project({ "app.pro": "HEADERS = a.h\n", "build/moc_a.cpp": "old" });
  const qt = qtWithMoc(`echo half > "$out"; echo $$ > '${root}/pid'; exec sleep 50`);
  const { child, ended } = start(root, ["run", "--qt", qt]);
  const pid = await vi.waitUntil(
    () => existsSync(`${root}/pid`) && Number(readFileSync(`${root}/pid`)),
    50_000,
  );
  child.kill(signal);
  expect((await ended).signal).toBe(signal);
  if (signal === "SIGKILL") process.kill(pid);
  else expect(() => process.kill(pid, 0)).toThrow("ESRCH");
  expect(snapshot(root)["build/moc_a.cpp"]).toBe("old");
  expect(outputsIn(root)).toHaveLength(signal === "SIGKILL" ? 2 : 1);

  expect((await moclens(root, ["run"])).status).toBe(0);
  expect(outputsIn(root)).toEqual(["moc_a.cpp"]);
});

test("a program that comes with the project is not run, whatever its name", async () => {
  const script = '#!/bin/sh\ntouch "$0.ran"\n';
  const root = unpack({
    "CMakeLists.txt": `set(CMAKE_CXX_COMPILER \${CMAKE_SOURCE_DIR}/g++)\n${automoc}add_library(own a.h)\nadd_library(app a.h)
      set_target_properties(own PROPERTIES AUTOMOC_EXECUTABLE \${CMAKE_SOURCE_DIR}/moc)\n`,
    "a.h": metaClass("A"),
    moc: script,
    "g++": script,
  });
  execFileSync("chmod", ["+x", "moc", "g++"], { cwd: root });
  expect((await json(root, "run")).outputs).toMatchObject([
    {
      outcome: "failed",
      reason: `the project names ${root}/moc, and only the moc of an installed Qt is run`,
    },
    { outcome: "generated" },
  ]);
  expect(readdirSync(root).filter((name) => name.endsWith(".ran"))).toEqual([]);
});
