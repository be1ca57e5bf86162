import * as vscode from "vscode";
import { oneAtATime } from "./one-at-a-time";
import type { ProjectInfo } from "./protocol";
import type { Server } from "./server";

/** The server's projects, as last heard of. */
export class Projects implements vscode.Disposable {
  all: ProjectInfo[] = [];
  state: "loading" | "ready" | "stopped" = "loading";
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly listener: vscode.Disposable;
  /** Also fires where only outputs or their states may have changed. */
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly server: Server,
    log: vscode.LogOutputChannel,
  ) {
    this.listener = server.onPlanChanged(({ analysing, stopped }) => {
      this.state = stopped ? "stopped" : analysing ? "loading" : "ready";
      this.refresh().catch((error) => log.warn("Could not list the projects.", error));
    });
  }

  readonly refresh = oneAtATime(async () => {
    this.all = this.state === "stopped" ? [] : await this.server.request("moclens/projects", {});
    this.changed.fire();
  });

  dispose(): void {
    this.listener.dispose();
  }
}
