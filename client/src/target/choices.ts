import * as vscode from "vscode";
import type { FolderChoice, TargetRef } from "../protocol";
import { qtExtensionPaths } from "../qt-settings";

/** What CMake Tools has chosen for a workspace folder. */
export interface FollowedBuild {
  configuration?: string;
  buildDir?: string;
}

export interface FollowedTarget {
  folder: string;
  target: string;
}

/**
 * The target and configurations that were picked in the status bar, which are remembered, or taken
 * from CMake Tools, which remembers its own. The later choice wins.
 */
export class Choices {
  followedTarget: FollowedTarget | undefined;
  private readonly followedBuilds = new Map<string, FollowedBuild>();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  constructor(private readonly memory: vscode.Memento) {}

  get pickedTarget(): TargetRef | undefined {
    return this.memory.get("target");
  }

  /** With no target, the active one is that of the current file again. */
  async pickTarget(target: TargetRef | undefined): Promise<void> {
    this.followedTarget = undefined;
    await this.memory.update("target", target);
    this.changed.fire();
  }

  async pickConfiguration(folder: string, configuration: string | undefined): Promise<void> {
    await this.memory.update(`configuration ${folder}`, configuration);
    this.changed.fire();
  }

  followTarget(target: FollowedTarget): void {
    this.followedTarget = target;
    this.changed.fire();
  }

  async followBuild(folder: string, build: FollowedBuild): Promise<void> {
    const before = this.followedBuilds.get(folder);
    this.followedBuilds.set(folder, build);
    if (build.configuration === before?.configuration) this.changed.fire();
    else await this.pickConfiguration(folder, undefined);
  }

  forServer(): FolderChoice[] {
    return (vscode.workspace.workspaceFolders ?? []).map((folder) => {
      const uri = folder.uri.toString();
      const followed = this.followedBuilds.get(uri);
      const qt = vscode.workspace.getConfiguration("qt-core", folder);
      return {
        uri,
        configuration: this.memory.get<string>(`configuration ${uri}`) ?? followed?.configuration,
        buildDir: followed?.buildDir,
        qtPaths: qtExtensionPaths(
          qt.get("qtInstallationRoot"),
          qt.get("additionalQtPaths"),
          folder.uri.fsPath,
        ),
      };
    });
  }
}
