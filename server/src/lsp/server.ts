import {
  CodeActionKind,
  createConnection,
  type InitializeParams,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { version } from "../../../package.json";
import { FIX_ALL, serveCodeActions } from "./code-actions";
import { Checking } from "./checking";
import { serveText } from "./in-text";
import { servePlan } from "./plan-requests";
import { ServerCommand } from "./protocol";
import { Session } from "./session";
import { syncDocuments, syncSettings } from "./syncing";
import { Tasks } from "./tasks";

function capabilitiesFor({ capabilities }: Session): ServerCapabilities {
  const pulled = { identifier: "moclens", interFileDependencies: true, workspaceDiagnostics: true };
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    diagnosticProvider: capabilities.textDocument?.diagnostic && pulled,
    codeActionProvider: {
      codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, FIX_ALL],
      resolveProvider: true,
    },
    hoverProvider: true,
    codeLensProvider: { resolveProvider: false },
    documentLinkProvider: { resolveProvider: false },
    definitionProvider: true,
    executeCommandProvider: { commands: Object.values(ServerCommand) },
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}

function assemble(session: Session, params: InitializeParams): void {
  const checking = new Checking(session);
  const tasks = new Tasks(session);
  session.pass = () => checking.pass();
  syncSettings(session, params);
  syncDocuments(session, (path) => void tasks.saved(path));
  serveText(session);
  serveCodeActions(session);
  servePlan(session, checking);
  tasks.serve();
}

/** Speaks over standard input and output, or over Node's IPC channel with `--node-ipc`. */
export function startServer(): void {
  const overIpc = process.argv.includes("--node-ipc");
  const connection = overIpc ? createConnection() : createConnection(process.stdin, process.stdout);
  connection.onInitialize((params) => {
    const session = new Session(connection, params);
    // A refused notification or a failed timer must not cost the user the whole server.
    process.on("unhandledRejection", (error) => session.logFailure(error));
    process.on("uncaughtException", (error) => session.logFailure(error));
    assemble(session, params);
    return { capabilities: capabilitiesFor(session), serverInfo: { name: "moclens", version } };
  });
  connection.listen();
}
