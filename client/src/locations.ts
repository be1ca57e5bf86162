import * as vscode from "vscode";
import type { Location } from "./protocol";

export function toRange({ range: { start, end } }: Location): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** The server and the editor may spell one URI in two ways, as in `c:` and `c%3A`. */
export function sameUri(a: string | undefined, b: string | undefined): boolean {
  if (a === undefined || b === undefined) return false;
  return a === b || vscode.Uri.parse(a).toString() === vscode.Uri.parse(b).toString();
}

export async function openFile(uri: string): Promise<void> {
  await vscode.window.showTextDocument(vscode.Uri.parse(uri));
}

export async function openLocation(location: Location): Promise<void> {
  const selection = toRange(location);
  await vscode.window.showTextDocument(vscode.Uri.parse(location.uri), { selection });
}

/** As in `app/main.cpp:7`. */
export function describeLocation({ uri, range }: Location): string {
  return `${vscode.workspace.asRelativePath(vscode.Uri.parse(uri))}:${range.start.line + 1}`;
}

export function activeFile(): vscode.Uri | undefined {
  const uri = vscode.window.activeTextEditor?.document.uri;
  return uri?.scheme === "file" ? uri : undefined;
}
