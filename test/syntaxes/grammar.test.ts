import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { expect, test } from "vitest";

const tester = createRequire(import.meta.url).resolve("vscode-tmgrammar-test/dist/unit.js");

// The tester finds the injection through the manifest, as the editor does.
test.each(["macros.cpp", "properties.cpp"])("%s has the scopes marked in it", (name) => {
  const args = [tester, "--grammar", "test/syntaxes/cpp.tmLanguage.json", `test/syntaxes/${name}`];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect(stdout + stderr).toContain("run successfuly");
  expect(status).toBe(0);
});
