import { mkdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { unpack } from "../support/fixture";
import { expectFixedBuild, open, openOnDisk, summaryOf } from "../support/workspace";
import { FORM, metaClass } from "./support";

const main = (head = '#include "a.h"', body = "A a;", tail = "") =>
  `${head}\nint main() { ${body} }\n${tail}`;
const LISTED = "HEADERS += a.h";
const MOC = '#include "moc_a.cpp"\n';
const WORKER = metaClass("W").replace("#pragma once\n", "");

function project(lines: string, files: Record<string, string> = {}) {
  const pro = `QT = core\nSOURCES += main.cpp\n${lines}\n`;
  return open({ "app.pro": pro, "a.h": metaClass("A"), "main.cpp": main(), ...files });
}

/** Each outcome is that of a real build with qmake 6.4. */
describe("a project that builds gets no finding", () => {
  test.each([
    ["an unknown list", "HEADERS += $$system(ls *.h)", {}],
    [
      "a define that moc learns from moc_predefs.h",
      `${LISTED}\nQMAKE_CXXFLAGS += -DON`,
      { "a.h": `#ifdef ON\n${metaClass("A")}#endif\n` },
    ],
    ["a macro in a comment", LISTED, { "main.cpp": `/*\n Q_OBJECT\n*/\n${main()}` }],
    ["a class under #if 0", LISTED, { "main.cpp": `#if 0\n${WORKER}#endif\n${main()}` }],
    [
      "an include that names MOC_DIR",
      `${LISTED}\nMOC_DIR = moc`,
      { "main.cpp": `${main()}#include "moc/moc_a.cpp"\n` },
    ],
    [
      "a hand-written moc_ file",
      `${LISTED}\nSOURCES += moc_helper.cpp`,
      { "moc_helper.cpp": "int helper;\n" },
    ],
    ["a header for one Qt", "equals(QT_MAJOR_VERSION, 5): HEADERS += a.h", {}],
    ["a collection with no files", `${LISTED}\nnone.files =\nRESOURCES += none`, {}],
    [
      "an extra compiler that calls moc",
      "X = a.h\nm.input = X\nm.output = meta_${QMAKE_FILE_BASE}.cpp\nm.variable_out = SOURCES\n" +
        "m.commands = $$[QT_HOST_LIBEXECS]/moc ${QMAKE_FILE_IN} -o ${QMAKE_FILE_OUT}\nQMAKE_EXTRA_COMPILERS += m",
      {},
    ],
    ["another class of the same name", "HEADERS += own/a.h", { "own/a.h": metaClass("A") }],
    [
      "a listed source that another includes",
      "SOURCES += w.cpp",
      { "w.cpp": `${WORKER}#include "w.moc"\n`, "main.cpp": main('#include "w.cpp"', "W w;") },
    ],
  ])("%s", (_, lines, files) => {
    expect(project(lines, files).summary()).toEqual([]);
  });
});

describe("a project that fails gets one error, which its fix removes", () => {
  const wrapped = {
    "a.h": `#include "m.h"\n${metaClass("A", "MY_OBJECT")}`,
    "m.h": "#define MY_OBJECT Q_OBJECT\n",
  };
  const form = { "f.ui": FORM, "main.cpp": main('#include "ui_f.h"', "") };

  test.each([
    ["a header in a scope that is off", `win32: ${LISTED}`, {}, "a.h:5 not-mocced"],
    ["a list that is overwritten", `${LISTED}\nHEADERS =`, {}, "a.h:5 not-mocced"],
    ["a header that is taken out", `${LISTED}\nHEADERS -= a.h`, {}, "a.h:5 not-mocced"],
    ["a define of unknown value", "DEFINES += V=$$system(git describe)", {}, "a.h:5 not-mocced"],
    ["a wrapper macro", LISTED, wrapped, "a.h:6 not-mocced"],
    [
      "a digit separator",
      LISTED,
      { "a.h": `constexpr int n = 1'000;\n${metaClass("A")}` },
      "a.h:6 not-mocced",
    ],
    [
      "a comment that says to ignore",
      LISTED,
      { "a.h": `/* qmake ignore Q_OBJECT */\n${metaClass("A")}` },
      "a.h:6 not-mocced",
    ],
    ["a header in SOURCES", "SOURCES += a.h", {}, "a.h:5 not-mocced"],
    [
      "a needless include",
      LISTED,
      { "main.cpp": `${main()}#include "main.moc"\n` },
      "main.cpp:3 needless-moc-include",
    ],
    [
      "an include under #if 0",
      LISTED,
      { "main.cpp": `${main()}#if 0\n${MOC}#endif\n` },
      "main.cpp:4 misplaced-moc-include",
    ],
    [
      "an include with a folder",
      LISTED,
      { "main.cpp": `${main()}#include "inc/moc_a.cpp"\n` },
      "main.cpp:3 wrong-moc-include",
    ],
    ["an output in SOURCES", `${LISTED}\nSOURCES += moc_a.cpp`, {}, "app.pro:4 mocced-twice"],
    [
      "a source in HEADERS too",
      "HEADERS += main.cpp",
      { "main.cpp": main(WORKER, "W w;", '#include "main.moc"\n') },
      "app.pro:3 mocced-twice",
    ],
    [
      "a source without its include",
      "",
      { "main.cpp": main(WORKER, "W w;") },
      "main.cpp:4 missing-moc-include",
    ],
    ["a form that is not listed", "QT += widgets", form, "main.cpp:1 form-not-generated"],
    ["a form without widgets", "FORMS += f.ui", form, "main.cpp:1 form-not-generated"],
    [
      "a define that moc lacks",
      `${LISTED}\nQMAKE_CXXFLAGS += -DON\nCONFIG += no_moc_predefs`,
      { "a.h": `#ifdef ON\n${metaClass("A")}#endif\n` },
      "a.h:6 hidden-from-moc",
    ],
  ])("%s", (_, lines, files, finding) => {
    const { summary, workspace, apply } = project(lines, files);
    expect(summary()).toEqual([`${finding} error`]);
    apply(workspace.findings()[0].fixes()[0]);
    expect(summary()).toEqual([]);
  });
});

test.each([
  [
    "an include that no source reaches",
    `${LISTED} all.h`,
    { "all.h": MOC },
    "a.h:5 output-not-compiled error",
  ],
  [
    "a plain resource that is missing",
    `${LISTED}\nRESOURCES += gone.txt`,
    {},
    "app.pro:4 build-file-error error",
  ],
  [
    "a source in a folder that is missing",
    `${LISTED}\nSOURCES += sub/x.cpp`,
    {},
    "app.pro:4 build-file-error warning",
  ],
  ["a header that is missing", `${LISTED} gone.h`, {}, "app.pro:3 build-file-error info"],
  [
    "two forms of one name",
    "QT += widgets\nFORMS += a/f.ui b/f.ui",
    {
      "a/f.ui": FORM,
      "b/f.ui": FORM.replaceAll(">F<", ">G<"),
      "main.cpp": main('#include "ui_f.h"', "Ui::F f;"),
    },
    "app.pro:4 moc-output-collision error",
  ],
  [
    "two resource files of one name",
    `${LISTED}\nRESOURCES += a/r.qrc b/r.qrc`,
    { "a/r.qrc": "<RCC/>", "b/r.qrc": "<RCC/>" },
    "app.pro:4 moc-output-collision warning",
  ],
])("%s", (_, lines, files, finding) => {
  expect(project(lines, files).summary()).toEqual([finding]);
});

test("plugin metadata is a note, until moc's step depends on it", () => {
  const header = metaClass("A", 'Q_OBJECT Q_PLUGIN_METADATA(IID "x" FILE "a.json")');
  const { summary, workspace, apply, files } = project(LISTED, { "a.h": header, "a.json": "{}" });
  expect(summary()).toEqual(["a.h:5 depend-untracked info"]);
  apply(workspace.findings()[0].fixes()[0]);
  expect(files()["app.pro"]).toContain("moc_header.depends += $$PWD/a.json\n");
  expect(summary()).toEqual([]);
});

test("an unsaved edit of a .pri counts", () => {
  const { workspace, summary } = project("include(a.pri)", { "a.pri": "\n" });
  expect(summary()).toEqual(["a.h:5 not-mocced error"]);
  workspace.setBuffer("/project/a.pri", LISTED);
  expect(summary()).toEqual([]);
});

test("a library's header is added to the library, and the whole then builds", async () => {
  const { fixed } = await expectFixedBuild(`
    -- all.pro --
    TEMPLATE = subdirs
    CONFIG += ordered
    SUBDIRS = core app
    -- core/core.pro --
    TEMPLATE = lib
    QT = core
    CONFIG += staticlib
    include(core.pri)
    -- core/core.pri --
    SOURCES += $$PWD/counter.cpp
    -- core/counter.h --
    #include <QObject>
    class Counter : public QObject {
        Q_OBJECT
    //  ^^^^^^^^ not-mocced error
    public:
        Counter();
    };
    -- core/counter.cpp --
    #include "counter.h"
    Counter::Counter() {}
    -- app/app.pro --
    QT = core
    INCLUDEPATH += ../core
    LIBS += -L../core -lcore
    SOURCES += main.cpp
    -- app/main.cpp --
    #include "counter.h"
    int main() { Counter counter; }
  `);
  expect(fixed["core/core.pri"]).toBe("SOURCES += $$PWD/counter.cpp\nHEADERS += $$PWD/counter.h\n");
});

test.each([
  [undefined, []],
  ["/project/out", ["app/main.cpp:1 form-not-generated error"]],
])(
  "a library's form, found only by a build in the sources, with build folder %s",
  (buildDir, expected) => {
    const files = {
      "all.pro": "TEMPLATE = subdirs\nSUBDIRS = lib app",
      "lib/lib.pro": "TEMPLATE = lib\nQT += widgets\nFORMS += f.ui",
      "lib/f.ui": FORM,
      "app/app.pro": "QT += widgets\nSOURCES += main.cpp\nINCLUDEPATH += $$PWD/../lib",
      "app/main.cpp": '#include "ui_f.h"\nint main() {}',
    };
    expect(open(files, { settings: { buildDir } }).summary()).toEqual(expected);
  },
);

test("an include in another letter case than its form is said to be so", () => {
  const files = { "Form.ui": FORM, "main.cpp": '#include "ui_form.h"\nint main() {}' };
  expect(project("QT += widgets\nFORMS += Form.ui", files).workspace.findings()).toMatchObject([
    { message: expect.stringContaining("is spelled `Form.ui`") },
  ]);
});

test("sources and resources in a submodule that is not fetched are not reported missing", () => {
  const root = unpack({
    "app.pro": "QT = core\nSOURCES += third/src/a.cpp\nRESOURCES += r.qrc",
    "r.qrc":
      "<RCC><qresource>\n<file>third/db.txt</file>\n<file>gone.txt</file>\n</qresource></RCC>",
  });
  mkdirSync(`${root}/third`);
  expect(summaryOf(openOnDisk(root), root)).toEqual(["r.qrc:3:7 resource-file-missing"]);
});

test("a form header of another project is not reported", () => {
  const files = {
    "plugin/plugin.pro": "QT += widgets\nSOURCES += main.cpp\nFORMS += own.ui",
    "plugin/own.ui": FORM,
    "plugin/main.cpp": '#include "../gui/window.h"',
    "gui/window.h": '#include "ui_window.h"',
    "gui/window.ui": FORM,
  };
  expect(open(files, { entry: "plugin/plugin.pro" }).summary()).toEqual([]);
});
