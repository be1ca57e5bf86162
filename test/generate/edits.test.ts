import fc from "fast-check";
import { expect, test } from "vitest";
import { automoc, qt } from "../support/fixture";
import { open, ROOT } from "../support/workspace";
import { analysesOf, header, uses } from "./projects";

const empty = ["a.h", "z.h", "include/a.h", "other.cpp"].map((name) => [name, ""]);

/** The listfile's commands after the one fix, which must leave no error or warning. */
function fixed(head: string, commands: string, file = "counter.h", more = {}) {
  const project = open({
    "CMakeLists.txt": `${head}${commands}\n`,
    ...Object.fromEntries(empty),
    "main.cpp": uses(file),
    [file]: header("Counter"),
    ...more,
  });
  const faults = () => project.workspace.findings().filter(({ severity }) => severity !== "info");
  expect(faults()).toHaveLength(1);
  project.apply(faults()[0].fixes()[0]);
  expect(faults().map(({ message }) => message)).toEqual([]);
  return project.files()["CMakeLists.txt"].slice(head.length, -1);
}

/** Reads `[-old-]` and `{+new+}` in one text as the commands before and after the fix. */
function expectEdit(head: string, marked: string, file?: string, more?: object) {
  const before = marked.replace(/\{\+.*?\+\}|\[-(.*?)-\]/gs, "$1");
  const after = marked.replace(/\[-.*?-\]|\{\+(.*?)\+\}/gs, "$1");
  expect(fixed(head, before, file, more)).toBe(after);
}

test.each([
  "add_executable(app main.cpp{+ counter.h+})",
  "add_executable(app\n\tmain.cpp # the start{+\n\tcounter.h+}\n)",
  'add_executable(app\n  main.cpp\n  "a.h"\n  {+"counter.h"\n  +}"z.h")',
  "set(SOURCES main.cpp)\nset(HEADERS z.h a.h{+ counter.h+})\nadd_executable(app ${SOURCES} ${HEADERS})",
  "add_executable(app main.cpp ${CMAKE_SOURCE_DIR}/a.h{+ ${CMAKE_SOURCE_DIR}/counter.h+})",
  "add_executable(app main.cpp{+ counter.h+})\nif(UNIX)\n  target_sources(app PRIVATE a.h)\nendif()",
  "file(GLOB SOURCES m*.cpp)\nadd_executable(app ${SOURCES}{+ counter.h+})",
  "function(program name source)\n  add_executable(${name} ${source})\nendfunction()\nprogram(app main.cpp){+\ntarget_sources(app PRIVATE counter.h)+}",
  "foreach(source main.cpp other.cpp)\n  get_filename_component(name ${source} NAME_WE)\n  add_executable(${name} ${source})\nendforeach(){+\ntarget_sources(main PRIVATE counter.h)+}",
  "add_executable(app main.cpp counter.h)\nset_source_files_properties(a.h[- counter.h-] PROPERTIES SKIP_AUTOMOC ON)",
  "add_executable(app main.cpp counter.h)[-\nset_property(SOURCE counter.h PROPERTY SKIP_AUTOGEN TRUE)-]",
  "add_executable(app main.cpp counter.h)\nset_target_properties(app PROPERTIES AUTOMOC [-OFF-]{+ON+})",
])("with AUTOMOC: %j", (marked) => expectEdit(automoc, marked));

test.each([
  "ADD_EXECUTABLE(${PROJECT_NAME} main.cpp counter.h){+\nSET_TARGET_PROPERTIES(${PROJECT_NAME} PROPERTIES AUTOMOC ON)+}",
  "add_executable(app main.cpp{+ counter.h+}){+\nset_target_properties(app PROPERTIES AUTOMOC ON)+}",
  "{+set(CMAKE_AUTOMOC ON)\n+}add_executable(app main.cpp counter.h)[-\nset(CMAKE_AUTOMOC ON)-]",
  "set(TO_MOC\n    a.h{+\n    counter.h+}\n)\nqt_wrap_cpp(MOCS ${TO_MOC})\nadd_executable(app main.cpp ${MOCS})",
  "qt_wrap_cpp(MOCS counter.h)\nadd_executable(app main.cpp{+ ${MOCS}+})",
  "add_executable(app main.cpp)\nqt_wrap_cpp(MOCS counter.h){+\ntarget_sources(app PRIVATE ${MOCS})+}",
])("without AUTOMOC: %j", (marked) => expectEdit(qt(), marked));

