// `npm start`: installs, builds, packs, checks the example and, on a terminal, opens it in an editor.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { findOnPath, installExtension, startCodeServer, windowAddress } from "./code-server.mjs";
import { installDependencies, root } from "./dependencies.mjs";

const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const vsix = `moclens-${version}.vsix`;

function pack() {
  console.log("Building…");
  const stdio = ["ignore", "ignore", "inherit"];
  execFileSync(process.execPath, ["scripts/package.mjs"], { cwd: root, stdio });
  console.log(`Packed ${vsix}. To install it: code --install-extension ${vsix}\n`);
}

function checkExample() {
  console.log("The example has a few faults on purpose. `moclens check example` finds:\n");
  const args = ["dist/cli.js", "check", "example"];
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: "inherit" });
  // Status 1 means that errors were found, which is the point.
  if (status !== 0 && status !== 1) throw new Error("The check of the example failed.");
}

/** Fixing the faults in a copy leaves them in place for the next start, and for the tests. */
function copyExample() {
  const copy = join(root, ".cache", "example");
  rmSync(copy, { recursive: true, force: true });
  cpSync(join(root, "example"), copy, { recursive: true });
  return copy;
}

function findDesktopEditor() {
  const { platform, env } = process;
  if (platform === "win32") return findOnPath("code.cmd", "code-insiders.cmd");
  if (platform === "linux" && !env.DISPLAY && !env.WAYLAND_DISPLAY) return undefined;
  const onMac = "/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code";
  return findOnPath("code", "code-insiders") ?? [onMac].find(existsSync);
}

function openOnDesktop(editor, example) {
  console.log("\nOpening a copy of the example in VS Code.");
  const args = [`--extensionDevelopmentPath=${root}`, example, join(example, "app", "main.cpp")];
  // A batch file needs a shell, and a shell needs quotes.
  const shell = editor.endsWith(".cmd");
  const quoted = (text) => (shell ? `"${text.replace(/\\$/, "")}"` : text);
  execFileSync(quoted(editor), args.map(quoted), { shell, stdio: "inherit" });
}

async function openInBrowser(example) {
  if (process.platform === "win32") throw new Error("Install VS Code to open the example.");
  console.log("\nThere is no desktop VS Code here, so the example opens in code-server.");
  const profile = join(root, ".cache", "editor");
  installExtension(profile, join(root, vsix));
  const { host, password, closed } = await startCodeServer(profile);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => process.exit());
  const address = windowAddress(host, example, [["openFile", join(example, "app", "main.cpp")]]);
  console.log(`\n  Open      ${address}\n  Password  ${password}\n\nPress Ctrl+C to stop.`);
  await closed;
}

try {
  installDependencies();
  pack();
  checkExample();
  if (process.stdin.isTTY && process.stdout.isTTY) {
    const editor = findDesktopEditor();
    if (editor) openOnDesktop(editor, copyExample());
    else await openInBrowser(copyExample());
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
