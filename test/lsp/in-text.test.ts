import { describe, expect, test } from "vitest";
import { ClientCommand } from "../../server/src/lsp/protocol";
import { automoc, qt } from "../support/fixture";
import { bundledServer, CAPABLE, eventually } from "./editor";
import { COUNTER, metaClass, NO_INCLUDE, UNLISTED, WORKER } from "./projects";

const startEditor = bundledServer();
const HEADER = "include/counter.h";
const ours = { initializationOptions: { clientCommands: Object.values(ClientCommand) } };
const lenses = async (editor, name) =>
  (await editor.ask("codeLens", name)).map(({ command }) => command);
const titles = async (editor, name) => (await lenses(editor, name)).map(({ title }) => title);
const hover = async (editor, name, needle) =>
  (await editor.askAt("hover", name, needle))?.contents.value;

describe("meta macros", () => {
  test("any editor gets the target, output and state, and commands that the server serves", async () => {
    const editor = await startEditor(COUNTER);
    await editor.open(HEADER);
    const [status, run, ...more] = await lenses(editor, HEADER);
    expect([status.title, run.title, more]).toEqual([
      "app · moc_counter.cpp · not generated yet",
      "Run moc",
      [],
    ]);
    const text = await hover(editor, HEADER, "Q_OBJECT");
    expect(text).toContain("`build/app_autogen/6YEA5652QU/moc_counter.cpp` (not generated yet)");
    expect(text).toContain("It is compiled through `mocs_compilation.cpp`.");
    expect(text).toContain(`[CMakeLists.txt:7](${editor.uri("CMakeLists.txt")}#L7)`);
    expect(text).not.toContain("command:");

    await editor.settle();
    const refreshes = editor.sent("workspace/codeLens/refresh").length;
    expect(await editor.request("workspace/executeCommand", run)).toEqual({
      ok: true,
      summary: "1 generated.",
    });
    await eventually(() => editor.sent("workspace/codeLens/refresh").length).toBeGreaterThan(
      refreshes,
    );
    const [fresh] = await lenses(editor, HEADER);
    expect(fresh.title).toBe("app · moc_counter.cpp · up to date");
    await editor.request("workspace/executeCommand", fresh);
    expect(editor.sent("window/showDocument")).toMatchObject([
      { uri: editor.uri("build/app_autogen/6YEA5652QU/moc_counter.cpp") },
    ]);
  });

  test("gadgets, namespaces and wrappers count, and one that is passed over says why", async () => {
    const kinds = `#include <QObject>
#define MY_OBJECT Q_OBJECT
namespace Modes {
Q_NAMESPACE
}
struct Point {
    Q_GADGET
};
class Wrapped : public QObject {
    MY_OBJECT
};
#if 0
class Gone : public QObject {
    Q_OBJECT
};
#endif
`;
    const editor = await startEditor(
      { ...COUNTER, [HEADER]: kinds, "stray.h": metaClass("Stray") },
      ours,
    );
    const all = await editor.ask("codeLens", HEADER);
    const runs = all.filter(({ command }) => command.command === ClientCommand.run);
    expect(runs.map(({ range }) => range.start.line)).toEqual([3, 6, 9]);
    expect(all.find(({ range }) => range.start.line === 13).command.title).toContain(
      "#if switches it off",
    );
    expect(await titles(editor, "stray.h")).toEqual([
      "No moc output: no target uses this file",
      "Preview",
    ]);

    await editor.open("CMakeLists.txt", UNLISTED["CMakeLists.txt"]);
    expect(await hover(editor, HEADER, "Q_GADGET")).toMatch(
      /^moc writes nothing for `Point`: .*`app`/,
    );
  });

  test("a class that only the compiler sees is not said to be generated", async () => {
    const hidden = `#ifndef Q_MOC_RUN\n${metaClass("Counter")}#endif\n`;
    const editor = await startEditor({ ...COUNTER, [HEADER]: hidden });
    expect(await titles(editor, HEADER)).toEqual(["No moc output: an #if hides it from moc"]);
  });

  test("a source without its moc include says so", async () => {
    const editor = await startEditor(NO_INCLUDE);
    expect(await titles(editor, "main.cpp")).toEqual([
      "No moc output: this file does not include its .moc file",
    ]);
  });

  test("a project's names stay text, and reach commands unchanged", async () => {
    const name = "a` [x](command:evil) <b> 100%25.h";
    const files = {
      "CMakeLists.txt": `${automoc}add_library(app a.cpp "${name}")\n`,
      "a.cpp": "",
      [name]: metaClass("A"),
    };
    const editor = await startEditor(files, ours);
    const text = await hover(editor, name, "Q_OBJECT");
    const outsideCode = text.replace(/\\.|`[^`]*`/g, "");
    expect(outsideCode).not.toMatch(/\]\(command:evil|<b>/);
    const [, query] = /\[Run moc\]\(command:moclens\.run\?([^)]*)\)/.exec(text);
    expect(JSON.parse(decodeURIComponent(decodeURIComponent(query)))).toEqual([
      { files: [editor.uri(name)] },
    ]);
  });

  test("a client without Markdown gets plain text, and both kinds can be turned off", async () => {
    const capabilities = { ...CAPABLE, textDocument: { hover: { contentFormat: ["plaintext"] } } };
    const editor = await startEditor(COUNTER, { capabilities });
    expect(await hover(editor, HEADER, "Q_OBJECT")).toMatch(/ See CMakeLists\.txt:7\.$/);
    expect(await hover(editor, HEADER, "QObject\n")).toBeUndefined();
    editor.settings[""] = { hover: false, codeLens: false };
    await editor.notify("workspace/didChangeConfiguration", { settings: null });
    expect([await hover(editor, HEADER, "Q_OBJECT"), await lenses(editor, HEADER)]).toEqual([
      undefined,
      [],
    ]);
  });
});

test("a depend filter's match links to its file, and its hover names the filter", async () => {
  const filters = String.raw`set(CMAKE_AUTOMOC_DEPEND_FILTERS "MY_DATA" "MY_DATA\\(\"([^\"]+)\"")`;
  const editor = await startEditor({
    "CMakeLists.txt": `${automoc}${filters}\nadd_library(app a.cpp a.h)\n`,
    "a.cpp": "",
    "a.h": metaClass("A").replace("Q_OBJECT", 'Q_OBJECT\n    MY_DATA("data.json")'),
    "data.json": "{}",
  });
  expect(await editor.ask("documentLink", "a.h")).toEqual([
    { range: editor.rangeOf("a.h", "data.json"), target: editor.uri("data.json") },
  ]);
  expect(await hover(editor, "a.h", "data.json")).toContain("depend filter `MY_DATA`");
});

describe("go to definition", () => {
  const target = async (editor, name, needle) => {
    const [found] = (await editor.askAt("definition", name, needle)) ?? [];
    return found && `${editor.nameOf(found.uri)}:${found.range.start.line + 1}`;
  };

  test("from a moc include to its class, and after a run to its output", async () => {
    const editor = await startEditor({
      "CMakeLists.txt": `${automoc}add_executable(app main.cpp)\n`,
      "counter.h": metaClass("Counter"),
      "main.cpp": `${WORKER}#include "counter.h"\n#include "moc_counter.cpp"\n#include "main.moc"\n`,
    });
    expect(await target(editor, "main.cpp", "main.moc")).toBe("main.cpp:3");
    expect(await target(editor, "main.cpp", "moc_counter")).toBe("counter.h:4");
    expect(await target(editor, "main.cpp", "counter.h")).toBeUndefined();
    await editor.request("moclens/run");
    expect(await target(editor, "main.cpp", "main.moc")).toBe(
      "build/app_autogen/include/main.moc:1",
    );
  });

  test("from ui_x.h to the form, and from a property's names to its members", async () => {
    const editor = await startEditor({
      "CMakeLists.txt": `${qt(6, "Widgets")}set(CMAKE_AUTOMOC ON)\nset(CMAKE_AUTOUIC ON)\nset(CMAKE_AUTOUIC_SEARCH_PATHS forms)\nadd_library(app a.cpp)\n`,
      "forms/panel.ui": '<ui version="4.0"><class>Panel</class></ui>',
      "a.cpp": '#include "a.h"\n#include "ui_panel.h"\n',
      "a.h": metaClass("A").replace(
        "Q_OBJECT",
        "Q_OBJECT\n    Q_PROPERTY(int size MEMBER m_size NOTIFY resized)\n    int m_size;\nsignals:\n    void resized();",
      ),
    });
    expect(await target(editor, "a.cpp", "ui_panel")).toBe("forms/panel.ui:1");
    expect(await target(editor, "a.h", "m_size")).toBe("a.h:8");
    expect(await target(editor, "a.h", "resized")).toBe("a.h:10");
  });
});

test("an edit of a generated file is warned of, and nothing else is reported in it", async () => {
  const editor = await startEditor(COUNTER);
  const output = "build/app_autogen/6YEA5652QU/moc_counter.cpp";
  await editor.request("moclens/run");
  await editor.open(output);
  await eventually(() => editor.codes(output)).toEqual([]);
  await editor.type(output, "QT_BEGIN_MOC_NAMESPACE", "int mine;");
  await editor.settle();
  expect(editor.diagnostics(output)).toMatchObject([
    { code: "generated-file-edited", severity: 2, range: editor.rangeOf(output, "int mine;") },
  ]);
});
