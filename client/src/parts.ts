import type * as vscode from "vscode";
import type { Previews } from "./preview";
import type { Projects } from "./projects";
import type { Server } from "./server";
import type { ActiveTarget } from "./target/active-target";
import type { Choices } from "./target/choices";
import type { StatusBar } from "./target/status-bar";
import type { GeneratedFiles } from "./tree/provider";
import type { GeneratedFilesView } from "./tree/view";

/** What the extension is made of. Commands work on it, and the tests in the editor look at it. */
export interface Parts {
  extensionUri: vscode.Uri;
  log: vscode.LogOutputChannel;
  server: Server;
  projects: Projects;
  choices: Choices;
  active: ActiveTarget;
  statusBar: StatusBar;
  files: GeneratedFiles;
  tree: GeneratedFilesView;
  previews: Previews;
}
