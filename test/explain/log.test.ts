import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readLog } from "../../server/src/explain/log/read";
import { readSymbol } from "../../server/src/explain/log/symbols";

describe("symbols", () => {
  test.each([
    ["vtable for ui::Counter", "ui::Counter", undefined, "vtable"],
    ["typeinfo for Counter", "Counter", undefined, "vtable"],
    ["vtable for (anonymous namespace)::Worker", "Worker", undefined, "vtable"],
    ["vtable for Box<std::pair<int, int> >", "Box", undefined, "vtable"],
    ["Point::staticMetaObject", "Point", "staticMetaObject", "meta"],
    ["Counter::qt_metacall(QMetaObject::Call, int, void**)", "Counter", "qt_metacall", "meta"],
    ["Counter::changed[abi:cxx11](QList<int> const&)", "Counter", "changed", "other"],
    ["main", undefined, undefined, "other"],
    ["_ZTV7Counter", "Counter", undefined, "vtable"],
    ["__ZTVN2ui7CounterE", "ui::Counter", undefined, "vtable"],
    ["__imp__ZN7Counter16staticMetaObjectE", "Counter", "staticMetaObject", "meta"],
    ["_ZNK12_GLOBAL__N_16Worker10metaObjectEv", "Worker", "metaObject", "meta"],
    ["_ZN7CounterC1Ev", "Counter", "Counter", "other"],
    ["?metaObject@Counter@ui@@UEBAPEBUQMetaObject@@XZ", "ui::Counter", "metaObject", "meta"],
    [
      "public: virtual void * __cdecl Counter::qt_metacast(char const *)",
      "Counter",
      "qt_metacast",
      "meta",
    ],
    [
      "__declspec(dllimport) public: void __cdecl Counter::changed(void)",
      "Counter",
      "changed",
      "other",
    ],
  ])("%s", (text, owner, member, role) => {
    const symbol = readSymbol(text);
    expect([symbol.owner, symbol.member, symbol.role]).toEqual([owner, member, role]);
  });
});

const vtable = { kind: "undefined", symbol: { owner: "Counter", role: "vtable" } };
const doubled = { kind: "duplicate", symbol: { owner: "Counter", role: "meta" } };

