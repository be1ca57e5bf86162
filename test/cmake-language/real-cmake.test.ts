import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { configuredOnDisk } from "../support/configure";
import { unpack } from "../support/fixture";
import { execute } from "../support/real-build";

const SCRIPTS = join(import.meta.dirname, "scripts");

const PRELUDE = `cmake_minimum_required(VERSION 3.25)
function(show)
  foreach(_name \${ARGN})
    if(DEFINED \${_name})
      file(APPEND \${CMAKE_SOURCE_DIR}/shown "\${_name} = [\${\${_name}}]\\n")
    else()
      file(APPEND \${CMAKE_SOURCE_DIR}/shown "\${_name} is undefined\\n")
    endif()
  endforeach()
endfunction()
`;

const FILES = {
  "src/a.cpp": "",
  "src/B.h": "",
  "src/.hidden.h": "",
  "src/deep/c.cpp": "",
  "src/deep/d1.h": "",
  "lines.txt": "one\n\ntwo;three\r\n#define V 12\n",
  "in.h.in":
    "#cmakedefine A\n#cmakedefine B 2\n#  cmakedefine01 A\n#cmakedefine01 B\n@A@ ${Q} a@b\n",
  "cmake/Module.cmake":
    "include_guard()\nlist(APPEND r ${CMAKE_CURRENT_LIST_DIR})\nreturn()\nset(r)\n",
  "sub/CMakeLists.txt": "set(inner ${outer} PARENT_SCOPE)\nadd_library(s INTERFACE)\n",
};

/** Scripts named `project-…` need CMake's configure step; the others run under `cmake -P`. */
test.each(readdirSync(SCRIPTS))("%s shows the same values as in CMake", async (name) => {
  const script = PRELUDE + readFileSync(join(SCRIPTS, name), "utf8");
  const root = unpack({ ...FILES, "CMakeLists.txt": script });
  const whole = name.startsWith("project-");
  const ours = configuredOnDisk(root, whole ? `${root}/build` : root);
  const args = whole
    ? ["-GNinja", "-DCMAKE_BUILD_TYPE=Debug", "-Bbuild"]
    : ["-P", "CMakeLists.txt"];
  const { ok, log } = await execute("cmake", args, root);
  expect(ok, log).toBe(true);
  expect(ours.faults).toEqual([]);
  expect(ours.madeFiles.get(`${root}/shown`)?.text).toBe(readFileSync(`${root}/shown`, "utf8"));
});
