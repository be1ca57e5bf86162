import * as vscode from "vscode";
import { findBuildError } from "./error-lines";

interface ErrorLink extends vscode.TerminalLink {
  line: string;
}

export function linkBuildErrors(): vscode.Disposable {
  const provider: vscode.TerminalLinkProvider<ErrorLink> = {
    provideTerminalLinks({ line }) {
      const span = findBuildError(line);
      return span ? [{ ...span, line, tooltip: "Explain with Moc Lens" }] : [];
    },
    handleTerminalLink: ({ line }) => vscode.commands.executeCommand("moclens.explain", line),
  };
  return vscode.window.registerTerminalLinkProvider(provider);
}
