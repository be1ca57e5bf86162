import { setTimeout as sleep } from "node:timers/promises";
import {
  DidChangeConfigurationNotification,
  DidChangeWorkspaceFoldersNotification,
  type InitializeParams,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { normalize } from "../files/paths";
import type { ClientNotifications, EditorSettings } from "./protocol";
import type { Session } from "./session";
import { pathOf, uriOf } from "./uris";

/** In milliseconds. A client that does not tell its settings must not hold up the diagnostics. */
const SETTINGS_PATIENCE = 2000;

/** Follows the editor's documents, and what it sees happen on disk. */
export function syncDocuments(session: Session, saved: (path: string) => void): void {
  const { connection, documents, workspace, folders, scheduler, diskChanges } = session;
  const show = (path: string, document: TextDocument): void => {
    documents.set({ path, document });
    workspace.setBuffer(path, document.getText());
    scheduler.restart();
  };
  connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) => {
    const path = pathOf(uri);
    if (path === undefined) return;
    show(path, TextDocument.create(uri, languageId, version, text));
    if (folders.uris.size === 0) session.configure();
  });
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
    const open = documents.get(uri);
    if (open) show(open.path, TextDocument.update(open.document, contentChanges, version));
  });
  connection.onDidSaveTextDocument(({ textDocument }) => {
    const path = pathOf(textDocument.uri);
    if (path === undefined) return;
    diskChanges.add(path);
    saved(path);
  });
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    const open = documents.get(uri);
    if (!open) return;
    documents.delete(uri);
    workspace.setBuffer(open.path, documents.find(open.path)?.document.getText());
    if (folders.uris.size === 0) session.configure();
    scheduler.restart();
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const path of changes.flatMap(({ uri }) => pathOf(uri) ?? [])) diskChanges.add(path);
  });
}

async function fetchSettings(session: Session): Promise<void> {
  const { connection, folders, options } = session;
  const asked = [...folders.uris];
  const items = [undefined, ...asked.map(([, uri]) => uri)].map((scopeUri) => ({
    scopeUri,
    section: "moclens",
  }));
  const answers = (await connection.workspace.getConfiguration(items)) as (EditorSettings | null)[];
  folders.general = { ...options.settings, ...answers[0] };
  asked.forEach(([path], index) =>
    folders.own.set(path, { ...options.settings, ...answers[index + 1] }),
  );
}

/** Follows the editor's folders, settings, choices and trust. */
export function syncSettings(session: Session, params: InitializeParams): void {
  const { connection, folders, options } = session;
  const client = session.capabilities.workspace;
  const root = params.rootUri ?? (params.rootPath ? uriOf(normalize(params.rootPath)) : undefined);
  const uris = params.workspaceFolders?.length
    ? params.workspaceFolders.map(({ uri }) => uri)
    : [root ?? []].flat();
  for (const uri of uris) folders.add(uri);
  folders.general = options.settings ?? {};
  folders.choices = options.choices ?? [];

  const reconfigure = (): void => {
    if (!client?.configuration) return session.configure();
    const fetched = fetchSettings(session)
      .catch((error: unknown) => session.logFailure(error))
      .then(() => session.configure());
    const patience = sleep(SETTINGS_PATIENCE, undefined, { ref: false });
    session.ready = Promise.all([session.ready, Promise.race([fetched, patience])]).then(
      () => undefined,
    );
    session.configure();
  };

  connection.onInitialized(() => {
    reconfigure();
    if (client?.didChangeConfiguration?.dynamicRegistration) {
      void connection.client.register(DidChangeConfigurationNotification.type, {
        section: "moclens",
      });
    }
  });
  connection.onDidChangeConfiguration(({ settings }) => {
    const pushed = (settings as { moclens?: EditorSettings } | null)?.moclens;
    if (pushed && !client?.configuration) folders.general = { ...options.settings, ...pushed };
    reconfigure();
  });
  connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
    for (const { uri } of event.removed) folders.remove(uri);
    for (const { uri } of event.added) folders.add(uri);
    // Nobody watched a folder while it was not part of the workspace.
    session.workspace.changed(event.added.flatMap(({ uri }) => pathOf(uri) ?? []));
    reconfigure();
  });
  connection.onNotification(
    "moclens/trust",
    ({ trusted }: ClientNotifications["moclens/trust"]) => {
      session.trusted = trusted;
      session.scheduler.restart();
    },
  );
  session.serve("moclens/choose", ({ choices }) => {
    folders.choices = choices;
    session.configure();
    return null;
  });
}
