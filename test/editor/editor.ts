import { resolveCliPathFromVSCodeExecutablePath, runTests } from "@vscode/test-electron";
import { buildSync } from "esbuild";
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { writeSettings } from "../../scripts/browser-editor.mjs";
import { installExtension } from "../../scripts/code-server.mjs";
import { root } from "../../scripts/dependencies.mjs";

/** The executable of desktop VS Code. Without it, the suites run in code-server. */
const desktop = process.env.MOCLENS_VSCODE;

/** It only ends a hang, and leaves room for the first installation of code-server. */
export const editorLimitMs = 20 * 60_000;

export const projects = join(root, "test/editor/projects");

export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "moclens-editor-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
  return folder;
}

export function write(path: string, content: string | object) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
}

export function bundle(entry: string, outfile: string) {
  const entryPoints = [join(root, "test/editor", entry)];
  buildSync({ entryPoints, outfile, bundle: true, platform: "node", external: ["vscode"] });
}

const profileFlags = (profile: string) => [
  `--user-data-dir=${join(profile, "user-data")}`,
  `--extensions-dir=${join(profile, "extensions")}`,
];

function install(profile: string, vsix: string) {
  if (!desktop) return installExtension(profile, vsix);
  const cli = resolveCliPathFromVSCodeExecutablePath(desktop);
  const shell = process.platform === "win32";
  const args = [...profileFlags(profile), `--install-extension=${vsix}`];
  execFileSync(shell ? `"${cli}"` : cli, args, { shell });
}

export function copyProjects(scratch: string) {
  cpSync(projects, scratch, { recursive: true });
}

function logsOf(profile: string) {
  return readdirSync(profile, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith("Moc Lens.log"))
    .map((name) => readFileSync(join(profile, name), "utf8"))
    .join("\n");
}

/** Runs one of `suites/` in a new editor with an empty profile, and expects all its steps to pass. */
export async function expectSuiteToPass(
  suite: string,
  options: { scratch: string; open: string; develop: string; vsix?: string },
) {
  const { scratch, open, develop, vsix } = options;
  const profile = join(scratch, "profile");
  const report = join(scratch, "report.json");
  writeSettings(profile);
  if (vsix) install(profile, vsix);
  // The editor gives a suite the `vscode` module of the extension whose folder holds it.
  const extensionTestsPath = join(develop, "suite.js");
  bundle(`suites/${suite}.ts`, extensionTestsPath);

  const failure = await runTests({
    vscodeExecutablePath: desktop ?? join(root, "test/editor/launcher.mjs"),
    extensionDevelopmentPath: develop,
    extensionTestsPath,
    launchArgs: [open, ...profileFlags(profile)],
    extensionTestsEnv: {
      MOCLENS_QT_PROJECT: join(projects, "cmake"),
      MOCLENS_SUITE_REPORT: report,
      MOCLENS_SUITE_LIMIT_MS: String(editorLimitMs / 2),
    },
  }).then(() => undefined, String);

  if (failure) console.log(logsOf(profile));
  expect(existsSync(report), `The suite did not start: ${failure}`).toBe(true);
  const steps = Object.entries(JSON.parse(readFileSync(report, "utf8")));
  expect(steps.find(([, outcome]) => outcome !== "passed")?.join("\n")).toBeUndefined();
  expect(failure).toBeUndefined();
}
