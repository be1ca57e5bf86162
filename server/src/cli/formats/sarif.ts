import { pathToFileURL } from "node:url";
import { version } from "../../../../package.json";
import { isAbsolute } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { Severity } from "../../model/finding";
import type { Place } from "../../model/place";
import { rules } from "../../rules";
import { cwd } from "../terminal";
import type { CheckReport } from "./format";
import { locate } from "./location";

const LEVELS: Record<Severity, string> = { error: "error", warning: "warning", info: "note" };
const BASE = "%SRCROOT%";

function physicalLocation(reader: Reader, place: Place): object {
  const { file, line, column, endLine, endColumn } = locate(reader, place);
  return {
    artifactLocation: isAbsolute(file)
      ? { uri: pathToFileURL(file).href }
      : { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: BASE },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}

/** SARIF 2.1.0, for code scanning services. */
export function sarif({ reader, findings }: CheckReport): string[] {
  const driver = {
    name: "Moc Lens",
    version,
    rules: rules.map(({ code, summary, severity, optIn, page }) => ({
      id: code,
      shortDescription: { text: summary },
      fullDescription: { text: page.details },
      help: { text: page.fix },
      defaultConfiguration: { level: LEVELS[severity], enabled: !optIn },
    })),
  };
  const results = findings.map(({ at, code, severity, message, related = [] }) => ({
    ruleId: code,
    ruleIndex: rules.findIndex((rule) => rule.code === code),
    level: LEVELS[severity],
    message: { text: message },
    locations: [{ physicalLocation: physicalLocation(reader, at) }],
    relatedLocations: related.map(({ place, message }, id) => ({
      id,
      physicalLocation: physicalLocation(reader, place),
      message: { text: message },
    })),
  }));
  const run = {
    tool: { driver },
    originalUriBaseIds: { [BASE]: { uri: pathToFileURL(`${cwd}/`).href } },
    columnKind: "utf16CodeUnits",
    results,
  };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0" };
  return [JSON.stringify({ ...log, runs: [run] }, undefined, 2)];
}
