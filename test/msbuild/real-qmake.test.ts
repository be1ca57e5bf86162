import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { relative } from "../../server/src/files/paths";
import { applyEdits } from "../../server/src/files/rewrite";
import { Workspace } from "../../server/src/workspace/workspace";
import { unpack } from "../support/fixture";
import { execute } from "../support/real-build";
import { metaClass } from "./projects";

const FILES = {
  "app.pro": `QT += widgets
CONFIG += console
CONFIG -= entrypoint windows
HEADERS = counter.h later.h
SOURCES = main.cpp
FORMS = dialog.ui
RESOURCES = res.qrc
`,
  // Without it, qmake would ask MSVC for these.
  ".qmake.stash": `QMAKE_CXX.QMAKE_MSC_VER = 1930
QMAKE_CXX.COMPILER_MACROS = QMAKE_MSC_VER
QMAKE_CXX.INCDIRS = /none
QMAKE_CXX.LIBDIRS = /none
`,
  "counter.h": metaClass("Counter"),
  "later.h": "class Later {};\n",
  "main.cpp": `#include "counter.h"\n#include "later.h"\n#include "ui_dialog.h"\n${metaClass("Local")}int main() { Counter c; Later l; }\n#include "main.moc"\n`,
  "dialog.ui": "<ui/>",
  "res.qrc": "<RCC><qresource><file>app.pro</file></qresource></RCC>",
};

test("a .vcxproj that qmake wrote is planned, runs, and is fixed in its own pattern", async () => {
  const root = unpack(FILES);
  const made = await execute("qmake6", ["-tp", "vc", "-spec", "win32-msvc"], root);
  expect(made.ok, made.log).toBe(true);
  const workspace = new Workspace();
  workspace.setRoots([{ path: `${root}/app.vcxproj` }]);
  const jobs = () => workspace.projects()[0].targets[0].plan.jobs;
  const messages = () => workspace.findings().map(({ message }) => message);
  expect(
    jobs().map(
      (job) => `${relative(root, job.input)} ${relative(root, job.output)} ${job.compilation.kind}`,
    ),
  ).toEqual([
    "counter.h debug/moc_counter.cpp alone",
    "main.cpp debug/main.moc none",
    "dialog.ui ui_dialog.h none",
    "res.qrc debug/qrc_res.cpp alone",
  ]);
  expect(messages()).toEqual([]);

  const { program, args, cwd } = jobs()[0].command();
  expect(await execute(program, args, cwd)).toMatchObject({ ok: true });
  expect(readFileSync(`${root}/debug/moc_counter.cpp`, "utf8")).toContain(
    "Counter::staticMetaObject",
  );

  workspace.setBuffer(`${root}/later.h`, metaClass("Later"));
  const [finding, ...more] = workspace.findings();
  expect([finding.code, more]).toEqual(["not-mocced", []]);
  const { edits } = finding.fixes()[0];
  const files = [...new Set(edits.map(({ file }) => file))];
  expect(files).toEqual([`${root}/app.vcxproj`, `${root}/app.vcxproj.filters`]);
  for (const file of files) {
    writeFileSync(
      file,
      applyEdits(
        workspace.reader.text(file),
        edits.filter((edit) => edit.file === file),
      ),
    );
  }
  workspace.changed(files);
  expect(messages()).toEqual([]);

  // What qmake writes for the new class is the measure.
  const lines = () => readFileSync(files[0], "utf8").replaceAll("\\", "/").split(/\r?\n/).sort();
  const ours = lines();
  writeFileSync(`${root}/later.h`, metaClass("Later"));
  await execute("qmake6", ["-tp", "vc", "-spec", "win32-msvc"], root);
  expect(ours).toEqual(lines());
});
