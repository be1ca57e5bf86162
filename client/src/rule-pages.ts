import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";

function linked(diagnostic: vscode.Diagnostic): vscode.Diagnostic {
  const { code } = diagnostic;
  if (typeof code === "object") {
    const query = JSON.stringify([code.value]);
    code.target = vscode.Uri.from({ scheme: "command", path: "moclens.openRule", query });
  }
  return diagnostic;
}

/** The server links a code to its page's file, which VS Code would show as Markdown source. */
export const linkRulePages: Middleware = {
  handleDiagnostics: (uri, diagnostics, next) => next(uri, diagnostics.map(linked)),
  async provideDiagnostics(document, previous, token, next) {
    const report = await next(document, previous, token);
    if (report && "items" in report) report.items.forEach(linked);
    return report;
  },
};

/** Shows the page of a rule, which ships with the extension. Without a code, it asks for one. */
export async function openRule(extension: vscode.Uri, code?: string): Promise<void> {
  const folder = vscode.Uri.joinPath(extension, "docs", "rules");
  const codes = (await vscode.workspace.fs.readDirectory(folder))
    .flatMap(([name]) => /^([a-z-]+)\.md$/.exec(name)?.[1] ?? [])
    .sort();
  const chosen = code ?? (await vscode.window.showQuickPick(codes, { placeHolder: "Rule" }));
  if (chosen === undefined) return;
  if (!codes.includes(chosen)) throw new Error(`There is no rule named ${chosen}.`);
  const page = vscode.Uri.joinPath(folder, `${chosen}.md`);
  await vscode.commands.executeCommand("markdown.showPreviewToSide", page);
}
