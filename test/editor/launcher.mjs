#!/usr/bin/env node
// Stands in for desktop VS Code under @vscode/test-electron: it takes the same arguments, and runs
// the suite in code-server's VS Code.
import { dirname } from "node:path";
import { parseArgs } from "node:util";
import { startEditor } from "../../scripts/browser-editor.mjs";

const { values, positionals } = parseArgs({ strict: false, allowPositionals: true });
const flags = values["disable-workspace-trust"] ? ["--disable-workspace-trust"] : [];
const { page, open, close } = await startEditor(dirname(values["user-data-dir"]), { flags });

let finish;
const finished = new Promise((resolve) => (finish = resolve));
page.on("crash", () => finish(1));
setTimeout(finish, Number(process.env.MOCLENS_SUITE_LIMIT_MS), 1).unref();

const openWindow = () =>
  open(positionals[0], [
    ["extensionDevelopmentPath", values.extensionDevelopmentPath],
    ["extensionTestsPath", values.extensionTestsPath],
  ]);

// The workbench calls these two with its output and with the suite's result.
const output = [];
await page.exposeFunction("codeAutomationLog", (_type, args) => {
  const line = args.join(" ");
  if (line.startsWith("✓")) console.log(line);
  else output.push(line);
});
await page.exposeFunction("codeAutomationExit", (status) => {
  // On a loaded machine, VS Code may give up on its extension host before any test has begun.
  const tooSlow = output.some((line) => line.includes("to send its ready message"));
  if (!tooSlow) return finish(status);
  output.length = 0;
  openWindow().catch(() => finish(1));
});

await openWindow();
process.exitCode = await finished;
if (process.exitCode !== 0) console.log(output.join("\n"));
await close();
