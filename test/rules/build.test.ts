import { describe, expect, test } from "vitest";
import { form, header, qrc, uses } from "../generate/projects";
import { automoc, qt, unpack } from "../support/fixture";
import { build, execute } from "../support/real-build";
import { open } from "../support/workspace";

const counter = { "counter.h": header("Counter"), "main.cpp": uses("counter.h") };

function fixAll(project: ReturnType<typeof open>) {
  const codes: string[] = [];
  for (let round = 0; round < 20; round++) {
    const finding = project.workspace.findings().find((each) => each.fixes?.().length);
    if (!finding) break;
    codes.push(finding.code);
    project.apply(finding.fixes()[0]);
  }
  return codes;
}

describe("wrap-cpp-misuse", () => {
  const wrap = (options: string) =>
    `${qt()}qt_wrap_cpp(MOCS counter.h ${options})\nadd_executable(app main.cpp \${MOCS})\n`;

  test.each([
    ['OPTIONS "$<1:-DA>"', "error", 'OPTIONS "$<1:-DA>" TARGET app'],
    ["OPTIONS -DA=$<CONFIG>", "warning", "OPTIONS -DA=$<CONFIG> TARGET app"],
    [
      'TARGET app OPTIONS "$<1:-DA=f(QMap<int, int> m)>"',
      "error",
      'TARGET app OPTIONS "$<1:-DA=f(QMap<int$<COMMA> int$<ANGLE-R> m)>"',
    ],
    [
      'TARGET app OPTIONS "$<1:-DA=QList<int>>"',
      "warning",
      'TARGET app OPTIONS "$<1:-DA=QList<int$<ANGLE-R>>"',
    ],
  ])("%s", (options, severity, mended) => {
    const project = open({ "CMakeLists.txt": wrap(options), ...counter });
    expect(project.summary()).toEqual([`CMakeLists.txt:6 wrap-cpp-misuse ${severity}`]);
    fixAll(project);
    expect(project.files()["CMakeLists.txt"]).toBe(wrap(mended));
    expect(project.summary()).toEqual([]);
  });

  test.each([
    ['"$<IF:1,-DA=f(a,b),-DB>"', ["CMakeLists.txt:6 wrap-cpp-misuse error"]],
    ['"$<1:-DA=f(a,b)>"', []],
    ['"-DA=QList<$<IF:1,int,long>>"', []],
  ])("the option %s", (option, expected) => {
    expect(
      open({ "CMakeLists.txt": wrap(`TARGET app OPTIONS ${option}`), ...counter }).summary(),
    ).toEqual(expected);
  });

  test("a variable may have a target's name", () => {
    const listfile = `${qt()}qt_wrap_cpp(app counter.h)\nadd_executable(app main.cpp \${app})\n`;
    expect(open({ "CMakeLists.txt": listfile, ...counter }).summary()).toEqual([]);
  });

  test("from Qt 6.8 a source needs TARGET", () => {
    const project = open({
      "CMakeLists.txt": `${qt().replace("REQUIRED", "6.8 REQUIRED")}add_executable(app main.cpp)\nqt_wrap_cpp(MOCS main.cpp)\n`,
      "main.cpp": `${header("Worker")}int main() { Worker worker; }\n#include "main.moc"\n`,
    });
    const errors = () => project.summary().filter((line) => line.endsWith("error"));
    expect(errors()).toEqual(["CMakeLists.txt:7 wrap-cpp-misuse error"]);
    fixAll(project);
    expect(errors()).toEqual([]);
  });
});

describe("needless-automoc", () => {
  const found = (main: string) =>
    open({
      "CMakeLists.txt": `${automoc}add_executable(app main.cpp)\n`,
      ...counter,
      "main.cpp": main,
    })
      .summary()
      .filter((line) => line.includes("needless-automoc"));

  test("it stands at the target", () => {
    expect(found("int main() {}\n")).toEqual(["CMakeLists.txt:7 needless-automoc info"]);
  });

  test("it is quiet while a class still waits for moc", () => {
    expect(found(uses("counter.h"))).toEqual([]);
    expect(
      found("#include <QObject>\nclass A : public QObject {\nsignals:\n void done();\n};\n"),
    ).toEqual([]);
  });
});

describe("generated-name-clash", () => {
  const banner =
    "/*\n** Meta object code from reading C++ file 'counter.h'\n** Created by: The Qt Meta Object Compiler version 68 (Qt 6.4.2)\n*/\n";

  test("a hand-written file stands where an in-source build writes", () => {
    const files = {
      "CMakeLists.txt": `${qt()}qt_wrap_cpp(MOCS counter.h)\nadd_executable(app main.cpp \${MOCS})\n`,
      ...counter,
    };
    const summary = (text: string) =>
      open({ ...files, "moc_counter.cpp": text }, { settings: { buildDir: "/project" } }).summary();
    expect(summary("int mine;\n")).toEqual(["moc_counter.cpp:1 generated-name-clash warning"]);
    expect(summary(banner)).toEqual([]);
  });

  test("an old output is found before the new one", () => {
    const { summary } = open({
      "CMakeLists.txt": `${qt(6, "Core Widgets")}set(CMAKE_AUTOUIC ON)\nadd_executable(app main.cpp)\n`,
      "main.cpp": '#include "ui_dialog.h"\n',
      "dialog.ui": form("Dialog"),
      "ui_dialog.h": "/*\n** Created by: Qt User Interface Compiler version 5.15.8\n*/\n",
    });
    expect(summary()).toEqual(["main.cpp:1 generated-name-clash warning"]);
  });

  test("an old output that a glob takes is compiled twice", () => {
    const listfile = `${automoc}file(GLOB FILES *.cpp *.h)\nadd_executable(app \${FILES})\n`;
    const { summary } = open({ "CMakeLists.txt": listfile, ...counter, "moc_counter.cpp": banner });
    expect(summary()).toEqual(["moc_counter.cpp:1 generated-name-clash error"]);
  });
});

test("a project with a fault for each of these rules builds and runs after the fixes", async () => {
  const metadata = '    Q_PLUGIN_METADATA(IID "org.example.Counter" FILE "countr.json")\n';
  const project = open({
    "CMakeLists.txt": `${qt(5, "Core Widgets")}
add_library(plain STATIC plain.cpp)
set_target_properties(plain PROPERTIES AUTOMOC ON)
add_executable(app main.cpp data.qrc)
qt5_wrap_cpp(app counter.h main.cpp)\n`,
    "plain.cpp": "int plain;\n",
    "counter.h": header("Counter", metadata),
    "counter.json": "{}\n",
    "data.qrc": qrc("note.txt").replace("<file>note", '<file alias="note">notes'),
    "note.txt": "Hello\n",
    "forms/dialog.ui": form("Dialog"),
    "main.cpp": `#include "counter.h"
#include "ui_dialog.h"
#include <QFile>
class Worker : public QObject
{
    Q_OBJECT
};
int main() { Counter counter; Worker worker; return !QFile::exists(":/note"); }
#include "main.moc"\n`,
  });
  expect(fixAll(project).sort()).toEqual([
    "depend-file-missing",
    "depend-untracked",
    "form-not-generated",
    "needless-automoc",
    "resource-file-missing",
    "resource-not-compiled",
    "wrap-cpp-misuse",
  ]);
  expect(project.summary()).toEqual([]);
  const root = unpack(project.files());
  const { ok, log } = await build(root);
  expect(ok, log).toBe(true);
  expect((await execute(`${root}/build/app`, [], root)).ok).toBe(true);
});
