import { randomUUID } from "node:crypto";
import type * as vscode from "vscode";
import type { Requests, TaskEvent, TaskResult } from "../protocol";
import type { Server } from "../server";

export type TaskMethod = `moclens/${"run" | "clean" | "check" | "runQmake"}`;

/** Has the server do a long piece of work, and passes on its lines and its progress. */
export async function followTask<Method extends TaskMethod>(
  server: Server,
  method: Method,
  params: Requests[Method]["params"],
  token: vscode.CancellationToken,
  onEvent: (event: TaskEvent) => void,
): Promise<TaskResult> {
  const taskId = randomUUID();
  const listener = server.onTaskEvent((event) => event.taskId === taskId && onEvent(event));
  try {
    return await server.request(method, { ...params, taskId }, token);
  } finally {
    listener.dispose();
  }
}
