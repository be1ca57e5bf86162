import { existsSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { pathOf } from "../../server/src/lsp/uris";
import { commandLine } from "../support/command-line";
import { automoc } from "../support/fixture";
import { bundledServer, CAPABLE, eventually } from "./editor";
import { COUNTER, metaClass, NO_INCLUDE, UNLISTED, within, WORKER } from "./projects";

const startEditor = bundledServer();
const commands = commandLine();
const HEADER = "include/counter.h";

describe("pushed", () => {
  test("a typed Q_OBJECT is underlined, and a burst of edits is answered for its last text", async () => {
    const editor = await startEditor({
      ...NO_INCLUDE,
      "main.cpp": WORKER.replace("Q_OBJECT", "@"),
    });
    await editor.open("main.cpp");
    await eventually(() => editor.codes("main.cpp")).toEqual([]);
    for (const letter of "Q_OBJECT") void editor.type("main.cpp", "@", `${letter}@`);
    await editor.type("main.cpp", "@", "");
    await editor.settle();
    const [diagnostic] = editor.diagnostics("main.cpp");
    expect(diagnostic).toMatchObject({
      code: "missing-moc-include",
      severity: 1,
      source: "moclens",
      range: editor.rangeOf("main.cpp", "Q_OBJECT"),
    });
    expect(diagnostic.codeDescription.href).toMatch(/\/docs\/rules\/missing-moc-include\.md$/);
    expect(existsSync(pathOf(diagnostic.codeDescription.href))).toBe(true);
    expect(editor.initialized.capabilities.diagnosticProvider).toBeUndefined();

    const before = editor.published("main.cpp").length;
    await editor.type("main.cpp", "worker", "another");
    await editor.settle();
    expect(editor.published("main.cpp")).toHaveLength(before);
  });

  test("an unsaved listfile clears a closed header's error, until the edit is discarded", async () => {
    const editor = await startEditor(UNLISTED);
    await eventually(() => editor.codes(HEADER)).toEqual(["not-mocced"]);
    const [{ location }] = editor.diagnostics(HEADER)[0].relatedInformation;
    expect(location).toMatchObject({
      uri: editor.uri("CMakeLists.txt"),
      range: { start: { line: 6 } },
    });
    await editor.open("CMakeLists.txt");
    await editor.type("CMakeLists.txt", "main.cpp", `main.cpp ${HEADER}`);
    await eventually(() => editor.codes(HEADER)).toEqual([]);
    await editor.close("CMakeLists.txt");
    await eventually(() => editor.codes(HEADER)).toEqual(["not-mocced"]);
  });

  test("open files come first, under a progress bar that ends", async () => {
    const names = Array.from({ length: 20 }, (_, index) => `t${index + 10}`);
    const editor = await startEditor({
      "CMakeLists.txt":
        automoc + names.map((name) => `add_executable(${name} ${name}.cpp)\n`).join(""),
      ...Object.fromEntries(names.map((name) => [`${name}.cpp`, WORKER])),
    });
    await editor.open("t29.cpp");
    await editor.settle();
    const order = editor
      .sent("textDocument/publishDiagnostics")
      .map(({ uri }) => editor.nameOf(uri));
    expect([order[0], order.length]).toEqual(["t29.cpp", 20]);
    await eventually(() => editor.sent("$/progress").at(-1)?.value.kind).toBe("end");
    expect(editor.sent("$/progress")[0].value.kind).toBe("begin");
  });

  test("a file that is opened under another spelling of its URI is answered under that one", async () => {
    const editor = await startEditor({ "my main.cpp": WORKER });
    const spelt = `file://localhost${editor.root}/my%20m%61in.cpp`;
    await editor.open("my main.cpp", WORKER, spelt);
    await editor.settle();
    expect(editor.published("my main.cpp").at(-1)).toMatchObject({ uri: spelt, diagnostics: [{}] });
    const [{ edit }] = await editor.actions("my main.cpp", "Q_OBJECT");
    expect(edit.documentChanges).toMatchObject([{ textDocument: { uri: spelt, version: 1 } }]);
  });

  test("a file that is opened through a link gets its diagnostics under that name alone", async () => {
    const editor = await startEditor(UNLISTED);
    await eventually(() => editor.codes(HEADER)).toEqual(["not-mocced"]);
    symlinkSync("include", `${editor.root}/alias`);
    await editor.touched("alias");
    await editor.settle();
    await editor.open("alias/counter.h");
    await eventually(() => editor.codes("alias/counter.h")).toEqual(["not-mocced"]);
    expect(editor.codes(HEADER)).toEqual([]);
  });
});

describe("pulled", () => {
  const capabilities = { ...CAPABLE, textDocument: { diagnostic: {} } };

  test("a document's report follows edits elsewhere, and nothing is pushed", async () => {
    const editor = await startEditor(UNLISTED, { capabilities });
    await editor.open(HEADER);
    const first = await editor.ask("diagnostic", HEADER);
    expect(first.items).toMatchObject([{ code: "not-mocced" }]);
    const again = { textDocument: { uri: editor.uri(HEADER) }, previousResultId: first.resultId };
    expect(await editor.request("textDocument/diagnostic", again)).toMatchObject({
      kind: "unchanged",
    });

    await editor.open("CMakeLists.txt", COUNTER["CMakeLists.txt"]);
    await eventually(() => editor.sent("workspace/diagnostic/refresh")).toHaveLength(1);
    expect(await editor.request("textDocument/diagnostic", again)).toMatchObject({
      kind: "full",
      items: [],
    });
    expect(editor.sent("textDocument/publishDiagnostics")).toEqual([]);
  });

  test("closed files come with the workspace's report, whole or as a stream", async () => {
    const editor = await startEditor(UNLISTED, { capabilities });
    const { items } = await editor.request("workspace/diagnostic", { previousResultIds: [] });
    expect(items).toMatchObject([{ uri: editor.uri(HEADER), items: [{ code: "not-mocced" }] }]);

    const previousResultIds = items.map(({ uri, resultId }) => ({ uri, value: resultId }));
    editor
      .request("workspace/diagnostic", { previousResultIds, partialResultToken: "stream" })
      .catch(() => {});
    await editor.open("CMakeLists.txt", COUNTER["CMakeLists.txt"]);
    await eventually(() =>
      editor
        .sent("$/progress")
        .flatMap(({ token, value }) => (token === "stream" ? value.items : [])),
    ).toMatchObject([{ uri: editor.uri(HEADER), items: [] }]);
  });
});

describe("changes on disk", () => {
  test("a branch switch is one update, and Git's own files are none", async () => {
    const editor = await startEditor(COUNTER);
    await editor.settle();
    expect(editor.sent("client/registerCapability")[0].registrations).toMatchObject([
      { method: "workspace/didChangeWatchedFiles" },
    ]);
    const updates = () => editor.sent("moclens/planChanged").filter((one) => !one.analysing).length;
    const before = updates();
    await editor.touched(".git/index", "build/CMakeFiles/app.dir/main.cpp.o");
    await editor.settle();
    expect(updates()).toBe(before);

    editor.write("CMakeLists.txt", `${automoc}add_executable(app other.cpp)\n`);
    editor.write("other.cpp", WORKER);
    const many = Array.from({ length: 2000 }, (_, index) => `docs/${index}.md`);
    await Promise.all([
      editor.touched("CMakeLists.txt"),
      editor.touched(...many),
      editor.touched("other.cpp"),
    ]);
    await eventually(() => editor.codes("other.cpp")).toEqual(["missing-moc-include"]);
    await editor.settle();
    expect([updates(), editor.published("CMakeLists.txt")]).toEqual([before + 1, []]);
  });

  test("a build folder outside the workspace is watched too", async () => {
    const settings = { app: { buildDir: "../out" } };
    const editor = await startEditor(
      { ...within("app", COUNTER), "out/keep": "" },
      { folders: ["app"], settings },
    );
    await editor.settle();
    const watchers = editor
      .sent("client/registerCapability")
      .flatMap(({ registrations }) => registrations[0].registerOptions.watchers ?? []);
    expect(watchers).toContainEqual({
      globPattern: { baseUri: editor.uri("out"), pattern: "**/*" },
    });
  });

  test("the server also watches the part of a project that lies above the opened folder", async () => {
    const files = {
      ...within("app", UNLISTED),
      "CMakeLists.txt": `${automoc}add_subdirectory(app)\n`,
      "app/CMakeLists.txt": `add_executable(app main.cpp ${HEADER})\n`,
    };
    const editor = await startEditor(files, { capabilities: {}, folders: ["app"] });
    await editor.settle();
    editor.write("CMakeLists.txt", files["CMakeLists.txt"].replace("AUTOMOC ON", "AUTOMOC OFF"));
    await eventually(() => editor.codes(`app/${HEADER}`)).toEqual(["not-mocced"]);
  });

  test("the server watches for a client that cannot, also a folder that is replaced", async () => {
    const editor = await startEditor(UNLISTED, { capabilities: {} });
    await eventually(() => editor.codes(HEADER)).toEqual(["not-mocced"]);
    editor.write("fresh/counter.h", "class Counter {};\n");
    rmSync(`${editor.root}/include`, { recursive: true });
    renameSync(`${editor.root}/fresh`, `${editor.root}/include`);
    await eventually(() => editor.codes(HEADER)).toEqual([]);
    editor.write(HEADER, metaClass("Counter"));
    await eventually(() => editor.codes(HEADER)).toEqual(["not-mocced"]);
  });
});

describe("folders and settings", () => {
  test("each folder has its own settings, and folders come and go", async () => {
    const files = {
      ...within("a", NO_INCLUDE),
      ...within("b", NO_INCLUDE),
      ...within("c", NO_INCLUDE),
    };
    const settings = { b: { rules: { "missing-moc-include": "warning" } } };
    const editor = await startEditor(files, { folders: ["a", "b"], settings });
    const severities = () =>
      ["a", "b", "c"].map((folder) => editor.diagnostics(`${folder}/main.cpp`)?.[0]?.severity);
    await eventually(severities).toEqual([1, 2, undefined]);

    const folder = (name) => [{ name, uri: editor.uri(name) }];
    await editor.notify("workspace/didChangeWorkspaceFolders", {
      event: { added: folder("c"), removed: folder("a") },
    });
    await eventually(severities).toEqual([undefined, 2, 1]);

    editor.settings.c = { exclude: ["${workspaceFolder}/*.cpp"] };
    await editor.notify("workspace/didChangeConfiguration", { settings: null });
    await eventually(severities).toEqual([undefined, 2, undefined]);
  });

  test("a mistaken setting is named, and the others still hold", async () => {
    const settings = { defines: 3, rules: { "missing-moc-include": "info" }, qtPaths: null };
    const editor = await startEditor(NO_INCLUDE, {
      capabilities: {},
      initializationOptions: { settings },
    });
    await eventually(() => editor.diagnostics("main.cpp")).toMatchObject([{ severity: 3 }]);
    expect(editor.sent("window/showMessage")).toEqual([
      { type: 2, message: "Moc Lens settings: `defines` must be an object." },
    ]);
    await editor.notify("workspace/didChangeConfiguration", {
      settings: { moclens: { rules: {} } },
    });
    await eventually(() => editor.diagnostics("main.cpp")).toMatchObject([{ severity: 1 }]);
  });

  test("with no folder, a file brings its project, or stands alone", async () => {
    const files = { ...within("app", UNLISTED), "alone/main.cpp": WORKER };
    const editor = await startEditor(files, {
      folders: [],
      capabilities: {},
      start: () => commands.start(".", ["lsp", "--stdio"]).child,
    });
    await editor.open(`app/${HEADER}`);
    await editor.open("alone/main.cpp");
    await eventually(() => editor.codes(`app/${HEADER}`)).toEqual(["not-mocced"]);
    await eventually(() => editor.codes("alone/main.cpp")).toEqual(["missing-moc-include"]);
    await editor.close("alone/main.cpp");
    await eventually(() => editor.codes("alone/main.cpp")).toEqual([]);

    await editor.request("shutdown");
    await editor.notify("exit");
    expect(await editor.exited).toBe(0);
  });
});

test("bad requests cost themselves alone", async () => {
  const editor = await startEditor(NO_INCLUDE, { logsFailures: true });
  await expect(editor.request("textDocument/hover", { textDocument: null })).rejects.toThrow();
  await expect(editor.request("moclens/targetsOfFile", { uri: 7 })).rejects.toThrow(
    "not the URI of a file",
  );
  await editor.notify("textDocument/didChange", { textDocument: { uri: editor.uri("shut.cpp") } });
  await editor.notify("textDocument/didOpen", {});
  await editor.open("scratch", WORKER, "untitled:Untitled-1");
  await editor.open("main.cpp");
  await eventually(() => editor.codes("main.cpp")).toEqual(["missing-moc-include"]);
});
