import { nodeDisk } from "../files/disk";
import { basename } from "../files/paths";
import type { Analysis } from "../plan/analysis";
import { authorshipOf } from "./banner";
import { digestOf, Ledger } from "./ledger";
import type { RunRecord } from "./records";
import { neededFiles, sourcesOf } from "./sources";
import type { Work } from "./work";

export interface Freshness {
  state: "up-to-date" | "not-generated" | "deleted" | "out-of-date" | "empty" | "failed";
  /** The state in words, with its cause: "older than counter.h". */
  reason: string;
  exists: boolean;
}

export function needsRun({ state }: Freshness): boolean {
  return state !== "up-to-date" && state !== "empty";
}

/** Tells the state of outputs as they are on disk now. It keeps what it saw, so use one per request. */
export class Survey {
  private readonly times = new Map<string, number | undefined>();
  private readonly builds = new Map<Analysis, number>();

  constructor(private readonly ledger = new Ledger()) {}

  stateOf(work: Work): Freshness {
    const written = this.timeOf(work.job.output);
    const last = this.ledger.get(work);
    const ours = last?.outputTime === written ? last : undefined;
    const exists = written !== undefined;
    if (ours?.failure !== undefined && !this.changeSince(work, ours)) {
      return { state: "failed", reason: `failed: ${ours.failure}`, exists };
    }
    if (written === undefined) {
      return last?.outputTime !== undefined || this.wasBuilt(work)
        ? { state: "deleted", reason: "deleted since it was generated", exists }
        : { state: "not-generated", reason: "not generated yet", exists };
    }
    return { ...this.stateOfExisting(work, written, ours), exists };
  }

  private stateOfExisting(
    work: Work,
    written: number,
    ours: RunRecord | undefined,
  ): Omit<Freshness, "exists"> {
    const { tool, output } = work.job;
    const author = authorshipOf(output, tool);
    const cause =
      author.by === "unknown" && !ours
        ? `not written by ${tool}`
        : (otherQt(work, author.by === "tool" ? author.qtVersion : undefined) ??
          this.missingSource(work) ??
          (ours ? this.changeSince(work, ours) : this.changeSinceBuild(work, written)));
    if (cause) return { state: "out-of-date", reason: cause };
    if (author.by !== "nobody") return { state: "up-to-date", reason: "up to date" };
    if (tool === "moc") return { state: "empty", reason: "empty, because moc found no class" };
    return { state: "out-of-date", reason: `empty, which ${tool} never leaves it` };
  }

  private changeSince(work: Work, record: RunRecord): string | undefined {
    const { input } = work.job;
    if (this.timeOf(input) !== record.inputTime) return `older than ${basename(input)}`;
    const newer = this.newerSource(work, record.startedAt, input);
    if (newer) return newer;
    return digestOf(work.job.command()) === record.command ? undefined : OTHER_ARGUMENTS;
  }

  private changeSinceBuild(work: Work, written: number): string | undefined {
    const newer = this.newerSource(work, written);
    return newer ?? (work.job.command().changedSinceBuild ? OTHER_ARGUMENTS : undefined);
  }

  private missingSource(work: Work): string | undefined {
    const missing = neededFiles(work).find((path) => this.timeOf(path) === undefined);
    return missing && `made from ${basename(missing)}, which is gone`;
  }

  private newerSource(work: Work, than: number, except?: string): string | undefined {
    for (const source of sourcesOf(work)) {
      const time = source === except ? 0 : (this.timeOf(source) ?? 0);
      if (time > than) return `older than ${basename(source)}`;
    }
    return undefined;
  }

  /** Whether the real build must have made this output: it has made others since it was asked to. */
  private wasBuilt({ analysis, job }: Work): boolean {
    if (!analysis.project.configured || !job.certain) return false;
    const asked = [job.input, job.place.file].map((file) => this.timeOf(file) ?? Infinity);
    const traces = (job.stamps ?? []).map((file) => this.timeOf(file) ?? 0);
    return Math.max(this.lastBuild(analysis), ...traces) >= Math.max(...asked);
  }

  private lastBuild(analysis: Analysis): number {
    let last = this.builds.get(analysis);
    if (last === undefined) {
      last = analysis.plan.jobs
        .filter((job) => !this.ledger.get({ analysis, job }))
        .reduce((latest, job) => Math.max(latest, this.timeOf(job.output) ?? 0), 0);
      this.builds.set(analysis, last);
    }
    return last;
  }

  private timeOf(path: string): number | undefined {
    if (!this.times.has(path)) this.times.set(path, nodeDisk.modified(path));
    return this.times.get(path);
  }
}

const OTHER_ARGUMENTS = "made with other arguments";

function otherQt({ analysis, job }: Work, madeBy: string | undefined): string | undefined {
  const install = analysis.target.qt?.install;
  if (!install || madeBy === undefined) return undefined;
  const { major, minor, patch } = install.version;
  const version = `${major}.${minor}.${patch}`;
  if (madeBy === version || job.command().program !== install.tools[job.tool]) return undefined;
  return `made by Qt ${madeBy}, and the target uses Qt ${version}`;
}
