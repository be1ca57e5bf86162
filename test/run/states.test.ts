import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { linesOf } from "../../server/src/files/lines";
import { clean } from "../../server/src/run/clean";
import { preview } from "../../server/src/run/preview";
import { run, runSummary } from "../../server/src/run/run";
import { metaClass, snapshot } from "../support/command-line";
import { qt, unpack } from "../support/fixture";
import { FORM, onDisk, resources, save, states } from "./support";

const PRO = "QT = widgets\nHEADERS = a.h\nFORMS = f.ui\nRESOURCES = r.qrc\nDEFINES += $$EXTRA\n";
const files = {
  "app.pro": PRO,
  "a.h": `#include "macros.h"\n${metaClass("A", "    MEMBERS\n")}`,
  "macros.h": "#define MEMBERS\n",
  "f.ui": FORM,
  "r.qrc": resources("data.txt"),
  "data.txt": "one",
};
const generate = async (root, options?) => runSummary(await run(onDisk(root).work, options));
const all = (reason) => ({ "moc_a.cpp": reason, "ui_f.h": reason, "qrc_r.cpp": reason });

test("an output goes through each state, with its reason", async () => {
  const root = unpack(files);
  const moc = `${root}/build/moc_a.cpp`;
  expect(states(root)).toEqual(all("not generated yet"));
  expect(await generate(root)).toBe("3 generated.");
  expect(states(root)).toEqual(all("up to date"));
  expect(states(root, { defines: { EXTRA: "X" } })["moc_a.cpp"]).toBe("made with other arguments");
  writeFileSync(moc, readFileSync(moc, "utf8").replace(/\(Qt [\d.]+\)/, "(Qt 6.0.1)"));
  expect(states(root)["moc_a.cpp"]).toMatch(/^made by Qt 6\.0\.1, and the target uses Qt 6/);
  rmSync(moc);
  expect(states(root)["moc_a.cpp"]).toBe("deleted since it was generated");
  expect(await generate(root)).toBe("1 generated, 2 up to date.");

  save(`${root}/macros.h`, "#define MEMBERS Q_CLASSINFO(1)\n");
  save(`${root}/data.txt`, "two");
  save(`${root}/f.ui`, FORM);
  expect(states(root)).toEqual({
    "moc_a.cpp": "older than macros.h",
    "ui_f.h": "older than f.ui",
    "qrc_r.cpp": "older than data.txt",
  });
  const before = statSync(`${root}/build/ui_f.h`);
  expect(await generate(root)).toBe("1 generated, 1 unchanged, 1 failed.");
  expect(statSync(`${root}/build/ui_f.h`)).toMatchObject({
    ino: before.ino,
    mtimeMs: before.mtimeMs,
  });
  expect(states(root)).toEqual({
    ...all("up to date"),
    "moc_a.cpp": expect.stringMatching(/^failed: Parse error/),
  });

  save(`${root}/a.h`, `#ifdef OFF\n${metaClass("A")}#endif\n`);
  expect(await generate(root)).toBe("1 generated, 2 up to date.");
  expect(states(root)["moc_a.cpp"]).toBe("empty, because moc found no class");
  expect(await generate(root)).toBe("3 up to date.");

  rmSync(`${root}/data.txt`);
  expect(states(root)["qrc_r.cpp"]).toBe("made from data.txt, which is gone");
});

test("an input that the build has yet to make is skipped", async () => {
  const root = unpack({
    "CMakeLists.txt": `${qt()}configure_file(a.h.in a.h)\nqt_wrap_cpp(S \${CMAKE_BINARY_DIR}/a.h)\nadd_library(app \${S})\n`,
    "a.h.in": metaClass("A"),
  });
  expect((await run(onDisk(root).work)).results).toMatchObject([
    { outcome: "skipped", reason: "the build has not made a.h yet" },
  ]);
});

test("a change to a plugin's metadata makes its output old", async () => {
  const root = unpack({
    "app.pro": "HEADERS = a.h\n",
    "a.h": metaClass("A", '    Q_PLUGIN_METADATA(IID "x" FILE "a.json")\n'),
    "a.json": "{}",
  });
  await generate(root);
  save(`${root}/a.json`, '{ "a": 1 }');
  expect(states(root)).toEqual({ "moc_a.cpp": "older than a.json" });
});

