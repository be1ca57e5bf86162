import * as vscode from "vscode";
import { notify } from "../messages";
import type { ProjectInfo, TargetRef } from "../protocol";
import { counted, withoutIcons } from "../wording";
import { refOf } from "./active-target";
import type { Choices } from "./choices";

interface Item<Value> extends vscode.QuickPickItem {
  value?: Value;
}

export async function selectTarget(projects: ProjectInfo[], choices: Choices): Promise<void> {
  const items: Item<TargetRef>[] = [{ label: "$(file-code) Follow the Current File" }];
  for (const project of projects) {
    items.push({ label: project.name, kind: vscode.QuickPickItemKind.Separator });
    for (const target of project.targets.filter(({ usesQt, outputs }) => usesQt || outputs)) {
      items.push({
        label: `$(target) ${withoutIcons(target.name)}`,
        description: target.outputs ? counted(target.outputs, "generated file") : undefined,
        value: refOf({ project, target }),
      });
    }
  }
  const item = await vscode.window.showQuickPick(items, { placeHolder: "Active target" });
  if (item) await choices.pickTarget(item.value);
}

export async function selectConfiguration(project: ProjectInfo, choices: Choices): Promise<void> {
  if (project.folder === undefined) {
    notify("Information", "Open the project's folder to pick a configuration for it.");
    return;
  }
  const items: Item<string>[] = [
    ...project.configurations.filter(Boolean).map((value) => ({
      label: withoutIcons(value),
      description: value === project.configuration ? "current" : undefined,
      value,
    })),
    { label: "", kind: vscode.QuickPickItemKind.Separator },
    { label: "Default", description: "from the settings or the build folder" },
  ];
  const placeHolder = `Configuration of ${project.name}`;
  const item = await vscode.window.showQuickPick(items, { placeHolder });
  const folder = vscode.Uri.parse(project.folder).toString();
  if (item) await choices.pickConfiguration(folder, item.value);
}

/** Asks only where there is a choice. */
export async function selectProject(projects: ProjectInfo[]): Promise<ProjectInfo | undefined> {
  if (projects.length < 2) return projects[0];
  const items = projects.map((project) => ({
    label: withoutIcons(project.name),
    description: withoutIcons(vscode.workspace.asRelativePath(vscode.Uri.parse(project.uri))),
    project,
  }));
  return (await vscode.window.showQuickPick(items, { placeHolder: "Project" }))?.project;
}