test("a wrapper function's folder is left out, as in its other arguments", () => {
  const wrapper = `function(program name)
  cmake_parse_arguments(ARG "" "" "HEADERS;SOURCES" \${ARGN})
  list(TRANSFORM ARG_HEADERS PREPEND include/)
  add_executable(\${name} \${ARG_SOURCES} \${ARG_HEADERS})
endfunction()\n`;
  expectEdit(
    automoc + wrapper,
    "program(app HEADERS a.h{+ counter.h+} SOURCES main.cpp)",
    "include/counter.h",
  );
});

test("Qt is found again where only a subfolder has found it", () => {
  const head =
    "cmake_minimum_required(VERSION 3.16)\nproject(demo CXX)\nset(CMAKE_AUTOMOC ON)\nadd_subdirectory(lib)\n";
  const lib =
    "find_package(Qt5 REQUIRED COMPONENTS Core)\nadd_library(lib INTERFACE)\ntarget_link_libraries(lib INTERFACE Qt5::Core)\n";
  const marked =
    "{+find_package(Qt5 REQUIRED COMPONENTS Core)\n+}add_executable(app main.cpp counter.h)\ntarget_link_libraries(app lib)";
  expectEdit(head, marked, "counter.h", { "lib/CMakeLists.txt": lib });
});

test("a policy is set for an .hh file", () => {
  expectEdit(
    automoc,
    "{+cmake_policy(SET CMP0100 NEW)\n+}add_executable(app main.cpp counter.hh)",
    "counter.hh",
  );
});

test("a header leaves the second target only", () => {
  const commands =
    "add_library(core OBJECT counter.cpp)\nadd_executable(app\n  main.cpp\n[-  counter.h\n-])\ntarget_link_libraries(app core)";
  expectEdit(automoc, commands, "counter.h", { "counter.cpp": '#include "counter.h"\n' });
});

test.each([
  "qt_wrap_cpp(MOCS counter.h{+ TARGET app+})\nadd_executable(app main.cpp ${MOCS})\ntarget_compile_definitions(app PRIVATE ON)",
  "set(CMAKE_AUTOMOC ON)\nset(CMAKE_CXX_FLAGS -DON=2)\nadd_executable(app main.cpp counter.h){+\ntarget_compile_definitions(app PRIVATE ON=2)+}",
])("moc is handed a definition: %j", (marked) => {
  expectEdit(qt(), marked, "counter.h", { "counter.h": `#ifdef ON\n${header("Counter")}#endif\n` });
});

test("a header that a glob lists is skipped in the second target's folder", () => {
  const lib = {
    "lib/CMakeLists.txt": "add_library(core OBJECT ../counter.cpp ../counter.h)\n",
    "counter.cpp": '#include "counter.h"\n',
  };
  const marked =
    "add_subdirectory(lib)\nfile(GLOB HEADERS c*.h)\nadd_executable(app main.cpp ${HEADERS}){+\nset_source_files_properties(counter.h PROPERTIES SKIP_AUTOMOC ON)+}\ntarget_link_libraries(app core)";
  expectEdit(automoc, marked, "counter.h", lib);
});

test("any file name is written so that CMake reads it back", () => {
  const names = fc.array(fc.constantFrom(..."a #()$é{}\"'"), { minLength: 1, maxLength: 5 });
  const property = fc.property(names, fc.constantFrom(" ", "\n  ", "\r\n\t"), (letters, gap) => {
    const file = `${letters.join("")}x.h`;
    const project = open({
      "CMakeLists.txt": `${automoc}add_executable(app${gap}main.cpp${gap})\n`,
      "main.cpp": "",
      [file]: header("Counter"),
    });
    const change = { kind: "generate", needs: [{ tool: "moc", file: `${ROOT}/${file}` }] } as const;
    const app = () => analysesOf(project.workspace)[0];
    project.apply(app().edit(change));
    expect(app().plan.jobs.map((job) => job.input)).toEqual([`${ROOT}/${file}`]);
    expect(app().edit(change)).toBeUndefined();
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});
