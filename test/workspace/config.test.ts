import fc from "fast-check";
import picomatch from "picomatch";
import { expect, test } from "vitest";
import schema from "../../schemas/moclens.schema.json";
import { memoryDisk } from "../../server/src/files/disk";
import { Files } from "../../server/src/files/files";
import { readConfig } from "../../server/src/workspace/config";
import { metaClass } from "../support/command-line";
import { open } from "../support/workspace";

const read = (text, folder = "/p", from = folder) =>
  readConfig(new Files(memoryDisk({ [`${folder}/.moclens.json`]: text })), from, {
    codes: ["not-mocced"],
    home: "/home/me",
  });

test("reads the nearest file, with comments, and paths relative to it", () => {
  const text = `{ // for the team
    "buildDir": "../out", "configuration": "Debug", "preset": "dev", "qtPaths": ["qt", "~/Qt"],
    "defines": { "A": "x", "B": true, "C": 3 }, "rules": { "not-mocced": "off" }, }`;
  expect(read(text, "/p", "/p/src/deep")).toEqual({
    faults: [],
    settings: {
      buildDir: "/out",
      configuration: "Debug",
      preset: "dev",
      qtPaths: ["/p/qt", "/home/me/Qt"],
      defines: { A: "x", B: "ON", C: "3" },
      rules: { "not-mocced": "off" },
    },
  });
});

test.each([
  ['{ "builddir": "b" }', '"builddir"', "`builddir` is no setting. Did you mean `buildDir`?"],
  ['{ "constructor": 1 }', '"constructor"', "`constructor` is no setting."],
  ['{ "buildDir": 1 }', '"buildDir"', "`buildDir` must be a string."],
  ['{ "exclude": "a" }', '"exclude"', "`exclude` must be a list of strings that are not empty."],
  ['{ "rules": [] }', '"rules"', "`rules` must be an object."],
  [
    '{ "rules": { "not-moced": "off" } }',
    '"not-moced"',
    "`rules.not-moced` names no rule. Did you mean `not-mocced`?",
  ],
  [
    '{ "rules": { "not-mocced": 2 } }',
    '"not-mocced"',
    '`rules.not-mocced` must be "error", "warning", "info" or "off".',
  ],
  ['{ "defines": { "A": null } }', '"A"', "`defines.A` must be a string, a number, true or false."],
  ['{ "a": 1 "b": 2 }', '"b"', ".moclens.json is not valid JSON: comma expected."],
  ["[]", "[", ".moclens.json must hold an object."],
])("%s is one fault, at its key", (text, marked, message) => {
  const found = read(text).faults.map(({ at, message }) => [text.slice(at.start, at.end), message]);
  expect(found).toEqual([[marked, message]]);
});

test("endless nesting is a message", () => {
  expect(read("[".repeat(100_000)).faults[0].message).toContain("nested too deeply");
});

test("the schema has the keys that are read", () => {
  const samples = { string: "x", object: {}, array: [] };
  const all = Object.entries(schema.properties).map(([key, { type }]) => [key, samples[type]]);
  const { settings, faults } = read(JSON.stringify(Object.fromEntries(all)));
  expect(faults).toEqual([]);
  expect(["$schema", ...Object.keys(settings)]).toEqual(Object.keys(schema.properties));
});

test.each(["/p", "/p (copy)", "/c++/[old]", "/a{b,c}!"])("excludes below %s", (folder) => {
  const { exclude } = read('{ "exclude": ["vendor", "**/*_gen.h"] }', folder).settings;
  const matches = (name) => picomatch(exclude, { dot: true })(`${folder}/${name}`);
  const names = ["vendor/x/a.h", "src/a_gen.h", "src/vendor.h", "vendors/a.h"];
  expect(names.map(matches)).toEqual([true, true, false, false]);
});

test("severities and exclusions reach the findings, and follow an edit", () => {
  const project = open({
    "a.cpp": metaClass("A"),
    "old/b.cpp": metaClass("B"),
    ".moclens.json": "{}",
  });
  expect(project.summary()).toHaveLength(2);
  project.write(
    ".moclens.json",
    '{ "exclude": ["old"], "rules": { "missing-moc-include": "info", "x": "off" } }',
  );
  expect(project.summary()).toEqual([
    ".moclens.json:1 invalid-config warning",
    "a.cpp:3 missing-moc-include info",
  ]);
});

test("any text is read, and its faults lie inside it", () => {
  const keys = fc.constantFrom(...Object.keys(schema.properties), "__proto__");
  const texts = fc
    .dictionary(keys, fc.jsonValue({ maxDepth: 2 }))
    .map((value) => JSON.stringify(value));
  fc.assert(
    fc.property(texts, fc.nat(200), (whole, cut) => {
      const text = whole.slice(0, cut);
      for (const { at } of read(text).faults) expect(at.end).toBeLessThanOrEqual(text.length);
    }),
    { seed: 1, numRuns: 200 },
  );
});
