import { readFileSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { commandLine } from "../../server/src/run/arguments";
import { clean } from "../../server/src/run/clean";
import { runQmake } from "../../server/src/run/qmake";
import { run, runSummary } from "../../server/src/run/run";
import { metaClass } from "../support/command-line";
import { qt, unpack } from "../support/fixture";
import { configure, execute } from "../support/real-build";
import { FORM, onDisk, resources, save, states } from "./support";

const sources = {
  "my src/a.h": `#include "macros.h"\n${metaClass("A", "    MEMBERS\n#ifdef __GNUC__\n    Q_SIGNAL void byCompiler();\n#endif\n")}`,
  "my src/macros.h": "#define MEMBERS\n",
  "main.cpp": `#include "ui_f.h"\n${metaClass("Main")}#include "main.moc"\n`,
  "f.ui": FORM,
  "r.qrc": resources("f.ui"),
};
const listfile = (major) => `${qt(major, "Widgets")}set(CMAKE_AUTOMOC ON)
set(CMAKE_AUTOUIC ON)
set(CMAKE_AUTORCC ON)
add_executable(app main.cpp "my src/a.h" r.qrc)
`;
const PRO =
  'QT = widgets\nSOURCES = main.cpp\nHEADERS = "my src/a.h"\nFORMS = f.ui\nRESOURCES = r.qrc\n';

/** The build's generating steps, without the compiler. */
async function realSteps(root, tool = "ninja") {
  const targets =
    tool === "ninja"
      ? ["app_autogen", "app_autogen/EWIEGA46WW/qrc_r.cpp"]
      : ["mocables", "ui_f.h", "qrc_r.cpp"];
  const { ok, log } = await execute(tool, targets, `${root}/build`);
  expect(ok, log).toBe(true);
}
const texts = (work) => work.map(({ job }) => readFileSync(job.output, "utf8"));
const distinctStates = (root) => [...new Set(Object.values(states(root)))];

test.each([
  ["CMake and Qt 6", { "CMakeLists.txt": listfile(6) }, "ninja"],
  ["CMake and Qt 5", { "CMakeLists.txt": listfile(5) }, "ninja"],
  ["qmake", { "app.pro": PRO }, "make"],
])(
  "with %s, run writes the build's bytes, and the build recovers from clean",
  async (_, buildFile, tool) => {
    const root = unpack({ ...sources, ...buildFile });
    const unconfigured = onDisk(root).work;
    expect(runSummary(await run(unconfigured))).toBe("4 generated.");
    const early = texts(unconfigured);
    clean(unconfigured);

    await configure(root);
    expect(distinctStates(root)).toEqual(["not generated yet"]);
    await realSteps(root, tool);
    const { work } = onDisk(root);
    const real = texts(work);
    expect(early).toEqual(real);
    expect(distinctStates(root)).toEqual(["up to date"]);
    expect(runSummary(await run(work, { force: true }))).toBe("4 unchanged.");

    expect(clean(work).deleted).toHaveLength(4);
    await realSteps(root, tool);
    expect(texts(work)).toEqual(real);

    const header = work.find(({ job }) => job.input.endsWith("a.h"));
    rmSync(header.job.output);
    expect(states(root)["moc_a.cpp"]).toBe("deleted since it was generated");
    await execute("sh", ["-c", commandLine(header.job, "linux")], "/");
    expect(texts(work)).toEqual(real);
  },
);

test("after run, AUTOMOC still follows the files that moc reads, and its own arguments", async () => {
  const root = unpack({ ...sources, "CMakeLists.txt": listfile(6) });
  await configure(root);
  await realSteps(root);
  const output = () => texts(onDisk(root).work).join("");
  save(`${root}/my src/a.h`, `#include "macros.h"\n${metaClass("Renamed", "    MEMBERS\n")}`);
  expect(runSummary(await run(onDisk(root).work))).toBe("1 generated, 3 up to date.");
  await realSteps(root);
  save(`${root}/my src/macros.h`, "#define MEMBERS Q_SIGNAL void late();\n");
  await realSteps(root);
  expect(output()).toContain("Renamed::late()");

  await execute("cmake", ["-DCMAKE_AUTOGEN_PARALLEL=1", "build"], root);
  expect(distinctStates(root)).toEqual(["up to date"]);
  await execute("cmake", ["-DCMAKE_BUILD_TYPE=Release", "build"], root);
  expect(states(root)).toMatchObject({
    "moc_a.cpp": "made with other arguments",
    "ui_f.h": "up to date",
  });
  await realSteps(root);
  expect(distinctStates(root)).toEqual(["up to date"]);
});

test("make replaces what run made with other arguments than the build's", async () => {
  const root = unpack({
    ...sources,
    "app.pro": `${PRO}DEFINES += $$EXTRA\n`,
    "my src/a.h": metaClass("A", "#ifdef X\nQ_SIGNAL void extra();\n#endif\n"),
  });
  const { work } = onDisk(root, { defines: { EXTRA: "X" } });
  await run(work);
  expect(texts(work).join("")).toContain("extra()");
  expect(await runQmake(onDisk(root).workspace.projects()[0].build)).toMatchObject({
    failure: undefined,
  });
  await realSteps(root, "make");
  expect(texts(work).join("")).not.toContain("extra()");
});
