import { lineEnd, linesOf } from "../../files/lines";
import type { Reader } from "../../files/reader";
import type { Report } from "../../model/finding";
import type { Place } from "../../model/place";
import type { Job } from "../../model/plan";
import type { ToolMessage } from "../../run/messages";
import { recordsOf } from "../../run/records";
import { sourcesOf } from "../../run/sources";
import { defineRule } from "../rule";

/** The tools' columns are rough, so the whole line is marked. rcc names a missing file, not its line. */
function placeOf(reader: Reader, { file, line, text: said }: ToolMessage): Place | undefined {
  const text = reader.text(file);
  const span = reader.derive(file, linesOf)?.lineSpan(line - 1);
  if (text === undefined || !span) return undefined;
  const missing = /^Cannot find file '(.+)'/.exec(said)?.[1] ?? "";
  const named = missing ? text.indexOf(`>${missing}<`) + 1 : 0;
  if (named > 0) return { file, start: named, end: named + missing.length };
  const start = span.start + Math.max(0, text.slice(span.start, span.end).search(/\S/));
  return { file, start, end: lineEnd(text, start) };
}

export function toolReport(reader: Reader, job: Job, message: ToolMessage): Report {
  return {
    at: placeOf(reader, message) ?? { file: job.input, start: 0, end: 0 },
    severity: message.severity,
    message: `${job.tool}: ${message.text}`,
  };
}

export const mocFailed = defineRule({
  code: "moc-failed",
  severity: "error",
  summary: "The real moc, uic or rcc rejected the file, or warned about it, on its last run.",
  page: {
    details:
      "It shows what the tool printed when Moc Lens last ran it, with the tool's own severity, and also a tool that crashed or hung. It goes away when the file changes, or when the tool is run again and is content. Nothing is run to find it.",
    prevents:
      'The same message from the build, such as `counter.h:7:1: error: Parse error at ";"`.',
    fix: "Correct the line that the tool names, then run it again with `moclens run`.",
    afterRun: true,
    example: {
      "CMakeLists.txt": `cmake_minimum_required(VERSION 3.16)
project(app CXX)
find_package(Qt6 REQUIRED COMPONENTS Core)
set(CMAKE_AUTOMOC ON)
add_library(app counter.h)
target_link_libraries(app Qt6::Core)
`,
      "counter.h": `#include <QObject>

class Counter : public QObject {
    Q_OBJECT
    Q_CLASSINFO("author")
};
`,
    },
  },
  *check(analysis) {
    const { project, plan, reader } = analysis;
    const records = recordsOf(reader, project);
    for (const job of records ? plan.jobs : []) {
      const record = records?.get(job.output);
      if (!record || record.messages.length === 0) continue;
      if (reader.modified(job.input) !== record.inputTime) continue;
      if (reader.modified(job.output) !== record.outputTime) continue;
      const others = [...sourcesOf({ analysis, job })].filter((file) => file !== job.input);
      if (others.some((file) => (reader.modified(file) ?? 0) > record.startedAt)) continue;
      for (const message of record.messages) yield toolReport(reader, job, message);
    }
  },
});
