import type { Severity } from "../../model/finding";
import type { CheckReport } from "./format";
import { linkTo, locate } from "./location";

const LEVELS: Record<Severity, string> = { error: "error", warning: "warning", info: "notice" };

function escaped(text: string, special: RegExp): string {
  return text.replace(special, (character) => encodeURIComponent(character));
}

/** Workflow commands, which GitHub Actions shows as annotations. */
export function github({ reader, findings }: CheckReport): string[] {
  return findings.map(({ at, severity, code, message, related = [] }) => {
    const { file, line, column, endLine, endColumn } = locate(reader, at);
    // GitHub rejects columns on an annotation of several lines.
    const columns = line === endLine ? { col: column, endColumn } : {};
    const properties = Object.entries({ file, line, endLine, ...columns, title: code })
      .map(([name, value]) => `${name}=${escaped(String(value), /[%\r\n:,]/g)}`)
      .join(",");
    const notes = related.map((one) => `${linkTo(reader, one.place)}: ${one.message}`);
    const text = escaped([message, ...notes].join("\n"), /[%\r\n]/g);
    return `::${LEVELS[severity]} ${properties}::${text}`;
  });
}
