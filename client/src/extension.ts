import * as vscode from "vscode";
import { registerCommands } from "./commands/register";
import { linkBuildErrors } from "./explain/terminal-links";
import type { Parts } from "./parts";
import { Previews } from "./preview";
import { Projects } from "./projects";
import { whenQtAppears } from "./qt-workspace";
import { Server } from "./server";
import { ActiveTarget } from "./target/active-target";
import { Choices } from "./target/choices";
import { CMakeToolsLink } from "./target/cmake-tools";
import { StatusBar } from "./target/status-bar";
import { TaskProvider } from "./tasks/provider";
import { GeneratedFiles } from "./tree/provider";
import { GeneratedFilesView } from "./tree/view";

let running: Server | undefined;

function assemble(context: vscode.ExtensionContext): Parts {
  const { extensionUri, workspaceState, subscriptions } = context;
  const log = vscode.window.createOutputChannel("Moc Lens", { log: true });
  const server = new Server(context.asAbsolutePath("dist/server.js"), log);
  const projects = new Projects(server, log);
  const choices = new Choices(workspaceState);
  const active = new ActiveTarget(server, projects, choices, log);
  const statusBar = new StatusBar(active);
  const files = new GeneratedFiles(server, projects, active);
  const tree = new GeneratedFilesView(files, projects, active, log);
  const previews = new Previews(server);
  subscriptions.push(log, projects, active, statusBar, tree, previews);
  return { extensionUri, log, server, projects, choices, active, statusBar, files, tree, previews };
}

function keepServerInformed({ server, choices, log }: Parts): vscode.Disposable[] {
  const failed = (error: unknown): void => log.warn("Could not reach the language server.", error);
  const send = (): void => void server.choose(choices.forServer()).catch(failed);
  send();
  return [
    choices.onDidChange(send),
    vscode.workspace.onDidChangeWorkspaceFolders(send),
    vscode.workspace.onDidChangeConfiguration((e) => e.affectsConfiguration("qt-core") && send()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.grantTrust().catch(failed)),
  ];
}

/** Until Qt appears in the workspace, nothing is shown and no process is started. */
export function activate(context: vscode.ExtensionContext): Parts {
  const parts = assemble(context);
  const { server, projects, active, choices, log } = parts;
  running = server;
  context.subscriptions.push(
    ...keepServerInformed(parts),
    ...registerCommands(parts),
    vscode.tasks.registerTaskProvider("moclens", new TaskProvider(server, projects, active)),
    whenQtAppears(() => {
      const cmakeTools = new CMakeToolsLink(choices, log);
      context.subscriptions.push(cmakeTools, linkBuildErrors());
      cmakeTools.start();
      server.start().catch((error) => log.error("The language server did not start.", error));
    }),
  );
  return parts;
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
