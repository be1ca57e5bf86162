// Bundles the client, the server and the command line into dist/. Names pick some: `build.mjs cli`.
import { build } from "esbuild";
import { chmodSync, copyFileSync, mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
// Tests that run side by side each build into a folder of their own.
const dist = process.env.MOCLENS_DIST ?? join(root, "dist");
const require = createRequire(import.meta.url);

// Node parses a whole file before it runs any of it. So what few calls need has a file of its own.
const libraries = { iconv: "@vscode/iconv-lite-umd", re2js: "re2js", saxes: "saxes" };
const apart = new Map([
  ...Object.entries(libraries).map(([name, module]) => [module, `./${name}.js`]),
  ["../../lsp/main", "./server.js"],
]);
const keepApart = {
  name: "keep-apart",
  setup(bundler) {
    const filter = new RegExp(`^(${[...apart.keys()].join("|")})$`);
    bundler.onResolve({ filter }, ({ path }) => ({ path: apart.get(path), external: true }));
  },
};

const bundles = {
  ...Object.fromEntries(
    Object.entries(libraries).map(([name, module]) => [name, { entry: require.resolve(module) }]),
  ),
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
    plugins: [keepApart],
    supported: { "dynamic-import": false },
    // Names stay, for stack traces and profiles.
    minifyWhitespace: true,
    lineLimit: 200,
    sourcemap: process.env.MOCLENS_SOURCE_MAPS !== undefined,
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
const needed =
  asked.length > 0 ? [...asked, "server", ...Object.keys(libraries)] : Object.keys(bundles);
await Promise.all([...new Set(needed)].map(bundle));
