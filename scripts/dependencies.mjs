// Runs before anything is installed, so it imports nothing but Node's own modules.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Runs npm with its output shown, and throws if it fails. The arguments must need no quoting. */
export function npm(args, options) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === "win32";
  const { status, error } = spawnSync("npm", args, { stdio: "inherit", shell, ...options });
  if (status !== 0) {
    throw new Error(`npm ${args.join(" ")} failed: ${error?.message ?? `exit status ${status}`}`);
  }
}

/** Installs node_modules if it is missing, or was made from another package-lock.json. */
export function installDependencies() {
  const stamp = join(root, "node_modules", ".moclens-lock");
  const lock = readFileSync(join(root, "package-lock.json"));
  const digest = createHash("sha256").update(lock).digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  console.log("Installing dependencies…");
  // An npm that runs this passes its own flags down, and they would overrule .npmrc.
  const own = ["--ignore-scripts", "--no-global", "--location=project", "--prefix=."];
  npm(["ci", ...own, "--include=dev", "--no-audit", "--no-fund", "--loglevel=error"], {
    cwd: root,
  });
  writeFileSync(stamp, digest);
}
