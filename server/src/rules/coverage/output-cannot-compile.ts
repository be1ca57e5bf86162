import { Lexer } from "../../cpp/lexer";
import { installedHeaderKind } from "../../cpp/predefined";
import type { View } from "../../cpp/view";
import { basename, isHeaderToMoc } from "../../files/paths";
import type { Facts } from "../../model/facts";
import type { Report } from "../../model/finding";
import { placeIn } from "../../model/place";
import type { Job } from "../../model/plan";
import { YES } from "../../model/truth";
import type { Analysis, MetaClass } from "../../plan/analysis";
import { isSupported, nameOf } from "../../plan/meta-classes";
import { classesOf } from "../../plan/moc-includes";
import { insertLineAfter, insertLineBefore } from "../classes/edits";
import { automocProgram, COUNTER_MAIN, metaClass } from "../examples";
import { defineRule } from "../rule";

type Fault = Pick<Report, "message" | "related" | "fixes">;

function isUnguarded({ guard, directives }: Facts): boolean {
  return guard === undefined && !directives.some(({ kind }) => kind === "once");
}

function includesOnlyStandardHeaders({ includes }: Facts): boolean {
  return includes.every(
    ({ name, form }) => form === "angles" && installedHeaderKind(name) === "standard",
  );
}

/** Whether the output stands at the start of a unit that the build writes. */
function standsFirst({ target, plan }: Analysis, job: Job): boolean {
  const { forcedIncludes, definesComplete } = target.compiler;
  if (forcedIncludes.length > 0 || !definesComplete || target.mergesSources) return false;
  if (job.compilation.kind === "alone") return true;
  const first = plan.jobs.find(({ compilation }) => compilation.kind === "bundled");
  return first === job && target.filesComplete && plan.complete;
}

/** An include that certainly reads the job's input in a unit that also compiles its output. */
function otherReading(unit: View, job: Job): Report["at"] | undefined {
  const name = basename(job.input);
  const files = [...unit.files.values()];
  const namesakes = files.filter(({ path }) => basename(path) === name);
  const included = unit.openIncludes.filter(({ output }) => output === job.output);
  if (namesakes.length !== 1 || namesakes[0]?.path !== job.input) return undefined;
  if (included.some(({ active }) => active !== YES)) return undefined;
  for (const { path, facts, active } of files) {
    const include = facts.includes.find(
      (one) => basename(one.name) === name && active[one.branch] === YES,
    );
    const isOpen = unit.openIncludes.some((open) => open.include === include);
    if (include && !isOpen && include.form === "quotes") return placeIn(path, include.nameSpan);
  }
  return undefined;
}

function readTwice(analysis: Analysis, job: Job, meta: MetaClass): Fault | undefined {
  if (meta.scope.branch !== 0 || !analysis.plan.jobs.every(({ certain }) => certain))
    return undefined;
  const [place] = analysis.unitsCompiling(job).flatMap((unit) => otherReading(unit, job) ?? []);
  if (!place) return undefined;
  const source = { path: job.input, text: analysis.reader.text(job.input) ?? "" };
  const lexer = new Lexer(source.text);
  lexer.next();
  const edits = [insertLineBefore(source, lexer.start, "#pragma once\n")];
  return {
    message: `${nameOf(meta)} will be defined twice: moc's output includes \`${basename(job.input)}\` once more, and it has no include guard.`,
    related: [{ place, message: "It is also included here." }],
    fixes: () => [{ title: "Add #pragma once", safe: true, edits }],
  };
}

function lacksQt(analysis: Analysis, job: Job, meta: MetaClass, facts: Facts): Fault {
  const source = { path: job.input, text: analysis.reader.text(job.input) ?? "" };
  const line = "#include <QObject>";
  const outermost = facts.scopes.find(({ end }) => end >= meta.scope.end) ?? meta.scope;
  const last = facts.directives.findLast(
    ({ start, branch }) => start < outermost.start && branch <= Number(!!facts.guard),
  );
  const edit = last
    ? insertLineAfter(source, last.end, line)
    : insertLineBefore(source, outermost.start, line);
  const isEnough = facts.scopes.every(({ bases }) => bases.every(({ name }) => name === "QObject"));
  return {
    message: `moc's output will not compile: it includes \`${basename(job.input)}\` first, and that includes no header of Qt's.`,
    fixes: () => (isEnough ? [{ title: "Include <QObject>", safe: true, edits: [edit] }] : []),
  };
}

function faultOf(analysis: Analysis, job: Job, meta: MetaClass, facts: Facts): Fault | undefined {
  const { args } = job.command();
  // These put includes of the project's choice into the output, and an options file may hold them.
  if (args.some((arg) => /^(?:-[fb]|--force-include|--prepend-include|@)/.test(arg)))
    return undefined;
  const first = standsFirst(analysis, job);
  const told = args.includes("-i") || args.includes("--no-include");
  if (told || !isHeaderToMoc(job.input)) {
    const why = told ? "it is run with `-i`" : "that is no header";
    const message = `moc's output will not compile by itself: moc does not include \`${basename(job.input)}\` in it, because ${why}.`;
    // Where moc also makes the file's own `.moc`, the fault is the second run.
    return first && analysis.mocJobs(job.input).length === 1
      ? { message, related: [{ place: job.place, message: "moc is run here." }] }
      : undefined;
  }
  if (first && includesOnlyStandardHeaders(facts) && meta.use.name === meta.macro)
    return lacksQt(analysis, job, meta, facts);
  return isUnguarded(facts) ? readTwice(analysis, job, meta) : undefined;
}

export const outputCannotCompile = defineRule({
  code: "output-cannot-compile",
  severity: "error",
  summary: "moc's output is compiled where its class is missing, or is defined twice.",
  page: {
    details:
      "moc's output includes the header that it was made from. That fails where the header has no include guard and the same unit includes it elsewhere, and where the header relies on its includers for all of Qt.\n\nThe output of a source file does not include it, so that output must be included by the source, and cannot be compiled by itself.",
    prevents:
      "```text\nerror: redefinition of 'class Counter'\nmoc_main.cpp: error: 'Worker' has not been declared\n```",
    fix: "The quick fixes add `#pragma once` and `#include <QObject>`. For a class in a source file, move it to a header, or include the output at the end of the source.",
    example: {
      "CMakeLists.txt": automocProgram("main.cpp counter.h"),
      "counter.h": `#include <QObject>\n\n${metaClass("Counter")}`,
      "main.cpp": `${COUNTER_MAIN}\n#include "moc_counter.cpp"\n`,
    },
  },
  *check(analysis) {
    for (const job of analysis.plan.jobs) {
      const facts = job.tool === "moc" && job.certain ? analysis.facts(job.input) : undefined;
      if (!facts || !job.moc?.definesComplete) continue;
      const isSuspect =
        isUnguarded(facts) || includesOnlyStandardHeaders(facts) || !isHeaderToMoc(job.input);
      const classes = isSuspect ? classesOf(analysis, job) : [];
      const meta = classes.find(
        (one) => one.active === YES && isSupported(one, analysis, job.input),
      );
      const fault = meta && faultOf(analysis, job, meta, facts);
      if (meta && fault)
        yield { ...fault, at: placeIn(meta.file, meta.use), className: meta.scope.qualifiedName };
    }
  },
});
