import { codeOf } from "../../cpp/code";
import { lineStart } from "../../files/lines";
import type { Edit, Fix } from "../../model/finding";
import { placeIn, type Span } from "../../model/place";
import { YES } from "../../model/truth";
import { type Defined, definitionsOf, readDefinition } from "../../plan/definitions";
import { defineRule } from "../rule";
import { remove, replace } from "./edits";
import { exampleWith } from "./example";
import { overloadsDefinedBy } from "./overloads";
import { metaSubjectsOf, severityOnceMocRuns } from "./subjects";

/** Where the definition starts: on its name's line, or on the line above with its return type. */
function startOf(text: string, { definition }: Defined): number {
  const code = codeOf(text.slice(0, definition.start));
  const earliest = Math.max(...[";", "{", "}"].map((mark) => code.lastIndexOf(mark))) + 1;
  const line = lineStart(code, definition.start);
  const typeAbove = code.slice(line).trimStart().startsWith(definition.owner);
  const from = Math.max(
    earliest,
    typeAbove ? lineStart(code, code.slice(0, line).trimEnd().length) : line,
  );
  return from + code.slice(from).search(/\S|$/);
}

/** Nothing is lost with an empty body. */
function removal(name: string, text: string, body: Span, edit: Edit): Fix {
  const safe = /^\{\s*\}$/.test(text.slice(body.start, body.end));
  return { title: `Remove the body of ${name}`, safe, edits: [edit] };
}

export const signalDefined = defineRule({
  code: "signal-defined",
  severity: "error",
  summary: "A signal has a body, although moc writes one.",
  page: {
    details:
      "The body may stand in the class or in any file that the target compiles. A plain function that shares a signal's name is told from it by its parameters.\n\nAn `inline` body in a source file is a warning, because the linker silently prefers moc's.",
    prevents: "```text\nmultiple definition of `Counter::changed()'\n```",
    fix: "Remove the body. If it does any work, move that to a function which then emits the signal. The quick fix is safe only for an empty body.",
    example: exampleWith(
      "class Counter : public QObject\n{\n    Q_OBJECT\nsignals:\n    void changed();\n};",
      {
        "counter.cpp": '#include "counter.h"\n\nvoid Counter::changed() {}\n',
      },
    ),
  },
  *check(analysis) {
    for (const subject of analysis.keep(metaSubjectsOf)) {
      const { path, scope, meta } = subject;
      const signals = subject.methods.filter(
        ({ role, active, name }) => role === "signal" && active === YES && name !== scope.name,
      );
      if (signals.length === 0 || meta.macro !== "Q_OBJECT") continue;
      const common = { severity: severityOnceMocRuns(subject), className: scope.qualifiedName };
      for (const { name, entry } of signals) {
        const { body, headEnd, names } = entry;
        if (!body) continue;
        const edit = replace(subject, { start: headEnd, end: body.end }, ";");
        yield {
          ...common,
          at: placeIn(path, names[0] ?? entry),
          message: `The signal \`${name}\` must not have a body: moc writes it.`,
          fixes: () => [removal(name, subject.text, body, edit)],
        };
      }
      for (const defined of definitionsOf(analysis, subject)) {
        const { file, definition, certainty } = defined;
        const signal = signals.find(({ name }) => name === definition.name);
        if (!signal || certainty !== YES) continue;
        const overloads = overloadsDefinedBy(analysis, subject, defined);
        if (
          overloads.length === 0 ||
          !overloads.every((one) => signals.includes(one) && !one.entry.assigned)
        )
          continue;
        const text = analysis.reader.text(file.path) ?? "";
        const start = startOf(text, defined);
        const { body } = readDefinition(text, defined);
        const weak = file.path !== path && /\binline\b/.test(text.slice(start, definition.start));
        yield {
          ...common,
          ...(weak && { severity: "warning" }),
          at: placeIn(file.path, definition),
          message: `\`${scope.name}::${signal.name}\` is defined twice: it is a signal, so moc writes its body.`,
          related: [
            {
              place: placeIn(path, signal.entry.names[0] ?? signal.entry),
              message: "It is declared as a signal here.",
            },
          ],
          fixes: () =>
            body
              ? [
                  removal(
                    signal.name,
                    text,
                    body,
                    remove({ path: file.path, text }, { start, end: body.end }),
                  ),
                ]
              : [],
        };
      }
    }
  },
});
