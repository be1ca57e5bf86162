import { createHash } from "node:crypto";
import { nodeDisk } from "../files/disk";
import { deleteFile, writeAtomically } from "../files/writing";
import type { Command } from "../model/plan";
import { parseRecords, recordsFile, type RunRecord } from "./records";
import type { Work } from "./work";

export function digestOf({ program, args, cwd }: Command): string {
  const words = JSON.stringify([program, cwd, args]);
  return createHash("sha256").update(words).digest("base64url").slice(0, 16);
}

function load(file: string): Map<string, RunRecord> {
  try {
    return parseRecords(nodeDisk.read(file)?.toString() ?? "");
  } catch {
    return new Map();
  }
}

/**
 * The records of our runs, straight from the disk: an editor need not watch build folders, so what
 * the workspace has cached of them may be old. One ledger serves one operation.
 */
export class Ledger {
  private readonly loaded = new Map<string, Map<string, RunRecord>>();
  private readonly changes = new Map<string, Map<string, RunRecord | undefined>>();

  get({ analysis, job }: Work): RunRecord | undefined {
    const file = recordsFile(analysis.project);
    const records = this.loaded.get(file) ?? load(file);
    this.loaded.set(file, records);
    return records.get(job.output);
  }

  set({ analysis, job }: Work, record: RunRecord | undefined): void {
    const file = recordsFile(analysis.project);
    const changes = this.changes.get(file) ?? new Map<string, RunRecord | undefined>();
    this.changes.set(file, changes.set(job.output, record));
  }

  /** Merges with what another run has saved meanwhile, and returns the files that it wrote. */
  save(): string[] {
    return [...this.changes].flatMap(([file, changes]) => {
      const records = load(file);
      for (const [output, record] of changes) {
        if (record) records.set(output, record);
        else records.delete(output);
      }
      try {
        if (records.size === 0) deleteFile(file);
        else writeAtomically(file, JSON.stringify(Object.fromEntries(records)));
        return [file];
      } catch {
        // The outputs in this folder have failed for the same cause, and say so.
        return [];
      }
    });
  }
}
