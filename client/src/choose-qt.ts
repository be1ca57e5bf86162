import * as vscode from "vscode";
import type { Server } from "./server";
import { withoutIcons } from "./wording";

interface Item extends vscode.QuickPickItem {
  path?: () => Promise<string | undefined> | string;
}

async function browse(): Promise<string | undefined> {
  const chosen = await vscode.window.showOpenDialog({
    title: "Choose a Qt installation, or a folder that holds several",
    canSelectFiles: false,
    canSelectFolders: true,
  });
  return chosen?.[0]?.fsPath;
}

/** Asks for a Qt installation, and puts it first in the folder's `moclens.qtPaths`. */
export async function chooseQt(
  server: Server,
  log: vscode.LogOutputChannel,
  folder: vscode.WorkspaceFolder | undefined,
): Promise<void> {
  const { found, searched } = await server.request("moclens/qtSearch", {
    folder: folder?.uri.toString(),
  });
  const listSearched = (): Promise<undefined> => {
    log.info(["Looked for Qt in:", ...searched].join("\n  "));
    log.show();
    return Promise.resolve(undefined);
  };
  const items: Item[] = [
    ...found.map(({ version, prefix }) => ({
      label: `Qt ${withoutIcons(version)}`,
      description: withoutIcons(prefix),
      path: () => prefix,
    })),
    { label: "", kind: vscode.QuickPickItemKind.Separator },
    { label: "$(folder-opened) Browse…", path: browse },
    { label: "$(output) Show Where Moc Lens Looked", path: listSearched },
  ];
  const placeHolder = found.length > 0 ? "Qt to run moc, uic and rcc from" : "No Qt was found";
  const path = await (await vscode.window.showQuickPick(items, { placeHolder }))?.path?.();
  if (path === undefined) return;

  const settings = vscode.workspace.getConfiguration("moclens", folder);
  const others = settings.get<string[]>("qtPaths", []).filter((other) => other !== path);
  const { WorkspaceFolder, Global } = vscode.ConfigurationTarget;
  await settings.update("qtPaths", [path, ...others], folder ? WorkspaceFolder : Global);
}
