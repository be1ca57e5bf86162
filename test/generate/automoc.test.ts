import { expect, test } from "vitest";
import { automoc, qt } from "../support/fixture";
import { open, ROOT } from "../support/workspace";
import { header, local, outputsOf, target, uses } from "./projects";

const program = (commands: string, files = {}) => ({
  "CMakeLists.txt": `${automoc}${commands}\n`,
  "main.cpp": uses("counter.h"),
  "counter.h": header("Counter"),
  ...files,
});
const BUNDLED = "app_autogen/EWIEGA46WW/moc_counter.cpp";

test.each([
  ["class A {\n  Q_OBJECT\n};", true],
  ["class A\n  { Q_OBJECT };", true],
  ["/*\nQ_OBJECT\n*/", true],
  ["class A {\r\n\tQ_GADGET\r\n};", true],
  ["class A { Q_OBJECT };", false],
  ["Q_OBJECT\n", false],
  ["\n// Q_OBJECT\n", false],
  ["\nQ_OBJECT_FAKE\n", false],
])("the scanner, on %j", (text, counted) => {
  const { workspace } = open(
    program("add_executable(app main.cpp counter.h)", { "counter.h": text }),
  );
  expect(outputsOf(workspace)).toEqual(counted ? [BUNDLED] : []);
});

test.each([
  [header("Worker"), "macro-without-include"],
  ['#include "counter.moc"\n', "foreign-moc"],
  ["#if 0\n  # include <moc_gone.cpp>\n#endif\n", "header-not-found"],
])("AUTOMOC refuses %j", (text, kind) => {
  const { plan } = target(program("add_executable(app main.cpp)", { "main.cpp": text }));
  expect(plan.refusals).toMatchObject([{ kind, certain: true }]);
});

test("relaxed mode takes a header for a .moc, and a source for a moc_ file", () => {
  const { plan } = target(
    program("set(CMAKE_AUTOMOC_RELAXED_MODE ON)\nadd_executable(app main.cpp job.cpp)", {
      "main.cpp": '#include "counter.moc"\n',
      "job.h": "",
      "job.cpp": `${header("Job")}#include "moc_job.cpp"\n`,
    }),
  );
  expect(plan.refusals).toEqual([]);
  expect(plan.jobs.map((job) => `${local(job.input)} ${local(job.output)}`)).toEqual([
    "job.cpp build/app_autogen/include/moc_job.cpp",
    "counter.h build/app_autogen/include/counter.moc",
  ]);
});

test("a file that an unknown condition lists is planned, and is not certain", () => {
  const commands = `execute_process(COMMAND tool RESULT_VARIABLE FAILED)
add_executable(app main.cpp)
if(FAILED)
  target_sources(app PRIVATE counter.h)
endif()`;
  const project = open(program(commands));
  expect(outputsOf(project.workspace)).toEqual([`${BUNDLED}?`]);
  expect(project.summary()).toEqual([]);
});

test("a policy counts as it stands at the end of the folder", () => {
  const files = { "counter.hh": header("Other") };
  const commands = "add_executable(app main.cpp counter.hh)\ncmake_policy(SET CMP0100 NEW)";
  expect(outputsOf(open(program(commands, files)).workspace)).toEqual([BUNDLED]);
});

test("moc knows the platform from the compiler's predefined macros", () => {
  const files = { "counter.h": `#ifdef __linux__\n${header("Counter")}#endif\n` };
  const commands = "add_executable(app main.cpp counter.h)";
  expect(open(program(commands, files)).summary()).toEqual([]);
  const without = `set(CMAKE_AUTOMOC_COMPILER_PREDEFINES OFF)\n${commands}`;
  expect(open(program(without, files)).summary()).toEqual(["counter.h:6 hidden-from-moc error"]);
});

test("a definition of one source does not reach moc", () => {
  const commands =
    "add_executable(app main.cpp counter.h)\nset_property(SOURCE main.cpp PROPERTY COMPILE_DEFINITIONS ON)";
  const files = { "counter.h": `#ifdef ON\n${header("Counter")}#endif\n` };
  expect(open(program(commands, files)).summary()).toEqual(["counter.h:6 hidden-from-moc error"]);
});

test("a listed file that is missing is an error at its name", () => {
  const { summary } = open(program("add_executable(app main.cpp counter.h\n  gone.cpp)"));
  expect(summary()).toEqual(["CMakeLists.txt:8 build-file-error error"]);
});

test("a step runs for the target that depends on its output", () => {
  const commands = `qt_generate_moc(main.cpp main.moc)
add_executable(app main.cpp)
set_source_files_properties(main.cpp PROPERTIES OBJECT_DEPENDS \${CMAKE_BINARY_DIR}/main.moc)`;
  const { plan } = target({ "CMakeLists.txt": qt() + commands, "main.cpp": header("Worker") });
  expect(plan.jobs).toMatchObject([
    { output: `${ROOT}/build/main.moc`, compilation: { kind: "none" } },
  ]);
});

test.each([
  ["not-listed", "add_executable(app main.cpp)"],
  ["switched-off", "set(CMAKE_AUTOMOC OFF)\nadd_executable(app main.cpp counter.h)"],
  [
    "switched-on-late",
    "unset(CMAKE_AUTOMOC)\nadd_executable(app main.cpp counter.h)\nset(CMAKE_AUTOMOC ON)",
  ],
  [
    "skipped",
    "add_executable(app main.cpp counter.h)\nset_property(SOURCE counter.h PROPERTY SKIP_AUTOGEN ON)",
  ],
  [
    "macro-unknown",
    "set(CMAKE_AUTOMOC_MACRO_NAMES Q_GADGET)\nadd_executable(app main.cpp counter.h)",
  ],
  [
    "policy",
    "cmake_policy(SET CMP0071 OLD)\nadd_executable(app main.cpp counter.h)\nset_property(SOURCE counter.h PROPERTY GENERATED ON)",
  ],
  [
    "no-step",
    "set(CMAKE_AUTOMOC OFF)\nqt_wrap_cpp(MOCS other.h)\nadd_executable(app main.cpp ${MOCS})",
  ],
  ["output-unused", "qt_wrap_cpp(MOCS counter.h)\nadd_executable(app main.cpp)"],
  [
    "unknown",
    "execute_process(COMMAND tool OUTPUT_VARIABLE MORE)\nadd_executable(app main.cpp ${MORE})",
  ],
])("the cause %s", (cause, commands) => {
  const analysis = target(program(commands, { "other.h": header("Other") }));
  const macro = { name: "Q_OBJECT", start: header("Counter").indexOf("Q_OBJECT") };
  expect(analysis.whyNot({ tool: "moc", file: `${ROOT}/counter.h`, macro }).cause).toBe(cause);
});
