import { beforeAll, describe, expect, test } from "vitest";
import { loadParser } from "../../server/src/cpp/members";
import { explain } from "../../server/src/explain/explain";
import { relative } from "../../server/src/files/paths";
import { COUNTER, metaClass, NO_INCLUDE, UNLISTED, WORKER } from "../lsp/projects";
import { commandLine } from "../support/command-line";
import { automoc, unpack } from "../support/fixture";
import { open, ROOT } from "../support/workspace";

beforeAll(loadParser);

const HEADER = "include/counter.h";
const withMembers = (members, files = COUNTER) => ({
  ...files,
  [HEADER]: metaClass("Counter").replace("Q_OBJECT", `Q_OBJECT\n${members}`),
});
const missing = (symbol, object = "CMakeFiles/app.dir/main.cpp.o") =>
  `ld: ${object}: in function \`main':\nmain.cpp:2: undefined reference to \`${symbol}'`;
const VTABLE = missing("vtable for Counter");

function causesOf(files, log) {
  return explain(open(files).workspace, log).causes.map((cause) => ({
    ...cause,
    brief: [cause.finding?.code ?? cause.kind, cause.at && relative(ROOT, cause.at.file)]
      .join(" ")
      .trim(),
  }));
}

describe("a finding is the cause", () => {
  const msvc = (name) =>
    `main.obj : error LNK2001: unresolved external symbol "x" (?${name}@Counter@@UEAAXZ)`;
  const signal = withMembers("signals:\n    void changed();");
  const twice = {
    ...COUNTER,
    "main.cpp": `${COUNTER["main.cpp"]}#include "include/moc_counter.cpp"\n#include "include/moc_counter.cpp"\n`,
  };
  const output = "/ci/b/app_autogen/6YEA5652QU/moc_counter.cpp";

  test.each([
    ["a vtable", UNLISTED, VTABLE, `not-mocced ${HEADER}`],
    [
      "three of MSVC's errors",
      UNLISTED,
      ["metaObject", "qt_metacast", "qt_metacall"].map(msvc).join("\n"),
      `not-mocced ${HEADER}`,
    ],
    [
      "a signal",
      withMembers("signals:\n    void changed();", UNLISTED),
      missing("Counter::changed()"),
      `not-mocced ${HEADER}`,
    ],
    [
      "a signal without Q_OBJECT",
      { ...signal, [HEADER]: signal[HEADER].replace("Q_OBJECT", "") },
      missing("Counter::changed()"),
      `missing-q-object ${HEADER}`,
    ],
    [
      "a slot",
      withMembers("public slots:\n    void reset();"),
      missing("Counter::reset()"),
      `slot-undefined ${HEADER}`,
    ],
    [
      "a signal's body",
      { ...signal, "main.cpp": `${COUNTER["main.cpp"]}void Counter::changed() {}\n` },
      "main.cpp:3: multiple definition of `Counter::changed()'",
      "signal-defined main.cpp",
    ],
    [
      "a redefinition",
      twice,
      `${output}:27:8: error: redefinition of 'qt_meta_stringdata_Counter_t'`,
      "duplicate-moc-include main.cpp",
    ],
    [
      "an error in the output",
      withMembers("Q_PROPERTY(int size READ sise)"),
      `${output}:9:1: error: no member named 'sise'`,
      `property-unknown-member ${HEADER}`,
    ],
    [
      "moc's own error",
      withMembers("slots:\n    void reset() {}"),
      "C:\\ci\\include\\counter.h(7:1): error: Missing access specifier for slots",
      `bad-section ${HEADER}`,
    ],
    [
      "AUTOMOC's refusal",
      NO_INCLUDE,
      'AutoMoc error\n---\n"SRC:/main.cpp"\ncontains a "Q_OBJECT" macro, but does not include "main.moc"!\n',
      "missing-moc-include main.cpp",
    ],
    [
      "a missing form",
      { ...COUNTER, "main.cpp": '#include "ui_a.h"\n', "a.ui": "<ui/>" },
      "main.cpp:1:10: fatal error: 'ui_a.h' file not found",
      "form-not-generated main.cpp",
    ],
    [
      "CMake's error",
      { ...COUNTER, "CMakeLists.txt": `${automoc}add_executable(app gone.cpp)\n` },
      "CMake Error at CMakeLists.txt:7 (add_executable):\n  Cannot find source file:\n    gone.cpp",
      "build-file-error CMakeLists.txt",
    ],
  ])("%s", (_, files, log, brief) => {
    expect(causesOf(files, log)).toMatchObject([{ brief }]);
  });

  test("of two classes with one name, that of the failing target", () => {
    const files = {
      "CMakeLists.txt": `${automoc}add_executable(one one.cpp)\nadd_executable(two two.cpp)\n`,
      "one.cpp": WORKER,
      "two.cpp": WORKER,
    };
    const log = missing("vtable for Worker", "CMakeFiles/two.dir/two.cpp.o");
    expect(causesOf(files, log)).toMatchObject([{ brief: "missing-moc-include two.cpp" }]);
    const named = explain(open(files).workspace, missing("vtable for Worker", "a.o"), "two");
    expect(named.causes).toMatchObject([{ at: { file: `${ROOT}/two.cpp` } }]);
  });
});

