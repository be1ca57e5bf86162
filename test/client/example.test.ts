import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { unpack } from "../support/fixture";
import { build } from "../support/real-build";
import { open } from "../support/workspace";

const example = Object.fromEntries(
  readdirSync("example", { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) => /^(?!build\/).*\w\.\w+$/.test(name))
    .map((name) => [name, readFileSync(`example/${name}`, "utf8")]),
);

const faults = [
  "app/main.cpp:7 missing-moc-include error",
  "brewing/include/countdown.h:8 not-mocced error",
  "brewing/include/tea.h:10 property-unknown-member error",
];

test("the example's faults are found with no Qt installed", () => {
  const found = open(example, { installed: false }).summary();
  expect(found.filter((line) => !line.includes("qt-not-found")).sort()).toEqual(faults);
});

test("the example builds once its faults are fixed", async () => {
  const project = open(example);
  expect(project.summary().sort()).toEqual(faults);
  for (const { fixes } of project.workspace.findings()) project.apply(fixes()[0]);
  expect(project.summary()).toEqual([]);
  const { ok, log } = await build(unpack(project.files()));
  expect(ok, log).toBe(true);
});
