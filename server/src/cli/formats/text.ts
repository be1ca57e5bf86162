import type { Reader } from "../../files/reader";
import type { Finding, Fix, Severity } from "../../model/finding";
import { eligibleFix, type AppliedFix } from "../../workspace/fixing";
import { colors, counted, printable, shown } from "../terminal";
import { excerpt } from "./excerpt";
import type { CheckReport } from "./format";
import { linkTo } from "./location";

const PAINTS: Record<Severity, (text: string) => string> = {
  error: colors.red,
  warning: colors.yellow,
  info: colors.blue,
};

export function findingLines(reader: Reader, finding: Finding, fix?: Fix): string[] {
  const { at, severity, message, code, related = [] } = finding;
  const paint = PAINTS[severity];
  const head = colors.bold(`${linkTo(reader, at)}: ${paint(`${severity}:`)}`);
  const label = fix?.safe ? "fix:" : "fix (unsafe):";
  return [
    `${head} ${printable(message)} ${colors.dim(`[${code}]`)}`,
    ...excerpt(reader, at, paint),
    ...related.map(
      (one) => `  ${linkTo(reader, one.place)}: ${colors.cyan("note:")} ${printable(one.message)}`,
    ),
    ...(fix ? [`  ${colors.green(label)} ${printable(fix.title)}`] : []),
    "",
  ];
}

function fixedLines(fixed: readonly AppliedFix[]): string[] {
  if (fixed.length === 0) return [];
  const lines = fixed.map(({ file, position, title, code }) => {
    const link = `${printable(shown(file))}:${position.line + 1}:${position.column + 1}`;
    return `${link}: ${colors.green("fixed:")} ${printable(title)} ${colors.dim(`[${code}]`)}`;
  });
  return [...lines, ""];
}

export function fixedSummary(fixed: readonly AppliedFix[]): string {
  const files = new Set(fixed.flatMap(({ edited }) => edited));
  return `${counted(fixed.length, "fix", "fixes")} in ${counted(files.size, "file")}`;
}

function totals(findings: readonly Finding[], afterFixing: boolean): string {
  if (findings.length === 0) return afterFixing ? "No problems are left." : "No problems found.";
  const counts = (["error", "warning", "info"] as const).flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    const noun = severity === "info" ? "hint" : severity;
    return count > 0 ? [PAINTS[severity](counted(count, noun))] : [];
  });
  return `${counts.join(", ")}${afterFixing ? " left" : ""}.`;
}

function advice(fixes: readonly (Fix | undefined)[], afterFixing: boolean): string[] {
  const safe = fixes.filter((fix) => fix?.safe).length;
  const unsafe = fixes.filter((fix) => fix?.safe === false).length;
  const offers = [
    ...(safe > 0 && !afterFixing ? [`${safe} with --fix`] : []),
    ...(unsafe > 0
      ? [`${unsafe}${safe > 0 && !afterFixing ? " more" : ""} with --fix --unsafe-fixes`]
      : []),
  ];
  return offers.length > 0
    ? [`Fixable: ${offers.join(", ")}. Add --diff to see the edits first.`]
    : [];
}

export function text({ reader, findings, fixed = [] }: CheckReport): string[] {
  const fixes = findings.map((finding) => eligibleFix(finding, true));
  const afterFixing = fixed.length > 0;
  const applied = afterFixing ? `Applied ${fixedSummary(fixed)}. ` : "";
  return [
    ...fixedLines(fixed),
    ...findings.flatMap((finding, index) => findingLines(reader, finding, fixes[index])),
    colors.bold(applied + totals(findings, afterFixing)),
    ...advice(fixes, afterFixing),
  ];
}
