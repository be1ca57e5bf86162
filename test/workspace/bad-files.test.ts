// Through the command line, which runs under a cap on time and memory.
import { execFileSync } from "node:child_process";
import { chmodSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { commandLine, metaClass } from "../support/command-line";
import { automoc, unpack } from "../support/fixture";
import { open } from "../support/workspace";

const { moclens } = commandLine();
const FILES = {
  "CMakeLists.txt": `${automoc}file(GLOB_RECURSE MORE FOLLOW_SYMLINKS sub/*.h)\nadd_executable(app main.cpp odd.cpp \${MORE})\n`,
  "main.cpp": metaClass("Worker"),
  "odd.cpp": '#include "odd.h"\n',
  "sub/plain.h": "",
};
const STILL_FOUND = "main.cpp missing-moc-include";

async function check(root: string, options = {}) {
  const { out, status } = await moclens(root, ["check", "--format", "json"], options);
  expect(status).toBe(1);
  const said = ({ file, code, message }) =>
    `${file} ${code === "unreadable-file" ? message : code}`;
  return JSON.parse(out).diagnostics.map(said);
}

test.each([
  ["it is a binary file", (path) => writeFileSync(path, Buffer.from([0x7f, 0, 0, 0, 1, 0, 0, 9]))],
  [
    "it is larger than the limit of 32 MB",
    (path) => (writeFileSync(path, ""), truncateSync(path, 2 ** 32)),
  ],
  ["it is not a regular file", (path) => execFileSync("mkfifo", [path])],
  [
    "it is UTF-16, and ends in the middle of a character",
    (path) => writeFileSync(path, Buffer.from([0xff, 0xfe, 65])),
  ],
])("a header is left out with one message: %s", async (cause, make) => {
  const root = unpack(FILES);
  make(`${root}/odd.h`);
  expect(await check(root)).toEqual([
    STILL_FOUND,
    `odd.h This file was not checked, because ${cause}.`,
  ]);
});

test("a file that we may not read", async () => {
  const root = unpack({ ...FILES, "odd.h": "" });
  chmodSync(root, 0o755);
  chmodSync(`${root}/odd.h`, 0);
  // Root may read anything, so that account drops its rights once Node has started.
  const dropRights = "data:text/javascript,if(process.getuid()===0)process.setuid(65534)";
  expect(await check(root, { node: ["--import", dropRights] })).toEqual([
    STILL_FOUND,
    "odd.h This file was not checked, because permission is denied.",
  ]);
});

test("links that loop, and links to a folder above", async () => {
  const root = unpack(FILES);
  symlinkSync("odd.h", `${root}/odd.h`);
  symlinkSync("..", `${root}/sub/up`);
  symlinkSync(".", `${root}/sub/self`);
  expect(await check(root)).toEqual([STILL_FOUND]);
});

test.each([
  [
    "a header that includes itself by ever longer names",
    '#include "sub/self/../self/plain.h"\n#include "odd.h"\n#include "./odd.h"\n',
  ],
  ["100,000 open braces", "namespace a { class A {".repeat(50_000)],
  ["100,000 open #ifs", "#if X\n".repeat(100_000)],
  ["one line of 10 MB", "int a, ".repeat(1_500_000)],
  ["a comment and a raw string that never end", '/* R"x(\n'.repeat(200_000)],
  [
    "macros that double at each step",
    Array.from({ length: 80 }, (_, n) => `#define M${n} M${n + 1} + M${n + 1}\n`).join("") +
      "#if M0\n#endif\nclass A {\nM0\n};\n",
  ],
  [
    "a chain of 50,000 macros",
    Array.from({ length: 50_000 }, (_, n) => `#define M_${n} M_${n + 1}\n`).join("") +
      "class A {\nM_0\n};\n",
  ],
])("%s", async (_, text) => {
  expect(await check(unpack({ ...FILES, "odd.h": text }))).toEqual([STILL_FOUND]);
});

test("a file that vanishes after its folder was listed", () => {
  const project = open({ ...FILES, "odd.h": metaClass("Odd") });
  project.workspace.projects();
  delete project.disk["/project/odd.h"];
  expect(project.summary()).toEqual(["main.cpp:3 missing-moc-include error"]);
});
