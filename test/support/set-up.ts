// What the engine's tests share, made once: the bundled command line, and a head start for real builds.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { prepareHeadStart } from "./head-start";

export function setup() {
  const folder = (name: string) => mkdtempSync(join(tmpdir(), `moclens-${name}-`));
  const [dist, headStart] = [folder("dist"), folder("head-start")];
  // Some tests run it as another user.
  chmodSync(dist, 0o755);
  const env = { ...process.env, MOCLENS_DIST: dist };
  execFileSync(process.execPath, ["scripts/build.mjs", "cli"], { env });
  prepareHeadStart(headStart);
  Object.assign(process.env, { MOCLENS_TESTED_DIST: dist, MOCLENS_HEAD_START: headStart });
  return () => [dist, headStart].forEach((one) => rmSync(one, { recursive: true, force: true }));
}
