// `npm run bench [-- --full] [-- PATH [-DNAME=VALUE…]]`; docs/performance.md gives the method.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { npm, root } from "../dependencies.mjs";
import { automoc, coldCheck, coldGeneration, configure, floor, inTurns } from "./commands.mjs";
import { writeProject } from "./project.mjs";
import { typing } from "./typing.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { full: { type: "boolean" }, define: { type: "string", short: "D", multiple: true } },
});
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "moclens-bench-")));

const time = (ms) => (ms < 1000 ? `${ms.toFixed(1)} ms` : `${(ms / 1000).toFixed(2)} s`);
const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;
const show = (label, text) => console.log(`  ${label.padEnd(52)}${text}`);

function compare(label, text, holds, goal) {
  show(label, `${text.padEnd(26)}${holds ? "meets" : "MISSES"} the goal: ${goal}`);
  if (!holds) process.exitCode = 1;
}

const ratio = (label, value, most, unit = "") =>
  compare(label, `${unit}${value.toFixed(3)}`, value <= most, `at most ${most}`);

function measure(source, name, { defines, every = 1 }) {
  const build = join(scratch, `${name}-build`);
  const figures = { peak: 0 };
  const check = () => {
    const { time, peak } = coldCheck(source, scratch, defines);
    figures.peak = Math.max(figures.peak, peak);
    return time;
  };
  [figures.floor, figures.time, figures.configure] = inTurns(
    5,
    () => floor(source),
    check,
    () => configure(source, build, defines),
  );
  show("reading every file in Node", time(figures.floor));
  show("cold check", `${time(figures.time)}, ${megabytes(figures.peak)} at most`);
  show("CMake's configure step", time(figures.configure));
  const step = automoc(build, every);
  show(`CMake's AUTOMOC step${every > 1 ? `, from one target in ${every}` : ""}`, time(step));
  show("(configure + AUTOMOC) / check", ((figures.configure + step) / figures.time).toFixed(1));
  return figures;
}

function generated(name, targets, options) {
  const source = join(scratch, name);
  const { files, bytes } = writeProject(source, targets, options);
  console.log(`\n${name}: ${targets} target(s), ${files} files, ${megabytes(bytes)}`);
  return source;
}

async function synthetic() {
  // The targets are alike, and AUTOMOC takes half an hour for all of them.
  const sample = (targets) => ({ every: values.full ? 1 : targets / 10 });
  const small = measure(generated("small", 50), "small", sample(50));
  const source = generated("large", 500);
  const large = measure(source, "large", sample(500));
  ratio("check / configure", large.time / large.configure, 1);
  compare("peak memory", megabytes(large.peak), large.peak <= 600e6, "at most 600 MB");
  ratio("large / small", large.time / small.time, 11);

  console.log("\nFrom a keystroke to its diagnostics in large: p95, and that / cold check");
  const typed = await typing(source, 500);
  const keystroke = (label, ms, most) => ratio(label, ms / large.time, most, `${time(ms)}, `);
  keystroke("a source", typed.source, 0.02);
  keystroke("a header", typed.header, 0.02);
  keystroke("a header that every target includes", typed.sharedHeader, 0.02);
  keystroke("a target's CMakeLists.txt", typed.listfile, 0.2);
  keystroke("the top CMakeLists.txt, changing every target", typed.topListfile, 0.2);
  const memory = `${megabytes(typed.before)} to ${megabytes(typed.after)}, `;
  ratio("live memory after 5,000 edits / before", typed.after / typed.before, 1.05, memory);
}

function generation() {
  const classes = generated("hundred", 1, { pairs: 100, metaEvery: 1 });
  const { theirs, ours } = coldGeneration(classes, join(scratch, "hundred-build"));
  show("CMake's AUTOMOC step, 100 meta classes", time(theirs));
  ratio("cold run / AUTOMOC", ours / theirs, 1.1, `${time(ours)}, `);
}

try {
  npm(["run", "--silent", "build"], { cwd: root });
  console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0].model}`);
  const defines = (values.define ?? []).map((define) => `-D${define}`);
  for (const [index, path] of positionals.entries()) {
    console.log(`\n${path}`);
    measure(resolve(process.env.INIT_CWD ?? ".", path), `real${index}`, { defines });
  }
  if (positionals.length === 0) {
    await synthetic();
    generation();
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
