import fc from "fast-check";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { memoryDisk, nodeDisk } from "../../server/src/files/disk";
import { Files } from "../../server/src/files/files";
import { fixAll } from "../../server/src/workspace/fixing";
import { saveFixes } from "../../server/src/workspace/saving";
import { metaClass, snapshot } from "../support/command-line";
import { automoc, unpack } from "../support/fixture";
import { open } from "../support/workspace";

const buffersOf = (files) => ({
  reader: files,
  buffer: (path) => files.buffer(path),
  setBuffer: (path, text) => files.setBuffer(path, text),
});

/** Fixes `/a` by rules that each replace one word with another. */
function replacing(text, replacements, options?) {
  const files = new Files(memoryDisk({ "/a": text }));
  const findings = () =>
    replacements.flatMap(([from, to, more]) =>
      [...files.text("/a").matchAll(new RegExp(from, "g"))].map(({ index: start }) => {
        const at = { file: "/a", start, end: start + from.length };
        const fix = {
          title: `${from} to ${to}`,
          safe: true,
          edits: [{ ...at, text: to }],
          ...more,
        };
        return { code: from, at, message: from, targets: [], fixes: () => [fix] };
      }),
    );
  const fixing = fixAll(buffersOf(files), findings, options);
  expect(files.buffered()).toEqual([]);
  return { ...fixing, text: fixing.changes[0]?.after ?? text };
}

test("repeats until nothing changes, and says what it did", () => {
  const { text, applied } = replacing("a\n-a", [
    ["a", "b"],
    ["b", "c"],
  ]);
  expect(text).toBe("c\n-c");
  expect(applied.map(({ title, position }) => `${position.line} ${title}`)).toEqual([
    "0 a to b",
    "1 a to b",
    "0 b to c",
    "1 b to c",
  ]);
});

test("of two fixes that overlap, only the first is applied", () => {
  expect(
    replacing("abc", [
      ["ab", "x"],
      ["bc", "y"],
    ]).text,
  ).toBe("xc");
});

test("unsafe fixes wait to be asked for, and those with a reach are never taken", () => {
  const rules = [
    ["a", "1"],
    ["b", "2", { safe: false }],
    ["c", "3", { reach: "project" }],
  ];
  expect(replacing("a b c", rules).text).toBe("1 b c");
  expect(replacing("a b c", rules, { unsafe: true }).text).toBe("1 2 c");
});

test.each([
  [
    "fight",
    [
      ["a", "b"],
      ["b", "a"],
    ],
  ],
  ["never cure", [["a", "a!"]]],
  ["multiply", [["a", "a a"]]],
])("fixes that %s are left out, and the others are applied", (_, rules) => {
  const { text, abandoned } = replacing("a x", [...rules, ["x", "y"]]);
  expect(text).toBe("a y");
  expect(abandoned.map(({ code }) => code)).toEqual(["a"]);
});

test("any rules come to an end", () => {
  const word = (minLength) =>
    fc.string({ unit: fc.constantFrom("a", "b", "c"), minLength, maxLength: 3 });
  fc.assert(
    fc.property(word(1), fc.array(fc.tuple(word(1), word(0)), { maxLength: 4 }), (start, rules) => {
      const { text, abandoned } = replacing(start, rules);
      const left = rules.filter(([from]) => text.includes(from)).map(([from]) => from);
      expect(abandoned.map(({ code }) => code)).toEqual(expect.arrayContaining(left));
    }),
    { seed: 2, numRuns: 300 },
  );
});

test("fixing a project twice equals fixing it once", () => {
  const piece = fc.constantFrom(
    metaClass("A"),
    metaClass("B", "slots:\n    void go() {}\n"),
    "#include <QObject>\nclass C : public QObject {\nsignals:\n    void went();\n};\n",
    ...['"main.moc"', '"other.moc"', '"moc_main.cpp"', '"moc_far.cpp"', '"inc/far.h"'].map(
      (name) => `#include ${name}\n`,
    ),
    'namespace n {\n#include "main.moc"\n}\n',
  );
  const source = fc.uniqueArray(piece, { maxLength: 5 }).map((pieces) => pieces.join(""));
  const buildFile = fc.constantFrom(
    { "CMakeLists.txt": `${automoc}add_executable(app main.cpp other.cpp)\n` },
    { "app.pro": "SOURCES += main.cpp other.cpp\n" },
  );
  let fixed = 0;
  fc.assert(
    fc.property(buildFile, source, source, fc.boolean(), (build, main, other, unsafe) => {
      const { workspace } = open({
        ...build,
        "main.cpp": main,
        "other.cpp": other,
        "inc/far.h": metaClass("Far"),
      });
      const fix = () => fixAll(workspace, () => workspace.findings(), { unsafe });
      const once = fix();
      fixed += once.applied.length;
      expect(once.abandoned).toEqual([]);
      for (const { path, after } of once.changes) workspace.setBuffer(path, after);
      expect(fix().changes).toEqual([]);
    }),
    { seed: 3, numRuns: 60 },
  );
  expect(fixed).toBeGreaterThan(60);
});

test("an unsaved text is fixed, and is still there afterwards", () => {
  const { workspace } = open({ "a.cpp": "" });
  workspace.setBuffer("/project/a.cpp", metaClass("A"));
  const { changes } = fixAll(workspace, () => workspace.findings());
  expect(changes).toMatchObject([
    { before: metaClass("A"), after: expect.stringContaining('"a.moc"') },
  ]);
  expect(workspace.buffer("/project/a.cpp")).toBe(metaClass("A"));
});

test.each([
  [
    "changes",
    (path) => writeFileSync(path, "typed"),
    "typed",
    "it has changed since it was checked",
  ],
  ["vanishes", (path) => rmSync(path), undefined, "it has been deleted"],
  ["is read-only", (path) => chmodSync(path, 0o444), "b", "it is read-only"],
])("a file that %s between check and fix costs only its own fixes", (_, meddle, b, cause) => {
  const root = unpack({ a: "a", b: "b", c: "c" });
  const files = new Files(nodeDisk);
  const finding = (title, ...names) => {
    const edits = names.map((name) => ({
      file: `${root}/${name}`,
      start: 0,
      end: 0,
      text: "+",
      creates: name === "new",
    }));
    return { code: title, at: edits[0], targets: [], fixes: () => [{ title, safe: true, edits }] };
  };
  const findings = () =>
    files.text(`${root}/c`) === "c"
      ? [finding("joint", "a", "new", "b"), finding("alone", "c")]
      : [];
  const fixing = fixAll(buffersOf(files), findings);
  meddle(`${root}/b`);
  const { applied, refused } = saveFixes(fixing);
  expect(snapshot(root)).toEqual({ a: "a", b, c: "+c" });
  expect(applied.map(({ title }) => title)).toEqual(["alone"]);
  expect(refused).toEqual([{ path: `${root}/b`, cause }]);
});
