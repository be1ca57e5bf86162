import * as vscode from "vscode";
import { tooltip } from "../messages";
import type { ProjectInfo } from "../protocol";
import { withoutIcons } from "../wording";
import type { Active, ActiveTarget } from "./active-target";

const sources: Record<Active["source"], string> = {
  "cmake-tools": "It follows CMake Tools.",
  picked: "You picked it.",
  file: "It follows the current file.",
  default: "It will follow the current file.",
};

export function describeProject({ system, qt, buildDir, configured }: ProjectInfo): string[] {
  const version = qt ? `, Qt ${qt.version}${qt.installed ? "" : " (not installed)"}` : "";
  const folder = vscode.workspace.asRelativePath(buildDir);
  return [
    `${system} project${version}`,
    `Build folder: \`${folder}\`${configured ? "" : " (not configured)"}`,
  ];
}

function createItem(id: string, name: string, priority: number): vscode.StatusBarItem {
  const item = vscode.window.createStatusBarItem(id, vscode.StatusBarAlignment.Left, priority);
  item.name = name;
  return item;
}

export class StatusBar implements vscode.Disposable {
  readonly target = createItem("target", "Moc Lens Target", 1.2);
  readonly configuration = createItem("configuration", "Moc Lens Configuration", 1.1);
  private readonly listener: vscode.Disposable;

  constructor(active: ActiveTarget) {
    this.target.command = "moclens.selectTarget";
    this.configuration.command = "moclens.selectConfiguration";
    this.configuration.tooltip = "Select the configuration that Moc Lens plans for";
    this.listener = active.onDidChange(() => this.show(active.current));
  }

  dispose(): void {
    vscode.Disposable.from(this.listener, this.target, this.configuration).dispose();
  }

  private show(active: Active | undefined): void {
    if (!active) {
      this.target.hide();
      this.configuration.hide();
      return;
    }
    const { project, target, source } = active;
    this.target.text = `$(${source === "picked" ? "pinned" : "target"}) moc: ${withoutIcons(target.name)}`;
    this.target.tooltip = tooltip(
      `Active target: ${target.name}`,
      `${sources[source]} Click to pick another.`,
      ...describeProject(project),
    );
    this.configuration.text = `$(gear) ${withoutIcons(project.configuration || "Default")}`;
    this.target.show();
    // CMake Tools shows its own.
    if (source === "cmake-tools") this.configuration.hide();
    else this.configuration.show();
  }
}
