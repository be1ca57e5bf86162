// code-server holds real VS Code with its extension host, and comes from npm.
import { execFileSync, spawn } from "node:child_process";
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { npm } from "./dependencies.mjs";

/** The last one for Node 20; it holds VS Code 1.100. */
const version = "4.100.3";

const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "moclens");
const installation = join(cache, `code-server-${version}`);
const packageIn = (folder) => join(folder, "node_modules", "code-server");

export function findOnPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => fs.existsSync(path));
}

function installInto(folder) {
  const quiet = ["--no-audit", "--no-fund", "--loglevel=error"];
  // npm passes the checkout's settings on to scripts, among them its folder and `ignore-scripts`.
  const env = { ...process.env, npm_config_ignore_scripts: "false" };
  delete env.npm_config_local_prefix;
  // Node's own headers spare node-gyp a download.
  const node = dirname(dirname(fs.realpathSync(process.execPath)));
  if (fs.existsSync(join(node, "include/node/node.h"))) env.npm_config_nodedir ??= node;

  fs.writeFileSync(join(folder, "package.json"), '{ "private": true }\n');
  npm(["install", "--ignore-scripts", ...quiet, `code-server@${version}`], { cwd: folder, env });
  npm(["rebuild", ...quiet, "argon2"], { cwd: folder, env });

  const cwd = join(packageIn(folder), "lib/vscode");
  npm(["install", "--omit=dev", "--ignore-scripts", ...quiet], { cwd, env });
  npm(["rebuild", ...quiet, "@vscode/spdlog", "native-watchdog"], { cwd, env });
  try {
    npm(["rebuild", "node-pty"], { cwd, env, stdio: "ignore" });
  } catch (error) {
    // Its last step fails after the module has been built.
    if (!fs.existsSync(join(cwd, "node_modules/node-pty/build/Release/pty.node"))) throw error;
  }
}

/** VS Code searches files with ripgrep, which its own package would download. */
function linkRipgrep() {
  const link = join(packageIn(installation), "lib/vscode/node_modules/@vscode/ripgrep/bin/rg");
  if (fs.existsSync(link)) return;
  const ripgrep = findOnPath("rg");
  if (!ripgrep) throw new Error("code-server needs ripgrep. Install it, so that `rg` is on PATH.");
  fs.mkdirSync(dirname(link), { recursive: true });
  fs.rmSync(link, { force: true });
  fs.symlinkSync(ripgrep, link);
}

/** Installs code-server once for each user, and returns its main script. */
export function installCodeServer() {
  if (!fs.existsSync(installation)) {
    console.log(`Installing code-server ${version} into ${cache}. This takes a few minutes, once.`);
    fs.mkdirSync(cache, { recursive: true });
    const partial = fs.mkdtempSync(`${installation}-`);
    try {
      installInto(partial);
      if (!fs.existsSync(installation)) fs.renameSync(partial, installation);
    } finally {
      fs.rmSync(partial, { recursive: true, force: true });
    }
  }
  linkRipgrep();
  return join(packageIn(installation), "out/node/entry.js");
}

/** `profile` is a folder for the editor's settings, extensions and logs. */
function profileArguments(profile) {
  fs.mkdirSync(profile, { recursive: true });
  const config = join(profile, "config.yaml");
  fs.writeFileSync(config, "cert: false\n");
  return [
    `--config=${config}`,
    `--user-data-dir=${join(profile, "user-data")}`,
    `--extensions-dir=${join(profile, "extensions")}`,
  ];
}

function environment(password) {
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };
  // In a terminal of VS Code, the first makes code-server talk to that window instead of starting.
  for (const name of ["VSCODE_IPC_HOOK_CLI", "PASSWORD", "PORT", "CODE_SERVER_HOST"]) {
    delete env[name];
  }
  // With a plain password each request costs an Argon2 hash, and a window takes half a minute to load.
  if (password) env.HASHED_PASSWORD = createHash("sha256").update(password).digest("hex");
  return env;
}

export function installExtension(profile, vsix) {
  const args = [installCodeServer(), ...profileArguments(profile), "--force"];
  execFileSync(process.execPath, [...args, `--install-extension=${vsix}`], { env: environment() });
}

/** Starts code-server on a free loopback port. It always asks for the password that it returns. */
export async function startCodeServer(profile, flags = []) {
  const password = randomBytes(12).toString("base64url");
  const args = [
    installCodeServer(),
    ...profileArguments(profile),
    "--bind-addr=127.0.0.1:0",
    "--auth=password",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-proxy",
    "--disable-getting-started-override",
    ...flags,
  ];
  // In a process group of its own, so that its extension hosts and terminals end with it.
  const child = spawn(process.execPath, args, { env: environment(password), detached: true });
  const closed = once(child, "exit");
  const kill = () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGKILL");
  };
  process.once("exit", kill);

  let output = "";
  const host = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (data) => {
        output = (output + data).slice(-10_000);
        const listening = /listening on http:\/\/(127\.0\.0\.1:\d+)\//.exec(output);
        if (listening) resolve(listening[1]);
      });
    }
    closed.then(() => reject(new Error(`code-server ended early:\n${output}`)), reject);
  });
  const stop = async () => {
    process.off("exit", kill);
    kill();
    await closed;
  };
  return { host, password, closed, stop };
}

/** The address of a window on a folder or a `.code-workspace` file. */
export function windowAddress(host, path, payload = []) {
  const kind = path.endsWith(".code-workspace") ? "workspace" : "folder";
  const query = new URLSearchParams({ [kind]: path });
  const uris = payload.map(([key, file]) => [key, `vscode-remote://${host}${encodeURI(file)}`]);
  if (uris.length > 0) query.set("payload", JSON.stringify(uris));
  return `http://${host}/?${query}`;
}
