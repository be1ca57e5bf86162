import * as vscode from "vscode";
import { explain, logAtHand, terminalSelection } from "../explain/explain";
import { openLocation } from "../locations";
import { reportFailure } from "../messages";
import type { Parts } from "../parts";
import { openRule } from "../rule-pages";
import { generatedFileCommands } from "./generated-files";
import { projectCommands } from "./projects";

export function registerCommands(parts: Parts): vscode.Disposable[] {
  const { server, log, extensionUri } = parts;
  const commands: Record<string, (arg: never) => unknown> = {
    ...generatedFileCommands(parts),
    ...projectCommands(parts),
    explain: async (text: unknown) =>
      explain(server, typeof text === "string" ? text : await logAtHand()),
    explainSelection: async () => explain(server, await terminalSelection()),
    open: openLocation,
    openRule: (code?: string) => openRule(extensionUri, code),
    showLog: () => log.show(),
    restart: () => server.restart(),
  };
  return Object.entries(commands).map(([name, command]) =>
    vscode.commands.registerCommand(`moclens.${name}`, async (arg: never) => {
      try {
        return await command(arg);
      } catch (error) {
        log.error(`moclens.${name}:`, error);
        reportFailure(error);
        return undefined;
      }
    }),
  );
}
