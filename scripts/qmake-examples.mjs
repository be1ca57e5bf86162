// Holds Moc Lens against the Makefiles that the real qmake writes, and expects no error.
// `qmake-examples.mjs [PROJECT.pro [QMAKE]]`; by default the widget examples of Debian's qtbase5-examples.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const cli = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const [, , chosen, qmake = "qmake"] = process.argv;
const query = (name) => execFileSync(qmake, ["-query", name], { encoding: "utf8" }).trim();
const project = resolve(chosen ?? join(query("QT_INSTALL_EXAMPLES"), "widgets/widgets.pro"));
if (!existsSync(project)) {
  console.error(`${project} does not exist. Debian has the examples in qtbase5-examples.`);
  process.exit(2);
}

function ask(verb, buildDir) {
  const options = ["--build-dir", buildDir, "--config", "Debug", "--format", "json"];
  const args = [cli, verb, project, "--qt", join(query("QT_HOST_BINS"), "qmake"), ...options];
  const { stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** Read from the Makefiles' own summary targets, which Moc Lens does not use. */
function realOutputs(buildDir) {
  const makefiles = readdirSync(buildDir, { recursive: true })
    .filter((path) => /^Makefile(?!.*\.Release$)/.test(basename(path)))
    .map((path) => join(buildDir, path));
  const summary = /^compiler_(?:moc_header|moc_source|uic|rcc|\w+_moc)_make_all:(.*)$/gm;
  return makefiles.flatMap((path) =>
    [...readFileSync(path, "utf8").matchAll(summary)]
      .flatMap(([, words]) => words.match(/(?:\\ |\S)+/g) ?? [])
      .map((word) => resolve(dirname(path), word.replaceAll("\\ ", " "))),
  );
}

function report(label, { outputs }, { diagnostics }, real) {
  const planned = new Set(outputs.map(({ output }) => resolve(output)));
  const missing = [...real].filter((path) => !planned.has(path));
  const surplus = [...planned].filter((path) => !real.has(path));
  const found = diagnostics.filter(({ severity }) => severity !== "info");
  const errors = found.filter(({ severity }) => severity === "error").length;
  const certain = outputs.filter((output) => output.certain).length;
  console.log(
    `${label}: ${new Set(outputs.map(({ target }) => target)).size} targets with outputs, ` +
      `${real.size - missing.length} of ${real.size} outputs planned (${certain} certain), ` +
      `${surplus.length} surplus, ${errors} errors, ${found.length - errors} warnings`,
  );
  for (const path of missing) console.log(`  missing ${path}`);
  for (const path of surplus) console.log(`  surplus ${path}`);
  for (const { file, line, severity, code } of found)
    console.log(`  ${file}:${line} ${severity} ${code}`);
  if (missing.length + surplus.length + errors > 0 || real.size === 0) process.exitCode = 1;
}

const buildDir = realpathSync(mkdtempSync(join(tmpdir(), "moclens-qmake-")));
try {
  const fromSources = [ask("plan", buildDir), ask("check", buildDir)];
  execFileSync(qmake, ["-r", "CONFIG+=debug", project], { cwd: buildDir, stdio: "pipe" });
  const real = new Set(realOutputs(buildDir));
  report("From the sources", ...fromSources, real);
  report("With the Makefiles", ask("plan", buildDir), ask("check", buildDir), real);
} finally {
  rmSync(buildDir, { recursive: true, force: true });
}
