// Types into the real language server, and times each keystroke until its diagnostics arrive.
import { fork } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { CLI, here, percentile } from "./commands.mjs";

/** A quick typist's pace. The server uses the pauses for the rest of the project. */
const PAUSE = 80;

async function startServer(root) {
  const execArgv = ["--expose-gc", "--require", here("probe.cjs")];
  const child = fork(CLI, ["lsp", "--stdio"], {
    execArgv,
    stdio: ["pipe", "pipe", "inherit", "ipc"],
  });
  const connection = createMessageConnection(child.stdout, child.stdin);
  const waiting = new Map();
  const indexed = new Promise((resolve) => {
    connection.onUnhandledProgress(({ value }) => value.kind === "end" && resolve());
  });
  connection.onRequest(() => null);
  connection.onNotification("textDocument/publishDiagnostics", ({ uri }) => waiting.get(uri)?.());
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: process.pid,
    capabilities: {
      window: { workDoneProgress: true },
      workspace: { didChangeWatchedFiles: { dynamicRegistration: true } },
    },
    workspaceFolders: [{ uri: pathToFileURL(root).href, name: "demo" }],
  });
  await connection.sendNotification("initialized", {});
  await indexed;

  const open = (name, change = (text) => text) => {
    const uri = pathToFileURL(join(root, name)).href;
    const text = change(readFileSync(join(root, name), "utf8"));
    let version = 1;
    const languageId = name.endsWith(".txt") ? "cmake" : "cpp";
    connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId, version, text },
    });
    return {
      diagnosed: () => new Promise((resolve) => waiting.set(uri, resolve)),
      /** Types `character` at the start of the line that holds `words`, or deletes it again. */
      toggle(words, character, types) {
        const line = text.slice(0, text.indexOf(words)).split("\n").length - 1;
        const range = { start: { line, character: 0 }, end: { line, character: types ? 0 : 1 } };
        connection.sendNotification("textDocument/didChange", {
          textDocument: { uri, version: ++version },
          contentChanges: [{ range, text: types ? character : "" }],
        });
      },
    };
  };
  const liveMemory = async () => {
    child.send("memory");
    return (await once(child, "message"))[0];
  };
  const stop = () => {
    connection.dispose();
    child.kill();
  };
  return { open, liveMemory, stop };
}

/** Each keystroke changes the diagnostics of `watched`, so that the server must publish them. */
async function type(
  count,
  document,
  words,
  character,
  { watched = document, between = PAUSE } = {},
) {
  const times = [];
  for (let index = 0; index < count; index++) {
    if (between > 0) await pause(between);
    const diagnosed = watched.diagnosed();
    const start = performance.now();
    document.toggle(words, character, index % 2 === 0);
    await diagnosed;
    times.push(performance.now() - start);
  }
  return percentile(times, 0.95);
}

const LOCAL_CLASS = "class Local : public QObject\n{\n    Q_OBJECT\n};\n";
/** A property that names no member makes a finding, and has tree-sitter read the class. */
const misspelt = (text) => text.replace("READ value0", "READ valeu0");

/** The 95th percentile for each kind of file, and the live memory before and after 5,000 edits. */
export async function typing(root, targets) {
  const server = await startServer(root);
  try {
    const middle = targets / 2 + 4;
    const source = server.open(
      `module${middle}/src/part_${middle}_1.cpp`,
      (text) => text + LOCAL_CLASS,
    );
    const header = server.open(`module${middle}/include/part_${middle}_2.h`, misspelt);
    const listfile = server.open(`module${middle}/CMakeLists.txt`);
    const shared = server.open("module0/include/part_0_0.h", misspelt);
    const top = server.open("CMakeLists.txt");
    await pause(3000);
    const figures = {
      source: await type(200, source, "Q_OBJECT", " "),
      header: await type(200, header, "valeu0", " "),
      listfile: await type(100, listfile, `include/part_${middle}_2.h`, "#", { watched: header }),
    };
    const before = await server.liveMemory();
    await type(2400, source, "Q_OBJECT", " ", { between: 0 });
    await type(2400, header, "valeu0", " ", { between: 0 });
    await type(200, listfile, `include/part_${middle}_2.h`, "#", { watched: header, between: 0 });
    await pause(3000);
    const after = await server.liveMemory();
    return {
      ...figures,
      sharedHeader: await type(200, shared, "valeu0", " "),
      topListfile: await type(40, top, "set(CMAKE_AUTOMOC ON)", "#", { watched: header }),
      before,
      after,
    };
  } finally {
    server.stop();
  }
}
