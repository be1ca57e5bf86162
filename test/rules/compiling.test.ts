import { describe, expect, test } from "vitest";
import { automoc, qt } from "../support/fixture";
import { open } from "../support/workspace";

const body = (name: string, base = "QObject") =>
  `class ${name} : public ${base}\n{\n    Q_OBJECT\n};\n`;
const QT = "#include <QObject>\n";
const MAIN = '#include "a.h"\nint main() { A a; }\n';
const project = (files, commands = "add_executable(app main.cpp a.h)", head = automoc) =>
  open({ "CMakeLists.txt": head + commands, "main.cpp": MAIN, ...files });
const faults = (...given: Parameters<typeof project>) =>
  project(...given)
    .summary()
    .filter((line) => !line.endsWith("info"));

describe("output-cannot-compile", () => {
  test("a header with no guard that is read once is sound", () => {
    expect(faults({ "a.h": QT + body("A") })).toEqual([]);
  });

  test("a header with no guard that another header of mocs_compilation.cpp includes", () => {
    const files = { "a.h": `// A\n${QT}${body("A")}`, "b.h": `#include "a.h"\n${body("B", "A")}` };
    const opened = project(files, "add_executable(app main.cpp a.h b.h)");
    expect(opened.summary()).toEqual(["a.h:5 output-cannot-compile error"]);
    opened.apply(opened.workspace.findings()[0].fixes()[0]);
    expect(opened.files()["a.h"]).toBe(`// A\n#pragma once\n\n${QT}${body("A")}`);
  });

  const leaning = { "a.h": `#pragma once\n${body("A")}`, "main.cpp": QT + MAIN };

  test("a header that leaves Qt to its includers", () => {
    const opened = project(leaning);
    expect(opened.summary()).toEqual(["a.h:4 output-cannot-compile error"]);
    opened.apply(opened.workspace.findings()[0].fixes()[0]);
    expect(opened.files()["a.h"]).toBe(`#pragma once\n${QT}${body("A")}`);
  });

  test.each([
    "target_precompile_headers(app PRIVATE <QObject>)",
    "target_precompile_headers(app PRIVATE pch.h)",
    "target_compile_options(app PRIVATE -include QObject)",
    "set_target_properties(app PROPERTIES AUTOMOC_MOC_OPTIONS -bQObject)",
    "set_target_properties(app PROPERTIES UNITY_BUILD ON)",
    "target_sources(app PRIVATE 0.h)",
  ])("is helped by %s", (command) => {
    const files = { ...leaning, "pch.h": QT, "0.h": QT + body("First") };
    expect(faults(files, `add_executable(app main.cpp a.h)\n${command}`)).toEqual([]);
  });

  test("the output of a source, compiled by itself", () => {
    const commands = "qt_wrap_cpp(MOCS main.cpp)\nadd_executable(app main.cpp ${MOCS})";
    const files = { "main.cpp": `${QT}${body("A")}int main() { A a; }\n` };
    expect(faults(files, commands, qt())).toEqual(["main.cpp:4 output-cannot-compile error"]);
  });
});

test.each([
  ['R"(")"', ["a.h:6 hidden-from-moc error"]],
  ['R"({"url":"http://x"})"', []],
  ['R"(\\")"', []],
  ['R"(")" R"(")"', []],
])("moc and the raw string %s", (literal, expected) => {
  expect(faults({ "a.h": `#pragma once\n${QT}auto s = ${literal};\n${body("A")}` })).toEqual(
    expected,
  );
});

describe("qt_wrap_cpp in another folder than its target", () => {
  const commands = "add_executable(app main.cpp)\nadd_subdirectory(sub)";
  const files = (more = "") => ({
    "a.h": `#pragma once\n${QT}${body("A")}`,
    "sub/CMakeLists.txt": `qt_wrap_cpp(MOCS ../a.h)\ntarget_sources(app PRIVATE \${MOCS})\n${more}`,
  });

  test("is never run", () => {
    expect(faults(files(), commands, qt())).toEqual(["sub/CMakeLists.txt:1 wrap-cpp-misuse error"]);
  });

  test("is run by a custom target there", () => {
    const custom = "add_custom_target(mocs DEPENDS ${MOCS})\nadd_dependencies(app mocs)";
    expect(faults(files(custom), commands, qt())).toEqual([]);
  });
});

test("a source that another includes is not offered to be listed", () => {
  const files = { "part.cpp": QT + body("A"), "main.cpp": MAIN.replace("a.h", "part.cpp") };
  const found = project(files, "add_executable(app main.cpp)").workspace.findings();
  expect(found.find(({ code }) => code === "not-mocced").fixes()).toEqual([]);
});
