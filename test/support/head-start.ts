// What every real build would repeat: CMake's probes of the compilers, which take nine tenths of a small
// configure step, and parsing the standard headers that Qt includes, which takes half of a compile.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const STANDARD_HEADERS =
  "algorithm chrono cmath functional list map memory optional string variant vector";

const prepared = (name: string) => join(process.env.MOCLENS_HEAD_START as string, name);

/** For the global set-up. */
export function prepareHeadStart(folder: string) {
  writeFileSync(
    join(folder, "standard.h"),
    STANDARD_HEADERS.replace(/(\w+) ?/g, "#include <$1>\n"),
  );
  execFileSync("g++", ["-fPIC", "-x", "c++-header", "standard.h"], { cwd: folder });
  const listfile = `cmake_minimum_required(VERSION 3.16)
project(probe C CXX)
find_package(Qt6 REQUIRED COMPONENTS Core)
`;
  writeFileSync(join(folder, "CMakeLists.txt"), listfile);
  execFileSync("cmake", ["-G", "Ninja", "-B", "build"], { cwd: folder });
}

/** Copies the results into a build folder, and gives the flags that make CMake take them. */
export function reuseProbes(build: string): string[] {
  const probed = prepared("build");
  const version = readdirSync(join(probed, "CMakeFiles")).find((name) => /^\d/.test(name));
  const results = `CMakeFiles/${version}`;
  cpSync(join(probed, results), join(build, results), { recursive: true });
  const cache = readFileSync(join(probed, "CMakeCache.txt"), "utf8");
  const kept =
    /^(?:\w*HAVE_\w+|CMAKE_(?:PLATFORM_INFO_INITIALIZED|EXECUTABLE_FORMAT)):INTERNAL=.*/gm;
  return [...cache.matchAll(kept)].map(([entry]) => `-D${entry}`);
}

/** None of Qt's headers is in it, so a missing include of Qt's still fails. */
export const precompiledFlag = () => `-DCMAKE_CXX_FLAGS_DEBUG=-include "${prepared("standard.h")}"`;
