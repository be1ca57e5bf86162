import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, test } from "vitest";
import { root } from "../../scripts/dependencies.mjs";
import {
  bundle,
  copyProjects,
  editorLimitMs,
  expectSuiteToPass,
  scratchFolder,
  write,
} from "./editor";
import { expectLeanPackage, unpack } from "./package";
import { useUntrustedWindow } from "./window";

const packed = mkdtempSync(join(tmpdir(), "moclens-packed-"));
const vsix = join(packed, "moclens.vsix");

beforeAll(() => void execFileSync(process.execPath, [join(root, "scripts/package.mjs"), vsix]));
afterAll(() => rmSync(packed, { recursive: true, force: true }));

test("the .vsix is small, has no native code and holds only what it needs", () =>
  expectLeanPackage(vsix));

// A window that is still busy can drop a click, so a failed run gets a second editor.
describe("in real VS Code", { timeout: editorLimitMs, retry: 1 }, () => {
  test("a workspace with a CMake, a qmake and a Visual Studio project", async () => {
    const scratch = scratchFolder();
    const open = join(scratch, "three.code-workspace");
    const develop = join(scratch, "extension");
    await unpack(vsix, develop);
    copyProjects(scratch);
    write(open, { folders: [{ path: "cmake" }, { path: "qmake" }, { path: "studio" }] });
    write(join(scratch, "cmake/.vscode/tasks.json"), {
      version: "2.0.0",
      tasks: [
        { label: "Generate app", type: "moclens", action: "run", target: "app" },
        { label: "Generate nothing", type: "moclens", action: "run", target: "nothing" },
      ],
    });
    await expectSuiteToPass("workspace", { scratch, open, develop });
  });

  test("the installed .vsix, beside CMake Tools", async () => {
    const scratch = scratchFolder();
    const open = join(scratch, "plain");
    write(join(open, "CMakeLists.txt"), "project(Plain CXX)\nadd_executable(plain plain.cpp)\n");
    write(join(open, "plain.cpp"), "int main() {}\n");
    const develop = join(scratch, "cmake-tools");
    bundle("cmake-tools/stand-in.ts", join(develop, "main.js"));
    write(join(develop, "package.json"), {
      publisher: "ms-vscode",
      name: "cmake-tools",
      version: "1.0.0",
      engines: { vscode: "^1.91.0" },
      main: "main.js",
      activationEvents: [],
    });
    await expectSuiteToPass("installed", { scratch, open, develop, vsix });
  });

  test("an untrusted workspace, by mouse and keyboard", () => useUntrustedWindow(vsix));
});
