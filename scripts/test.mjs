// `npm test`: installs what is missing, then runs every check and test.
import { installDependencies, npm, root } from "./dependencies.mjs";
import { installSystemPackages } from "./system-packages.mjs";

const STEPS = [
  "build",
  "check:format",
  "check:types",
  "check:lint",
  "check:imports",
  "check:unused",
  "test:engine",
  "test:editor",
];

try {
  installDependencies();
  installSystemPackages();
  // With CI set, Vitest fails on a missing page instead of writing it.
  const env = { ...process.env, CI: "true" };
  for (const step of STEPS) npm(["run", step], { cwd: root, env });
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
