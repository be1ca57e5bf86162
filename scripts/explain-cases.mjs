// Builds each failing CMake case, gives its log to `moclens explain`, and counts the cases in which
// the first cause lies in a blamed file: `explain-cases.mjs [DIR]`. Logs in DIR are used again.
import { buildSync } from "esbuild";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./dependencies.mjs";

const WANTED = 0.9;
const folder = resolve(process.argv[2] ?? join(root, ".cache/explain"));

function testSupport(name) {
  const source = join(root, `test/support/${name}.ts`);
  const outfile = join(root, `.cache/support/${name}.mjs`);
  const define = { "import.meta.url": JSON.stringify(pathToFileURL(source)) };
  buildSync({
    entryPoints: [source],
    outfile,
    format: "esm",
    define,
    bundle: true,
    packages: "external",
    platform: "node",
  });
  return import(pathToFileURL(outfile));
}

const { cases } = await testSupport("cases");
const { build } = await testSupport("real-build");
const { prepareHeadStart } = await testSupport("head-start");

process.env.MOCLENS_HEAD_START = join(folder, "head-start");
mkdirSync(process.env.MOCLENS_HEAD_START, { recursive: true });
prepareHeadStart(process.env.MOCLENS_HEAD_START);

async function logOf({ name, files, fields }) {
  const saved = join(folder, `${name}.log`);
  if (existsSync(saved)) return readFileSync(saved);
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name, file)), { recursive: true });
    writeFileSync(join(folder, name, file), content);
  }
  const { log } = await build(join(folder, name), fields.get("generator"));
  writeFileSync(saved, log);
  return log;
}

const failing = cases.filter(
  ({ files, fields }) =>
    "CMakeLists.txt" in files && fields.get("outcome") === "fails" && !fields.has("reasoned"),
);
let named = 0;
for (const one of failing) {
  const input = await logOf(one);
  const args = [join(root, "dist/cli.js"), "explain", "--format", "json"];
  const { stdout } = spawnSync(process.execPath, args, { cwd: join(folder, one.name), input });
  const { causes, summary } = JSON.parse(stdout);
  const [first] = causes;
  const isBlamed = one.words("blame").includes(first?.file);
  if (isBlamed) named++;
  const cause = first ? `${first.code ?? first.kind} in ${first.file}` : summary;
  console.log(`${isBlamed ? "ok  " : "miss"} ${one.name}: ${cause}`);
}
const share = named / failing.length;
console.log(
  `${named} of ${failing.length} cases name a blamed file (${(100 * share).toFixed(1)}%).`,
);
process.exitCode = share >= WANTED ? 0 : 1;
