import { defineRule } from "../rule";

export const buildFileError = defineRule({
  code: "build-file-error",
  severity: "error",
  summary: "A build file cannot be read to its end, or names something that is not there.",
  page: {
    details:
      "Reported for a syntax error, a missing source, and a build file that exceeds one of the [limits](../limits.md). It is an error only where the build system certainly stops too. Whatever the rest of the file might have added counts as unknown, so the C++ files get no false errors meanwhile.",
    prevents: '`CMake Error at CMakeLists.txt:3: Parse error. Function missing ending ")".`',
    fix: "Correct the build file at the line shown.",
    example: {
      "CMakeLists.txt":
        "cmake_minimum_required(VERSION 3.16)\nproject(demo LANGUAGES CXX)\nadd_executable(app main.cpp\n",
      "main.cpp": "int main() {}\n",
    },
  },
});
