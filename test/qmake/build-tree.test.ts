import { readFileSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { relative } from "../../server/src/files/paths";
import { findQt } from "../../server/src/qt/installs";
import { runQmake as runAgain } from "../../server/src/run/qmake";
import { qmake } from "../../server/src/systems/qmake";
import { unpack } from "../support/fixture";
import "../support/workspace";
import { metaClass, openFolder, runQmake } from "./support";

const FILES = {
  "src/app.pro": "QT = core\nSOURCES = main.cpp\nHEADERS = a.h b.h\nextra: HEADERS += c.h\n",
  "src/a.h": metaClass("A"),
  "src/b.h": metaClass("B", ""),
  "src/c.h": metaClass("C"),
  "src/main.cpp": '#include "a.h"\n#include "b.h"\nint main() { A a; B b; }\n',
};

/** Saves a file as of a later time than anything that qmake has written. */
function edit(path: string, change: (text: string) => string) {
  writeFileSync(path, change(readFileSync(path, "utf8")));
  const later = new Date(Date.now() + 60_000);
  utimesSync(path, later, later);
}

async function configured(files = {}, folder = "src/build", args = ["CONFIG+=debug"]) {
  const root = unpack({ ...FILES, ...files });
  await runQmake(`${root}/${folder}`, [`${root}/src/app.pro`, ...args]);
  const view = (settings = {}) => {
    const opened = openFolder(`${root}/src`, settings);
    const outputs = opened.jobs.map((job) => relative(root, job.output) + (job.certain ? "" : "?"));
    const found = opened.workspace
      .findings()
      .map((it) => `${relative(root, it.at.file)} ${it.code}`);
    return { ...opened, outputs, found };
  };
  return { root, view };
}

test.each(["src", "src/build/Desktop-Debug", "build-app-Desktop-Debug"])(
  "a build in %s is found",
  async (folder) => {
    const { view } = await configured({}, folder, ["CONFIG+=extra"]);
    expect(view().outputs).toEqual([`${folder}/moc_a.cpp`, `${folder}/moc_c.cpp`]);
    expect(view().project).toMatchObject({ configured: true, configuration: "Release" });
  },
);

test("the Makefile tells the Qt", async () => {
  const root = unpack(FILES);
  await runQmake(`${root}/src/build`, ["../app.pro"], "qmake");
  const { project, jobs } = openFolder(`${root}/src`);
  expect(project.targets[0].qt).toMatchObject({ version: { major: 5, minor: 15 } });
  expect(jobs[0].command()).toMatchObject({ program: "/usr/lib/qt5/bin/moc", exact: true });
});

test("a Makefile settles what was unknown, until the project file changes", async () => {
  const pro =
    "QT = core\nSOURCES = main.cpp\nHEADERS = $$system(echo a.h)\nsystem(false): HEADERS += c.h\n" +
    "MOC_DIR = $$system(echo gen)\n";
  const { root, view } = await configured({ "src/app.pro": pro });
  expect(view().outputs).toEqual(["src/build/gen/moc_a.cpp"]);
  edit(`${root}/src/app.pro`, (text) => text);
  expect(view().outputs).toEqual(["src/build/moc_c.cpp?"]);
});

test("a Makefile of another configuration, of another project or cut off is not used", async () => {
  const { root, view } = await configured({}, "src/build", ["CONFIG+=debug", "CONFIG+=extra"]);
  const unused = { outputs: ["src/build/moc_a.cpp"], project: { configured: false } };
  expect(view({ configuration: "Release" })).toMatchObject(unused);
  const makefile = `${root}/src/build/Makefile`;
  const whole = readFileSync(makefile, "utf8");
  writeFileSync(makefile, whole.replace("../app.pro", "../other.pro"));
  expect(view()).toMatchObject(unused);
  writeFileSync(makefile, whole);
  truncateSync(makefile, whole.length >> 1);
  expect(view()).toMatchObject(unused);
});

test("a Makefile cannot choose the programs that are run", async () => {
  const { root, view } = await configured();
  edit(`${root}/src/build/Makefile`, (text) =>
    text.replace(/\t\S+\/moc /, "\t./moc ").replace("\tg++ -pipe", "\t./script -pipe"),
  );
  const { program, predefines } = view().jobs[0].command();
  expect([program, predefines.program]).toEqual(["/usr/lib/qt6/libexec/moc", "g++"]);
});

describe("stale-makefile", () => {
  const addMacro = (text: string) => text.replace("{\n", "{\n    Q_OBJECT\n");

  test("fires for a macro that was added after qmake ran, and running qmake mends it", async () => {
    const { root, view } = await configured();
    expect(view().found).toEqual([]);
    edit(`${root}/src/b.h`, addMacro);
    const { found, workspace } = view();
    expect(found).toEqual(["src/b.h stale-makefile"]);
    expect(workspace.findings()[0]).toMatchObject({ severity: "warning", offer: "run-qmake" });
    const { reader, host } = workspace;
    const context = { reader, host, settings: {}, findQt: () => findQt(reader, host, {}).installs };
    const [build] = qmake.load(`${root}/src/app.pro`, context);
    expect((await runAgain(build)).failure).toBeUndefined();
    expect(view()).toMatchObject({ found: [], project: { configuration: "Debug" } });
  });

  test("is quiet where make will run qmake by itself", async () => {
    const { root, view } = await configured();
    edit(`${root}/src/b.h`, addMacro);
    edit(`${root}/src/app.pro`, (text) => text);
    expect(view().found).toEqual([]);
  });

  test("fires for a moc include that was added", async () => {
    const { root, view } = await configured();
    edit(`${root}/src/main.cpp`, (text) => `${text}#include "moc_a.cpp"\n`);
    expect(view().found).toEqual(["src/main.cpp stale-makefile"]);
  });

  test("fires for a moc include that was removed", async () => {
    const { root, view } = await configured({
      "src/main.cpp": `${FILES["src/main.cpp"]}#include "moc_a.cpp"\n`,
    });
    expect(view().found).toEqual([]);
    edit(`${root}/src/main.cpp`, () => FILES["src/main.cpp"]);
    expect(view().found).toEqual(["src/a.h stale-makefile"]);
  });
});
