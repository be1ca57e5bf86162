// Probing the compilers takes nine tenths of a small project's configure step, and its results are
// the same for every test.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Probes into `folder`, which the global set-up makes. */
export function probe(folder: string) {
  const listfile = `cmake_minimum_required(VERSION 3.16)
project(probe C CXX)
find_package(Qt6 REQUIRED COMPONENTS Core)
`;
  writeFileSync(join(folder, "CMakeLists.txt"), listfile);
  execFileSync("cmake", ["-G", "Ninja", "-B", "build"], { cwd: folder });
}

/** Copies the results into a build folder, and gives the flags that make CMake take them. */
export function reuseProbes(build: string): string[] {
  const probed = join(process.env.MOCLENS_PROBES as string, "build");
  const version = readdirSync(join(probed, "CMakeFiles")).find((name) => /^\d/.test(name));
  const results = `CMakeFiles/${version}`;
  cpSync(join(probed, results), join(build, results), { recursive: true });
  const cache = readFileSync(join(probed, "CMakeCache.txt"), "utf8");
  const kept =
    /^(?:\w*HAVE_\w+|CMAKE_(?:PLATFORM_INFO_INITIALIZED|EXECUTABLE_FORMAT)):INTERNAL=.*/gm;
  return [...cache.matchAll(kept)].map(([entry]) => `-D${entry}`);
}
