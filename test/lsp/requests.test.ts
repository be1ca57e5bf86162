import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CancellationTokenSource } from "vscode-languageserver/node";
import { commandLine } from "../../server/src/editor/command-line";
import { cases } from "../support/cases";
import { qtWithMoc } from "../support/command-line";
import { automoc } from "../support/fixture";
import { configure } from "../support/real-build";
import { bundledServer, eventually } from "./editor";
import { COUNTER, metaClass, NO_INCLUDE, UNLISTED, WORKER } from "./projects";

const startEditor = bundledServer();
const HEADER = "include/counter.h";
const OUTPUT = "build/app_autogen/6YEA5652QU/moc_counter.cpp";
const app = (editor) => ({ project: editor.uri("CMakeLists.txt"), target: "app" });
const exists = (editor, name) => existsSync(`${editor.root}/${name}`);
const linesOf = (editor, taskId) =>
  editor
    .sent("moclens/taskEvent")
    .flatMap((event) => (event.taskId === taskId && event.text) || []);

const TWO_TARGETS = {
  ...COUNTER,
  "CMakeLists.txt": `${COUNTER["CMakeLists.txt"]}add_executable(tool tool.cpp)\n`,
  "tool.cpp": `${WORKER}#include "tool.moc"\n`,
};

describe("the plan", () => {
  test("projects, their targets and the outputs of one", async () => {
    const editor = await startEditor(TWO_TARGETS);
    await eventually(() => editor.sent("moclens/planChanged").at(-1)).toEqual({ analysing: false });
    const counts = { outputs: 1, problems: 0, usesQt: true };
    expect(await editor.request("moclens/projects")).toMatchObject([
      {
        uri: editor.uri("CMakeLists.txt"),
        folder: editor.uri(""),
        system: "CMake",
        qt: { installed: true },
        offersTargetsFile: false,
        targets: [
          { name: "app", ...counts },
          { name: "tool", ...counts },
        ],
      },
    ]);
    expect(
      await editor.request("moclens/outputs", { ...app(editor), target: "tool" }),
    ).toMatchObject({
      passedOver: [],
      outputs: [
        {
          inputLabel: "tool.cpp",
          output: editor.uri("build/tool_autogen/include/tool.moc"),
          state: "not-generated",
          whyGenerated: expect.stringMatching(/^It is generated because .*\.$/),
          compiledBy: "It is included by `tool.cpp`.",
        },
      ],
    });
    const targetsOf = async (name) =>
      (await editor.request("moclens/targetsOfFile", { uri: editor.uri(name) })).map(
        ({ target, generates }) => `${target} ${generates}`,
      );
    expect(
      await Promise.all([HEADER, "main.cpp", OUTPUT, "CMakeLists.txt"].map(targetsOf)),
    ).toEqual([["app true"], ["app false"], ["app true"], ["app false", "tool false"]]);
    await expect(
      editor.request("moclens/outputs", { ...app(editor), target: "no" }),
    ).rejects.toThrow("There is no target named `no`.");
  });

  test("a file that is passed over comes with its cause, and something unknown as a doubt", async () => {
    const unsure = "execute_process(COMMAND ls OUTPUT_VARIABLE more)\nadd_library(other ${more})\n";
    const editor = await startEditor({
      ...UNLISTED,
      "CMakeLists.txt": UNLISTED["CMakeLists.txt"] + unsure,
    });
    expect((await editor.request("moclens/outputs", app(editor))).passedOver).toMatchObject([
      { inputLabel: HEADER, code: "not-mocced", origin: { uri: editor.uri("CMakeLists.txt") } },
    ]);
    await editor.settle();
    const [{ doubts, targets }] = await editor.request("moclens/projects");
    expect(targets[0].problems).toBe(1);
    expect(doubts[0].location.uri).toBe(editor.uri("CMakeLists.txt"));
  });

  test("a chosen configuration wins over the setting, and a build folder does not", async () => {
    const editor = await startEditor(COUNTER, { settings: { "": { configuration: "Debug" } } });
    const choices = [
      { uri: editor.uri(""), configuration: "Release", buildDir: `${editor.root}/out` },
    ];
    await editor.request("moclens/choose", { choices });
    expect(await editor.request("moclens/projects")).toMatchObject([
      { configuration: "Release", buildDir: `${editor.root}/out` },
    ]);
    editor.settings[""] = { buildDir: "${workspaceFolder}/mine" };
    await editor.notify("workspace/didChangeConfiguration", { settings: null });
    expect(await editor.request("moclens/projects")).toMatchObject([
      { buildDir: `${editor.root}/mine` },
    ]);
  });

  test("the search for Qt is told", async () => {
    const editor = await startEditor(COUNTER, { settings: { "": { qtPaths: ["nowhere"] } } });
    const { found, searched } = await editor.request("moclens/qtSearch");
    expect(searched[0]).toBe(`${editor.root}/nowhere (from the settings)`);
    expect(found.map(({ version }) => version[0])).toContain("6");
  });

  test("explain leads from a log to the place and the fix", async () => {
    const editor = await startEditor(UNLISTED);
    const log = "main.cpp:2: undefined reference to `vtable for Counter'";
    expect((await editor.request("moclens/explain", { log })).causes).toMatchObject([
      {
        kind: "finding",
        code: "not-mocced",
        className: "Counter",
        evidence: [log],
        location: { uri: editor.uri(HEADER), range: editor.rangeOf(HEADER, "Q_OBJECT") },
        advice: (await editor.actions(HEADER, "Q_OBJECT"))[0].title,
      },
    ]);
  });
});

