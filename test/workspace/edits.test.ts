import fc from "fast-check";
import { expect, test } from "vitest";
import { automoc } from "../support/fixture";
import { open, ROOT } from "../support/workspace";

const header = (name: string) =>
  `#pragma once\n#include <QObject>\nclass ${name} : public QObject\n{\n    Q_OBJECT\n};\n`;
const listfile = (more = "") =>
  `${automoc}include_directories(include)\nadd_executable(app main.cpp${more})\nadd_subdirectory(tool)\n`;
const FILES = {
  "CMakeLists.txt": listfile(),
  "include/counter.h": header("Counter"),
  "main.cpp": '#include "counter.h"\nint main() { Counter c; }\n',
  "tool/CMakeLists.txt": "add_executable(tool tool.cpp)\n",
  "tool/tool.h": header("Tool"),
  "tool/tool.cpp": '#include "tool.h"\nint main() { Tool t; }\n',
};
const faults = (project) => project.summary().filter((line) => !line.endsWith("info"));

test("an unsaved listfile clears the error in a header, and closing it brings the error back", () => {
  const project = open(FILES);
  const before = ["include/counter.h:5 not-mocced error"];
  expect(faults(project)).toEqual(before);
  project.workspace.setBuffer(`${ROOT}/CMakeLists.txt`, listfile(" include/counter.h"));
  expect(project.workspace.findingsIn(`${ROOT}/include/counter.h`)).toEqual([]);
  project.workspace.setBuffer(`${ROOT}/CMakeLists.txt`, undefined);
  expect(faults(project)).toEqual(before);
});

test("an edit leaves the other target's plan and units as they were", () => {
  const { workspace } = open(FILES);
  const tool = () => workspace.analysesOf(`${ROOT}/tool/tool.cpp`)[0];
  const { plan, units } = tool();
  workspace.setBuffer(`${ROOT}/main.cpp`, "int main() {}\n");
  workspace.setBuffer(`${ROOT}/CMakeLists.txt`, `${listfile()}# a comment\n`);
  workspace.findings();
  expect(tool().plan).toBe(plan);
  expect(tool().units).toBe(units);
});

test("an open file that no target has gets the findings that need none", () => {
  const project = open({ ...FILES, "attic/old.cpp": header("Old") });
  expect(faults(project)).toHaveLength(1);
  project.workspace.setBuffer(`${ROOT}/attic/old.cpp`, header("Old"));
  expect(faults(project)[0]).toBe("attic/old.cpp:5 missing-moc-include error");
});

test("after any series of edits, the findings are those of a cold start", () => {
  const versions: Record<string, (string | undefined)[]> = {
    "CMakeLists.txt": [
      listfile(),
      listfile(" include/counter.h"),
      `\n${listfile()}`,
      "add_executable(",
      undefined,
    ],
    "include/counter.h": [header("Counter"), "struct Counter {};\n", undefined],
    "counter.h": [`\n${header("Counter")}`, undefined],
    "main.cpp": [
      FILES["main.cpp"],
      header("Local"),
      `${header("Local")}#include "main.moc"\n`,
      '#include "moc_counter.cpp"\n',
    ],
    "tool/CMakeLists.txt": [
      "",
      "add_library(tool OBJECT tool.cpp ../include/counter.h)\ntarget_link_libraries(app tool)\n",
      FILES["tool/CMakeLists.txt"],
    ],
    ".moclens.json": ['{ "rules": { "not-mocced": "warning" } }', undefined],
  };
  const edit = fc.constantFrom(
    ...Object.entries(versions).flatMap(([name, texts]) =>
      texts.map((text) => [name, text] as const),
    ),
  );
  const all = ({ workspace }) =>
    workspace.findings().map(({ at, message, severity }) => [at, message, severity]);
  fc.assert(
    fc.property(fc.array(edit, { minLength: 4, maxLength: 10 }), (edits) => {
      const project = open(FILES, { installed: false });
      for (const [name, text] of edits) {
        project.workspace.findings();
        project.write(name, text);
      }
      expect(all(project)).toEqual(all(open(project.files(), { installed: false })));
    }),
    { seed: 1, numRuns: 150 },
  );
});

test("several projects in one folder are all opened, and build folders are not searched", () => {
  const one = {
    "CMakeLists.txt": `${automoc}add_executable(app main.cpp)\n`,
    "main.cpp": header("Local"),
  };
  const below = (folder: string) =>
    Object.entries(one).map(([name, text]) => [`${folder}/${name}`, text]);
  const files = Object.fromEntries(["a", "deep/b", ".git/c", "out/_deps/d"].flatMap(below));
  expect(faults(open({ ...files, "out/CMakeCache.txt": "" }))).toEqual([
    "a/main.cpp:5 missing-moc-include error",
    "deep/b/main.cpp:5 missing-moc-include error",
  ]);
});

test("on a disk that ignores case, a header listed in another case is the same header", () => {
  const files = { ...FILES, "CMakeLists.txt": listfile(" Include/COUNTER.h") };
  expect(faults(open(files, { ignoresCase: true, platform: "macos" }))).toEqual([]);
  expect(faults(open(FILES, { ignoresCase: true, platform: "macos" }))).toHaveLength(1);
});
