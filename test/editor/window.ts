// What the API cannot reach: trust, which @vscode/test-electron turns off, and pickers, notifications
// and terminal links.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { startEditor, writeSettings } from "../../scripts/browser-editor.mjs";
import { installExtension } from "../../scripts/code-server.mjs";
import { until, workbench } from "../../scripts/workbench.mjs";
import { copyProjects, scratchFolder, write } from "./editor";

const patience = { timeout: 90_000 };

async function reportsButRunsNothing(page: Page, folder: string) {
  const ui = workbench(page);
  await page.locator(".statusbar").getByText("Restricted Mode").waitFor();
  await ui.showTree();
  await ui.row("timer.h").click();
  await page.locator(".squiggly-warning").waitFor();

  await ui.command("Moc Lens: Generate Files for All Targets");
  await ui.notification(/trust/i).getByRole("button", { name: "Manage Workspace Trust" }).click();
  expect(existsSync(join(folder, "build"))).toBe(false);
}

async function runsOnceTrusted(page: Page, folder: string) {
  const ui = workbench(page);
  await page
    .locator(".workspace-trust-editor")
    .getByRole("button", { name: "Trust", exact: true })
    .click();
  await page.locator(".statusbar").getByText("Restricted Mode").waitFor({ state: "detached" });
  await until(ui.row("moc_counter.cpp").locator(".codicon-pass"), async () => {
    await ui.row("counter.h").hover();
    await ui.row("counter.h").getByRole("button", { name: "Generate Files" }).click();
  });
  expect(existsSync(join(folder, "build/counting_autogen"))).toBe(true);
}

async function warnsOfAnEditToAnOutput(page: Page) {
  const ui = workbench(page);
  await ui.row("moc_counter.cpp").click();
  await page.locator(".view-line", { hasText: "Meta object code" }).click();
  await page.keyboard.type(" ");
  await page.locator(".squiggly-warning").waitFor();
  await page.keyboard.press("F8");
  await page.locator(".marker-widget", { hasText: "this edit will be lost" }).waitFor();
  await ui.command("File: Revert File");
  await ui.command("Moc Lens: Go to Input");
  await page.locator('.editor-instance .monaco-editor[data-uri$="/counter.h"]').waitFor();
}

async function coloursQtsKeywords(page: Page) {
  const colourOf = (word: string) => workbench(page).word(word).getAttribute("class");
  await expect
    .poll(async () => {
      const [keyword, notify, name] = await Promise.all(
        ["class", "NOTIFY", "Counter"].map(colourOf),
      );
      return notify === keyword && notify !== name;
    }, patience)
    .toBe(true);
}

async function leadsFromTheTerminalToTheFix(page: Page, folder: string) {
  const ui = workbench(page);
  write(join(folder, "log"), "undefined reference to `vtable for Timer'\n");
  await ui.command("Terminal: Create New Terminal");
  await page.locator(".xterm.focus").waitFor();
  await page.keyboard.type("cat log\n");
  const explanation = ui.notification("Timer");
  await ui.followTerminalLink("undefined reference", explanation);
  await explanation.getByRole("button", { name: /^Add .*timer\.h/ }).click();
  await ui.row("moc_timer.cpp").waitFor();
  await page.locator(".tab.dirty", { hasText: "CMakeLists.txt" }).waitFor();
  await expect
    .poll(async () => {
      await ui.command("File: Save All");
      return readFileSync(join(folder, "CMakeLists.txt"), "utf8");
    }, patience)
    .toContain("timer.h");
}

async function choosesQt(page: Page, folder: string) {
  const ui = workbench(page);
  await ui.command("Moc Lens: Choose Qt");
  await ui.pick(/Qt 6\./);
  const settings = () => JSON.parse(readFileSync(join(folder, ".vscode/settings.json"), "utf8"));
  await expect.poll(() => settings()["moclens.qtPaths"], patience).toHaveLength(1);
}

async function remembersTheStatusBarsPicks(page: Page) {
  const ui = workbench(page);
  await ui.status("target").click();
  await ui.pick(/^\s*app/);
  await ui.status("target").getByText("moc: app").waitFor();
  await ui.status("configuration").click();
  await ui.pick("Release");
  await ui.status("configuration").getByText("Release").waitFor();

  await ui.openFile("counter.h");
  await Promise.all([page.waitForEvent("load"), ui.command("Developer: Reload Window")]);
  await ui.status("configuration").getByText("Release").waitFor();
  await ui.status("target").locator(".codicon-pinned").waitFor();
  expect(await ui.status("target").innerText()).toContain("moc: app");
}

export async function useUntrustedWindow(vsix: string) {
  const scratch = scratchFolder();
  const [profile, folder] = [join(scratch, "profile"), join(scratch, "cmake")];
  copyProjects(scratch);
  writeSettings(profile);
  installExtension(profile, vsix);
  const { page, open, close } = await startEditor(profile);
  onTestFinished(async ({ task }) => {
    if (task.result?.state === "fail") await page.screenshot({ path: ".cache/editor-failure.png" });
    await close();
  });
  await open(folder);

  await reportsButRunsNothing(page, folder);
  await runsOnceTrusted(page, folder);
  await warnsOfAnEditToAnOutput(page);
  await coloursQtsKeywords(page);
  await leadsFromTheTerminalToTheFix(page, folder);
  await choosesQt(page, folder);
  await remembersTheStatusBarsPicks(page);
}
