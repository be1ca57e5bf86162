import type { View } from "../../cpp/view";
import { indentAt } from "../../files/lines";
import { basename, dirname, isInside, relative, stem } from "../../files/paths";
import type { MacroUse } from "../../model/facts";
import type { Edit, Fix } from "../../model/finding";
import { placeIn } from "../../model/place";
import type { Job } from "../../model/plan";
import { YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { classesOf } from "../../plan/moc-includes";
import { automocProgram, COUNTER_HEADER, COUNTER_MAIN } from "../examples";
import { defineRule } from "../rule";
import { shown } from "../wording";
import { borrowedIncludes, includeName, type Borrowed } from "./borrowed";
import { addMocInclude } from "./placement";

interface Move {
  job: Job;
  unit: View;
  name: string;
}

function isBundled(job: Job): boolean {
  return job.tool === "moc" && job.compilation.kind === "bundled";
}

/** Every target that compiles the source gets the include too, so each must make this same move. */
function suitsAllTargets(analysis: Analysis, { job, unit }: Move): boolean {
  return analysis
    .siblings()
    .filter(({ target }) => target.files.some(({ path }) => path === unit.root.path))
    .every((other) => other.mocJobs(job.input).some(isBundled));
}

function findMoves(analysis: Analysis): Move[] {
  const { jobs } = analysis.plan;
  return jobs.filter(isBundled).flatMap((job) => {
    const base = stem(job.input);
    const units = (analysis.reached.get(job.input)?.units ?? []).filter(
      ({ root, files }) =>
        [base, base.replace(/_p$/, "")].includes(stem(root.path)) &&
        files.get(job.input)?.active[0] === YES,
    );
    const unit = units.find(({ root }) => dirname(root.path) === dirname(job.input)) ?? units[0];
    const header = unit && includeName(analysis, unit.root.path, job.input);
    const namesake = jobs.some(
      (other) =>
        other !== job &&
        stem(other.input) === base &&
        other.tool === "moc" &&
        !other.output.endsWith(".moc"),
    );
    if (!unit || !header || header.startsWith("..") || namesake || !job.certain) return [];
    const name = `${header.slice(0, -basename(header).length)}moc_${base}.cpp`;
    return [{ job, unit, name }].filter((move) => suitsAllTargets(analysis, move));
  });
}

/** Makes a header that stays in the bundle bring along what a moved one supplied. */
function supply(
  analysis: Analysis,
  header: string,
  use: MacroUse,
  { include, file }: Borrowed,
): Edit {
  const { qt, compiler } = analysis.target;
  // The output lies in the build tree, and finds headers only through the include directories.
  const folder = compiler.includeDirs.find((one) => file !== undefined && isInside(one, file));
  if (qt?.version.major === 6 && (file === undefined || folder !== undefined)) {
    const name = folder && file ? `"${relative(folder, file)}"` : include;
    const end = use.arguments ? use.arguments.end + 1 : use.end;
    const indent = indentAt(analysis.reader.text(header) ?? "", use.start);
    return { file: header, start: end, end, text: `\n${indent}Q_MOC_INCLUDE(${name})` };
  }
  // After the class, it does no harm where the two headers include each other.
  return addMocInclude(analysis, header, include.slice(1, -1), [use.branch]);
}

function editsFor(analysis: Analysis, moves: readonly Move[]): Edit[] {
  const edits = moves.map(({ job, unit, name }) => {
    const edit = addMocInclude(analysis, unit.root.path, name);
    const needed = borrowedIncludes(analysis, job, unit).map((one) => `#include ${one.include}\n`);
    return { ...edit, text: edit.text.replace("#include", () => `${needed.join("")}#include`) };
  });
  const leaving = moves.flatMap(({ job }) => analysis.mocView(job) ?? []);
  for (const job of analysis.plan.jobs.filter(isBundled)) {
    const view = moves.some((move) => move.job === job) ? undefined : analysis.mocView(job);
    const lost = (view ? borrowedIncludes(analysis, job, view) : []).filter(
      ({ file }) => file === undefined || leaving.some(({ files }) => files.has(file)),
    );
    const use = lost.length > 0 ? classesOf(analysis, job)[0]?.use : undefined;
    if (!use) continue;
    edits.push(...lost.map((borrowed) => supply(analysis, job.input, use, borrowed)));
  }
  return edits;
}

function targetEdits(analysis: Analysis): Edit[] {
  return editsFor(analysis, analysis.keep(findMoves));
}

function projectEdits(analysis: Analysis): Edit[] {
  const edits = analysis.siblings().flatMap((one) => one.keep(targetEdits));
  const keyOf = (edit: Edit): string => `${edit.file} ${edit.text.split("#include").at(-1)}`;
  return [...new Map(edits.map((edit) => [keyOf(edit), edit])).values()];
}

function fixesFor(analysis: Analysis, move: Move): Fix[] {
  const single = editsFor(analysis, [move]);
  const target = analysis.keep(targetEdits);
  // Every finding offers the same edits, so one target keeps them for all.
  const project = (analysis.siblings()[0] ?? analysis).keep(projectEdits);
  const fixes: Fix[] = [
    {
      title: `Add moc include "${move.name}" to ${basename(move.unit.root.path)}`,
      safe: true,
      edits: single,
    },
    {
      title: `Add moc includes in target ${analysis.target.name}`,
      safe: true,
      edits: target,
      reach: "target",
    },
    {
      title: "Add moc includes in the whole project",
      safe: true,
      edits: project,
      reach: "project",
    },
  ];
  return fixes.filter((fix) => fix.edits.length > 0);
}

export const preferMocInclude = defineRule({
  code: "prefer-moc-include",
  severity: "info",
  optIn: true,
  summary:
    "A header's moc output goes to `mocs_compilation.cpp`, though its source could include it.",
  page: {
    details:
      "Every change to any meta class recompiles all of `mocs_compilation.cpp`. An output that its own source includes is compiled with that source, and the compiler sees the whole class at once. Only a header with a source of the same base name is reported.",
    prevents: "No error; slow incremental builds.",
    fix: "**Add moc include**, for a file, a target or the project. It also adds the includes that `mocs_compilation.cpp` supplied by luck: to the source, and to a header that stays behind.",
    example: {
      "CMakeLists.txt": automocProgram("main.cpp counter.cpp"),
      "counter.h": COUNTER_HEADER,
      "counter.cpp": '#include "counter.h"\n',
      "main.cpp": COUNTER_MAIN,
    },
  },
  *check(analysis) {
    for (const move of analysis.keep(findMoves)) {
      const [meta] = classesOf(analysis, move.job);
      if (!meta) continue;
      yield {
        at: placeIn(meta.file, meta.use),
        message: `${shown(analysis, move.unit.root.path)} could include \`${move.name}\`, which now goes through \`mocs_compilation.cpp\`.`,
        fixes: () => fixesFor(analysis, move),
      };
    }
  },
});
