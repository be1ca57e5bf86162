// An extension that stands in for CMake Tools. It serves the part of the published API that is ours to use.
import * as vscode from "vscode";
import type { CMakeToolsApi, ConfigurationType, Project, Version } from "vscode-cmake-tools";

type ProjectPart = Pick<
  Project,
  | "onCodeModelChanged"
  | "onSelectedConfigurationChanged"
  | "getActiveBuildType"
  | "getBuildDirectory"
>;
type ApiPart = Pick<
  CMakeToolsApi,
  "version" | "onBuildTargetChanged" | "onActiveProjectChanged" | "getActiveFolderPath"
> & { getProject(path: vscode.Uri): Promise<ProjectPart | undefined> };

export function activate() {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file("/");
  const targetChanged = new vscode.EventEmitter<string>();
  const configurationChanged = new vscode.EventEmitter<ConfigurationType>();
  let buildType = "Release";

  const project: ProjectPart = {
    onCodeModelChanged: new vscode.EventEmitter<void>().event,
    onSelectedConfigurationChanged: configurationChanged.event,
    getActiveBuildType: async () => buildType,
    getBuildDirectory: async () => vscode.Uri.joinPath(folder, "out", buildType).fsPath,
  };
  vscode.commands.registerCommand("cmake.buildTargetName", () => "counting");
  return {
    getApi: (version: Version): ApiPart => ({
      version,
      onBuildTargetChanged: targetChanged.event,
      onActiveProjectChanged: new vscode.EventEmitter<vscode.Uri | undefined>().event,
      getActiveFolderPath: () => folder.fsPath,
      getProject: async (path) => (path.fsPath === folder.fsPath ? project : undefined),
    }),
    selectTarget: (name: string) => targetChanged.fire(name),
    selectBuildType(name: string) {
      buildType = name;
      configurationChanged.fire(0 as ConfigurationType);
    },
  };
}
