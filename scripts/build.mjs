// Bundles the client, the server and the command line into dist/. Names pick some: `build.mjs cli`.
import { build } from "esbuild";
import { chmodSync, copyFileSync, mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");
const require = createRequire(import.meta.url);

const bundles = {
  extension: { entry: "client/src/extension.ts", external: ["vscode"] },
  server: { entry: "server/src/lsp/main.ts" },
  cli: { entry: "server/src/cli/main.ts", banner: { js: "#!/usr/bin/env node" } },
};

async function bundle(name) {
  const { entry, ...options } = bundles[name];
  await build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: join(dist, `${name}.js`),
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    // jsonc-parser's CommonJS build hides its imports from a bundler.
    mainFields: ["module", "main"],
    // The ES module build needs import.meta.url, which a CommonJS bundle lacks.
    alias: { "web-tree-sitter": require.resolve("web-tree-sitter") },
    logLevel: "warning",
    ...options,
  });
  if (options.banner) chmodSync(join(dist, `${name}.js`), 0o755);
}

mkdirSync(dist, { recursive: true });
for (const wasm of [
  "web-tree-sitter/web-tree-sitter.wasm",
  "tree-sitter-cpp/tree-sitter-cpp.wasm",
]) {
  copyFileSync(require.resolve(wasm), join(dist, basename(wasm)));
}
const asked = process.argv.slice(2);
await Promise.all((asked.length > 0 ? asked : Object.keys(bundles)).map(bundle));
