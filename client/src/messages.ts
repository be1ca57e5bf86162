import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import type { RefusalData } from "./protocol";
import { messageOf, toMarkdown, withoutBackticks, withoutLinks } from "./wording";

/** Buttons of a notification, by their titles. */
export type Buttons = Record<string, () => unknown>;

export function invoking(command: string, ...args: unknown[]): () => unknown {
  return () => vscode.commands.executeCommand(command, ...args);
}

export const showLog: Buttons = { "Show Log": invoking("moclens.showLog") };

/** Does not wait for an answer, which may never come. */
export function notify(
  level: "Information" | "Warning" | "Error",
  text: string,
  buttons: Buttons = {},
): void {
  const shown = withoutLinks(withoutBackticks(text));
  void vscode.window[`show${level}Message`](shown, ...Object.keys(buttons))
    .then((title) => (title === undefined ? undefined : buttons[title]?.()))
    .then(undefined, reportFailure);
}

const waysOut: Record<RefusalData["reason"], Buttons> = {
  untrusted: { "Manage Workspace Trust": invoking("workbench.trust.manage") },
  "qt-not-found": { "Choose Qt…": invoking("moclens.chooseQt") },
};

export function wayOutOf(error: unknown): Buttons | undefined {
  const data = error instanceof ResponseError ? (error.data as RefusalData | undefined) : undefined;
  return data ? waysOut[data.reason] : undefined;
}

export function isCancellation(error: unknown): boolean {
  return (
    error instanceof vscode.CancellationError ||
    (error instanceof ResponseError && error.code === LSPErrorCodes.RequestCancelled)
  );
}

export function reportFailure(error: unknown): void {
  if (isCancellation(error)) return;
  if (error instanceof ResponseError && error.code === LSPErrorCodes.RequestFailed) {
    notify("Warning", error.message, wayOutOf(error));
  } else {
    notify("Error", `Moc Lens: ${messageOf(error)}`, showLog);
  }
}

export function tooltip(title: string, ...paragraphs: string[]): vscode.MarkdownString {
  const parts = [`**${toMarkdown(title)}**`, ...paragraphs.map(toMarkdown)];
  const markdown = new vscode.MarkdownString(parts.join("\n\n"));
  markdown.supportHtml = true;
  return markdown;
}
