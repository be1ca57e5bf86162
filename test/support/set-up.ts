// What the engine's tests share, made once: the bundled command line, and CMake's probes.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { probe } from "./cmake-probes";

export function setup() {
  const folder = (name: string) => mkdtempSync(join(tmpdir(), `moclens-${name}-`));
  const [dist, probes] = [folder("dist"), folder("probes")];
  // Some tests run it as another user.
  chmodSync(dist, 0o755);
  const env = { ...process.env, MOCLENS_DIST: dist };
  execFileSync(process.execPath, ["scripts/build.mjs", "cli"], { env });
  probe(probes);
  Object.assign(process.env, { MOCLENS_TESTED_DIST: dist, MOCLENS_PROBES: probes });
  return () => [dist, probes].forEach((one) => rmSync(one, { recursive: true, force: true }));
}
