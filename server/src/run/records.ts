import { resolve } from "../files/paths";
import type { Reader } from "../files/reader";
import type { ToolMessage } from "./messages";

/** What we remember of our last run of a job. It counts until someone else writes the output. */
export interface RunRecord {
  startedAt: number;
  /** When the input had last been saved. */
  inputTime: number;
  /** The output's time after the run; absent where there was no output. */
  outputTime?: number;
  /** A digest of the program and its arguments. */
  command: string;
  /** Why it failed, as a clause. */
  failure?: string;
  messages: ToolMessage[];
}

/** By output. */
export type RunRecords = ReadonlyMap<string, RunRecord>;

export function recordsFile(project: { buildDir: string }): string {
  return resolve(project.buildDir, ".moclens-runs.json");
}

function hasFields(value: unknown, types: Record<string, string>): boolean {
  if (typeof value !== "object" || value === null) return false;
  const fields = value as Record<string, unknown>;
  return Object.entries(types).every(([name, type]) => type.includes(typeof fields[name]));
}

function isMessage(value: unknown): boolean {
  const types = { file: "string", line: "number", column: "number", text: "string" };
  if (!hasFields(value, types)) return false;
  return ["error", "warning", "info"].includes((value as ToolMessage).severity);
}

function isRecord(value: unknown): value is RunRecord {
  const types = {
    startedAt: "number",
    inputTime: "number",
    command: "string",
    failure: "string or undefined",
  };
  if (!hasFields(value, types)) return false;
  const { messages } = value as { messages: unknown };
  return Array.isArray(messages) && messages.every(isMessage);
}

/** A damaged file only makes us forget. */
export function parseRecords(text: string): Map<string, RunRecord> {
  try {
    const entries = Object.entries(JSON.parse(text) as Record<string, unknown>);
    return new Map(
      entries.flatMap(([output, value]) => (isRecord(value) ? [[output, value]] : [])),
    );
  } catch {
    return new Map();
  }
}

export function recordsOf(reader: Reader, project: { buildDir: string }): RunRecords | undefined {
  return reader.derive(recordsFile(project), parseRecords);
}
