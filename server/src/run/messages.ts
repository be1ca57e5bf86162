import { resolve } from "../files/paths";
import type { Severity } from "../model/finding";

/** What a tool said. Lines and columns count from 1. */
export interface ToolMessage {
  file: string;
  line: number;
  column: number;
  severity: Severity;
  text: string;
}

const MOST_MESSAGES = 50;

const FORMS = [
  // moc, which writes `file(line:column)` on Windows and no column before Qt 6.
  /^(?<file>.+?)[:(](?<line>\d+)(?::(?<column>\d+))?\)?: (?<level>error|warning|note): (?<text>.*)/i,
  /^(?<file>.+?)[:(](?<line>\d+)(?::(?<column>\d+))?\)?: (?<text>.*)/,
  /^uic: (?<level>Error) in line (?<line>\d+), column (?<column>\d+) : (?<text>.*)/,
  /^RCC Parse (?<level>Error): '(?<file>.+)' Line: (?<line>\d+) Column: (?<column>\d+) \[(?<text>.*)\]/,
  /^RCC: (?<level>Error) in '(?<file>.+?)': (?<text>.*)/,
  /^(?:RCC|uic|moc): (?:(?<level>error|warning): )?(?<text>.*)/i,
  /^(?:(?<file>.+?): )?(?<level>error|warning|note): (?<text>.*)/i,
  /^(?<text>.*)/,
];

/** An empty output is a state of its own, and uic's last word only repeats the error before it. */
const NOISE = /No relevant classes found|^File '.*' is not valid$/;
const SEVERITIES: Record<string, Severity> = { error: "error", warning: "warning", note: "info" };

/** Reads a tool's standard error. A line that names no place is about the input. */
export function toolMessages(
  printed: string,
  { input, cwd, failed }: { input: string; cwd: string; failed: boolean },
): ToolMessage[] {
  const lines = printed
    .split(/\r?\n/)
    .map((line) =>
      line
        .slice(0, 2000)
        .replace(/\p{Cc}/gu, " ")
        .trim(),
    )
    .filter((line) => line !== "" && !NOISE.test(line));
  return [...new Set(lines)].slice(0, MOST_MESSAGES).map((printedLine) => {
    const form = FORMS.find((candidate) => candidate.test(printedLine));
    const { file, line, column, level = "", text = "" } = form?.exec(printedLine)?.groups ?? {};
    const severity = SEVERITIES[level.toLowerCase()] ?? (failed ? "error" : "warning");
    return {
      file: file === undefined ? input : resolve(cwd, file),
      line: Number(line) || 1,
      column: Number(column) || 1,
      severity: severity === "error" && !failed ? "warning" : severity,
      text,
    };
  });
}
