import {
  type CancellationToken,
  type ExecuteCommandParams,
  MessageType,
} from "vscode-languageserver";
import { Refusal } from "../editor/refusal";
import { selectedProjects, selectedWork, workAfterSaving } from "../editor/selection";
import {
  checkTask,
  cleanTask,
  messageLine,
  type Outcome,
  qmakeTask,
  type Reporter,
  runTask,
} from "../editor/tasks";
import { workToPreview } from "../editor/tools";
import { printable } from "../model/wording";
import { preview } from "../run/preview";
import { missingTool } from "../run/programs";
import type { Work } from "../run/work";
import { writeAutomation } from "../workspace/automation";
import { Progress } from "./progress";
import {
  type Location,
  type Requests,
  type Scope,
  ServerCommand,
  type TaskResult,
} from "./protocol";
import { requirePath, selectionOf } from "./scopes";
import type { Session } from "./session";

type Task = (reporter: Reporter) => Outcome | Promise<Outcome>;

function controllerOf(token?: CancellationToken): AbortController {
  const controller = new AbortController();
  token?.onCancellationRequested(() => controller.abort());
  return controller;
}

/** Everything that starts a tool or deletes a file, and the check that editors run as a task. */
export class Tasks {
  /** Two runs at once could write the same output. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly session: Session) {}

  serve(): void {
    const { session } = this;
    const { workspace, connection } = session;
    session.serve("moclens/run", (params, token) =>
      this.write(this.run(params), params.taskId, token),
    );
    session.serve("moclens/runQmake", (params, token) =>
      this.write(this.qmake(params), params.taskId, token),
    );
    session.serve("moclens/clean", (params, token) =>
      this.write(
        (reporter) => cleanTask(workspace, selectionOf(params), reporter),
        params.taskId,
        token,
      ),
    );
    session.serve("moclens/check", async (params, token) => {
      await session.settled(token);
      return this.follow(
        (reporter) => checkTask(workspace, selectionOf(params), reporter),
        params.taskId,
        token,
      );
    });
    session.serve("moclens/preview", (params, token) => this.preview(params, token));
    session.serve("moclens/writeTargets", (params) => this.writeTargets(params));
    connection.onExecuteCommand(session.guarded((params, token) => this.execute(params, token)));
  }

  async saved(path: string): Promise<void> {
    const { session } = this;
    const { workspace, folders } = session;
    await session.ready;
    if (!session.trusted || !folders.settingsFor(path).runOnSave) return;
    const work = (): Work[] => workAfterSaving(workspace, path);
    await this.write((reporter) => runTask(workspace, work(), reporter)).catch((error: unknown) => {
      if (error instanceof Refusal) session.warnOnce(error.message);
      else session.logFailure(error);
    });
  }

  private run(params: Scope & { force?: boolean }): Task {
    const { workspace } = this.session;
    return (reporter) =>
      runTask(workspace, selectedWork(workspace, selectionOf(params)), reporter, params.force);
  }

  private qmake(scope: Scope): Task {
    return (reporter) => qmakeTask(this.session.workspace, selectionOf(scope), reporter);
  }

  private async preview(
    { uri, target }: Requests["moclens/preview"]["params"],
    token: CancellationToken,
  ): Promise<Requests["moclens/preview"]["result"]> {
    const { workspace } = this.session;
    this.session.requireTrust();
    const work = workToPreview(workspace, requirePath(uri), target);
    const { problem } = missingTool([work], workspace);
    if (problem) throw new Refusal(problem, "qt-not-found");
    const { name, text, messages } = await preview(work, { signal: controllerOf(token).signal });
    return { name, text, messages: messages.map((message) => messageLine(message)) };
  }

  private writeTargets(scope: Scope): Requests["moclens/writeTargets"]["result"] {
    const { workspace, documents, scheduler } = this.session;
    this.session.requireTrust();
    const [result] = writeAutomation(workspace, selectedProjects(workspace, selectionOf(scope)));
    if (!result) throw new Refusal("This is not a Visual Studio project.");
    if (result.outcome === "kept" || result.outcome === "failed") throw new Refusal(result.message);
    scheduler.restart();
    return { uri: documents.uri(result.file), message: result.message };
  }

  /** For editors that have no commands of ours, and so no place for a task's lines but the log. */
  private async execute(
    { command, arguments: [argument = {}] = [] }: ExecuteCommandParams,
    token: CancellationToken,
  ): Promise<TaskResult | null> {
    const { session } = this;
    if (command === ServerCommand.open) {
      const { uri, range } = argument as Location;
      requirePath(uri);
      if (!session.capabilities.window?.showDocument?.support) session.show(MessageType.Info, uri);
      else await session.connection.window.showDocument({ uri, selection: range, takeFocus: true });
      return null;
    }
    const scope = argument as Scope;
    const task = {
      [ServerCommand.run]: this.run(scope),
      [ServerCommand.runQmake]: this.qmake(scope),
    }[command];
    if (!task) throw new Refusal(`There is no command \`${command}\`.`);
    const result = await this.write(task, undefined, token);
    session.show(result.ok ? MessageType.Info : MessageType.Error, result.summary);
    return result;
  }

  private write(task: Task, taskId?: string, token?: CancellationToken): Promise<TaskResult> {
    this.session.requireTrust();
    const result = this.queue.then(() => this.follow(task, taskId, token));
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** Lines and progress go to the client's task, or else to the log and a progress bar. */
  private async follow(
    task: Task,
    taskId?: string,
    token?: CancellationToken,
  ): Promise<TaskResult> {
    if (token?.isCancellationRequested) return { ok: false, summary: "Cancelled." };
    const { session } = this;
    const controller = controllerOf(token);
    const bar = new Progress(session, "Moc Lens: generating", () => controller.abort());
    const reporter: Reporter = {
      signal: controller.signal,
      line(raw) {
        const text = printable(raw);
        if (taskId === undefined) session.connection.console.info(text);
        else session.notify("moclens/taskEvent", { taskId, kind: "line", text });
      },
      progress(done, total, message) {
        if (taskId === undefined) bar.report(done, total);
        else
          session.notify("moclens/taskEvent", { taskId, kind: "progress", done, total, message });
      },
    };
    try {
      session.diskChanges.flush();
      const { ok, summary, changed } = await task(reporter);
      reporter.line(summary);
      if (changed.length > 0) session.changed(changed);
      return { ok, summary };
    } finally {
      bar.end();
    }
  }
}
