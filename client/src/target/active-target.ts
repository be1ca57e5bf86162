import * as vscode from "vscode";
import { activeFile, sameUri } from "../locations";
import { oneAtATime } from "../one-at-a-time";
import type { Projects } from "../projects";
import type { ProjectInfo, TargetInfo, TargetRef } from "../protocol";
import type { Server } from "../server";
import type { Choices } from "./choices";

export interface Active {
  project: ProjectInfo;
  target: TargetInfo;
  source: "cmake-tools" | "picked" | "file" | "default";
}

export function refOf({ project, target }: Pick<Active, "project" | "target">): TargetRef {
  return { project: project.uri, target: target.name };
}

/** The target that tasks and commands work on when none is named. */
export class ActiveTarget implements vscode.Disposable {
  /** It stays while the user looks at a file that belongs to no target. */
  private ofFile: TargetRef | undefined;
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly listeners: vscode.Disposable;
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly server: Server,
    private readonly projects: Projects,
    private readonly choices: Choices,
    log: vscode.LogOutputChannel,
  ) {
    const update = (): void => {
      this.changed.fire();
      this.followFile().catch((error) => log.warn("Could not find the file's target.", error));
    };
    this.listeners = vscode.Disposable.from(
      projects.onDidChange(update),
      choices.onDidChange(update),
      vscode.window.onDidChangeActiveTextEditor(update),
    );
  }

  get current(): Active | undefined {
    const { followedTarget: followed, pickedTarget } = this.choices;
    const named = (source: Active["source"], ref?: TargetRef): Active | undefined =>
      ref && this.find(source, (p, t) => t.name === ref.target && sameUri(p.uri, ref.project));
    // CMake Tools' target may be `all`, which leaves the choice to the current file.
    const chosen = followed
      ? this.find(
          "cmake-tools",
          (p, t) => t.name === followed.target && sameUri(p.folder, followed.folder),
        )
      : named("picked", pickedTarget);
    return (
      chosen ??
      named("file", this.ofFile) ??
      this.find("default", (_, target) => target.usesQt && target.kind === "executable") ??
      this.find("default", (_, target) => target.usesQt)
    );
  }

  /** Like `current`, but waits for the server, and fails with a message where there is none. */
  async required(): Promise<Active> {
    await this.projects.refresh();
    await this.followFile();
    const { current } = this;
    if (!current) throw new Error("There is no target that uses Qt.");
    return current;
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private find(
    source: Active["source"],
    matches: (project: ProjectInfo, target: TargetInfo) => boolean,
  ): Active | undefined {
    for (const project of this.projects.all) {
      const target = project.targets.find((target) => matches(project, target));
      if (target) return { project, target, source };
    }
    return undefined;
  }

  private readonly followFile = oneAtATime(async () => {
    const uri = activeFile()?.toString();
    if (uri === undefined || this.projects.all.length === 0) return;
    const [best] = await this.server.request("moclens/targetsOfFile", { uri });
    if (!best) return;
    this.ofFile = best;
    this.changed.fire();
  });
}
