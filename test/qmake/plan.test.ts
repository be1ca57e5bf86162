import { readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { relative, resolve } from "../../server/src/files/paths";
import { unpack } from "../support/fixture";
import { execute } from "../support/real-build";
import { FORM, load, metaClass, openFolder, runQmake } from "./support";

const MACRO = " Q_OBJECT\n";
const QRC = "<RCC><qresource><file>data.txt</file></qresource></RCC>\n";

/** What the Makefile generates, and which of moc's and rcc's outputs it compiles. */
function realPlan(directory: string, name: string) {
  const text = readFileSync(join(directory, name), "utf8").replace(/\\\n/g, " ");
  const words = (pattern: RegExp) =>
    [...text.matchAll(pattern)]
      .flatMap((match) => match[1].match(/(?:\\ |\S)+/g) ?? [])
      .map((word) => resolve(directory, word.replaceAll("\\ ", " ")));
  const outputs = words(
    /^compiler_(?:moc_header|moc_source|uic|rcc|dbus_\w+_moc)_make_all:(.*)$/gm,
  );
  const sources = words(/^SOURCES *=(.*)$/gm);
  return [...new Set(outputs)].map((path) => `${path} ${sources.includes(path)}`).sort();
}

async function expectRealPlan(
  files: Record<string, string>,
  makefile = "Makefile",
  qmake = "qmake6",
) {
  const root = unpack(files);
  const buildDir = `${root}/build`;
  const qtPaths = [qmake === "qmake6" ? "/usr/bin/qmake6" : "/usr/lib/qt5/bin/qmake"];
  const ours = () =>
    openFolder(root, { buildDir, qtPaths })
      .jobs.map((job) => `${job.output} ${job.compilation.kind === "alone"}`)
      .sort();
  const fromSources = ours();
  await runQmake(buildDir, ["CONFIG+=debug", "../app.pro"], qmake);
  const real = realPlan(buildDir, makefile);
  expect(real).not.toEqual([]);
  expect(fromSources).toEqual(real);
  expect(ours()).toEqual(real);
}

describe("the plan equals the real Makefile's", () => {
  const headers = {
    "plain.h": "class A {};\n",
    "midline.h": "class A : public QObject { Q_OBJECT };\n",
    "first.h": "Q_OBJECT\n",
    "last.h": " Q_OBJECT",
    "define.h": "#define WRAPPER Q_OBJECT\n",
    "dead.h": "#if 0\nQ_OBJECT\n#endif\n",
    "string.h": ' "a Q_OBJECT b"\n',
    "escaped.h": ' "a\\"" Q_OBJECT\n',
    "raw.h": ' R"(" Q_OBJECT )"\n',
    "comment.h": "// Q_OBJECT\n/* Q_OBJECT */\n// \\\n Q_OBJECT\n",
    "aftercomment.h": "/**/Q_OBJECT\n",
    "longer.h": " Q_OBJECT_FAKE MY_Q_OBJECT Q_ENUM_NS(x)\n",
    "gadget.h": " Q_GADGET\n",
    "gadgetexport.h": " Q_GADGET_EXPORT(X)\n",
    "namespace.h": " Q_NAMESPACE\n",
    "namespaceexport.h": " Q_NAMESPACE_EXPORT(X)\n",
    "ignored.h": "/* qmake ignore Q_OBJECT */ Q_OBJECT\n",
    "notignored.h": "// qmake ignore Q_OBJECT\n Q_OBJECT\n",
    "separator.h": "int a = 1'000;\n Q_OBJECT\n",
    "separators.h": "int a = 1'000'000;\n Q_OBJECT\n",
    "two.dots.hpp": MACRO,
    "with space.h": MACRO,
  };

  test.each(["qmake6", "qmake"])("in what %s takes for a meta macro", (qmake) => {
    const listed = Object.keys(headers).map((name) => `"${name}"`);
    return expectRealPlan(
      { ...headers, "app.pro": `HEADERS = ${listed.join(" ")}\n` },
      "Makefile",
      qmake,
    );
  });

  test("in which includes keep an output from being compiled", () =>
    expectRealPlan({
      ...Object.fromEntries([..."abcdefghi"].map((name) => [`inc/${name}.h`, MACRO])),
      "app.pro":
        "MOC_DIR = gen\nINCLUDEPATH += inc\nHEADERS = $$files(inc/*.h)\nSOURCES = main.cpp\n",
      "main.cpp":
        '#include "moc_a.cpp"\n// #include "moc_b.cpp"\n#if 0\n#include <moc_c.cpp>\n#endif\n' +
        `#include "elsewhere/moc_d.cpp"\n#include "reached.h"\n${MACRO}#include "main.moc"\n`,
      "inc/listed.h": '#include "moc_e.cpp"\n',
      "reached.h": '#include "moc_f.cpp"\n',
      "unreached.h": '#include "moc_g.cpp"\n',
    }));

  const project = {
    "a.h": MACRO,
    "sub/b.h": MACRO,
    "m.cpp": `${MACRO}#include "m.moc"\n`,
    "f.ui": FORM,
    "r.qrc": QRC,
    "data.txt": "",
  };
  const lists =
    "QT += widgets\nHEADERS = a.h sub/b.h\nSOURCES = m.cpp\nFORMS = f.ui\nRESOURCES = r.qrc\n";

  test.each([
    ["MOC_DIR = m\nUI_DIR = $$OUT_PWD/u\nRCC_DIR = ../r", "Makefile"],
    ["CONFIG += debug_and_release", "Makefile.Debug"],
    ["CONFIG += debug_and_release release", "Makefile.Release"],
    [
      "CONFIG += debug_and_release\nMOC_DIR = tmp/release/moc\nRCC_DIR = fixed\nUI_DIR = release",
      "Makefile.Debug",
    ],
    ["CONFIG += debug_and_release\nbuild_pass: MOC_DIR = $$BUILD_NAME", "Makefile.Debug"],
    ["CONFIG(debug, debug|release): MOC_DIR = d\nelse: MOC_DIR = r", "Makefile"],
    [
      "QMAKE_H_MOD_MOC = meta_\nQMAKE_EXT_CPP = .cc .cpp\nQMAKE_EXT_H = .hpp .h\nQMAKE_MOD_UIC = form_",
      "Makefile",
    ],
    ["QT = core", "Makefile"],
    ["QT = printsupport", "Makefile"],
    [
      "qtConfig(opengles.): MOC_DIR = es\nqtHaveModule(sql):qtConfig(thread): RCC_DIR = r",
      "Makefile",
    ],
    ["HEADERS = m.cpp\nSOURCES =", "Makefile"],
    ["HEADERS += a.h ./a.h $$PWD/a.h", "Makefile"],
    ["HEADERS = *.h $$PWD/sub/*.h", "Makefile"],
    ["VPATH += sub\nHEADERS = b.h", "Makefile"],
    ["HEADERS += gone.h\nFORMS += gone.ui", "Makefile"],
    ["texts.files = data.txt\nRESOURCES += texts a.h", "Makefile"],
    ["CONFIG += lrelease embed_translations\nTRANSLATIONS = data.txt", "Makefile"],
    ["TEMPLATE = lib\nCONFIG += plugin static", "Makefile"],
    ["QT += dbus\nDBUS_ADAPTORS += org.example.Car.xml", "Makefile"],
  ])("with %j", (lines, makefile) =>
    expectRealPlan(
      { ...project, "org.example.Car.xml": "<node/>", "app.pro": `${lists}${lines}\n` },
      makefile,
    ),
  );

  test("with .qmake.conf and a feature of the project's own", () =>
    expectRealPlan({
      ...project,
      ".qmake.conf": "TOP = $$PWD\nMOC_DIR = $$shadowed($$PWD)/all\n",
      "features/extra.prf": "HEADERS += $$TOP/sub/b.h\n",
      "app.pro": "CONFIG += extra\nHEADERS = a.h\n",
    }));
});

test.each([false, true])(
  "commands write the real build's bytes (from a Makefile: %s)",
  async (configured) => {
    const root = unpack({
      "app.pro":
        'QT += widgets\nDEFINES += ON NAME=\\\\\\"x\\\\\\"\nINCLUDEPATH += inc\nMOC_DIR = gen/moc\n' +
        "QMAKE_MOC_OPTIONS += -Mkey=value\nQMAKE_UIC_FLAGS += -tr i18n\nQMAKE_RESOURCE_FLAGS += -no-compress\n" +
        'HEADERS = "my src/a.h"\nSOURCES = m.cpp\nFORMS = f.ui\nRESOURCES = r.qrc\n',
      "inc/config.h": "#define FROM_HEADER\n",
      "my src/a.h":
        '#include "config.h"\n#if defined ON && defined FROM_HEADER && defined __linux__ && defined QT_GUI_LIB\n' +
        `${metaClass("A", 'Q_OBJECT Q_CLASSINFO("name", NAME)')}#endif\n`,
      "m.cpp": `${metaClass("M")}#include "m.moc"\n`,
      "f.ui": FORM,
      "r.qrc": QRC,
      "data.txt": "text",
    });
    const buildDir = `${root}/build`;
    const predicted = openFolder(root, { buildDir }).jobs;
    await runQmake(buildDir, ["CONFIG+=debug", "../app.pro"]);
    const jobs = configured ? openFolder(root).jobs : predicted;
    const made = await execute(
      "make",
      jobs.map((job) => relative(buildDir, job.output)),
      buildDir,
    );
    expect(made.ok, made.log).toBe(true);
    expect(jobs.map((job) => basename(job.output))).toEqual([
      "moc_a.cpp",
      "m.moc",
      "ui_f.h",
      "qrc_r.cpp",
    ]);
    rmSync(`${buildDir}/gen/moc/moc_predefs.h`);
    for (const job of jobs) {
      const real = readFileSync(job.output, "utf8");
      rmSync(job.output);
      const { program, args, cwd, exact, predefines } = job.command();
      if (job === jobs[0]) await execute(predefines.program, predefines.args, cwd);
      const { log } = await execute(program, args, cwd);
      expect([log, exact, readFileSync(job.output, "utf8")]).toEqual(["", configured, real]);
    }
  },
);

describe("SUBDIRS", () => {
  const tree = (libs: string) => ({
    "all.pro": "TEMPLATE = subdirs\nSUBDIRS = core gui tool.pro named\nnamed.file = x/main.pro\n",
    "core/core.pro": "TEMPLATE = lib\nCONFIG += staticlib\nTARGET = base\nHEADERS = a.h\n",
    "core/a.h": MACRO,
    "gui/gui.pro": "TEMPLATE = lib\nLIBS += -L../core -lbase\n",
    "tool.pro": `LIBS += ${libs}\n`,
    "x/main.pro": "TEMPLATE = lib\nCONFIG += plugin\nTARGET = tool\n",
  });

  test("are the targets of one project", () => {
    const { workspace, project, outputs } = load(tree(""));
    expect(workspace.projects()).toHaveLength(1);
    expect(project.targets.map(({ name, kind }) => `${name} ${kind}`)).toEqual([
      "base static",
      "gui shared",
      "tool (tool.pro) executable",
      "tool (x/main.pro) module",
    ]);
    expect(outputs).toEqual(["build/core/moc_a.cpp"]);
  });

  test.each([
    ["-Lcore -lbase -lpthread", "base", true],
    ["$$OUT_PWD/core/libbase.a", "base", true],
    ["core/debug/base.lib", "base", true],
    ["-Wl,--whole-archive,core/libbase.a,--no-whole-archive", "base", true],
    ["-lgui", "gui base?", true],
    ["-lsomething", "", false],
    ["$$system(flags)", "", false],
    ["$$system(pkg-config --libs x)", "", true],
  ])("LIBS += %s", (libs, links, complete) => {
    const tool = load(tree(libs)).project.targets[2];
    expect(tool.links.map((it) => it.target + (it.certain ? "" : "?")).join(" ")).toBe(links);
    expect(tool.linksComplete).toBe(complete);
  });

  test("follow conditions, requires() and cache()", () => {
    const { outputs, project } = load({
      "all.pro":
        "TEMPLATE = subdirs\nDIR = m\ncache(DIR)\nSUBDIRS = a b gone all.pro\nwin32: SUBDIRS += c\nsystem(x): SUBDIRS += d\n",
      ...Object.fromEntries(
        [..."abcd"].flatMap((name) => [
          [
            `${name}/${name}.pro`,
            `HEADERS = x.h\nMOC_DIR = $$DIR\nrequires(${name === "b" ? "win32" : "unix"})\n`,
          ],
          [`${name}/x.h`, MACRO],
        ]),
      ),
    });
    expect(outputs).toEqual(["build/a/m/moc_x.cpp", "build/d/m/moc_x.cpp?"]);
    expect(project.doubts.map((doubt) => doubt.message)).toEqual([
      "The subproject `gone/gone.pro` does not exist.",
    ]);
  });
});

describe("which Qt", () => {
  test.each([
    ["", 6, true],
    ["QT += x11extras", 5, false],
    ["QT += core5compat\nmessage($$QT_VERSION)", 6, false],
    ["!equals(QT_MAJOR_VERSION, 5): error(Qt 5 only)", 5, false],
    ["greaterThan(QT_MAJOR_VERSION, 4): QT += widgets", 6, true],
    ["FORMS = f.ui\nequals(QT_MAJOR_VERSION, 5): QT += widgets", 5, false],
  ])("%j", (line, major, guessed) => {
    const { qt } = load({ "app.pro": `${line}\n` }).target.target;
    expect([qt.version.major, qt.guessed]).toEqual([major, guessed]);
  });

  test("without any, the plan stands and one note says so", () => {
    const files = {
      "app.pro": "QT += widgets\nHEADERS = a.h\nFORMS = f.ui\n",
      "a.h": metaClass("A"),
      "f.ui": FORM,
    };
    const { outputs, summary } = load(files, { installed: false });
    expect(outputs).toEqual(["build/moc_a.cpp", "build/ui_f.h"]);
    expect(summary()).toEqual(["app.pro:1 qt-not-found info"]);
  });
});

test.each([
  ["windows", ["build/debug/moc_a.cpp", "build/debug/moc_win.cpp", "build/debug/moc_msvc.cpp?"]],
  ["macos", ["build/moc_a.cpp", "build/moc_mac.cpp"]],
] as const)("on %s", (platform, expected) => {
  const files = {
    "app.pro":
      "HEADERS = a.h\r\nwin32: HEADERS += win.h\r\nmacx: HEADERS += mac.h\r\nwin32-msvc*: HEADERS += msvc.h\r\n",
    ...Object.fromEntries(["a", "win", "mac", "msvc"].map((name) => [`${name}.h`, MACRO])),
  };
  expect(load(files, { platform, installed: false }).outputs).toEqual(expected);
});

test("a .moc file that nothing includes is never made", () => {
  const files = { "app.pro": "SOURCES = m.cpp\n", "m.cpp": `#if 0\n${MACRO}#endif\n` };
  expect(load(files).outputs).toEqual([]);
});

test("-D sets variables, and adds to CONFIG", () => {
  const files = { "app.pro": "extra: HEADERS = $$NAME\n", "a.h": MACRO };
  for (const key of ["CONFIG", "CONFIG+"]) {
    const settings = { defines: { [key]: "extra", NAME: "a.h" } };
    expect(load(files, { settings }).outputs).toEqual(["build/moc_a.cpp"]);
  }
});
