import * as vscode from "vscode";
import { sameUri } from "../locations";
import type { Projects } from "../projects";
import type { Scope } from "../protocol";
import type { Server } from "../server";
import { type ActiveTarget, refOf } from "../target/active-target";
import { followTask } from "./follow-task";
import { taskTerminal } from "./terminal";

const actions = {
  run: "Run moc, uic and rcc where their output is out of date",
  check: "List the faults that Moc Lens finds",
  clean: "Delete the files that moc, uic and rcc generated",
};
type Action = keyof typeof actions;

/** As in `taskDefinitions` of the manifest. */
interface Definition extends vscode.TaskDefinition {
  action: Action;
  target?: string;
  all?: boolean;
  force?: boolean;
}

function nameOf({ action, target, all }: Definition): string {
  return `${action} ${all ? "all targets" : (target ?? "active target")}`;
}

export class TaskProvider implements vscode.TaskProvider {
  constructor(
    private readonly server: Server,
    private readonly projects: Projects,
    private readonly active: ActiveTarget,
  ) {}

  async provideTasks(): Promise<vscode.Task[]> {
    if (this.server.started) await this.projects.refresh();
    if (this.projects.all.length === 0) return [];
    return (Object.keys(actions) as Action[])
      .flatMap((action) => [{ action }, { action, all: true }])
      .map((fields) => this.create({ type: "moclens", ...fields }, vscode.TaskScope.Workspace));
  }

  resolveTask({ definition, scope }: vscode.Task): vscode.Task {
    return this.create(definition as Definition, scope ?? vscode.TaskScope.Workspace);
  }

  private create(
    definition: Definition,
    owner: vscode.WorkspaceFolder | vscode.TaskScope,
  ): vscode.Task {
    // The definition that is handed back has its `${…}` variables replaced.
    const execution = new vscode.CustomExecution((resolved) =>
      Promise.resolve(this.terminal(resolved as Definition, owner)),
    );
    const task = new vscode.Task(
      definition,
      owner,
      nameOf(definition),
      "moclens",
      execution,
      "$moc",
    );
    task.group = vscode.TaskGroup.Build;
    task.detail = actions[definition.action];
    task.presentationOptions = { clear: true };
    return task;
  }

  private terminal(
    definition: Definition,
    owner: vscode.WorkspaceFolder | vscode.TaskScope,
  ): vscode.Pseudoterminal {
    return taskTerminal(async (print, token) => {
      const { action, force } = definition;
      if (!Object.hasOwn(actions, action)) {
        throw new Error(`"action" must be one of ${Object.keys(actions).join(", ")}.`);
      }
      const params = { ...(await this.scopeOf(definition, owner)), force };
      return followTask(this.server, `moclens/${action}`, params, token, (event) => {
        if (event.kind === "line") print(event.text);
      });
    });
  }

  private async scopeOf(
    { target, all }: Definition,
    owner: vscode.WorkspaceFolder | vscode.TaskScope,
  ): Promise<Scope> {
    if (all) return {};
    if (!target) return refOf(await this.active.required());
    // Two folders of a workspace may have targets of one name; the task's own folder comes first.
    await this.projects.refresh();
    const folder = typeof owner === "object" ? owner.uri.toString() : undefined;
    const isOwn = this.projects.all.some(
      (project) =>
        sameUri(project.folder, folder) && project.targets.some(({ name }) => name === target),
    );
    return isOwn ? { folder, target } : { target };
  }
}