const samples = {
  "GNU ld": [
    "/usr/bin/ld: CMakeFiles/app.dir/main.cpp.o: in function `Counter::Counter()':\n" +
      "/my src/main.cpp:4: undefined reference to `vtable for Counter'\n" +
      "collect2: error: ld returned 1 exit status",
    {
      ...vtable,
      mentions: [{ path: "/my src/main.cpp", line: 4 }, { path: "CMakeFiles/app.dir/main.cpp.o" }],
    },
  ],
  "GNU ld, twice": [
    "ld: b.cpp.o:C:/b/moc_counter.cpp:71: multiple definition of `Counter::staticMetaObject'; a.cpp.o:(.data+0x0): first defined here",
    {
      ...doubled,
      mentions: [
        { path: "b.cpp.o" },
        { path: "C:/b/moc_counter.cpp", line: 71 },
        { path: "a.cpp.o" },
      ],
    },
  ],
  gold: ["main.cpp:4: error: undefined reference to 'vtable for Counter'", vtable],
  lld: [
    "ld.lld: error: undefined symbol: vtable for Counter\n>>> referenced by main.cpp:4\n>>>               main.cpp.o:(main)",
    { ...vtable, mentions: [{ path: "main.cpp", line: 4 }, { path: "main.cpp.o" }] },
  ],
  mold: ["mold: error: duplicate symbol: a.o: libb.a(b.o): Counter::staticMetaObject", doubled],
  "the loader": ["./app: symbol lookup error: ./libx.so: undefined symbol: _ZTV7Counter", vtable],
  "Apple ld": [
    'Undefined symbols for architecture arm64:\n  "vtable for Counter", referenced from:\n      Counter::Counter() in main.cpp.o\nclang: error: linker command failed with exit code 1',
    { ...vtable, mentions: [{ path: "main.cpp.o" }] },
  ],
  "Apple ld, twice": [
    "duplicate symbol 'Counter::staticMetaObject' in:\n    a.o\n    b.o",
    doubled,
  ],
  LNK2001: [
    '1>main.obj : error LNK2001: unresolved external symbol "public: virtual struct QMetaObject const * __cdecl Counter::metaObject(void)const " (?metaObject@Counter@@UEBAPEBUQMetaObject@@XZ) [C:\\p\\app.vcxproj]\r\n',
    { kind: "undefined", symbol: { owner: "Counter", role: "meta" } },
  ],
  "LNK2019 in German": [
    'main.obj : error LNK2019: Verweis auf nicht aufgelöstes externes Symbol ""public: void __cdecl Counter::changed(void)" (?changed@Counter@@QEAAXXZ)" in Funktion "main".',
    { kind: "undefined", symbol: { owner: "Counter", member: "changed" } },
  ],
  "LNK2019 of a C function": [
    'main.obj : error LNK2019: unresolved external symbol deflate referenced in function "void __cdecl Zip::pack(void)" (?pack@Zip@@QEAAXXZ)',
    { kind: "undefined", symbol: { name: "deflate", role: "other" } },
  ],
  LNK2005: [
    'moc_counter.obj : error LNK2005: "public: static struct QMetaObject const Counter::staticMetaObject" (?staticMetaObject@Counter@@2UQMetaObject@@B) already defined in main.obj',
    { ...doubled, mentions: [{ path: "moc_counter.obj" }, { path: "main.obj" }] },
  ],
  AutoMoc: [
    'AutoMoc error\n-------------\n"SRC:/main.cpp"\ncontains a "Q_OBJECT" macro, but does not include "main.moc"!\n\nninja: build stopped',
    {
      kind: "scanner",
      tool: "moc",
      mentions: [{ path: "main.cpp" }],
      message: '"SRC:/main.cpp" contains a "Q_OBJECT" macro, but does not include "main.moc"!',
    },
  ],
  "moc under AutoMoc": [
    'AutoMoc subprocess error\n---\nThe moc process failed to compile\n  "SRC:/a.h"\ninto\n  "BIN:/moc_a.cpp"\n\nOutput\n------\n/p/a.h:10:1: error: Anything new\n\nninja: build stopped',
    {
      kind: "tool",
      message: "Anything new",
      mentions: [{ path: "/p/a.h", line: 10 }, { path: "a.h" }],
    },
  ],
  "moc of Qt 5": [
    "../a.h:7: Error: Anything new",
    { kind: "tool", mentions: [{ path: "../a.h", line: 7 }] },
  ],
  "moc on Windows": [
    "C:\\p\\a.h(7:1): error: Undefined interface",
    { kind: "tool", mentions: [{ path: "C:\\p\\a.h", line: 7 }] },
  ],
  rcc: ["RCC: Error in '../data.qrc': Cannot find file 'a.png'", { kind: "tool", tool: "rcc" }],
  uic: [
    "uic: Error in line 3, column 5 : Premature end of document.\nFile 'a.ui' is not valid",
    { kind: "tool", tool: "uic", mentions: [{ path: "a.ui", line: 3 }] },
  ],
  "GCC in colour": [
    "In file included from /p/main.cpp:3:\n\x1b[01m\x1b[K/p/b/main.moc:70:31:\x1b[m\x1b[K \x1b[01;31merror: \x1b[mno Worker",
    {
      kind: "compiler",
      mentions: [
        { path: "/p/b/main.moc", line: 70 },
        { path: "/p/main.cpp", line: 3 },
      ],
    },
  ],
  "MSVC with a note": [
    "C:\\Qt\\qmetatype.h(842,23): error C2027: use of undefined type 'Zone'\nC:\\p (1)\\moc_a.cpp(74): note: see reference",
    { kind: "compiler", mentions: [{ line: 842 }, { path: "C:\\p (1)\\moc_a.cpp", line: 74 }] },
  ],
  "GCC, no file": [
    "main.cpp:15:10: fatal error: main.moc: No such file or directory",
    { kind: "missing-file", name: "main.moc" },
  ],
  "Clang, no file": [
    "[build] main.cpp:15:10: fatal error: 'ui_a.h' file not found",
    { kind: "missing-file", name: "ui_a.h" },
  ],
  "MSVC, no source": [
    "c1xx : fatal error C1083: Cannot open source file: 'debug\\moc_a.cpp': No such file or directory",
    { kind: "missing-file", name: "debug\\moc_a.cpp" },
  ],
  make: [
    "make: *** No rule to make target 'main.moc', needed by 'main.o'.  Stop.",
    { kind: "missing-file", name: "main.moc", mentions: [{ path: "main.o" }] },
  ],
  NMAKE: [
    "NMAKE : fatal error U1073: don't know how to make 'a.moc'",
    { kind: "missing-file", name: "a.moc" },
  ],
  CMake: [
    "CMake Error at /qt/Macros.cmake:9 (message):\n  No\n  good.\nCall Stack (most recent call first):\n  CMakeLists.txt:6 (qt_wrap_cpp)\n\n-- Configuring incomplete, errors occurred!",
    {
      kind: "configure",
      message: "No good.",
      mentions: [{ line: 9 }, { path: "CMakeLists.txt", line: 6 }],
    },
  ],
};

test.each(Object.entries(samples))("reads %s", (_, [log, expected]) => {
  expect(readLog(log)).toMatchObject([expected]);
});

test("warnings and progress are no errors", () => {
  const log = "[1/2] Building error.cpp.o\na.cpp:1:2: warning: unused variable 'error'\n0 Error(s)";
  expect(readLog(log)).toEqual([]);
});

test("any mixture of cut lines is read, and its evidence stands in it", () => {
  const lines = Object.values(samples).flatMap(([log]) => log.split("\n"));
  const line = fc
    .tuple(
      fc.constantFrom(...lines.filter((each) => !each.includes("\x1b"))),
      fc.nat(300),
      fc.string(),
    )
    .map(([text, length, tail]) => text.slice(0, length) + tail);
  fc.assert(
    fc.property(fc.array(line, { maxLength: 12 }), (mixed) => {
      const log = mixed.join("\n");
      for (const { evidence } of readLog(log)) expect(log).toContain(evidence[0]);
    }),
    { seed: 1, numRuns: 500 },
  );
});
