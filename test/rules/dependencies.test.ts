import { describe, expect, test } from "vitest";
import { namedFiles } from "../../server/src/plan/dependencies";
import { header, local, target, uses } from "../generate/projects";
import { automoc, qt } from "../support/fixture";
import { expectFindings, open } from "../support/workspace";

const METADATA = '    Q_PLUGIN_METADATA(IID "org.example.Counter" FILE "counter.json")\n';
const program = `${automoc}add_executable(app main.cpp counter.h)\n`;

function project(listfile: string, body: string, files = {}, macros = "") {
  const counter = macros + header("Counter", body);
  return {
    "CMakeLists.txt": listfile,
    "counter.h": counter,
    "main.cpp": uses("counter.h"),
    ...files,
  };
}

const codes = (files, options?) =>
  open(files, options)
    .summary()
    .map((line) => line.replace(/^\S+ /, ""));

describe("depend-file-missing", () => {
  test("a misspelt name is corrected", () => {
    const { titles } = expectFindings(`
      -- CMakeLists.txt --
      ${program}
      -- counter.json --
      {}
      -- counter.h --
      #include <QObject>
      class Counter : public QObject {
          Q_OBJECT
          Q_PLUGIN_METADATA(IID "x" FILE "countr.json")
      //                                  ^^^^^^^^^^^ depend-file-missing error
      };
      -- main.cpp --
    `);
    expect(titles).toEqual(['Change to "counter.json"']);
  });

  test.each([
    ['#define INFO(path) Q_PLUGIN_METADATA(IID "x" FILE path)', 'INFO("counter.json")'],
    [
      '#define TEXT(x) #x\n#define INFO(name) Q_PLUGIN_METADATA(IID "x" FILE TEXT(name) ".json")',
      "INFO(counter)",
    ],
    [
      '#define INNER(...) Q_PLUGIN_METADATA(__VA_ARGS__)\n#define INFO INNER(IID "x" FILE "counter.json")',
      "INFO",
    ],
    ['#define NAME "counter.json"', 'Q_PLUGIN_METADATA(IID "x" FILE NAME)'],
  ])("the name is found through %j", (macros, use) => {
    const files = project(program, `    ${use}\n`, {}, `${macros}\n`);
    expect(codes(files)).toEqual(["depend-file-missing error"]);
    expect(codes({ ...files, "counter.json": "{}" })).toEqual([]);
  });

  test.each([
    ["in a comment", program, `/*\n${METADATA}*/\n`, {}],
    ["under #if 0", program, `#if 0\n${METADATA}#endif\n`, {}],
    [
      "in an include directory",
      `${program}target_include_directories(app PRIVATE meta)`,
      METADATA,
      { "meta/counter.json": "{}" },
    ],
    [
      "configured",
      `${program}configure_file(c.in counter.json)\ninclude_directories(\${CMAKE_BINARY_DIR})`,
      METADATA,
      { "c.in": "{}" },
    ],
  ])("a file that is %s is no fault", (_, listfile, body, files) => {
    expect(codes(project(listfile, body, files))).toEqual([]);
  });

  test("a macro that expands to itself ends", () => {
    expect(
      codes(project(program, "    LOOP(1)\n", {}, "#define LOOP(x) LOOP(x x) LOOP(x x)\n")),
    ).toEqual([]);
  });

  test("another macro of a filter gives a link, and a warning where the file is missing", () => {
    const listfile = `${program}set_property(TARGET app PROPERTY AUTOMOC_DEPEND_FILTERS NOTE "NOTE[(].([a-z.]+)")`;
    const files = project(listfile, '    NOTE("note.txt")\n', {}, "#define NOTE(x)\n");
    expect(codes(files)).toEqual(["depend-filter-ignored info", "depend-file-missing warning"]);
    const app = target({ ...files, "note.txt": "" });
    const [file] = namedFiles(app, app.plan.jobs[0]);
    expect([local(file.path), file.filter, file.metadata]).toEqual(["note.txt", "NOTE", false]);
  });
});

describe("depend-untracked", () => {
  function expectTracked(listfile: string, use: string, added: string, options?) {
    const macros = '#define INFO(path) Q_PLUGIN_METADATA(IID "x" FILE path)\n';
    const opened = open(project(listfile, use, { "counter.json": "{}" }, macros), options);
    const faults = () => opened.workspace.findings().filter(({ severity }) => severity !== "info");
    expect(faults().map(({ code }) => code)).toEqual(["depend-untracked"]);
    opened.apply(faults()[0].fixes()[0]);
    expect(opened.files()["CMakeLists.txt"]).toContain(added);
    expect(faults()).toEqual([]);
  }
  const path = "${CMAKE_CURRENT_SOURCE_DIR}/counter.json";

  test("qt_wrap_cpp gets DEPENDS", () => {
    const listfile = `${qt(5)}qt5_wrap_cpp(MOCS counter.h)\nadd_executable(app main.cpp \${MOCS})\n`;
    expectTracked(listfile, METADATA, `qt5_wrap_cpp(MOCS counter.h DEPENDS ${path})`);
  });

  test("qt_generate_moc gets a command that appends", () => {
    const listfile = `${qt(5)}qt5_generate_moc(counter.h out.cpp)\nadd_executable(app main.cpp out.cpp)\n`;
    expectTracked(listfile, METADATA, `out.cpp APPEND DEPENDS ${path})`);
  });

  test("AUTOMOC before Qt 5.15 gets a filter for a wrapper", () => {
    const listfile = program.replaceAll("Qt6", "Qt5").replace("REQUIRED", "5.12 REQUIRED");
    expectTracked(listfile, '    INFO("counter.json")\n', "AUTOMOC_DEPEND_FILTERS INFO", {
      installed: false,
    });
  });
});

test.each([
  ["KEY", "6.2", "depend-filter-invalid error"],
  ['KEY "(a"', "5.12", "depend-filter-invalid error"],
  ['KEY "(a"', "6.2", "depend-filter-invalid warning"],
  ['KEY "a"', "5.12", "depend-filter-invalid warning"],
  ['KEY "(a)"', "6.2", "depend-filter-ignored info"],
  ['KEY "(a)"', "5.12", undefined],
])("the filters %s with Qt %s", (filters, version, expected) => {
  const listfile = `${qt(Number(version[0])).replace("REQUIRED", `${version} REQUIRED`)}set(CMAKE_AUTOMOC ON)
set(CMAKE_AUTOMOC_DEPEND_FILTERS ${filters})
add_executable(app main.cpp counter.h)\n`;
  const found = codes(project(listfile, ""), { installed: false });
  expect(found.find((code) => code.startsWith("depend"))).toBe(expected);
});

test.each([
  ['{ "a": [1, 2.5e3, null], "b": "two\nlines \\q" }', false],
  ["", false],
  ["[]", true],
  ['{ "a": 1, }', true],
  ["{ // note\n}", true],
  ["{} {}", true],
  [`{ "a": ${"[".repeat(50_000)}`, true],
])("plugin-metadata-invalid on text %#", (text, invalid) => {
  const found = codes(project(program, METADATA, { "counter.json": text }));
  expect(found).toEqual(invalid ? ["plugin-metadata-invalid warning"] : []);
});
