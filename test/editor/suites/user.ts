// What a user does and sees, through the editor's API.
import assert from "node:assert/strict";
import * as vscode from "vscode";
import type { Parts } from "../../../client/src/parts";
import type { Node } from "../../../client/src/tree/nodes";
import { eventually } from "./suite";

export const command = <T = unknown>(name: string, ...args: unknown[]) =>
  vscode.commands.executeCommand<T>(name, ...args);

/** It must have been activated by its own events. */
export function extension() {
  const found = vscode.extensions.getExtension<Parts>("moclens.moclens");
  assert.ok(found?.isActive, "Moc Lens is not active");
  return found;
}

export const moclens = () => extension().exports;

/** `path` starts with the name of a workspace folder. */
export function file(path: string) {
  const [name, ...rest] = path.split("/");
  const folder = vscode.workspace.workspaceFolders?.find((folder) => folder.name === name);
  assert.ok(folder, `no folder ${name}`);
  return vscode.Uri.joinPath(folder.uri, ...rest);
}

export const open = async (path: string) =>
  (await vscode.window.showTextDocument(file(path), { viewColumn: 1 })).document;

export const textOf = async (path: string) =>
  (await vscode.workspace.openTextDocument(file(path))).getText();

export function rangeOf(document: vscode.TextDocument, text: string) {
  const offset = document.getText().indexOf(text);
  assert.notEqual(offset, -1, `no ${text} in ${document.fileName}`);
  return new vscode.Range(document.positionAt(offset), document.positionAt(offset + text.length));
}

export async function replace(document: vscode.TextDocument, text: string, replacement: string) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, rangeOf(document, text), replacement);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

export const codeOf = ({ code }: vscode.Diagnostic) =>
  typeof code === "object" ? code.value : code;

export const diagnostics = (path: string, source = "moclens") =>
  vscode.languages.getDiagnostics(file(path)).filter((found) => found.source === source);

export const expectCodes = (path: string, codes: string[]) =>
  eventually(() => assert.deepEqual(diagnostics(path).map(codeOf), codes));

/** Applies the quick fix of a file's first diagnostic. */
export async function quickFix(path: string, title: RegExp) {
  await open(path);
  const edit = await eventually(async () => {
    const actions = await command<vscode.CodeAction[]>(
      "vscode.executeCodeActionProvider",
      file(path),
      diagnostics(path)[0]?.range,
      "quickfix",
      100,
    );
    const edit = actions.find((action) => title.test(action.title))?.edit;
    assert.ok(edit, `${title} is not among: ${actions.map((action) => action.title).join("; ")}`);
    return edit;
  });
  assert.ok(await vscode.workspace.applyEdit(edit));
}

/** Gives the task's exit status. */
export async function runTask(name: string) {
  const task = await eventually(async () => {
    const tasks = await vscode.tasks.fetchTasks();
    const task = tasks.find((task) => task.name === name);
    assert.ok(task, `${name} is not among: ${tasks.map((task) => task.name).join("; ")}`);
    return task;
  });
  let status: number | undefined;
  let ended = false;
  const listeners = vscode.Disposable.from(
    vscode.tasks.onDidEndTaskProcess(({ exitCode }) => (status = exitCode)),
    vscode.tasks.onDidEndTask(() => (ended = true)),
  );
  await vscode.tasks.executeTask(task);
  await eventually(() => assert.ok(ended, `${name} did not end`));
  listeners.dispose();
  return status;
}

export const itemOf = (node: Node) => moclens().files.getTreeItem(node);

export const iconOf = (node: Node) => (itemOf(node).iconPath as vscode.ThemeIcon).id;

export async function labelsUnder(...path: string[]) {
  const parent = path.length > 0 ? await row(...path) : undefined;
  return (await moclens().files.getChildren(parent)).map((node) => itemOf(node).label);
}

/** The row of the tree that these labels lead to. */
export async function row(...path: string[]) {
  let node: Node | undefined;
  for (const label of path) {
    const children: Node[] = await moclens().files.getChildren(node);
    node = children.find((child) => itemOf(child).label === label);
    assert.ok(node, `${label} is not among: ${children.map((c) => itemOf(c).label).join("; ")}`);
  }
  return node as Node;
}

export const expectIcon = (path: string[], icon: string) =>
  eventually(async () => assert.equal(iconOf(await row(...path)), icon));

export const expectTarget = (name: string) =>
  eventually(() => assert.match(moclens().statusBar.target.text, new RegExp(`moc: ${name}$`)));

export const expectEditor = (path: string, line?: string) =>
  eventually(() => {
    const editor = vscode.window.activeTextEditor;
    assert.equal(editor?.document.uri.fsPath, file(path).fsPath);
    if (line) assert.match(editor.document.lineAt(editor.selection.start).text, new RegExp(line));
  });
