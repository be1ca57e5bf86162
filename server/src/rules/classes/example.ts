/** A project for a rule's page, around the text of `counter.h`. */
export function exampleWith(
  header: string,
  others: Record<string, string> = {},
): Record<string, string> {
  const files = {
    "counter.h": `#include <QObject>\n\n${header}\n`,
    "main.cpp": `#include "counter.h"\n\nint main() {}\n`,
    ...others,
  };
  const listfile = [
    "cmake_minimum_required(VERSION 3.16)",
    "project(demo LANGUAGES CXX)",
    "set(CMAKE_AUTOMOC ON)",
    "find_package(Qt6 REQUIRED COMPONENTS Core)",
    `add_executable(app ${Object.keys(files).join(" ")})`,
    "target_link_libraries(app PRIVATE Qt6::Core)",
  ];
  return { "CMakeLists.txt": `${listfile.join("\n")}\n`, ...files };
}
