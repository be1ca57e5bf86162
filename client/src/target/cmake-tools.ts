import * as vscode from "vscode";
import type { CMakeToolsApi, CMakeToolsExtensionExports, Version } from "vscode-cmake-tools";
import { oneAtATime } from "../one-at-a-time";
import type { Choices } from "./choices";

/** The first version has all that we use, and every release of CMake Tools with an API serves it. */
const apiVersion = 1 as Version;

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
    this.api ??= await this.connect();
    if (this.api) await this.readBuilds(this.api);
  });

  private async connect(): Promise<CMakeToolsApi | undefined> {
    const extension =
      vscode.extensions.getExtension<CMakeToolsExtensionExports>("ms-vscode.cmake-tools");
    if (!extension) return undefined;
    // Waking CMake Tools where it has nothing to do would make it ask the user questions.
    if (!extension.isActive) {
      const listfiles = await vscode.workspace.findFiles("CMakeLists.txt", null, 1);
      if (listfiles.length === 0) return undefined;
    }
    const api = (await extension.activate()).getApi(apiVersion);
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
    const folder = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(api.getActiveFolderPath()));
    if (folder) this.choices.followTarget({ folder: folder.uri.toString(), target });
  }

  private async readBuilds(api: CMakeToolsApi): Promise<void> {
    const earlier = this.projectListeners;
    this.projectListeners = [];
    try {
      for (const { uri } of vscode.workspace.workspaceFolders ?? []) {
        const project = await api.getProject(uri);
        if (!project) continue;
        this.projectListeners.push(project.onCodeModelChanged(this.update));
        // Older releases lack this event.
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
