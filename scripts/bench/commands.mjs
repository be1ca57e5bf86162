// Times whole processes: ours, and CMake's steps beside them.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const CLI = here("../../dist/cli.js");

export function percentile(values, fraction) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * fraction) - 1];
}

/** The median of each measure. They take turns, so that a slow spell of the machine hits all alike. */
export function inTurns(count, ...measures) {
  const rounds = Array.from({ length: count }, () => measures.map((measure) => measure()));
  return measures.map((_, side) =>
    percentile(
      rounds.map((round) => round[side]),
      0.5,
    ),
  );
}

/** In milliseconds. */
function timed(program, args, { statuses = [0], ...options } = {}) {
  const start = performance.now();
  const result = spawnSync(program, args, { encoding: "utf8", maxBuffer: 2 ** 28, ...options });
  const time = performance.now() - start;
  if (statuses.includes(result.status)) return time;
  const said = result.error?.message ?? (result.stderr || result.stdout).slice(-2000);
  throw new Error(`${program} ${args.join(" ")} failed:\n${said}`);
}

export function floor(source) {
  return timed(process.execPath, [here("floor.mjs"), source]);
}

/** From the sources alone, in a new process. */
export function coldCheck(source, scratch, defines = []) {
  const peakFile = join(scratch, "peak");
  const env = { ...process.env, BENCH_PEAK_FILE: peakFile };
  const check = [CLI, "check", source, "--build-dir", join(scratch, "none"), "--format", "json"];
  const args = ["--require", here("probe.cjs"), ...check, ...defines];
  const time = timed(process.execPath, args, { env, statuses: [0, 1] });
  return { time, peak: Number(readFileSync(peakFile, "utf8")) };
}

/** Into an empty folder. */
export function configure(source, build, defines = []) {
  rmSync(build, { recursive: true, force: true });
  return timed("cmake", [
    "-G",
    "Ninja",
    "-DCMAKE_BUILD_TYPE=Debug",
    ...defines,
    "-S",
    source,
    "-B",
    build,
  ]);
}

const below = (folder) =>
  readdirSync(folder, { recursive: true }).map((path) => join(folder, path));

/**
 * Each target's AUTOMOC step as the build runs it, on all cores, without compiling its libraries first.
 * With `every`, only one target in that many is run, and the time is scaled up.
 */
export function automoc(build, every = 1) {
  const all = below(build).filter((path) => basename(path) === "AutogenInfo.json");
  const infos = all.filter((_, index) => index % every === 0);
  const step = (info) =>
    timed("cmake", ["-E", "cmake_autogen", info, "Debug"], {
      cwd: dirname(dirname(dirname(info))),
    });
  return (infos.reduce((sum, info) => sum + step(info), 0) * all.length) / infos.length;
}

/** AUTOMOC and `run`, each into a newly configured tree. */
export function coldGeneration(source, build) {
  const fresh = (measure) => () => {
    configure(source, build);
    return measure();
  };
  const run = () => timed(process.execPath, [CLI, "run", source, "--build-dir", build]);
  const [theirs, ours] = inTurns(
    5,
    fresh(() => automoc(build)),
    fresh(run),
  );
  return { theirs, ours };
}
