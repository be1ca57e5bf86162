import { execFileSync, spawn } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { afterAll, expect, onTestFinished } from "vitest";
import { createMessageConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { pathOf, uriOf } from "../../server/src/lsp/uris";
import { unpack } from "../support/fixture";

/** Bundles the server for one test file, with the rules' pages beside it as in the package. */
export function bundledServer() {
  const home = unpack({}, afterAll);
  const env = { ...process.env, MOCLENS_DIST: join(home, "dist") };
  execFileSync(process.execPath, ["scripts/build.mjs", "server"], { env });
  symlinkSync(resolve("docs"), join(home, "docs"), "junction");
  const start = () => spawn(process.execPath, [join(home, "dist/server.js"), "--stdio"]);
  return (fixture, options = {}) => startEditor(fixture, { start, ...options });
}

/** What a client with pushed diagnostics declares. Tests add to it or take from it. */
export const CAPABLE = {
  workspace: {
    configuration: true,
    workspaceFolders: true,
    didChangeWatchedFiles: { dynamicRegistration: true, relativePatternSupport: true },
    workspaceEdit: { documentChanges: true, resourceOperations: ["create"] },
    codeLens: { refreshSupport: true },
    diagnostics: { refreshSupport: true },
  },
  textDocument: { codeAction: { resolveSupport: { properties: ["edit"] } } },
  window: { workDoneProgress: true, showDocument: { support: true } },
};

export const eventually = (get) => expect.poll(get, { timeout: 30_000, interval: 10 });

/** Starts the bundled server on a project, and plays the editor's part over standard input and output. */
async function startEditor(fixture, options) {
  const { capabilities = CAPABLE, folders = [""] } = options;
  const root = unpack(fixture);
  const uri = (name) => uriOf(join(root, name));
  const server = options.start();
  const exited = new Promise((done) => server.on("exit", done));
  const connection = createMessageConnection(server.stdout, server.stdin);
  const messages = [];
  const documents = new Map();
  const settings = { ...options.settings };
  const sent = (method) => messages.filter((one) => one.method === method).map((one) => one.params);
  onTestFinished(() => {
    connection.dispose();
    server.kill();
    const failures = sent("window/logMessage").filter(({ type }) => type === 1);
    if (!options.logsFailures) expect(failures).toEqual([]);
  });
  connection.onNotification((method, params) => void messages.push({ method, params }));
  connection.onUnhandledProgress((params) => messages.push({ method: "$/progress", params }));
  connection.onRequest((method, params) => {
    messages.push({ method, params });
    if (method !== "workspace/configuration") return null;
    const folderOf = (scope) => Object.keys(settings).find((name) => uri(name) === scope);
    return params.items.map(({ scopeUri }) => settings[folderOf(scopeUri) ?? ""] ?? null);
  });
  connection.listen();

  const request = (method, params = {}, ...token) =>
    connection.sendRequest(method, params, ...token);
  const notify = (method, params) => connection.sendNotification(method, params);
  const text = (name) => {
    const saved = () =>
      existsSync(join(root, name)) ? readFileSync(join(root, name), "utf8") : "";
    return documents.get(name)?.getText() ?? saved();
  };
  const open = (name, content = text(name), as = uri(name)) => {
    documents.set(name, TextDocument.create(as, "", 1, content));
    const textDocument = { uri: as, languageId: "", version: 1, text: content };
    return notify("textDocument/didOpen", { textDocument });
  };
  const change = (name, range, newText) => {
    const document = documents.get(name);
    const contentChanges = [{ range, text: newText }];
    TextDocument.update(document, contentChanges, document.version + 1);
    const textDocument = { uri: document.uri, version: document.version };
    return notify("textDocument/didChange", { textDocument, contentChanges });
  };
  const rangeOf = (name, needle) => {
    const document = TextDocument.create("", "", 0, text(name));
    const start = text(name).indexOf(needle);
    expect(start, `${needle} in ${name}`).not.toBe(-1);
    return { start: document.positionAt(start), end: document.positionAt(start + needle.length) };
  };
  const nameOf = (of) => pathOf(of).slice(root.length + 1);
  const write = (name, content) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  };
  const published = (name) =>
    sent("textDocument/publishDiagnostics").filter((one) => nameOf(one.uri) === name);
  const diagnostics = (name) => published(name).at(-1)?.diagnostics;

  const initialized = await request("initialize", {
    processId: null,
    rootUri: null,
    workspaceFolders: folders.map((name) => ({ name, uri: uri(name) })),
    capabilities,
    initializationOptions: options.initializationOptions,
  });
  await notify("initialized", {});

  return {
    ...{ root, uri, nameOf, text, rangeOf, request, notify, sent, messages, settings, exited },
    ...{ open, write, published, diagnostics, initialized },
    /** The codes last pushed for a file; absent while nothing has been. */
    codes: (name) => diagnostics(name)?.map(({ code }) => code),
    /** Resolves once the server has dealt with everything that it was told. */
    settle: () => request("moclens/check"),
    type: (name, old, fresh) => change(name, rangeOf(name, old), fresh),
    close(name) {
      const { uri } = documents.get(name);
      documents.delete(name);
      return notify("textDocument/didClose", { textDocument: { uri } });
    },
    save(name) {
      write(name, text(name));
      return notify("textDocument/didSave", { textDocument: { uri: uri(name) } });
    },
    touched: (...names) =>
      notify("workspace/didChangeWatchedFiles", {
        changes: names.map((name) => ({ uri: uri(name), type: 2 })),
      }),
    ask: (method, name) => request(`textDocument/${method}`, { textDocument: { uri: uri(name) } }),
    askAt: (method, name, needle) =>
      request(`textDocument/${method}`, {
        textDocument: { uri: uri(name) },
        position: rangeOf(name, needle).start,
      }),
    actions: (name, needle, only) =>
      request("textDocument/codeAction", {
        textDocument: { uri: uri(name) },
        range: rangeOf(name, needle),
        context: { diagnostics: [], only },
      }),
    /** Applies an edit to buffers, and refuses one that is meant for another version. */
    async apply({ documentChanges }) {
      for (const { textDocument, edits } of documentChanges.filter((one) => one.edits)) {
        const name = nameOf(textDocument.uri);
        expect(textDocument.version).toBe(documents.get(name)?.version ?? null);
        if (!documents.has(name)) await open(name);
        const edited = TextDocument.applyEdits(documents.get(name), edits);
        await change(name, rangeOf(name, text(name)), edited);
      }
    },
  };
}
