import { posix } from "node:path";
import * as vscode from "vscode";
import { invoking, notify } from "./messages";

/** moc, uic and rcc all put this in the banner of what they write. */
const banner = /^\*\* WARNING! All changes made in this file will be lost/m;
const bannerLines = new vscode.Range(0, 0, 12, 0);

/** Warns at the first edit of a generated file. */
export function warnOfGeneratedEdits(): vscode.Disposable {
  const warned = new WeakSet<vscode.TextDocument>();
  // A document is not dirty yet in the event of its first edit, but another event follows. One that
  // is reloaded after a run stays clean.
  return vscode.workspace.onDidChangeTextDocument(({ document }) => {
    if (!document.isDirty || document.uri.scheme !== "file" || warned.has(document)) return;
    if (!banner.test(document.getText(bannerLines))) return;
    warned.add(document);
    const name = posix.basename(document.uri.path);
    notify("Warning", `${name} is generated. Your edit will be lost when it is generated again.`, {
      "Go to Input": invoking("moclens.openInput", document.uri),
    });
  });
}
