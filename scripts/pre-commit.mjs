#!/usr/bin/env node
// The command line for pre-commit, which clones this repository and builds nothing. Its own `node`
// language would pack the clone with scripts turned off, and so without dist/.
import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const inClone = (path) => new URL(`../${path}`, import.meta.url);
const built = inClone("dist/.built");

if (!existsSync(built)) {
  execFileSync(process.execPath, [fileURLToPath(inClone("scripts/prepare.mjs"))], {
    stdio: "inherit",
  });
  writeFileSync(built, "");
}
await import(inClone("dist/cli.js"));
