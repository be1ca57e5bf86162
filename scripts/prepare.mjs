// Builds dist/ when npm packs the project, or installs it from a git URL.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { installDependencies, root } from "./dependencies.mjs";

/**
 * `npm install -g git+…` hands `-g` on to the npm that should install its temporary clone's
 * dependencies. That one links the clone as the global package instead, so the real package would
 * be unpacked into the clone and deleted with it.
 */
function unlinkTemporaryClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isInnerNpm } = process.env;
  if (!prefix || isInnerNpm || !basename(root).startsWith("git-clone")) return;
  const installed = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules/moclens");
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync(root)) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

if (!existsSync(join(root, "node_modules", "esbuild"))) installDependencies();
await import("./build.mjs");
unlinkTemporaryClone();
