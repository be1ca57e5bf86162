import { describe, expect, test } from "vitest";
import { relative } from "../server/src/files/paths";
import { cases } from "./support/cases";
import { unpack } from "./support/fixture";
import { configure } from "./support/real-build";
import { fixOnDisk, openOnDisk } from "./support/workspace";

const faultsIn = (root: string) =>
  openOnDisk(root)
    .findings()
    .filter(({ severity, code }) => severity !== "info" || code === "internal-error");

function expectDiagnosis({ fields, words }, root: string) {
  const found = faultsIn(root);
  const errors = found.filter(({ severity }) => severity === "error");
  const fails = fields.get("outcome") === "fails";
  if (!fails) expect(errors).toEqual([]);
  if (!fields.has("blame")) return expect(found).toEqual([]);
  const wanted = fails && !fields.get("evidence")?.includes("builds, but") ? errors : found;
  const blamed = wanted.filter(({ at }) => words("blame").includes(relative(root, at.file)));
  expect(blamed, found.map(({ message }) => message).join("\n")).not.toEqual([]);
}

function expectPlan({ words }, root: string) {
  const workspace = openOnDisk(root, { buildDir: `${root}/build`, configuration: "Debug" });
  const jobs = workspace
    .projects()
    .flatMap(({ targets }) => targets.flatMap(({ plan }) => plan.jobs));
  const outputs = new Set(jobs.map(({ output }) => relative(`${root}/build`, output)));
  expect([...outputs].sort()).toEqual(words("generates").sort());
}

const where = (holds: (fields: Map<string, string>) => boolean) =>
  cases.filter(({ fields }) => holds(fields));

describe("from the sources alone", () => {
  test.each(cases)("$name", (one) => {
    const root = unpack(one.files);
    expectDiagnosis(one, root);
    if (one.fields.has("generates") && !one.fields.has("needs-build-tree")) expectPlan(one, root);
  });
});

describe("with a configured build tree", () => {
  test.for(where((fields) => !fields.has("reasoned")))("$name", async (one) => {
    const root = unpack(one.files);
    await configure(root, one.fields.get("generator"));
    expectDiagnosis(one, root);
    if (one.fields.has("generates")) expectPlan(one, root);
  });
});

describe("the fixes leave no fault, and nothing more to fix", () => {
  test.each(where((fields) => fields.has("fixable")))("$name", ({ files }) => {
    const root = unpack(files);
    expect(fixOnDisk(root)).not.toEqual([]);
    expect(faultsIn(root)).toEqual([]);
    expect(fixOnDisk(root)).toEqual([]);
  });
});
