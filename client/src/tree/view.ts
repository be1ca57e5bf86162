import * as vscode from "vscode";
import { activeFile } from "../locations";
import type { Projects } from "../projects";
import type { ActiveTarget } from "../target/active-target";
import type { Node } from "./nodes";
import type { GeneratedFiles } from "./provider";

function setContext(key: string, value: unknown): void {
  void vscode.commands.executeCommand("setContext", `moclens.${key}`, value);
}

/** Keeps the "Generated Files" view and its empty states up to date. */
export class GeneratedFilesView implements vscode.Disposable {
  readonly view: vscode.TreeView<Node>;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly files: GeneratedFiles,
    private readonly projects: Projects,
    active: ActiveTarget,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.view = vscode.window.createTreeView("moclens.generatedFiles", {
      treeDataProvider: files,
      showCollapseAll: true,
    });
    this.listeners = vscode.Disposable.from(
      this.view,
      projects.onDidChange(() => this.update()),
      active.onDidChange(() => files.redraw()),
      this.view.onDidChangeVisibility(() => this.revealActiveFile()),
      vscode.window.onDidChangeActiveTextEditor(() => this.revealActiveFile()),
    );
  }

  narrow(change: Partial<GeneratedFiles["narrowing"]>): void {
    const { activeTarget, problems } = (this.files.narrowing = {
      ...this.files.narrowing,
      ...change,
    });
    setContext("onlyActiveTarget", activeTarget);
    setContext("onlyProblems", problems);
    this.view.description = [activeTarget && "active target", problems && "problems"]
      .filter(Boolean)
      .join(", ");
    this.files.redraw();
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private update(): void {
    const { all, state } = this.projects;
    setContext("state", state === "ready" && all.length === 0 ? "noProject" : state);
    setContext(
      "offersTargetsFile",
      all.some((project) => project.offersTargetsFile),
    );
    if (this.view.visible) void this.files.reload();
    else this.files.forget();
  }

  private revealActiveFile(): void {
    const uri = activeFile()?.toString();
    const wanted = vscode.workspace.getConfiguration("moclens").get("revealActiveFile");
    if (uri === undefined || !wanted || !this.view.visible) return;
    this.files
      .find(uri)
      .then(async (node) => {
        // Revealing would open the view again, had the user left it in the meantime.
        const stillWanted = this.view.visible && uri === activeFile()?.toString();
        if (node && stillWanted) await this.view.reveal(node);
      })
      .catch((error) => this.log.debug("Could not reveal the active file.", error));
  }
}
