// `npm test`: installs what is missing, and runs every check and test. It imports nothing that needs
// installing. Steps that do not depend on each other run side by side.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { root } from "./dependencies.mjs";

// With CI set, Vitest fails on a missing page instead of writing it.
const env = { ...process.env, CI: "true" };
const failed = [];

/** A step that runs beside others prints its output in one piece, when it ends. */
async function step(name, program, args, { alone = false, shell = false } = {}) {
  const start = performance.now();
  const stdio = alone ? "inherit" : ["inherit", "pipe", "pipe"];
  const child = spawn(program, args, { cwd: root, env, stdio, shell });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (it) => output.push(it));
  const [status] = await once(child, "close");
  if (status !== 0) failed.push(name);
  if (status !== 0) process.stdout.write(Buffer.concat(output));
  const seconds = Math.round((performance.now() - start) / 1000);
  console.log(`${status === 0 ? "passed" : "FAILED"}: ${name} (${seconds} s)`);
  return status === 0;
}

const install = (what) =>
  step(`installing ${what}`, process.execPath, ["scripts/install.mjs", what]);
// On Windows npm is a batch file, which only a shell can start.
const script = (name, options) =>
  step(name, "npm", ["run", "--silent", name], { shell: process.platform === "win32", ...options });

async function checks() {
  if (!(await install("dependencies"))) return false;
  for (const check of ["format", "types", "lint", "imports", "unused"])
    await script(`check:${check}`);
  return true;
}

console.log("Installing what is missing, and checking the code…");
const system = install("system-packages");
// code-server compiles native modules, so it needs the compiler.
const editor = system.then((installed) => installed && install("code-server"));
if ((await Promise.all([checks(), system])).every(Boolean)) {
  await script("test:engine", { alone: true });
  if (await editor) await script("test:editor", { alone: true });
}
await editor;
if (failed.length > 0) {
  console.error(`These steps failed: ${failed.join(", ")}`);
  process.exitCode = 1;
}
