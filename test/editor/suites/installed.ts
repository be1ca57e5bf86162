// The installed .vsix beside a stand-in for CMake Tools, in a C++ project that has no Qt at first.
import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import * as vscode from "vscode";
import type { activate } from "../cmake-tools/stand-in";
import { eventually, step } from "./suite";
import {
  command,
  expectCodes,
  expectTarget,
  extension,
  file,
  moclens,
  open,
  quickFix,
  replace,
  runTask,
} from "./user";

export { run } from "./suite";

const cmakeTools = () =>
  vscode.extensions.getExtension("ms-vscode.cmake-tools")?.exports as ReturnType<typeof activate>;

const expectBuild = (configuration: string) =>
  eventually(() => {
    const [project] = moclens().projects.all;
    assert.equal(project?.configuration, configuration);
    assert.equal(vscode.Uri.file(project.buildDir).path, file(`plain/out/${configuration}`).path);
  });

step("starts no server and offers no task in a project without Qt", async () => {
  await open("plain/plain.cpp");
  assert.match((await eventually(extension)).extensionPath, /extensions.moclens\.moclens-\d/);
  assert.deepEqual(await vscode.tasks.fetchTasks({ type: "moclens" }), []);
  assert.equal(moclens().server.processId, undefined);
});

step("wakes when the project takes up Qt", async () => {
  cpSync(process.env.MOCLENS_QT_PROJECT as string, file("plain").fsPath, { recursive: true });
  await open("plain/main.cpp");
  await expectCodes("plain/lib/include/timer.h", ["not-mocced"]);
});

step("parses classes with the grammar that it ships", async () => {
  await replace(await open("plain/lib/counter.h"), "READ value", "READ valve");
  await expectCodes("plain/lib/counter.h", ["property-unknown-member"]);
  await quickFix("plain/lib/counter.h", /value/);
  await expectCodes("plain/lib/counter.h", []);
});

step("takes the target, the build type and the build folder from CMake Tools", async () => {
  await open("plain/main.cpp");
  await expectTarget("counting");
  await expectBuild("Release");
  assert.equal(await runTask("run active target"), 0);
  assert.ok(existsSync(file("plain/out/Release/counting_autogen").fsPath));
});

step("follows CMake Tools' changes, and the current file where its target is all", async () => {
  cmakeTools().selectBuildType("Debug");
  await expectBuild("Debug");
  await open("plain/lib/counter.h");
  cmakeTools().selectTarget("app");
  await expectTarget("app");
  cmakeTools().selectTarget("all");
  await expectTarget("counting");
});

step("checks .moclens.json against the schema that it ships", async () => {
  await vscode.workspace.fs.writeFile(file("plain/.moclens.json"), Buffer.from('{ "rules": {} }'));
  const document = await open("plain/.moclens.json");
  await eventually(async () => {
    const { items } = await command<vscode.CompletionList>(
      "vscode.executeCompletionItemProvider",
      document.uri,
      new vscode.Position(0, 1),
    );
    assert.ok(items.some(({ label }) => label === "exclude"));
  });
});

step("has registered every command of its manifest", async () => {
  const registered = await vscode.commands.getCommands();
  const declared: { command: string }[] = extension().packageJSON.contributes.commands;
  assert.deepEqual(
    declared.filter(({ command }) => !registered.includes(command)),
    [],
  );
});
