import { InvalidArgumentError, Option } from "commander";
import type { Finding } from "../../model/finding";
import { toolReport } from "../../rules/reading/moc-failed";
import { missingTool } from "../../run/programs";
import { run, runSummary, type JobResult, type RunReport } from "../../run/run";
import type { Command, ProjectFlags } from "../command";
import { diagnosticOf } from "../formats/json";
import { findingLines } from "../formats/text";
import { Session } from "../session";
import { colors, print, printable, printJson, printProblem, shown } from "../terminal";

interface RunFlags extends ProjectFlags {
  force?: boolean;
  jobs?: number;
  timeout?: number;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function positive(value: string): number {
  if (Number(value) > 0) return Number(value);
  throw new InvalidArgumentError("It must be a number above 0.");
}

function findingsOf({ analysis, job, messages }: JobResult): Finding[] {
  return messages.map((message) => ({
    ...toolReport(analysis.reader, job, message),
    code: "moc-failed",
    severity: message.severity,
    targets: [job.target],
  }));
}

function progressLines(result: JobResult, done: number, total: number): string[] {
  const { analysis, job, outcome, reason, messages } = result;
  const counter = colors.dim(`[${String(done).padStart(String(total).length)}/${total}]`);
  const endings: Partial<Record<JobResult["outcome"], string>> = {
    unchanged: colors.dim(" (unchanged)"),
    skipped: ` ${colors.yellow("skipped:")} ${printable(reason)}`,
    failed: ` ${colors.red("failed")}${messages.length > 0 ? "" : `: ${printable(reason)}`}`,
  };
  const files = printable(`${shown(job.input)} -> ${shown(job.output)}`);
  return [
    `${counter} ${job.tool} ${files}${endings[outcome] ?? ""}`,
    ...findingsOf(result).flatMap((finding) => findingLines(analysis.reader, finding)),
  ];
}

function outputsJson({ results }: RunReport): object[] {
  return results.map(({ job: { tool, target, input, output }, outcome, reason }) => {
    return { tool, target, input: shown(input), output: shown(output), outcome, reason };
  });
}

/** A signal stops the tools and lets `action` tidy up. Then it ends us, as the caller expects. */
async function untilInterrupted<T>(action: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const interrupt = (name: string): void => {
    controller.abort();
    process.once("exit", () => process.kill(process.pid, name === "SIGHUP" ? "SIGTERM" : name));
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await action(controller.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}

export const runCommand: Command<RunFlags> = {
  name: "run",
  summary: "Run moc, uic and rcc where their output is out of date",
  formats: ["text", "json"],
  options: [
    new Option("--force", "also run them where it is up to date"),
    new Option("-j, --jobs <N>", "how many to run at once").argParser((n) =>
      Math.ceil(positive(n)),
    ),
    new Option("--timeout <SECONDS>", "stop a tool that takes longer").argParser(positive),
  ],
  async run(paths, { force, jobs, timeout: timeLimit, ...flags }) {
    const session = new Session(paths, flags);
    const { workspace } = session;
    const isText = flags.format === "text";
    const errors = session.buildErrors();
    if (isText) print(errors.flatMap((finding) => findingLines(workspace.reader, finding)));

    const { runnable, problem } = missingTool(session.work(), workspace);
    if (problem)
      printProblem(`${problem}\nName a Qt with --qt, or with "qtPaths" in .moclens.json.`);
    const onProgress = (...progress: Parameters<typeof progressLines>): void => {
      if (isText) print(progressLines(...progress));
    };
    const report = await untilInterrupted((signal) =>
      run(runnable, { force, jobs, timeLimit, signal, onProgress }),
    );

    if (!isText) {
      const findings = [...errors, ...report.results.flatMap(findingsOf)];
      const diagnostics = findings.map((finding) => diagnosticOf(workspace.reader, finding));
      printJson({ outputs: outputsJson(report), diagnostics });
    } else if (!problem || runnable.length > 0) print([colors.bold(runSummary(report))]);
    const failed = report.results.some(({ outcome }) => outcome === "failed");
    return failed || problem || errors.length > 0 ? 1 : 0;
  },
};
