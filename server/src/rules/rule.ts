import type { Report, Severity } from "../model/finding";
import type { Analysis } from "../plan/analysis";

export interface Rule {
  /** Public: users put it in settings and in suppression comments. */
  code: string;
  /** The severity of the rule's worst form. */
  severity: Severity;
  /** Reports nothing until the user gives it a severity. */
  optIn?: boolean;
  /** One sentence. */
  summary: string;
  page: RulePage;
  /**
   * Called once for each target; equal reports from several targets become one finding. Absent where
   * the findings come from elsewhere: a build system's faults, an unreadable file, a tool's output.
   */
  check?(analysis: Analysis): Iterable<Report>;
}

/** The rule's page in `docs/rules/` is generated from this. The prose is Markdown. */
export interface RulePage {
  /** When it fires, and when it is milder or stays quiet. */
  details: string;
  /** What the build prints, or does, if the fault is left in. */
  prevents: string;
  /** What to change, and what the quick fix does. */
  fix: string;
  /** A project on which the rule fires, by file name. CI checks that it does. */
  example: Record<string, string>;
  /** The example fires only once the tools have been run on it. */
  afterRun?: boolean;
}

export function defineRule(rule: Rule): Rule {
  return rule;
}
