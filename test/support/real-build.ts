import { execFile } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { precompiledFlag, reuseProbes } from "./head-start";

export interface Outcome {
  ok: boolean;
  log: string;
}

export function execute(program: string, args: string[], cwd: string): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, timeout: 170_000, maxBuffer: 2 ** 26 }, (error, out, err) => {
      if (error?.code === "ENOENT") reject(new Error(`${program} is not installed.`));
      else resolve({ ok: !error, log: out + err });
    });
  });
}

const proFileIn = (root: string) => readdirSync(root).find((name) => name.endsWith(".pro"));

/** Runs the real CMake, or qmake where the folder has a `.pro` file, into `build/`. */
export function configure(
  root: string,
  generator = "Ninja",
  more: string[] = [],
): Promise<Outcome> {
  const pro = proFileIn(root);
  const folder = join(root, "build");
  mkdirSync(folder, { recursive: true });
  if (pro) return execute("qmake6", ["-r", "CONFIG+=debug", `../${pro}`], folder);
  const flags = ["-G", generator, "-DCMAKE_BUILD_TYPE=Debug", ...reuseProbes(folder)];
  return execute("cmake", [...flags, ...more, "-B", "build"], root);
}

export async function build(root: string, generator?: string): Promise<Outcome> {
  const configured = await configure(root, generator, [precompiledFlag()]);
  if (!configured.ok) return configured;
  return proFileIn(root)
    ? execute("make", [], join(root, "build"))
    : execute("cmake", ["--build", "build"], root);
}
