import * as vscode from "vscode";
import { showsQt } from "./qt-signs";

const buildFiles = "**/{CMakeLists.txt,*.cmake,*.pro,*.pri,*.vcxproj,*.vcproj,*.props}";
const skipped = "**/{node_modules,.git,CMakeFiles}/**";
const mostFiles = 5000;
const mostBytes = 8 << 20;

async function fileShowsQt(uri: vscode.Uri): Promise<boolean> {
  try {
    if ((await vscode.workspace.fs.stat(uri)).size > mostBytes) return false;
    const bytes = Buffer.from(await vscode.workspace.fs.readFile(uri));
    // The signs are ASCII, so dropping zero bytes is enough to read UTF-16.
    return showsQt(uri.path, () => bytes.toString("latin1").replaceAll("\0", ""));
  } catch {
    return false;
  }
}

async function workspaceShowsQt(): Promise<boolean> {
  const [asked] = await vscode.workspace.findFiles("**/.moclens.json", skipped, 1);
  if (asked) return true;
  const files = await vscode.workspace.findFiles(buildFiles, skipped, mostFiles);
  for (const file of files.sort((a, b) => a.path.length - b.path.length)) {
    if (await fileShowsQt(file)) return true;
  }
  return false;
}

/**
 * Calls back once, as soon as anything in the window uses Qt. Activation events see only the names
 * of files, and those do not tell a Qt project from any other C++ project.
 */
export function whenQtAppears(found: () => void): vscode.Disposable {
  let waiting = true;
  const stop = (): void => {
    waiting = false;
    listeners.dispose();
  };
  const settle = (isQt: boolean): void => {
    if (!isQt || !waiting) return;
    stop();
    found();
  };
  const checkDocument = (document: vscode.TextDocument): void =>
    settle(document.uri.scheme === "file" && showsQt(document.uri.path, () => document.getText()));
  const checkFile = (uri: vscode.Uri): void => void fileShowsQt(uri).then(settle);
  const checkWorkspace = (): void => void (waiting && workspaceShowsQt().then(settle));

  const watcher = vscode.workspace.createFileSystemWatcher(buildFiles);
  const listeners = vscode.Disposable.from(
    watcher,
    watcher.onDidCreate(checkFile),
    watcher.onDidChange(checkFile),
    vscode.workspace.onDidOpenTextDocument(checkDocument),
    vscode.workspace.onDidChangeTextDocument(({ document }) => checkDocument(document)),
    vscode.workspace.onDidChangeWorkspaceFolders(checkWorkspace),
  );
  vscode.workspace.textDocuments.forEach(checkDocument);
  checkWorkspace();
  return { dispose: stop };
}
