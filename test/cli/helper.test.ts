import { appendFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { writeProject } from "../../scripts/bench/project.mjs";
import { Board } from "../../server/src/workspace/one-pass";
import { commandLine, metaClass } from "../support/command-line";
import { automoc, unpack } from "../support/fixture";
import { open } from "../support/workspace";

describe("two workspaces that share a board", () => {
  const files = (more = {}) => ({
    "CMakeLists.txt":
      automoc + [..."abc"].map((n) => `add_executable(${n} ${n}.cpp all.h)\n`).join(""),
    "all.h": metaClass("All"),
    "a.cpp": "",
    "b.cpp": metaClass("B"),
    "c.cpp": "",
    ...more,
  });
  const leftOf = (board) => board.names.filter((_, index) => board.take(index));

  test("the helper leaves the targets that have findings", () => {
    const { workspace } = open(files());
    const board = workspace.board();
    open(files()).workspace.markSound(board);
    expect(workspace.findingsOnce(board).map(({ code }) => code)).toEqual(["missing-moc-include"]);
    expect(leftOf(board)).toEqual(["b"]);
  });

  test("it stops where the two meet", () => {
    const board = open(files()).workspace.board();
    board.take(1);
    open(files()).workspace.markSound(board);
    expect(leftOf(board)).toEqual(["a", "b"]);
  });

  test("it stops at a file that cannot be read", () => {
    const { workspace } = open(files({ "c.cpp": Buffer.alloc(64) }));
    const board = workspace.board();
    workspace.markSound(board);
    expect(leftOf(board)).toEqual(["a", "b", "c"]);
  });

  test("it marks nothing where the build files have changed meanwhile", () => {
    const board = new Board(["a", "b", "d"]);
    open(files()).workspace.markSound(board);
    expect(leftOf(board)).toEqual(["a", "b", "d"]);
  });
});

test("a project that is large enough for a second thread has its faults found at both ends", async () => {
  const root = unpack({});
  writeProject(root, 130);
  const faulty = [1, 128].map((n) => `module${n}/src/part_${n}_1.cpp`);
  for (const file of faulty) appendFileSync(`${root}/${file}`, metaClass("Local"));
  writeFileSync(`${root}/module99/src/part_99_1.cpp`, Buffer.alloc(64));
  const { diagnostics } = await commandLine().json(root, "check");
  expect(diagnostics.map(({ file, code }) => [file, code])).toEqual([
    [faulty[0], "missing-moc-include"],
    [faulty[1], "missing-moc-include"],
    ["module99/src/part_99_1.cpp", "unreadable-file"],
  ]);
});
