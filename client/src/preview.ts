import * as vscode from "vscode";
import type { Preview } from "./protocol";
import type { Server } from "./server";
import { messageOf } from "./wording";

const scheme = "moclens-preview";
/** Each update starts a process, so it waits for a pause in the typing. */
const pauseMs = 250;

function asComments(lines: string[]): string {
  return lines.flatMap((line) => line.split(/\r?\n/).map((part) => `// ${part}\n`)).join("");
}

function contentOf({ text, messages }: Preview): string {
  if (text === "" && messages.length === 0) return asComments(["The output is empty."]);
  return asComments(messages) + text;
}

/** Read-only documents with what a tool makes of a file's current text. Their query is its URI. */
export class Previews implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private timer: NodeJS.Timeout | undefined;
  private readonly edited = new Set<string>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly listeners: vscode.Disposable;
  readonly onDidChange = this.changed.event;

  constructor(private readonly server: Server) {
    this.listeners = vscode.Disposable.from(
      vscode.workspace.registerTextDocumentContentProvider(scheme, this),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.schedule(document.uri)),
    );
  }

  async show(input: string): Promise<void> {
    const query = vscode.Uri.parse(input).toString();
    const { name } = await this.server.request("moclens/preview", { uri: query });
    const uri = vscode.Uri.from({ scheme, path: `/Preview ${name}`, query });
    this.changed.fire(uri);
    await vscode.window.showTextDocument(uri, {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
    });
  }

  provideTextDocumentContent(uri: vscode.Uri, token: vscode.CancellationToken): Promise<string> {
    return this.server
      .request("moclens/preview", { uri: uri.query }, token)
      .then(contentOf, (error) => asComments([messageOf(error)]));
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listeners.dispose();
  }

  private schedule(input: vscode.Uri): void {
    if (input.scheme !== "file") return;
    this.edited.add(input.toString());
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      // A closed document lingers for minutes, so it is the tabs that count.
      for (const { input } of vscode.window.tabGroups.all.flatMap((group) => group.tabs)) {
        if (!(input instanceof vscode.TabInputText) || input.uri.scheme !== scheme) continue;
        if (this.edited.has(input.uri.query)) this.changed.fire(input.uri);
      }
      this.edited.clear();
    }, pauseMs);
  }
}
