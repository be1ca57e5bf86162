import { linesOf } from "../files/lines";
import type { BuildFault, Finding, Fix, Report, Severity } from "../model/finding";
import type { Place } from "../model/place";
import type { Settings } from "../model/settings";
import type { Analysis } from "../plan/analysis";
import { rules } from "../rules";

const RANK: Record<Severity, number> = { info: 0, warning: 1, error: 2 };
const byCode = new Map(rules.map((rule) => [rule.code, rule]));

export function internalFault(file: string, work: string, error: unknown): BuildFault {
  const cause = error instanceof Error ? error.message : String(error);
  const at = { file, start: 0, end: 0 };
  return { code: "internal-error", at, message: `Moc Lens could not ${work}: ${cause}` };
}

/** Absent where the rule is off. A user's severity stands for all forms of the fault. */
export function findingOf(
  fault: BuildFault,
  settings: Settings,
  targets: string[] = [],
): Finding | undefined {
  const rule = byCode.get(fault.code);
  const chosen = settings.rules?.[fault.code] ?? (rule?.optIn ? "off" : undefined);
  if (chosen === "off") return undefined;
  return { ...fault, severity: chosen ?? fault.severity ?? rule?.severity ?? "error", targets };
}

/** What a build makes from a template is shown in the template, which is the file to edit. */
function inTemplates(report: Report, analysis: Analysis): Report {
  const { madeFiles } = analysis.project;
  if (madeFiles.size === 0) return report;
  const moved = <T extends Place>(place: T): T => {
    const template = madeFiles.get(place.file)?.template;
    if (template === undefined) return place;
    const from = analysis.reader.derive(place.file, linesOf);
    const to = analysis.reader.derive(template, linesOf);
    if (!from || !to) return place;
    const shift = (offset: number): number => to.offsetAt(from.positionAt(offset));
    return { ...place, file: template, start: shift(place.start), end: shift(place.end) };
  };
  const slice = ({ file, start, end }: Place): string | undefined =>
    analysis.reader.text(file)?.slice(start, end);
  const carriesOver = ({ edits }: Fix): boolean =>
    edits.every((edit) => {
      const there = moved(edit);
      return there === edit ? !madeFiles.has(edit.file) : slice(there) === slice(edit);
    });
  const { fixes } = report;
  return {
    ...report,
    at: moved(report.at),
    related: report.related?.map((related) => ({ ...related, place: moved(related.place) })),
    fixes:
      fixes &&
      (() =>
        fixes()
          .filter(carriesOver)
          .map((fix) => ({ ...fix, edits: fix.edits.map(moved) }))),
  };
}

export function checkTarget(analysis: Analysis, settings: Settings): Finding[] {
  const faults: BuildFault[] = [];
  const { name, place } = analysis.target;
  try {
    faults.push(...analysis.plan.faults.filter((fault) => !byCode.get(fault.code)?.check));
  } catch (error) {
    const fault = internalFault(place.file, `plan target \`${name}\``, error);
    return [findingOf(fault, settings) ?? []].flat();
  }
  for (const rule of rules) {
    if ((settings.rules?.[rule.code] ?? (rule.optIn && "off")) === "off") continue;
    try {
      for (const report of rule.check?.(analysis) ?? []) {
        faults.push({ ...inTemplates(report, analysis), code: rule.code });
      }
    } catch (error) {
      faults.push(internalFault(place.file, `check ${rule.code} in \`${name}\``, error));
    }
  }
  return faults.flatMap((fault) => findingOf(fault, settings, analysis.loose ? [] : [name]) ?? []);
}

/** How many targets' fixes one finding offers. Each round of fixing reaches the next ones. */
const MAX_FIXED_TARGETS = 4;

function combined([first, ...others]: [Finding, ...Finding[]]): Finding {
  if (others.length === 0) return first;
  const all = [first, ...others].sort((a, b) => RANK[b.severity] - RANK[a.severity]);
  const fixes = (): Fix[] => {
    const offered = all.slice(0, MAX_FIXED_TARGETS).flatMap((finding) => finding.fixes?.() ?? []);
    return offered.filter(
      (fix, index) => offered.findIndex((f) => f.title === fix.title) === index,
    );
  };
  const targets = [...new Set(all.flatMap((finding) => finding.targets))];
  return { ...(all[0] ?? first), targets, fixes };
}

/**
 * One finding for each code and place, however many targets or configurations have it. Different
 * messages from one list stay apart.
 */
export function merged(
  lists: Iterable<readonly Finding[]>,
  real: (path: string) => string,
): Finding[] {
  const groups = new Map<string, [Finding, ...Finding[]]>();
  for (const list of lists) {
    const messages = new Map<string, string[]>();
    for (const finding of list) {
      const place = `${finding.code} ${finding.at.start} ${real(finding.at.file)}`;
      const seen = messages.get(place) ?? [];
      if (!seen.includes(finding.message)) seen.push(finding.message);
      messages.set(place, seen);
      const key = `${seen.indexOf(finding.message)} ${place}`;
      const group = groups.get(key);
      if (group) group.push(finding);
      else groups.set(key, [finding]);
    }
  }
  const order = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
  return [...groups.values()]
    .map(combined)
    .sort(
      (a, b) => order(a.at.file, b.at.file) || a.at.start - b.at.start || order(a.code, b.code),
    );
}
