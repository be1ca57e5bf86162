import { Option } from "commander";
import type { Finding } from "../../model/finding";
import type { Settings } from "../../model/settings";
import { rules } from "../../rules";
import { fixAll, type Fixing } from "../../workspace/fixing";
import { saveFixes } from "../../workspace/saving";
import { repeatable, type Command, type ExitStatus, type ProjectFlags } from "../command";
import { unknownName } from "../flags";
import type { CheckReport, Format } from "../formats/format";
import { github } from "../formats/github";
import { json } from "../formats/json";
import { sarif } from "../formats/sarif";
import { fixedSummary, text } from "../formats/text";
import { Helper } from "../helper";
import { Session, type Call } from "../session";
import { print, printProblem, shown } from "../terminal";

interface CheckFlags extends ProjectFlags {
  fix?: boolean;
  unsafeFixes?: boolean;
  diff?: boolean;
  rule?: string[];
  only?: string[];
}

const FORMATS: Record<string, Format> = { text, json, sarif, github };
const LEVELS = ["error", "warning", "info", "off"] as const;

function severitiesOf({ rule = [], only = [] }: CheckFlags): Settings["rules"] {
  const codes = rules.map(({ code }) => code);
  const severities: Settings["rules"] = {};
  for (const flag of [...only, ...rule]) {
    const [code = "", given] = flag.split("=", 2);
    const named = rules.find((candidate) => candidate.code === code);
    if (!named) throw unknownName("rule", code, codes);
    const level = LEVELS.find((candidate) => candidate === given);
    if (given !== undefined && !level) throw unknownName("severity", given, LEVELS);
    // A rule that is on already keeps the severities of its milder forms.
    if (level || named.optIn) severities[code] = level ?? named.severity;
  }
  // Rules that are off cost nothing.
  const kept = only.map((flag) => flag.split("=")[0]);
  for (const code of codes) if (kept.length > 0 && !kept.includes(code)) severities[code] = "off";
  return severities;
}

function statusOf(findings: readonly Finding[]): ExitStatus {
  return findings.some(({ severity }) => severity === "error") ? 1 : 0;
}

function fixInMemory(session: Session, flags: CheckFlags): Fixing {
  const fixing = fixAll(session.workspace, () => session.findings(), { unsafe: flags.unsafeFixes });
  for (const { title, file } of fixing.abandoned) {
    printProblem(`"${title}" was left out for ${shown(file)}, because the finding came back.`);
  }
  return fixing;
}

function report(session: Session, flags: CheckFlags, more?: Partial<CheckReport>): ExitStatus {
  const findings = session.findings();
  print(FORMATS[flags.format]?.({ reader: session.workspace.reader, findings, ...more }) ?? []);
  return statusOf(findings);
}

async function showDiff(session: Session, flags: CheckFlags): Promise<ExitStatus> {
  const { diffOf, paintedDiff } = await import("../formats/diff");
  const { changes, applied } = fixInMemory(session, flags);
  const diff = diffOf(changes);
  if (flags.format !== "text") return report(session, flags, { fixed: applied, diff });
  process.stdout.write(process.stdout.isTTY ? paintedDiff(diff) : diff);
  const more = flags.unsafeFixes ? "" : " --unsafe-fixes may find more.";
  printProblem(
    `--fix would apply ${applied.length > 0 ? fixedSummary(applied) : "no fix"}.${more}`,
  );
  return statusOf(session.findings());
}

function fix(session: Session, flags: CheckFlags): ExitStatus {
  const fixing = fixInMemory(session, flags);
  const { applied, refused } = saveFixes(fixing);
  session.workspace.changed(fixing.changes.map(({ path }) => path));
  for (const { path, cause } of refused) printProblem(`${shown(path)} was not fixed: ${cause}.`);
  const status = report(session, flags, { fixed: applied });
  return refused.length > 0 ? 1 : status;
}

export const checkCommand: Command<CheckFlags> = {
  name: "check",
  summary: "Report what will go wrong with moc, uic and rcc, and fix it",
  formats: Object.keys(FORMATS),
  options: [
    new Option("--fix", "apply safe fixes until none is left"),
    new Option("--unsafe-fixes", "with --fix or --diff, take the other fixes too"),
    new Option("--diff", "show what --fix would change, and write nothing"),
    repeatable(
      new Option("--rule <CODE[=LEVEL]>", "turn a rule on, or set error, warning, info or off"),
    ),
    repeatable(new Option("--only <CODE>", "turn this rule on, and all others off")),
  ],
  async run(paths, flags) {
    const call: Call = [paths, flags, severitiesOf(flags)];
    const helper = flags.diff || flags.fix ? undefined : new Helper(call);
    const session = await Session.forChecking(...call, helper);
    const noProject = session.noProject();
    if (noProject) printProblem(`${noProject} C++ files are checked by themselves.`);
    if (flags.diff) return showDiff(session, flags);
    return flags.fix ? fix(session, flags) : report(session, flags);
  },
};