describe("tasks", () => {
  test("run and clean take a file, a target or everything, and tell what they do", async () => {
    const editor = await startEditor(TWO_TARGETS);
    const made = () =>
      [OUTPUT, "build/tool_autogen/include/tool.moc"].map((name) => exists(editor, name));
    await editor.request("moclens/run", { files: [editor.uri(HEADER)], taskId: "one" });
    expect(linesOf(editor, "one")).toEqual([`[1/1] moc ${HEADER} -> ${OUTPUT}`, "1 generated."]);
    expect(editor.sent("moclens/taskEvent")[0]).toMatchObject({
      kind: "progress",
      done: 1,
      total: 1,
    });
    expect(made()).toEqual([true, false]);
    expect(await editor.request("moclens/run")).toEqual({
      ok: true,
      summary: "1 generated, 1 up to date.",
    });
    expect(await editor.request("moclens/clean", app(editor))).toEqual({
      ok: true,
      summary: "Deleted 1 file.",
    });
    expect(made()).toEqual([false, true]);
  });

  test("check prints lines for a problem matcher, for the target that was asked for", async () => {
    const editor = await startEditor({ ...TWO_TARGETS, "tool.cpp": WORKER });
    expect(await editor.request("moclens/check", app(editor))).toEqual({
      ok: true,
      summary: "No problems found.",
    });
    expect(await editor.request("moclens/check", { taskId: "all" })).toMatchObject({ ok: false });
    expect(linesOf(editor, "all")).toEqual([
      expect.stringMatching(/^\/.*\/tool\.cpp:5:5: error: .* \[missing-moc-include\]$/),
      "1 error, 0 warnings.",
    ]);
  });

  test("saving runs moc where that is set, and what moc says becomes a diagnostic", async () => {
    const editor = await startEditor(COUNTER, { settings: { "": { runOnSave: true } } });
    await editor.open(HEADER);
    await editor.type(HEADER, "Q_OBJECT", "Q_OBJECT\n    Q_CLASSINFO(1)");
    await editor.save(HEADER);
    await eventually(() => editor.diagnostics(HEADER)).toMatchObject([
      { code: "moc-failed", range: { start: { line: 6 } } },
    ]);
    expect((await editor.request("moclens/outputs", app(editor))).outputs).toMatchObject([
      { state: "failed" },
    ]);
    await editor.type(HEADER, "Q_CLASSINFO(1)", "");
    await editor.save(HEADER);
    await eventually(() => [exists(editor, OUTPUT), editor.codes(HEADER)]).toEqual([true, []]);
  });

  test("a run is cancelled in the middle of a tool, and requests are answered meanwhile", async () => {
    const qt = qtWithMoc('touch "$0.started"; exec sleep 60');
    const editor = await startEditor(COUNTER, { settings: { "": { qtPaths: [qt] } } });
    const source = new CancellationTokenSource();
    const running = editor.request("moclens/run", {}, source.token);
    await eventually(() => existsSync(`${qt}/libexec/moc.started`)).toBe(true);
    expect(await editor.ask("codeLens", HEADER)).toHaveLength(2);
    source.cancel();
    expect(await running).toEqual({ ok: false, summary: "1 cancelled." });
    expect(exists(editor, OUTPUT)).toBe(false);
  });

  test("without Qt, a run is refused with where we looked", async () => {
    const qt = qtWithMoc("");
    rmSync(`${qt}/libexec/moc`);
    const editor = await startEditor(COUNTER, { settings: { "": { qtPaths: [qt] } } });
    await expect(editor.request("moclens/run")).rejects.toMatchObject({
      message: expect.stringContaining("Looked in:"),
      data: { reason: "qt-not-found" },
    });
  });

  test("the preview shows unsaved text, also of a file that the build passes over", async () => {
    const editor = await startEditor({ ...COUNTER, "stray.cpp": WORKER });
    await editor.open(HEADER, metaClass("Renamed"));
    const preview = (name) => editor.request("moclens/preview", { uri: editor.uri(name) });
    expect(await preview(HEADER)).toEqual({
      name: "moc_counter.cpp",
      text: expect.stringContaining("Renamed::staticMetaObject"),
      messages: [],
    });
    expect(await preview("stray.cpp")).toMatchObject({
      name: "stray.moc",
      text: expect.stringContaining("Worker::"),
    });
    await expect(preview("CMakeLists.txt")).rejects.toThrow("Nothing is generated from this file.");
    expect(exists(editor, "build")).toBe(false);
  });

  test("a copied command works in a shell", async () => {
    const files = {
      "CMakeLists.txt": `${automoc}add_library(app a.cpp "it's $HOME.h")\n`,
      "a.cpp": "",
      "it's $HOME.h": metaClass("A"),
    };
    const editor = await startEditor(files);
    await editor.request("moclens/run");
    await editor.request("moclens/clean");
    const [line] = await editor.request("moclens/commandLines", app(editor));
    execFileSync("sh", ["-c", line]);
    expect(editor.text("build/app_autogen/EWIEGA46WW/moc_it's $HOME.cpp")).toContain(
      "A::staticMetaObject",
    );
  });

  test("a command for Windows is quoted for cmd.exe", () => {
    const args = ["-IC:/a b\\", '-DNAME="a&b"', "x.h"];
    const job = { command: () => ({ program: "C:/Qt 6/moc.exe", args, cwd: "D:/build" }) };
    expect(commandLine({ job }, "windows")).toBe(
      String.raw`cd /d D:\build && "C:\Qt 6\moc.exe" "-IC:/a b\\" ^"-DNAME=\^"a^&b\^"^" x.h`,
    );
  });

  test("a .targets file is written for Visual Studio, and one that was edited is kept", async () => {
    const editor = await startEditor(cases.find(({ name }) => name === "vs-no-step").files);
    const [{ uri: project, offersTargetsFile }] = await editor.request("moclens/projects");
    expect(offersTargetsFile).toBe(true);
    const { uri, message } = await editor.request("moclens/writeTargets", { project });
    const name = editor.nameOf(uri);
    expect(message).toContain(`Wrote ${name}.`);
    const edited = editor.text(name).replace("</Project>", "<!-- mine --></Project>");
    editor.write(name, edited);
    await editor.touched(name);
    await expect(editor.request("moclens/writeTargets", { project })).rejects.toThrow(name);
    expect(editor.text(name)).toBe(edited);
  });

  test("a stale Makefile offers to run qmake, which mends it", async () => {
    const editor = await startEditor({
      "app.pro": "QT = core\nSOURCES = main.cpp\nHEADERS = include/counter.h\n",
      "main.cpp": COUNTER["main.cpp"],
      [HEADER]: metaClass("Counter").replace("Q_OBJECT", ""),
    });
    expect((await configure(editor.root)).ok).toBe(true);
    editor.write(HEADER, metaClass("Counter"));
    await editor.touched(HEADER, "build");
    await eventually(() => editor.codes(HEADER)).toEqual(["stale-makefile"]);
    const [{ title, command }] = await editor.actions(HEADER, "Q_OBJECT");
    expect(title).toBe("Run qmake");
    expect(await editor.request("workspace/executeCommand", command)).toMatchObject({ ok: true });
    await eventually(() => editor.codes(HEADER)).toEqual([]);
  });
});

test("an untrusted workspace gets diagnostics, and nothing is run until it is trusted", async () => {
  const editor = await startEditor(
    { ...TWO_TARGETS, "tool.cpp": NO_INCLUDE["main.cpp"] },
    { initializationOptions: { trusted: false }, settings: { "": { runOnSave: true } } },
  );
  await eventually(() => editor.codes("tool.cpp")).toEqual(["missing-moc-include"]);
  const params = { ...app(editor), uri: editor.uri(HEADER), command: "moclens.server.run" };
  const methods = ["run", "clean", "preview", "runQmake", "writeTargets"].map(
    (name) => `moclens/${name}`,
  );
  for (const method of [...methods, "workspace/executeCommand"]) {
    await expect(editor.request(method, params)).rejects.toMatchObject({
      data: { reason: "untrusted" },
    });
  }
  await editor.open(HEADER);
  await editor.save(HEADER);
  expect(await editor.ask("codeLens", HEADER)).toHaveLength(1);

  await editor.notify("moclens/trust", { trusted: true });
  expect(await editor.request("moclens/run", app(editor))).toEqual({
    ok: true,
    summary: "1 generated.",
  });
});
