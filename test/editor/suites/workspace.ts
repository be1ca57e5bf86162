// A window with three folders: a CMake, a qmake and a Visual Studio project, none ever built.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import * as vscode from "vscode";
import { eventually, step } from "./suite";
import {
  codeOf,
  command,
  diagnostics,
  expectCodes,
  expectEditor,
  expectIcon,
  expectTarget,
  file,
  iconOf,
  itemOf,
  labelsUnder,
  moclens,
  open,
  quickFix,
  rangeOf,
  replace,
  row,
  runTask,
  textOf,
} from "./user";

export { run } from "./suite";

const mainMoc = "cmake/build/app_autogen/include/main.moc";
const counterMoc = "cmake/build/counting_autogen/ZJOKMXDKB7/moc_counter.cpp";
const mainRow = ["Story", "app", "main.cpp", "main.moc"];
const counterRow = ["Story", "counting", "counter.h", "moc_counter.cpp"];
const exists = (path: string) => existsSync(file(path).fsPath);
const settings = () => vscode.workspace.getConfiguration("moclens", file("cmake"));
const inFolder = vscode.ConfigurationTarget.WorkspaceFolder;

step("finds the fault of each folder, in files that are not open", async () => {
  // VS Code gives up its search for build files after 7 s, so it takes a C++ file to be sure of a start.
  await open("cmake/main.cpp");
  await eventually(() => assert.ok(moclens().server.processId));
  await expectCodes("cmake/lib/include/timer.h", ["not-mocced"]);
  await expectCodes("qmake/dial.h", ["not-mocced"]);
  await expectCodes("studio/gauge.h", ["not-mocced"]);
  await command("moclens.generatedFiles.focus");
  await eventually(async () => assert.deepEqual(await labelsUnder(), ["Story", "dials", "gauges"]));
});

step("underlines a Q_OBJECT that is typed into main.cpp", async () => {
  const document = await open("cmake/main.cpp");
  await replace(document, "};", "    Q_OBJECT\n};");
  await expectCodes("cmake/main.cpp", ["missing-moc-include"]);
  const [diagnostic] = diagnostics("cmake/main.cpp");
  assert.equal(document.getText(diagnostic?.range), "Q_OBJECT");
  assert.equal(diagnostic?.severity, vscode.DiagnosticSeverity.Error);
});

step("opens the rule's page from the diagnostic's code", async () => {
  const { target } = diagnostics("cmake/main.cpp")[0]?.code as { target: vscode.Uri };
  await command(target.path, ...JSON.parse(target.query));
  await eventually(() => {
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    assert.ok(tabs.some((tab) => tab.label === "Preview missing-moc-include.md"));
  });
  await command("workbench.action.editorLayoutSingle");
});

