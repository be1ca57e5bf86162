// Real VS Code in Chromium, for the tests and the screenshots.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { findOnPath, startCodeServer, windowAddress } from "./code-server.mjs";

/** Generous, for a loaded machine: every wait ends as soon as its condition holds. */
const patienceMs = 180_000;

const quietSettings = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.reduceMotion": "on",
  "editor.cursorBlinking": "solid",
  "files.autoSave": "off",
  "remote.autoForwardPorts": false,
  "git.enabled": false,
  "npm.autoDetect": "off",
  "typescript.tsc.autoDetect": "off",
  "extensions.ignoreRecommendations": true,
  "editor.minimap.enabled": false,
  "chat.commandCenter.enabled": false,
  "terminal.integrated.gpuAcceleration": "off",
  "terminal.integrated.shellIntegration.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
};

export function writeSettings(profile, settings = {}) {
  const folder = join(profile, "user-data", "User");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "settings.json"), JSON.stringify({ ...quietSettings, ...settings }));
}

export function launchChromium() {
  const executablePath =
    process.env.MOCLENS_CHROMIUM ?? findOnPath("chromium", "chromium-browser", "google-chrome");
  if (!executablePath) throw new Error("Install Chromium, or set MOCLENS_CHROMIUM to its path.");
  const offline = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  // Emulating a graphics card takes more time than all else that the window does.
  const args = [...offline, "--disable-gpu", "--disable-software-rasterizer"];
  return chromium.launch({ executablePath, args, timeout: patienceMs });
}

/** Starts the editor and a browser. `open` then shows a folder or a workspace in `page`. */
export async function startEditor(profile, { flags, ...pageOptions } = {}) {
  const server = await startCodeServer(profile, flags);
  const browser = await launchChromium();
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    permissions: ["clipboard-read", "clipboard-write"],
    ...pageOptions,
  });
  context.setDefaultTimeout(patienceMs);
  const page = await context.newPage();
  await page.goto(`http://${server.host}/login`);
  await page.evaluate(async (password) => {
    const body = new URLSearchParams({ password });
    await fetch("/login", { method: "POST", body, redirect: "manual" });
  }, server.password);
  return {
    page,
    open: (path, payload) => page.goto(windowAddress(server.host, path, payload)),
    close: () => Promise.all([browser.close(), server.stop()]),
  };
}
