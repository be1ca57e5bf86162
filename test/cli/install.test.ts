import { execFileSync } from "node:child_process";
import { cpSync, existsSync, realpathSync, symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { version } from "../../package.json";
import { metaClass } from "../support/command-line";
import { unpack } from "../support/fixture";
import { execute } from "../support/real-build";

/** What a fresh clone has: no dist/ and no node_modules. */
function freshCopy() {
  const copy = unpack({});
  const listed = execFileSync("git", [
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
  ]);
  for (const file of listed.toString().split("\0").filter(existsSync))
    cpSync(file, `${copy}/${file}`);
  return copy;
}

async function succeed(program, args, cwd) {
  const { ok, log } = await execute(program, args, cwd);
  expect(ok, log).toBe(true);
}

/** The member rules need the wasm files, so this fault shows that they came along. */
async function expectWorking(...[program, ...args]) {
  const project = unpack({ "a.h": metaClass("A", "signals:\n    void went() {}\n") });
  expect((await execute(program, [...args, "check", "a.h"], project)).log).toContain(
    "[signal-defined]",
  );
}

async function expectInstalls(source) {
  const prefix = unpack({});
  // The npm that runs the tests hands down this project's ignore-scripts, which a user lacks.
  const quiet = ["--prefer-offline", "--no-audit", "--no-fund"];
  await succeed(
    "npm",
    ["install", "--global", "--ignore-scripts=false", "--prefix", prefix, ...quiet, source],
    prefix,
  );
  expect(existsSync(`${prefix}/lib/node_modules/moclens/node_modules`)).toBe(false);
  await expectWorking(`${prefix}/bin/moclens`);
}

test("installs from npm pack", async () => {
  const copy = freshCopy();
  symlinkSync(realpathSync("node_modules"), `${copy}/node_modules`);
  await succeed("npm", ["pack", "--ignore-scripts=false"], copy);
  await expectInstalls(`${copy}/moclens-${version}.tgz`);
});

test("installs from a git URL", async () => {
  const copy = freshCopy();
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  for (const args of [
    ["init"],
    ["add", "."],
    [...author, "commit", "--no-gpg-sign", "-m", "Copy"],
  ]) {
    await succeed("git", args, copy);
  }
  await expectInstalls(`git+${pathToFileURL(copy)}`);
});

test("the pre-commit hook builds itself on first use", async () => {
  const copy = freshCopy();
  symlinkSync(realpathSync("node_modules"), `${copy}/node_modules`);
  await expectWorking(`${copy}/scripts/pre-commit.mjs`);
});
