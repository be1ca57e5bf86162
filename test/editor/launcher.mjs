#!/usr/bin/env node
// Stands in for desktop VS Code under @vscode/test-electron: it takes the same arguments, and runs the
// suite in code-server's VS Code.
import { dirname } from "node:path";
import { parseArgs } from "node:util";
import { startEditor } from "../../scripts/browser-editor.mjs";

const { values, positionals } = parseArgs({ strict: false, allowPositionals: true });
const flags = values["disable-workspace-trust"] ? ["--disable-workspace-trust"] : [];
const editor = await startEditor(dirname(values["user-data-dir"]), { flags });

const { page } = editor;
let finish;
const finished = new Promise((resolve) => (finish = resolve));
page.on("crash", () => finish(1));
// The workbench calls these with the suite's output and its result.
await page.exposeFunction("codeAutomationLog", (_type, args) => console.log(...args));
await page.exposeFunction("codeAutomationExit", finish);
setTimeout(finish, Number(process.env.MOCLENS_SUITE_LIMIT_MS), 1).unref();

await editor.open(positionals[0], [
  ["extensionDevelopmentPath", values.extensionDevelopmentPath],
  ["extensionTestsPath", values.extensionTestsPath],
]);
process.exitCode = await finished;
await editor.close();
