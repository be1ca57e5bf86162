import * as vscode from "vscode";
import type { CMakeToolsApi, CMakeToolsExtensionExports, Version } from "vscode-cmake-tools";
import { oneAtATime } from "../one-at-a-time";
import type { Choices } from "./choices";

/** The version whose types we use. CMake Tools may answer with an older one, which lacks members. */
const apiVersion = 5 as Version;

async function holdsListfile(folder: vscode.WorkspaceFolder): Promise<boolean> {
  const pattern = new vscode.RelativePattern(folder, "**/CMakeLists.txt");
  return (await vscode.workspace.findFiles(pattern, undefined, 1)).length > 0;
}

/** Passes on the target, build type and build folder that are chosen in CMake Tools. */
export class CMakeToolsLink implements vscode.Disposable {
  private api: CMakeToolsApi | undefined;
  private readonly listeners: vscode.Disposable[] = [];
  private projectListeners: vscode.Disposable[] = [];

  constructor(
    private readonly choices: Choices,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** CMake Tools may also be installed later, or enabled when the workspace becomes trusted. */
  start(): void {
    this.listeners.push(
      vscode.extensions.onDidChange(this.update),
      vscode.workspace.onDidChangeWorkspaceFolders(this.update),
    );
    this.update();
  }

  dispose(): void {
    vscode.Disposable.from(...this.listeners, ...this.projectListeners).dispose();
  }

  private readonly update = (): void => {
    this.read().catch((error) => this.log.warn("Could not follow CMake Tools.", error));
  };

  private readonly read = oneAtATime(async () => {
    const extension =
      vscode.extensions.getExtension<CMakeToolsExtensionExports>("ms-vscode.cmake-tools");
    if (!extension) return;
    // CMake Tools has a build type and a build folder even for folders that CMake does not build.
    const folders: vscode.WorkspaceFolder[] = [];
    for (const folder of vscode.workspace.workspaceFolders ?? []) {
      if (await holdsListfile(folder)) folders.push(folder);
    }
    if (folders.length === 0) return;
    this.api ??= await this.connect(await extension.activate());
    await this.readBuilds(this.api, folders);
  });

  private async connect(cmakeTools: CMakeToolsExtensionExports): Promise<CMakeToolsApi> {
    const api = cmakeTools.getApi(apiVersion);
    this.listeners.push(
      api.onBuildTargetChanged((target) => this.followTarget(api, target)),
      api.onActiveProjectChanged(() => {
        this.update();
        void this.readTarget(api);
      }),
    );
    await this.readTarget(api);
    this.log.info("Following CMake Tools.");
    return api;
  }

  /** The API tells of a change of the target, but only a command tells the current one. */
  private async readTarget(api: CMakeToolsApi): Promise<void> {
    const target = await vscode.commands
      .executeCommand("cmake.buildTargetName")
      .then(undefined, () => undefined);
    if (typeof target === "string") this.followTarget(api, target);
  }

  private followTarget(api: CMakeToolsApi, target: string): void {
    const folder =
      "getActiveFolderPath" in api
        ? vscode.workspace.getWorkspaceFolder(vscode.Uri.file(api.getActiveFolderPath()))
        : vscode.workspace.workspaceFolders?.[0];
    if (folder) this.choices.followTarget({ folder: folder.uri.toString(), target });
  }

  private async readBuilds(api: CMakeToolsApi, folders: vscode.WorkspaceFolder[]): Promise<void> {
    const earlier = this.projectListeners;
    this.projectListeners = [];
    try {
      for (const { uri } of folders) {
        const project = await api.getProject(uri);
        if (!project) continue;
        this.projectListeners.push(project.onCodeModelChanged(this.update));
        if ("onSelectedConfigurationChanged" in project) {
          this.projectListeners.push(project.onSelectedConfigurationChanged(this.update));
        }
        await this.choices.followBuild(uri.toString(), {
          configuration: await project.getActiveBuildType(),
          buildDir: await project.getBuildDirectory(),
        });
      }
    } finally {
      vscode.Disposable.from(...earlier).dispose();
    }
  }
}
