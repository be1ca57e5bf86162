import { expect, test } from "vitest";
import { automoc } from "../support/fixture";
import { bundledServer, eventually } from "./editor";
import { metaClass, NO_INCLUDE, UNLISTED, WORKER } from "./projects";

const startEditor = bundledServer();
const titles = (actions) => actions.map(({ title }) => title);

test("Add moc include is preferred, is made for the document's version, and keeps its line ends", async () => {
  const editor = await startEditor({ ...NO_INCLUDE, "main.cpp": WORKER.replaceAll("\n", "\r\n") });
  await editor.open("main.cpp");
  await editor.type("main.cpp", "class Worker", "// 😀\r\nclass Worker");
  const actions = await editor.actions("main.cpp", "Q_OBJECT");
  expect(titles(actions)).toEqual([
    expect.stringMatching(/^Add moc include/),
    "Suppress missing-moc-include for this line",
    "Suppress missing-moc-include for this file",
  ]);
  expect(actions.filter((action) => action.isPreferred)).toMatchObject([
    { title: actions[0].title, kind: "quickfix", diagnostics: [{ code: "missing-moc-include" }] },
  ]);
  await editor.apply(actions[0].edit);
  expect(editor.text("main.cpp")).toMatch(/\r\n#include "main.moc"\r\n$/);
  await editor.settle();
  expect(editor.codes("main.cpp")).toEqual([]);
  expect(await editor.actions("main.cpp", "int main")).toEqual([]);
});

test.each(["line", "file"])("a finding can be suppressed for its %s", async (reach) => {
  const editor = await startEditor(NO_INCLUDE);
  await editor.open("main.cpp");
  await eventually(() => editor.codes("main.cpp")).toEqual(["missing-moc-include"]);
  const actions = await editor.actions("main.cpp", "Q_OBJECT", ["quickfix"]);
  await editor.apply(actions.find(({ title }) => title.endsWith(`this ${reach}`)).edit);
  await eventually(() => editor.codes("main.cpp")).toEqual([]);
});

test("a fix edits a listfile that is not open, also for a client without versioned edits", async () => {
  const editor = await startEditor(UNLISTED, { capabilities: {} });
  await editor.open("include/counter.h");
  const [{ edit }] = await editor.actions("include/counter.h", "Q_OBJECT");
  expect(edit).toEqual({
    changes: {
      [editor.uri("CMakeLists.txt")]: [{ range: expect.anything(), newText: " include/counter.h" }],
    },
  });
});

test("a fix can create a file", async () => {
  const header = metaClass("Plugin").replace(
    "Q_OBJECT",
    'Q_OBJECT\n    Q_PLUGIN_METADATA(IID "a" FILE "meta.json")',
  );
  const editor = await startEditor({
    "CMakeLists.txt": `${automoc}add_library(plugin MODULE plugin.cpp)\n`,
    "plugin.cpp": '#include "plugin.h"\n',
    "plugin.h": header,
  });
  await editor.open("plugin.h");
  const [{ edit }] = await editor.actions("plugin.h", "meta.json");
  expect(edit.documentChanges[0]).toEqual({ kind: "create", uri: editor.uri("meta.json") });
  await editor.apply(edit);
  await editor.settle();
  expect(editor.codes("plugin.h")).toEqual([]);
});

test("fix all makes only the edits that are needed, and leaves the server's text alone", async () => {
  const twice = `${WORKER}#include "main.moc"\n#include "main.moc"\n#include "main.moc"\n`;
  const editor = await startEditor({ ...NO_INCLUDE, "main.cpp": twice });
  await editor.open("main.cpp");
  const actions = await editor.actions("main.cpp", "#include", ["source.fixAll"]);
  expect(actions).toMatchObject([{ kind: "source.fixAll.moclens" }]);
  expect(actions[0].edit.documentChanges[0].edits).toMatchObject([{ newText: "" }]);
  await editor.settle();
  expect(editor.codes("main.cpp")).toContain("duplicate-moc-include");
  await editor.apply(actions[0].edit);
  expect(editor.text("main.cpp")).toBe(`${WORKER}#include "main.moc"\n`);
  expect(await editor.actions("main.cpp", "#include", ["source.fixAll.moclens"])).toEqual([]);
});

const BUNDLED = {
  "CMakeLists.txt": `${automoc}add_library(one a.cpp b.cpp)\nadd_library(two c.cpp)\n`,
  ...Object.fromEntries(
    ["a", "b", "c"].flatMap((name) => [
      [`${name}.h`, metaClass(name.toUpperCase())],
      [`${name}.cpp`, `#include "${name}.h"\n`],
    ]),
  ),
};
const editedBy = (editor, { edit }) =>
  edit.documentChanges.map((one) => editor.nameOf(one.textDocument.uri));
const REACHES = [["a.cpp"], ["a.cpp", "b.cpp"], ["a.cpp", "b.cpp", "c.cpp"]];

test("moc includes can be added to a file, a target or the project while that rule is off", async () => {
  const editor = await startEditor(BUNDLED);
  await editor.open("a.h");
  const offered = await editor.actions("a.h", "Q_OBJECT");
  expect(offered.map(({ kind, edit }) => [kind, edit])).toEqual(
    Array(3).fill(["refactor.rewrite", undefined]),
  );
  const resolved = await Promise.all(
    offered.map((action) => editor.request("codeAction/resolve", action)),
  );
  expect(resolved.map((action) => editedBy(editor, action))).toEqual(REACHES);
  await editor.apply(resolved[2].edit);
  expect(editor.text("c.cpp")).toContain('#include "moc_c.cpp"');
  expect(await editor.actions("a.h", "Q_OBJECT")).toEqual([]);
});

test("with that rule on, they are its quick fixes, and only the narrowest is preferred", async () => {
  const editor = await startEditor(BUNDLED, {
    settings: { "": { rules: { "prefer-moc-include": "info" } } },
  });
  await editor.open("a.h");
  const actions = (await editor.actions("a.h", "Q_OBJECT")).filter(({ title }) =>
    title.startsWith("Add"),
  );
  expect(actions.map((action) => editedBy(editor, action))).toEqual(REACHES);
  expect(actions.map(({ isPreferred }) => isPreferred)).toEqual([true, false, false]);
});
