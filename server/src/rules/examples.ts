/** The parts from which the rules' examples are put together. */

export function listfile(...commands: string[]): string {
  const head = [
    "cmake_minimum_required(VERSION 3.16)",
    "project(demo LANGUAGES CXX)",
    "find_package(Qt6 REQUIRED COMPONENTS Core)",
    "link_libraries(Qt6::Core)",
  ];
  return [...head, ...commands, ""].join("\n");
}

export function automocProgram(files: string): string {
  return listfile("set(CMAKE_AUTOMOC ON)", `add_executable(app ${files})`);
}

export function metaClass(name: string): string {
  return `class ${name} : public QObject\n{\n    Q_OBJECT\n};\n`;
}

export const COUNTER_HEADER = `#pragma once\n#include <QObject>\n\n${metaClass("Counter")}`;
export const COUNTER_MAIN = '#include "counter.h"\n\nint main() { Counter counter; }\n';
export const WORKER_MAIN = `#include <QObject>\n\n${metaClass("Worker")}\nint main() { Worker worker; }\n`;
