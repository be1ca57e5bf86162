import * as vscode from "vscode";
import { invoking, notify, showLog } from "../messages";
import type { Requests, TaskResult } from "../protocol";
import { followedDocuments, type Server } from "../server";
import { withoutBackticks, withoutIcons, withoutLinks } from "../wording";
import { followTask, type TaskMethod } from "./follow-task";

/** Work that ends sooner gets no notification, which would only flash. */
const patienceMs = 700;
const summaryMs = 5000;

type Progress = vscode.Progress<{ message?: string; increment?: number }>;

/** The tools read files from the disk. */
export async function saveInputs(): Promise<void> {
  if (!vscode.workspace.isTrusted) return;
  const unsaved = vscode.workspace.textDocuments.filter(
    (document) => document.isDirty && vscode.languages.match(followedDocuments, document) > 0,
  );
  await Promise.all(unsaved.map((document) => document.save()));
}

/** Does a task's work with no terminal: its lines go to the log, and it can be cancelled. */
export async function runInBackground<Method extends TaskMethod>(
  { server, log }: { server: Server; log: vscode.LogOutputChannel },
  title: string,
  method: Method,
  params: Requests[Method]["params"],
): Promise<TaskResult> {
  const cancellation = new vscode.CancellationTokenSource();
  let progress: Progress | undefined;
  let shownPercent = 0;
  const work = followTask(server, method, params, cancellation.token, (event) => {
    if (event.kind === "line") {
      log.info(event.text);
    } else if (progress) {
      const percent = (100 * event.done) / Math.max(event.total, 1);
      progress.report({ message: withoutLinks(event.message), increment: percent - shownPercent });
      shownPercent = percent;
    }
  });
  const timer = setTimeout(() => {
    const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    void vscode.window.withProgress(options, (reporter, token) => {
      progress = reporter;
      token.onCancellationRequested(() => cancellation.cancel());
      return work.catch(() => undefined);
    });
  }, patienceMs);

  const result = await work.finally(() => clearTimeout(timer));
  if (result.ok || cancellation.token.isCancellationRequested) {
    vscode.window.setStatusBarMessage(withoutIcons(withoutBackticks(result.summary)), summaryMs);
  } else {
    const showProblems = invoking("workbench.actions.view.problems");
    notify("Error", result.summary, { "Show Problems": showProblems, ...showLog });
  }
  return result;
}
