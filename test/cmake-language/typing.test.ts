import { expect, test } from "vitest";
import { open, ROOT } from "../support/workspace";

const LINES = [
  "cmake_minimum_required(VERSION 3.16)",
  "project(demo)",
  "find_package(Qt6 REQUIRED COMPONENTS Core)",
  "set(CMAKE_AUTOMOC ON)",
  'set(HEADERS "include/counter.h")',
  "function(program name)",
  "  add_executable(${name} ${ARGN})",
  "endfunction()",
  "if(NOT SKIP)",
  "  program(app main.cpp ${HEADERS})",
  "endif()",
  "target_link_libraries(app PRIVATE Qt6::Core)",
];

test.each(LINES.map((line, index) => [line, index]))(
  "while `%s` is half typed, the listfile has one error and the C++ files have none",
  (line, index) => {
    const { workspace, summary } = open(
      {
        "CMakeLists.txt": LINES.join("\n"),
        "include/counter.h":
          "#include <QObject>\nclass Counter : public QObject {\n    Q_OBJECT\n};\n",
        "main.cpp": '#include "include/counter.h"\nint main() { Counter counter; }\n',
      },
      { installed: false },
    );
    for (let length = line.search(/\S/) + 1; length < line.length; length += 2) {
      const typed = line.slice(0, length);
      workspace.setBuffer(`${ROOT}/CMakeLists.txt`, LINES.with(index, typed).join("\n"));
      const faults = summary().filter((finding) => !finding.endsWith(" info"));
      expect(faults, typed).toEqual([`CMakeLists.txt:${index + 1} build-file-error error`]);
    }
  },
);