step("mends it with Add moc include", async () => {
  await quickFix("cmake/main.cpp", /^Add moc include/);
  assert.match(await textOf("cmake/main.cpp"), /#include "main\.moc"\n$/);
  await expectCodes("cmake/main.cpp", []);
  await expectIcon(mainRow, "circle-large");
});

step("runs the real moc from a task, for the active target only", async () => {
  await expectTarget("app");
  await vscode.workspace.saveAll();
  assert.equal(await runTask("run active target"), 0);
  assert.match(readFileSync(file(mainMoc).fsPath, "utf8"), /Greeter::staticMetaObject/);
  assert.ok(!exists(counterMoc));
});

step("shows in the tree where the output went, and why", async () => {
  await expectIcon(mainRow, "pass");
  const item = itemOf(await row(...mainRow));
  assert.equal(item.description, "build/app_autogen/include");
  assert.match((item.tooltip as vscode.MarkdownString).value, /generated because/);
  await command(item.command?.command ?? "", ...(item.command?.arguments ?? []));
  await expectEditor(mainMoc);
  assert.equal(vscode.window.activeTextEditor?.document.languageId, "cpp");
});

step("goes from a row to its input, its output and its build file line", async () => {
  await command("moclens.openInput", await row(...mainRow));
  await expectEditor("cmake/main.cpp");
  await command("moclens.openOutput");
  await expectEditor(mainMoc);
  await command("moclens.openOrigin", await row(...counterRow));
  await expectEditor("cmake/CMakeLists.txt", "add_library\\(counting");
});

step("runs, cleans and copies the command of one file", async () => {
  const input = await row("Story", "counting", "counter.h");
  await command("moclens.run", input);
  assert.ok(exists(counterMoc));
  await expectIcon(counterRow, "pass");
  await command("moclens.copyCommand", input);
  assert.match(
    await vscode.env.clipboard.readText(),
    /moc\S* .* -o .*moc_counter\.cpp.*counter\.h\S?$/,
  );
  await command("moclens.clean", input);
  assert.ok(!exists(counterMoc) && exists(mainMoc));
});

step("runs and cleans a target, and everything", async () => {
  await command("moclens.cleanAll");
  assert.ok(!exists(mainMoc));
  await command("moclens.run", await row("Story", "counting"));
  assert.ok(exists(counterMoc) && !exists(mainMoc));
  await command("moclens.runAll");
  assert.ok(exists(mainMoc));
  await command("moclens.clean", await row("Story", "app"));
  assert.ok(exists(counterMoc) && !exists(mainMoc));
});

step("marks an output as out of date when its input is saved", async () => {
  await expectIcon(counterRow, "pass");
  const document = await open("cmake/lib/counter.h");
  await replace(document, "void changed();", "void changed();\n    void reset();");
  await document.save();
  await expectIcon(counterRow, "history");
});

step("reveals the active file", async () => {
  await open("cmake/main.cpp");
  await eventually(() =>
    assert.deepEqual(
      moclens().tree.view.selection.map((node) => itemOf(node).label),
      ["main.cpp"],
    ),
  );
});

step("shows a file that is passed over first, and narrows the tree", async () => {
  assert.deepEqual(await labelsUnder("Story", "counting"), ["timer.h", "counter.h"]);
  const passedOver = await row("Story", "counting", "timer.h");
  assert.equal(iconOf(passedOver), "warning");
  assert.match(String(itemOf(passedOver).description), /does not list/);

  await command("moclens.showProblems");
  assert.deepEqual(await labelsUnder("Story"), ["counting"]);
  assert.deepEqual(await labelsUnder("Story", "counting"), ["timer.h"]);
  await command("moclens.showAllFiles");
  await command("moclens.showActiveTarget");
  await eventually(async () => assert.deepEqual(await labelsUnder("Story"), ["app"]));
  assert.deepEqual(await labelsUnder(), ["Story"]);
  await command("moclens.showAllTargets");
});

step("follows the current file's target until one is picked", async () => {
  await open("qmake/main.cpp");
  await expectTarget("dials");
  await command("moclens.setActiveTarget", await row("Story", "counting"));
  await open("cmake/main.cpp");
  await expectTarget("counting");
  assert.equal(await runTask("clean active target"), 0);
  assert.ok(!exists(counterMoc));
});

step("offers run, check and clean in the build group", async () => {
  const tasks = await vscode.tasks.fetchTasks({ type: "moclens" });
  const offered = tasks.filter((task) => task.source === "moclens");
  assert.deepEqual(
    offered.map((task) => `${task.group?.id}: ${task.name}`).sort(),
    ["check", "clean", "run"].flatMap((a) => [
      `build: ${a} active target`,
      `build: ${a} all targets`,
    ]),
  );
  assert.equal(await runTask("check all targets"), 1);
});

step("runs the tasks of tasks.json, and refuses a target that does not exist", async () => {
  assert.equal(await runTask("Generate app"), 0);
  assert.ok(exists(mainMoc) && !exists(counterMoc));
  assert.equal(await runTask("Generate nothing"), 2);
});

step("reports what moc rejects, once, and matches it in a shell task's output", async () => {
  const document = await open("cmake/lib/counter.h");
  await replace(document, "signals:", "public signals:");
  await document.save();
  assert.equal(await runTask("run active target"), 1);
  await expectIcon(counterRow, "error");
  await eventually(() =>
    assert.ok(diagnostics("cmake/lib/counter.h").map(codeOf).includes("moc-failed")),
  );
  assert.deepEqual(diagnostics("cmake/lib/counter.h", "moc"), []);

  await command("moclens.copyCommand", await row(...counterRow));
  const shell = new vscode.ShellExecution(await vscode.env.clipboard.readText());
  const scope = vscode.TaskScope.Workspace;
  await vscode.tasks.executeTask(
    new vscode.Task({ type: "shell" }, scope, "moc", "test", shell, "$moc"),
  );
  await eventually(() => {
    const lines = diagnostics("cmake/lib/counter.h", "moc").map(({ range }) => range.start.line);
    assert.deepEqual(lines, [rangeOf(document, "signals:").start.line]);
  });

  await replace(document, "public signals:", "signals:");
  await document.save();
  assert.equal(await runTask("run active target"), 0);
  await expectCodes("cmake/lib/counter.h", []);
});

step(
  "flags Q_OBJECT with a CodeLens and a hover, which run moc and can be turned off",
  async () => {
    await command("moclens.cleanAll");
    const document = await open("cmake/lib/counter.h");
    const { start } = rangeOf(document, "Q_OBJECT");
    const lenses = () =>
      command<vscode.CodeLens[]>("vscode.executeCodeLensProvider", document.uri, 9);
    const hover = async () =>
      (await command<vscode.Hover[]>("vscode.executeHoverProvider", document.uri, start))
        .flatMap(({ contents }) => contents.map((part) => (part as vscode.MarkdownString).value))
        .join("\n");

    const shown = await eventually(async () => {
      const shown = await lenses();
      assert.match(
        shown.map((lens) => lens.command?.title).join(" "),
        /counting.*moc_counter\.cpp/,
      );
      return shown;
    });
    assert.ok(shown.every((lens) => lens.range.start.line === start.line));
    assert.match(await hover(), /counting[^]*command:moclens\.run/);
    assert.match(await hover(), /moc\\?_counter\\?\.cpp/);
    const runner = shown.find((lens) => lens.command?.command === "moclens.run")?.command;
    await command(runner?.command ?? "", ...(runner?.arguments ?? []));
    assert.ok(exists(counterMoc));

    await settings().update("codeLens", false, inFolder);
    await settings().update("hover", false, inFolder);
    await eventually(async () => assert.deepEqual([await lenses(), await hover()], [[], ""]));
  },
);

step("previews unsaved text beside the editor, and keeps up with typing", async () => {
  const document = await open("cmake/lib/counter.h");
  const expectPreview = (pattern: RegExp) =>
    eventually(() => {
      const editor = vscode.window.visibleTextEditors.find(({ viewColumn }) => viewColumn === 2);
      assert.match(editor?.document.getText() ?? "", pattern);
    });
  await replace(document, "reset()", "overflowed()");
  await command("moclens.preview");
  await expectPreview(/void Counter::overflowed\(\)/);
  await replace(document, "overflowed()", "wrapped()");
  await expectPreview(/void Counter::wrapped\(\)/);
  assert.doesNotMatch(readFileSync(file(counterMoc).fsPath, "utf8"), /wrapped/);
  await command("workbench.action.editorLayoutSingle");
});

step("runs moc on save where the setting asks for it", async () => {
  await settings().update("runOnSave", true, inFolder);
  const document = await open("cmake/lib/counter.h");
  // The setting reaches the server some time after it is written.
  await eventually(async () => {
    await replace(document, "wrapped()", "wrapped() ");
    await document.save();
    assert.match(readFileSync(file(counterMoc).fsPath, "utf8"), /wrapped/);
  });
});

step("leads from a linker error on the clipboard to the class", async () => {
  await vscode.env.clipboard.writeText(
    "timer.cpp:(.text+0x24): undefined reference to `vtable for Timer'\n",
  );
  await command("moclens.explain");
  await expectEditor("cmake/lib/include/timer.h", "Q_OBJECT");
});

step("clears a header's error when an unsaved CMakeLists.txt lists it", async () => {
  const listfile = await open("cmake/CMakeLists.txt");
  await replace(listfile, "lib/timer.cpp", "lib/timer.cpp lib/include/timer.h");
  await expectCodes("cmake/lib/include/timer.h", []);
  await expectIcon(["Story", "counting", "timer.h", "moc_timer.cpp"], "circle-large");
});

step("applies a fix in the qmake project, and runs qmake", async () => {
  await quickFix("qmake/dial.h", /^Add .*dial\.h/);
  assert.match(await textOf("qmake/dials.pro"), /HEADERS \+= dial\.h/);
  await expectCodes("qmake/dial.h", []);
  const { project } = await row("dials");
  await command("moclens.runQmake", { project: project.uri });
  assert.match(readFileSync(`${project.buildDir}/Makefile`, "utf8"), /moc_dial\.cpp/);
});

step("applies a fix in the Visual Studio project, and writes its .targets", async () => {
  await quickFix("studio/gauge.h", /^Add .*gauge\.h/);
  assert.match(await textOf("studio/gauges.vcxproj"), /<CustomBuild Include="gauge\.h">/);
  await expectCodes("studio/gauge.h", []);
  await expectIcon(["gauges", "gauges", "gauge.h", "moc_gauge.cpp"], "circle-large");
  await command("moclens.writeTargets");
  const { document } = vscode.window.activeTextEditor as vscode.TextEditor;
  assert.match(document.fileName, /studio.*\.targets$/);
  assert.match(document.getText(), /<Target /);
});

step("recovers from a crash of the server, with the unsaved text", async () => {
  const { server } = moclens();
  const crashed = server.processId;
  assert.ok(crashed);
  process.kill(crashed, "SIGKILL");
  await eventually(() => assert.ok(server.processId && server.processId !== crashed));
  await replace(await open("cmake/main.cpp"), '#include "main.moc"', "");
  await expectCodes("cmake/main.cpp", ["missing-moc-include"]);
});

step("restarts the server on request", async () => {
  const before = moclens().server.processId;
  await command("moclens.restart");
  assert.notEqual(moclens().server.processId, before);
  await expectCodes("cmake/main.cpp", ["missing-moc-include"]);
});

step("forgets a folder that is taken out of the workspace", async () => {
  assert.ok(vscode.workspace.updateWorkspaceFolders(2, 1));
  await eventually(async () => assert.deepEqual(await labelsUnder(), ["Story", "dials"]));
});
