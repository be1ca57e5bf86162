import type * as Jsonc from "jsonc-parser";
import type { Span } from "../../model/place";
import { placeIn } from "../../model/place";
import { certainNamedFiles } from "../../plan/dependencies";
import { automocProgram } from "../examples";
import { defineRule } from "../rule";
import { PLUGIN_FILES } from "./example";

/** Where Qt's JSON parser gives up. */
const QT_NESTING = 1024;

/** Qt takes any character and any escape inside a string, and an empty file as no metadata. */
function firstFault(text: string): (Span & { reason: string }) | undefined {
  if (text === "") return undefined;
  const plain = text.replace(
    /"(?:\\[^]|[^"\\])*"/g,
    (literal) => `"${"x".repeat(literal.length - 2)}"`,
  );
  const start = Math.max(0, plain.search(/\S/));
  if (plain[start] !== "{") return { start, end: start + 1, reason: "does not hold a JSON object" };
  let depth = 0;
  for (const { 0: bracket, index } of plain.matchAll(/[[\]{}]/g)) {
    depth += "[{".includes(bracket) ? 1 : -1;
    if (depth > QT_NESTING) return { start: index, end: index + 1, reason: "is nested too deeply" };
  }
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- few projects have plugins
  const { parse } = require("jsonc-parser") as typeof Jsonc;
  const errors: Jsonc.ParseError[] = [];
  parse(plain, errors, { disallowComments: true });
  const [error] = errors;
  return (
    error && { start: error.offset, end: error.offset + error.length, reason: "is not valid JSON" }
  );
}

export const pluginMetadataInvalid = defineRule({
  code: "plugin-metadata-invalid",
  severity: "warning",
  summary: "A plugin's metadata file is not a JSON object, so moc drops the declaration.",
  page: {
    details:
      "Comments and trailing commas are the usual causes. The finding stands at the file's name, and its related place is the first mistake in the file.",
    prevents:
      '`warning: Plugin Metadata file "counter.json" does not contain a valid JSON object. Declaration will be ignored`. The build passes, and the library does not load as a plugin.',
    fix: "Correct the file.",
    example: {
      "CMakeLists.txt": automocProgram("main.cpp counter.h"),
      "counter.json": '{ "name": "counter", }\n',
      ...PLUGIN_FILES,
    },
  },
  *check(analysis) {
    for (const { file } of analysis.keep(certainNamedFiles)) {
      const { path, name, metadata, place } = file;
      if (path === undefined || !metadata) continue;
      const made = analysis.project.madeFiles.has(path);
      const unknown = made && (analysis.reader.text(path) ?? "\uFFFF").match(/[\uFFFE\uFFFF]/);
      const fault = unknown ? undefined : analysis.reader.derive(path, firstFault);
      if (!fault) continue;
      yield {
        at: place,
        message: `\`${name}\` ${fault.reason}, so moc ignores this declaration and the library is no plugin.`,
        related: [{ place: placeIn(path, fault), message: "The first mistake." }],
      };
    }
  },
});
