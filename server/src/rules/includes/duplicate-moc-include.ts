import { isCppSource, stem } from "../../files/paths";
import type { Report } from "../../model/finding";
import { groupedBy } from "../../model/grouping";
import type { Place } from "../../model/place";
import { YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { isLinked } from "../../plan/linking";
import {
  classesOf,
  isOwnMoc,
  mocIncludes,
  usesUnknownMacro,
  type MocInclude,
} from "../../plan/moc-includes";
import { automocProgram, WORKER_MAIN } from "../examples";
import { defineRule } from "../rule";
import { shown } from "../wording";
import { branchChain, removeInclude } from "./placement";

function report(
  analysis: Analysis,
  extra: MocInclude,
  clash: { fatal: boolean; how: string; place?: Place; note: string },
): Report {
  const [job] = extra.jobs;
  const [meta] = job ? classesOf(analysis, job) : [];
  return {
    at: extra.place,
    severity: clash.fatal ? "error" : "warning",
    message: `\`${extra.include.name}\` ${clash.how}, so its meta objects are defined twice.`,
    related: clash.place && [{ place: clash.place, message: clash.note }],
    className: meta?.scope.qualifiedName,
    fixes: () => [
      {
        title: `Remove the extra include of "${extra.include.name}"`,
        safe: clash.fatal,
        edits: [removeInclude(analysis, extra.file.path, extra.include)],
      },
    ],
  };
}

/** Whether `other` is compiled whenever `extra` is, because it stands in the same branch or around it. */
function covers(other: MocInclude, extra: MocInclude): boolean {
  if (other.active === YES && extra.active === YES) return true;
  const around = branchChain(extra.file.facts, extra.include.branch);
  return other.file === extra.file && around.includes(other.include.branch);
}

function* duplicatesOf(analysis: Analysis, includes: MocInclude[]): Generator<Report> {
  const [job, ...colliding] = includes[0]?.jobs ?? [];
  const compiled = job?.compilation.kind === "alone" || job?.compilation.kind === "bundled";
  if (colliding.length > 0 || (includes.length < 2 && !compiled)) return;
  // moc writes an empty file where it finds no class, and that may be included any number of times.
  const classes = job && classesOf(analysis, job);
  const mayHideClass = (moc: MocInclude): boolean =>
    isOwnMoc(moc) && usesUnknownMacro(moc.file, moc.unit);
  if (classes?.length === 0 && !includes.some(mayHideClass)) return;
  const filled = classes?.some((meta) => meta.active === YES) ?? true;
  const inOneLink = (moc: MocInclude): boolean =>
    analysis.target.kind !== "static" || isLinked(analysis, moc.unit);

  // The one to keep is in the class's own source, and comes last there, after every class.
  const rank = (moc: MocInclude): number => Number(stem(moc.file.path) === moc.base);
  const ordered = includes.toSorted((a, b) => rank(b) - rank(a) || b.place.start - a.place.start);
  const removed = new Set<MocInclude>();
  for (const extra of ordered.toReversed()) {
    const certain = filled && extra.active === YES;
    const kept = ordered.find((one) => one !== extra && !removed.has(one) && covers(one, extra));
    if (kept && (job || kept.file === extra.file)) {
      const sameUnit = kept.unit === extra.unit;
      const fatal = certain && (sameUnit || (inOneLink(extra) && inOneLink(kept)));
      const how = `is ${sameUnit ? "included twice" : `also included by ${shown(analysis, kept.file.path)}`}`;
      removed.add(extra);
      yield report(analysis, extra, { fatal, how, place: kept.place, note: "The other include." });
    } else if (job?.certain && compiled && extra.active === YES) {
      yield report(analysis, extra, {
        fatal: certain && analysis.target.kind !== "static",
        how: `is included here and also compiled by target \`${job.target}\``,
        place: job.place,
        note: `${job.mechanism} makes it, and the target compiles it.`,
      });
    }
  }
}

export const duplicateMocInclude = defineRule({
  code: "duplicate-moc-include",
  severity: "error",
  summary: "A moc output is compiled more than once in one target.",
  page: {
    details:
      "It is included twice in one file, by two files of a target, or included and also compiled as a source. Includes in exclusive `#if` branches are fine. In a static library it is a warning unless a program certainly links both objects.",
    prevents: "``multiple definition of `Worker::staticMetaObject'``, or `LNK2005`.",
    fix: "The quick fix removes the extra include, and keeps the last one in the class's own source.",
    example: {
      "CMakeLists.txt": automocProgram("main.cpp"),
      "main.cpp": `${WORKER_MAIN}\n#include "main.moc"\n#include "main.moc"\n`,
    },
  },
  *check(analysis) {
    const inSources = mocIncludes(analysis).filter((moc) => isCppSource(moc.file.path));
    const groups = groupedBy(inSources, (moc) => moc.jobs[0]?.output ?? moc.include.name);
    for (const includes of groups.values()) yield* duplicatesOf(analysis, includes);
  },
});
