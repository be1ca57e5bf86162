import * as vscode from "vscode";
import { isCancellation, reportFailure, wayOutOf } from "../messages";
import type { TaskResult } from "../protocol";
import { messageOf } from "../wording";

type Work = (print: (line: string) => void, token: vscode.CancellationToken) => Promise<TaskResult>;

const controlC = "\x03";
const colours: Record<string, number> = { error: 31, warning: 33, info: 36 };

function coloured(line: string): string {
  return line
    .replace(/\p{Cc}/gu, " ")
    .replace(
      /(?<=: |^)(error|warning|info)(?=: )/,
      (severity) => `\x1b[1;${colours[severity]}m${severity}\x1b[0m`,
    );
}

/** The terminal of a task. It ends with status 0 for success, 1 for errors and 2 for a refusal. */
export function taskTerminal(work: Work): vscode.Pseudoterminal {
  const written = new vscode.EventEmitter<string>();
  const closed = new vscode.EventEmitter<number>();
  const cancellation = new vscode.CancellationTokenSource();
  const print = (line: string): void => written.fire(`${coloured(line)}\r\n`);

  async function exitStatus(): Promise<number> {
    try {
      return (await work(print, cancellation.token)).ok ? 0 : 1;
    } catch (error) {
      if (isCancellation(error)) return 1;
      `error: ${messageOf(error)}`.split("\n").forEach(print);
      if (wayOutOf(error)) reportFailure(error);
      return 2;
    }
  }

  return {
    onDidWrite: written.event,
    onDidClose: closed.event,
    open: () => void exitStatus().then((status) => closed.fire(status)),
    close: () => cancellation.cancel(),
    handleInput: (data) => data === controlC && cancellation.cancel(),
  };
}