test.each([5, 6])(
  "the messages of Qt %i's tools are findings until the file changes",
  async (major) => {
    const root = unpack({
      "CMakeLists.txt": `${qt(major, "Widgets")}qt${major}_wrap_cpp(S a.h b.h)\nqt${major}_wrap_ui(S f.ui)\nqt${major}_add_resources(S r.qrc)\nadd_library(app \${S})\n`,
      "a.h": metaClass("A", "    Q_CLASSINFO(1)\n"),
      "b.h": metaClass("B", "    Q_PROPERTY(int size)\n"),
      "f.ui": '<ui version="4.0">\n\n<nonsense/></ui>\n',
      "r.qrc": "<RCC>\n<wrong/>\n</RCC>\n",
    });
    const { workspace, work } = onDisk(root);
    const found = () =>
      workspace
        .findings()
        .filter(({ code }) => code === "moc-failed")
        .map(({ at, severity }) => {
          const { line } = workspace.reader.derive(at.file, linesOf).positionAt(at.start);
          return `${at.file.slice(root.length + 1)}:${line + 1} ${severity}`;
        });
    expect(found()).toEqual([]);
    workspace.changed((await run(work)).changed);
    const others = [expect.stringMatching(/^b\.h:[45] warning/), "f.ui:3 error", "r.qrc:2 error"];
    expect(found()).toEqual(["a.h:4 error", ...others]);
    workspace.setBuffer(`${root}/a.h`, metaClass("A"));
    expect(found()).toEqual(others);
  },
);

test("cancelling stops the run, and what was made stays", async () => {
  const root = unpack(files);
  const controller = new AbortController();
  const options = { jobs: 1, signal: controller.signal, onProgress: () => controller.abort() };
  expect(await generate(root, options)).toBe("1 generated, 2 cancelled.");
  expect(await generate(root)).toBe("2 generated, 1 up to date.");
});

test("a damaged record of runs is forgotten", async () => {
  const root = unpack({ ...files, "build/.moclens-runs.json": '{ "a": [1, ' });
  expect(await generate(root)).toBe("3 generated.");
  expect(await generate(root)).toBe("3 up to date.");
});

test("hand-written files with an output's name survive run and clean", async () => {
  const mention =
    'const char *s = R"(\n** Created by: The Qt Meta Object Compiler version 68 (Qt 6.4.2)\n)";\n';
  const sources = { ...files, "moc_a.cpp": mention, "ui_f.h": "// the theme\n" };
  const root = unpack(sources);
  const { work } = onDisk(root, { buildDir: root });
  expect(runSummary(await run(work))).toBe("1 generated, 2 failed.");
  const { deleted, kept } = clean(work);
  expect(deleted).toEqual([`${root}/qrc_r.cpp`]);
  expect(kept.map(({ reason }) => reason).sort()).toEqual([
    "it was not written by moc",
    "it was not written by uic",
  ]);
  expect(snapshot(root)).toEqual(sources);
});

test("a preview shows unsaved text, also of an included header, and writes nothing", async () => {
  const root = unpack(files);
  const { workspace, work } = onDisk(root);
  const moc = work.find(({ job }) => job.tool === "moc");
  const saved = await preview(moc);
  workspace.setBuffer(`${root}/macros.h`, "#define MEMBERS Q_SIGNAL void typed();\n");
  expect((await preview(moc)).text).toContain("void A::typed()");
  workspace.setBuffer(`${root}/a.h`, metaClass("A", "Q_CLASSINFO(1)\n"));
  expect(await preview(moc)).toMatchObject({
    text: "",
    messages: [{ file: `${root}/a.h`, line: 4 }],
  });
  expect(snapshot(root)).toEqual(files);
  const rcc = await preview(work.find(({ job }) => job.tool === "rcc"));
  expect(rcc.text).toContain("qt_resource_data");
  await run([moc]);
  expect(saved).toMatchObject({ name: "moc_a.cpp", text: snapshot(root)["build/moc_a.cpp"] });
});
