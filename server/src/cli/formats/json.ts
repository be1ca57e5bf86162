import type { Reader } from "../../files/reader";
import type { Finding } from "../../model/finding";
import { shown } from "../terminal";
import type { CheckReport } from "./format";
import { locate } from "./location";

export function diagnosticOf(reader: Reader, finding: Finding): object {
  const { at, severity, code, message, targets, related = [] } = finding;
  return {
    ...locate(reader, at),
    severity,
    code,
    message,
    targets,
    related: related.map(({ place, message }) => ({ ...locate(reader, place), message })),
  };
}

export function json({ reader, findings, fixed, diff }: CheckReport): string[] {
  const answer = {
    diagnostics: findings.map((finding) => diagnosticOf(reader, finding)),
    fixed: fixed?.map(({ file, position, code, title, edited }) => ({
      file: shown(file),
      line: position.line + 1,
      column: position.column + 1,
      code,
      title,
      edited: edited.map(shown),
    })),
    diff,
  };
  return [JSON.stringify(answer, undefined, 2)];
}