describe("no rule objects", () => {
  const library = (kind, link) => ({
    ...COUNTER,
    "lib.cpp": "",
    "CMakeLists.txt": `${automoc}add_library(lib ${kind} lib.cpp ${HEADER})\nadd_executable(app main.cpp)\n${link}`,
    ".moclens.json": '{ "rules": { "not-mocced": "off" } }',
  });

  test.each([
    ["a stale build", COUNTER, VTABLE, /probably stale: it did not link `moc_counter.cpp`/],
    [
      "a library that is not linked",
      library("STATIC", ""),
      VTABLE,
      /in target `lib`, which `app` does not link/,
    ],
    [
      "a class that is not exported",
      library("SHARED", "target_link_libraries(app lib)"),
      VTABLE,
      /does not export/,
    ],
    [
      "a silenced rule",
      { ...UNLISTED, ".moclens.json": library()[".moclens.json"] },
      VTABLE,
      /moc is not run on `counter.h`/,
    ],
    [
      "an old copy",
      COUNTER,
      "a.o: multiple definition of `Counter::staticMetaObject'",
      /Two copies/,
    ],
    [
      "another Qt's output",
      COUNTER,
      'moc_counter.cpp:16:2: error: #error "This file was generated using the moc from 5.15.8. It"',
      /another Qt version/,
    ],
    [
      "a deleted header",
      COUNTER,
      "make: *** No rule to make target 'old.h', needed by 'moc_old.cpp'.  Stop.",
      /build is stale/,
    ],
    [
      "an output that nothing makes",
      COUNTER,
      "make: *** No rule to make target 'old.moc', needed by 'old.o'.",
      /nothing in the project generates/,
    ],
    ["a resource", COUNTER, missing("qInitResources_icons()"), /rcc for `icons.qrc`/],
    [
      "a parse error of moc",
      COUNTER,
      'include/counter.h:4: Error: Parse error at "x"',
      /moc rejected the file/,
    ],
    ["a log without its project", {}, VTABLE, /have no `Counter`/],
  ])("%s", (_, files, log, message) => {
    expect(causesOf(files, log)).toMatchObject([
      { kind: "likely", message: expect.stringMatching(message) },
    ]);
  });
});

describe("moc is not the cause, though the project has a moc fault", () => {
  const plain = {
    ...UNLISTED,
    "main.cpp": `${UNLISTED["main.cpp"]}struct Shape { virtual void draw(); };\n`,
  };

  test.each([
    [
      "a plain member",
      withMembers("public:\n    void reset();", UNLISTED),
      missing("Counter::reset()"),
    ],
    ["a plain class's vtable", plain, missing("vtable for Shape")],
    ["a function", UNLISTED, missing("deflate")],
    ["a module of Qt", UNLISTED, missing("QWidget::staticMetaObject")],
    ["a doubled function", UNLISTED, "a.o: multiple definition of `helper()'"],
    [
      "a typing error",
      UNLISTED,
      "In file included from b/moc_counter.cpp:9:\ninclude/counter.h:5:1: error: expected ';'",
    ],
    ["a missing header", UNLISTED, "main.cpp:1:10: fatal error: zlib.h: No such file or directory"],
    [
      "a missing package",
      UNLISTED,
      "CMake Error at CMakeLists.txt:4 (find_package):\n  Could not find Boost",
    ],
  ])("%s", (_, files, log) => {
    const { summary, causes } = explain(open(files).workspace, log);
    expect([summary, causes.map(({ kind }) => kind)]).toEqual([
      "moc, uic and rcc are not the cause.",
      ["other"],
    ]);
  });
});

describe("the command", () => {
  const { start } = commandLine();
  const call = (input, ...args) => {
    const { child, ended } = start(unpack(UNLISTED), ["explain", ...args]);
    child.stdin.end(input);
    return ended;
  };

  test("prints the error, its cause and the fix", async () => {
    const { out, status } = await call(VTABLE);
    expect(out).toMatch(
      /^> main.cpp:2: undefined.*\ninclude\/counter.h:6:5: cause: .*\[not-mocced\]\n/,
    );
    expect(out).toMatch(/\n {2}fix: Add include\/counter.h to target app\n/);
    expect(status).toBe(1);
  });

  test("prints JSON, also for a log that PowerShell saved", async () => {
    const { out } = await call(Buffer.from(`\ufeff${VTABLE}\r\n`, "utf16le"), "--format", "json");
    expect(JSON.parse(out).causes).toMatchObject([
      { file: HEADER, line: 6, code: "not-mocced", className: "Counter" },
    ]);
  });

  test.each([
    ["nothing", ""],
    ["binary data", Buffer.alloc(1 << 20, "\0\xff:(error", "latin1")],
  ])("finds no error in %s", async (_, input) => {
    expect(await call(input)).toMatchObject({
      status: 0,
      out: expect.stringMatching(/^No error /),
      err: "",
    });
  });
});
