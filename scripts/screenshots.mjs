// Makes the pictures of the docs in the real editor, some in a dark and some in a light theme.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startEditor, writeSettings } from "./browser-editor.mjs";
import { installExtension } from "./code-server.mjs";
import { root } from "./dependencies.mjs";
import { until, workbench } from "./workbench.mjs";

const images = join(root, "docs/images");
const scratch = mkdtempSync(join(tmpdir(), "moclens-"));
const [profile, folder, vsix] = ["profile", "teatimer", "moclens.vsix"].map((n) =>
  join(scratch, n),
);
const viewport = { width: 1200, height: 600 };

execFileSync(process.execPath, [join(root, "scripts/package.mjs"), vsix]);
cpSync(join(root, "example"), folder, { recursive: true });
installExtension(profile, vsix);
writeSettings(profile, {
  "workbench.colorTheme": "Default Dark Modern",
  "editor.hover.above": false,
  "problems.autoReveal": false,
  "editor.cursorBlinking": "solid",
  "editor.stickyScroll.enabled": false,
  "editor.occurrencesHighlight": "off",
  "breadcrumbs.enabled": false,
  "terminal.integrated.profiles.linux": { sh: { path: "sh", env: { PS1: "$ " } } },
  "terminal.integrated.defaultProfile.linux": "sh",
});
const flags = ["--disable-workspace-trust"];
const { page, open, close } = await startEditor(profile, { flags, viewport });
const ui = workbench(page);

async function shoot(name) {
  // The title bar is code-server's, not the extension's.
  const { y } = await page.locator(".activitybar").boundingBox();
  const clip = { x: 0, y, width: viewport.width, height: viewport.height - y };
  await page.screenshot({ path: join(images, `${name}.png`), clip, animations: "disabled" });
  console.log(`${name}.png`);
}

async function toggleThemeTo(kind) {
  await ui.command("Preferences: Toggle between Light/Dark Themes");
  await page.locator(`.monaco-workbench.${kind === "Dark" ? "vs-dark" : "vs"}`).waitFor();
}

async function widenSideBar() {
  const { x, width } = await page.locator(".sidebar").boundingBox();
  await page.mouse.move(x + width, 400);
  await page.mouse.down();
  await page.mouse.move(440, 400);
  await page.mouse.up();
}

async function offerFix(file, word, title) {
  await ui.openFile(file);
  await page.locator(".squiggly-error").waitFor();
  const fix = page.locator(".action-widget").getByText(title).first();
  await until(fix, async () => {
    await page.keyboard.press("Escape");
    // A click on the element would scroll it to the top.
    await page.keyboard.press("Control+Home");
    const box = await ui.word(word).boundingBox();
    if (box) await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
    await page.keyboard.press("Control+.");
  });
}

async function acceptFix() {
  await page.keyboard.press("Enter");
  await page.locator(".squiggly-error").waitFor({ state: "detached" });
  await ui.command("File: Save All");
}

async function quickFix() {
  await ui.showTree();
  await widenSideBar();
  await ui.command("View: Toggle Problems");
  await offerFix("main.cpp", "Q_OBJECT", /^Add moc include/);
  await shoot("quick-fix");
  await acceptFix();
  await offerFix("tea.h", "second", /seconds/);
  await acceptFix();
}

async function task() {
  await ui.openFile("timerwindow.h");
  await ui.status("target").getByText("teatimer").waitFor();
  await ui.command("Tasks: Run Build Task");
  await ui.pick("run active target");
  await ui.terminal("Terminal will be reused").waitFor();
  await ui.row("main.moc").locator(".codicon-pass").waitFor();
  await page.locator(".codelens-decoration", { hasText: "up to date" }).waitFor();
  await page.mouse.move(0, 0);
  await shoot("task");
  await ui.command("View: Toggle Panel Visibility");
}

async function generatedFiles() {
  await toggleThemeTo("Light");
  await until(page.locator(".workbench-hover", { hasText: "generated because" }), async () => {
    await page.mouse.move(0, 0);
    await ui.row("moc_timerwindow.cpp").getByText("moc_timerwindow.cpp").hover();
  });
  await shoot("generated-files");
}

async function preview() {
  await ui.command("View: Toggle Primary Side Bar Visibility");
  await ui.command("Moc Lens: Preview moc Output");
  const banner = page.locator(".view-line", { hasText: "Meta object code" });
  await banner.waitFor();
  await until(page.locator(".monaco-hover", { hasText: "moc_timerwindow.cpp" }), async () => {
    await page.mouse.move(0, 0);
    await ui.word("Q_OBJECT").hover();
  });
  await shoot("preview");
  await ui.command("View: Close All Editors");
}

async function explain() {
  await toggleThemeTo("Dark");
  execFileSync("cmake", ["-G", "Ninja", "-B", "build"], { cwd: folder });
  const { stdout } = spawnSync("ninja", ["-C", "build"], { cwd: folder, encoding: "utf8" });
  writeFileSync(join(folder, "build.log"), stdout);
  await ui.command("Terminal: Create New Terminal");
  await page.locator(".xterm.focus").waitFor();
  await page.keyboard.type("grep ^countdown build.log\n");
  await ui.followTerminalLink("vtable for Countdown", ui.notification("Countdown"));
  await page.locator(".squiggly-error").waitFor();
  await shoot("explain");
}

try {
  await open(folder);
  for (const scene of [quickFix, task, generatedFiles, preview, explain]) await scene();
} catch (error) {
  await page.screenshot({ path: join(root, ".cache/editor-failure.png") });
  throw error;
} finally {
  await close();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
}
