import type { View } from "../../cpp/view";
import { basename, isCppSource, stem } from "../../files/paths";
import type { Fix, Report } from "../../model/finding";
import { placeIn } from "../../model/place";
import type { Job, Refusal } from "../../model/plan";
import { NO, YES } from "../../model/truth";
import type { Analysis, MetaClass } from "../../plan/analysis";
import { needOf, worstOf } from "../../plan/gaps";
import { isSupported, nameOf } from "../../plan/meta-classes";
import { isOwnMoc, mocIncludes, ownMocName } from "../../plan/moc-includes";
import { automocProgram, WORKER_MAIN } from "../examples";
import { defineRule } from "../rule";
import { shown } from "../wording";
import { includeName } from "./borrowed";
import { addMocInclude } from "./placement";
import { privateClassOf } from "./private-slots";

function fixFor(analysis: Analysis, file: string, classes: readonly MetaClass[]): Fix[] {
  const [job] = analysis.mocJobs(file);
  const name = job?.output.split("/").at(-1) ?? ownMocName(file);
  const branches = classes.map((meta) => meta.use.branch);
  const edits = [addMocInclude(analysis, file, name, branches)];
  const [first] = classes;
  const automatic = job !== undefined || analysis.plan.scanner !== undefined || analysis.loose;
  const step =
    automatic || !first ? undefined : analysis.edit({ kind: "generate", needs: [needOf(first)] });
  const title = `Add moc include "${name}"`;
  if (!step) return automatic ? [{ title, safe: true, edits }] : [];
  return [
    { title: `${title} and run moc on it`, safe: step.safe, edits: [...edits, ...step.edits] },
  ];
}

function refused(analysis: Analysis, { place, text, mechanism, certain }: Refusal): Report {
  const unit = analysis.units.find(({ root }) => root.path === place.file);
  const classes = unit ? analysis.metaClasses(unit.root, unit) : [];
  const use = analysis.facts(place.file)?.macroUses.find(({ start }) => start === place.start);
  const [first] = classes;
  const meta = classes.find((one) => one.use === use) ?? first;
  const include = `\`#include "${ownMocName(place.file)}"\``;
  const off = use !== undefined && unit?.root.active[use.branch] === NO;
  const misled = off ? "a branch that is switched off" : !use && !first && "a comment or a string";
  return {
    at: meta ? placeIn(place.file, meta.use) : place,
    severity: certain ? "error" : "warning",
    message:
      misled && !meta
        ? `${mechanism} counts \`${text}\` even inside ${misled}, and stops the build because this file lacks ${include}.`
        : `${meta ? nameOf(meta) : `\`${text}\``} is in a source file, so the file needs ${include}. ${mechanism} stops the build without it.`,
    className: meta?.scope.qualifiedName,
    fixes: () => fixFor(analysis, place.file, classes),
  };
}

function unscanned(analysis: Analysis, unit: View): Report | undefined {
  const { root } = unit;
  const classes = analysis
    .metaClasses(root, unit)
    .filter((meta) => meta.active === YES && isSupported(meta, analysis, root.path));
  if (classes.length === 0) return undefined;
  // An include that leads nowhere or is never compiled is another rule's finding.
  const meant = mocIncludes(analysis).some(
    (moc) =>
      moc.unit === unit &&
      (isOwnMoc(moc) ||
        (moc.jobs.length === 0 && (moc.madeFrom === "source" || moc.base === stem(root.path)))),
  );
  const handled = analysis
    .mocJobs(root.path)
    .some((job) => job.compilation.kind !== "none" || job.countedIncludes.length > 0);
  // A generated file that lies in the sources is included like any other.
  const committed = [...unit.files.keys()].some((path) => path.endsWith(".moc"));
  if (meant || handled || committed || !(analysis.loose || analysis.plan.complete))
    return undefined;
  const worst = worstOf(analysis, classes);
  if (!worst) return undefined;
  const { meta, use } = worst;
  if (!analysis.loose && analysis.mocJobs(root.path).length === 0) {
    if (analysis.whyNot(needOf(meta)).cause === "reported") return undefined;
  }
  return {
    at: placeIn(root.path, meta.use),
    severity: use || analysis.loose ? "error" : "warning",
    message: `${nameOf(meta)} is in a source file, so the file needs \`#include "${ownMocName(root.path)}"\`. Nothing else compiles its meta object.`,
    className: meta.scope.qualifiedName,
    fixes: () => fixFor(analysis, root.path, classes),
  };
}

function needsPrivateClass(analysis: Analysis, job: Job): Report | undefined {
  const found = job.compilation.kind === "bundled" ? privateClassOf(analysis, job) : undefined;
  if (!found) return undefined;
  const source = found.unit.root.path;
  const header = includeName(analysis, source, job.input);
  const name = `${header.slice(0, -basename(header).length)}moc_${stem(header)}.cpp`;
  return {
    at: placeIn(job.input, found.use),
    message: `moc's output calls into \`${found.scope.name}\`, so it compiles only in ${shown(analysis, source)}, which needs \`#include "${name}"\`.`,
    related: [{ place: placeIn(source, found.scope.nameSpan), message: "The private class." }],
    fixes: () => [
      {
        title: `Add moc include "${name}" to ${basename(source)}`,
        safe: true,
        edits: [addMocInclude(analysis, source, name, [found.scope.branch])],
      },
    ],
  };
}

/** A wrong include in a file that lacks its own is taken to be meant for it. */
export function lacksOwnMoc(analysis: Analysis, file: string): boolean {
  const unit = analysis.units.find(({ root }) => root.path === file);
  if (!unit || analysis.metaClasses(unit.root, unit).length === 0) return false;
  return !mocIncludes(analysis).some((moc) => moc.unit === unit && isOwnMoc(moc));
}

export const missingMocInclude = defineRule({
  code: "missing-moc-include",
  severity: "error",
  summary: "A source file declares a meta class but does not include its `.moc` file.",
  page: {
    details:
      "Only the source itself can compile what moc writes for a class in it. AUTOMOC reads lines, not C++, so it also demands the include for a macro inside a block comment or `#if 0`; the message says when that is so. A header with a `Q_PRIVATE_SLOT` needs its output included by the source that defines the private class. It is a warning where the build passes for now, because no scanner objects and nothing uses the class.",
    prevents:
      '`AutoMoc error: "main.cpp" contains a "Q_OBJECT" macro, but does not include "main.moc"!`, or with qmake `undefined reference to vtable for Worker`.',
    fix: "**Add moc include** (safe) puts the include after the last class, outside namespaces.",
    example: { "CMakeLists.txt": automocProgram("main.cpp"), "main.cpp": WORKER_MAIN },
  },
  *check(analysis) {
    const { refusals } = analysis.plan;
    const refusedFiles = new Set<string>();
    for (const refusal of refusals.filter(({ kind }) => kind === "macro-without-include")) {
      const { file } = refusal.place;
      refusedFiles.add(file);
      const misnamed = refusals.some(
        ({ kind, place }) =>
          place.file === file && (kind === "foreign-moc" || kind === "header-not-found"),
      );
      if (!misnamed || !lacksOwnMoc(analysis, file)) yield refused(analysis, refusal);
    }
    for (const unit of analysis.units) {
      if (refusedFiles.has(unit.root.path) || !isCppSource(unit.root.path)) continue;
      const report = unscanned(analysis, unit);
      if (report) yield report;
    }
    yield* analysis.plan.jobs.flatMap((job) => needsPrivateClass(analysis, job) ?? []);
  },
});
