// The example on each rule's page fires, and where the rule has a fix, the fixed example really builds.
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { rules } from "../../server/src/rules";
import { systems } from "../../server/src/systems";
import { commandLine } from "../support/command-line";
import { unpack } from "../support/fixture";
import { build } from "../support/real-build";
import { fixOnDisk, open, openOnDisk } from "../support/workspace";

const { moclens } = commandLine();
/** They depend on the machine, or on a fault of our own. */
const SPECIAL = ["qt-not-found", "internal-error"];

test.for(rules.filter(({ code }) => !SPECIAL.includes(code)))(
  "$code",
  async ({ code, optIn, severity, page }) => {
    const root = unpack(page.example);
    if (page.afterRun) await moclens(root, ["run"]);
    const settings = { rules: optIn ? { [code]: severity } : {} };
    const own = () =>
      openOnDisk(root, settings)
        .findings()
        .filter((one) => one.code === code);
    const found = own();
    expect(found).not.toEqual([]);
    if (!found.some((finding) => finding.fixes?.().length)) return;

    expect(fixOnDisk(root, { rules: { [code]: "error" } })).toContain(code);
    expect(own()).toEqual([]);
    // Only MSVC can build the others.
    if (!readdirSync(root).some((name) => name === "CMakeLists.txt" || name.endsWith(".pro")))
      return;
    const { ok, log } = await build(root);
    expect(ok, log).toBe(true);
  },
);

test("qt-not-found", () => {
  const { example } = rules.find(({ code }) => code === "qt-not-found").page;
  expect(open(example, { installed: false }).summary()).toEqual([
    "CMakeLists.txt:3 qt-not-found info",
  ]);
});

test("internal-error costs one project, and names the cause", ({ onTestFinished }) => {
  const [cmake] = systems;
  const { load } = cmake;
  onTestFinished(() => void (cmake.load = load));
  cmake.load = () => {
    throw new Error("a slip");
  };
  const { workspace } = open({
    "a/CMakeLists.txt": "project(a)",
    "b/b.pro": "SOURCES = main.cpp\n",
    "b/main.cpp": "",
  });
  expect(workspace.findings().map(({ message }) => message)).toEqual([
    "Moc Lens could not read this project: a slip",
  ]);
  expect(workspace.projects().map(({ system }) => system)).toEqual(["qmake"]);
});
