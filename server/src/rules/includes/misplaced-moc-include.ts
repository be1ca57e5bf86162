import type { Facts, Scope } from "../../model/facts";
import type { Fix, Report } from "../../model/finding";
import { contains, placeIn, type Place } from "../../model/place";
import type { Job } from "../../model/plan";
import { atLeast } from "../../model/project";
import { YES } from "../../model/truth";
import type { Analysis, MetaClass } from "../../plan/analysis";
import { worstOf } from "../../plan/gaps";
import { compiledClasses, nameOf } from "../../plan/meta-classes";
import { classesOf, isOwnMoc, mocIncludes, type MocInclude } from "../../plan/moc-includes";
import { includesThroughQt } from "../../plan/qt-headers";
import { automocProgram, metaClass } from "../examples";
import { defineRule } from "../rule";
import { addMocInclude, includeAt, removeIncludeAt } from "./placement";
import { privateClassOf } from "./private-slots";

function moveFix(analysis: Analysis, place: Place, branches: number[]): Fix[] {
  const name = analysis.reader.text(place.file)?.slice(place.start + 1, place.end - 1) ?? "";
  const edits = [
    removeIncludeAt(analysis, place),
    addMocInclude(analysis, place.file, name, branches),
  ];
  return [
    { title: "Move the moc include after the last class, outside namespaces", safe: true, edits },
  ];
}

/** The names of a scope and those around it, outermost first. */
function pathOf(facts: Facts | undefined, scope: Scope | undefined): string[] {
  if (!scope) return [];
  const outer = pathOf(facts, facts?.scopes[scope.parent ?? -1]);
  const count = outer.filter(Boolean).length;
  const own = scope.name === "" ? [""] : scope.qualifiedName.split("::").slice(count);
  return [...outer, ...own];
}

/** Of the standard headers that Qt 5's `QObject` does not bring, these include `<memory>`. */
const BRINGS_MEMORY = /^(?:memory|future|regex|thread|condition_variable|filesystem|execution)$/;

/** From Qt 5.14 an output includes `<memory>`, which does not compile inside a namespace. */
function opensMemory(analysis: Analysis, { unit, include }: MocInclude): boolean {
  const { qt, compiler } = analysis.target;
  if (!qt?.install || qt.guessed || qt.version.major !== 5 || !atLeast(qt.version, 5, 14))
    return false;
  const allSeen =
    compiler.forcedIncludes.length === 0 &&
    unit.openIncludes.every((open) => open.include === include);
  if (!allSeen || analysis.project.platform !== "linux") return false;
  const names = unit.libraryIncludes().map((open) => open.include.name);
  return ![...includesThroughQt(analysis, ["QObject", ...names])].some((name) =>
    BRINGS_MEMORY.test(name),
  );
}

function nested(analysis: Analysis, moc: MocInclude, classes: MetaClass[]): Omit<Report, "at"> {
  const { facts } = moc.file;
  const around = facts.scopes.findLast((scope) => contains(scope, moc.include.start));
  const here = pathOf(facts, around);
  const outsider = classes.find(({ file, scope, active }) => {
    const path = pathOf(analysis.facts(file), scope);
    return active === YES && !here.every((name, index) => path[index] === name);
  });
  if (moc.include.scope === "other") {
    return { message: "A moc include cannot stand inside a class or a function." };
  }
  const where = around?.name ? `namespace \`${around.name}\`` : "an anonymous namespace";
  if (outsider) {
    return { message: `The meta object of ${nameOf(outsider)} cannot be defined inside ${where}.` };
  }
  if (opensMemory(analysis, moc)) {
    return { message: `The output includes \`<memory>\`, which does not compile inside ${where}.` };
  }
  return {
    severity: "warning",
    message: `This moc include stands inside ${where}. The output includes Qt and standard headers, so it compiles only while they all happen to be included earlier.`,
  };
}

function beforePrivateClass(analysis: Analysis, moc: MocInclude): Report | undefined {
  const found = moc.jobs[0] && privateClassOf(analysis, moc.jobs[0]);
  if (found?.unit.root !== moc.file || found.scope.end <= moc.place.start || moc.active !== YES)
    return undefined;
  return {
    at: moc.place,
    message: `\`${moc.include.name}\` is included before \`${found.scope.name}\`, whose private slot it calls.`,
    related: [{ place: placeIn(moc.file.path, found.scope.nameSpan), message: "The class." }],
    fixes: () => moveFix(analysis, moc.place, [moc.include.branch, found.scope.branch]),
  };
}

function misplaced(analysis: Analysis, moc: MocInclude): Report | undefined {
  const own = isOwnMoc(moc);
  if (!own && moc.include.scope === "file") return beforePrivateClass(analysis, moc);
  // In a half-typed file, an open brace swallows everything below it.
  if (moc.file.facts.scopes.some((scope) => !scope.closed)) return undefined;
  const [job] = moc.jobs;
  const compiled = own ? analysis.metaClasses(moc.file, moc.unit) : [];
  const classes = own || !job ? compiled : classesOf(analysis, job);
  const later = compiled.find(({ scope, active }) => active === YES && scope.end > moc.place.start);
  if (classes.length === 0 || (!later && moc.include.scope === "file")) return undefined;
  if (later && job && !classesOf(analysis, job).some(({ use }) => use === later.use))
    return undefined;
  const report: Omit<Report, "at"> = later
    ? {
        message: `\`${moc.include.name}\` is included before ${nameOf(later)}, which it needs.`,
        related: [{ place: placeIn(later.file, later.scope.nameSpan), message: "The class." }],
      }
    : nested(analysis, moc, classes);
  const branches = [moc.include.branch, ...compiled.map((meta) => meta.use.branch)];
  return {
    ...report,
    at: moc.place,
    severity: moc.active === YES ? report.severity : "warning",
    className: (later ?? classes[0])?.scope.qualifiedName,
    fixes: () => moveFix(analysis, moc.place, branches),
  };
}

function skipped(analysis: Analysis, job: Job): Report | undefined {
  const [place] = job.countedIncludes;
  if (!place || job.compilation.kind !== "none" || !job.certain) return undefined;
  const isRead = (moc: MocInclude): boolean =>
    moc.place.file === place.file && moc.place.start === place.start;
  if (mocIncludes(analysis).some((moc) => moc.jobs.includes(job) || isRead(moc))) return undefined;
  const include = includeAt(analysis, place);
  const active = analysis.reached.get(place.file)?.active;
  if (!active || (include && active[include.branch])) return undefined;
  const worst = worstOf(analysis, compiledClasses(analysis).get(job.input) ?? []);
  if (!worst) return undefined;
  const { meta, use } = worst;
  const where = include ? "in a branch that is switched off" : "in a comment";
  return {
    at: place,
    severity: use ? "error" : "warning",
    message: `${nameOf(meta)} ${use ? "will not link" : "gets no meta object"}: ${job.mechanism} counts this include and leaves the output to it, but the compiler skips it, since it stands ${where}.`,
    related: [{ place: placeIn(meta.file, meta.use), message: "The class." }],
    className: meta.scope.qualifiedName,
    fixes: () => moveFix(analysis, place, []),
  };
}

export const misplacedMocInclude = defineRule({
  code: "misplaced-moc-include",
  severity: "error",
  summary: "A moc include stands where it cannot do its job.",
  page: {
    details:
      "It comes before a class that it needs, inside a namespace, class or function, or where the build's scanner counts it and the compiler does not: in a comment or a branch that is switched off. Inside the class's own namespace it often compiles by luck, and is a warning.",
    prevents:
      "`main.moc: error: 'Worker' has not been declared`, or `undefined reference to vtable for Worker`.",
    fix: "The quick fix (safe) moves it to the end of the file, or of the `#if` branch that holds its classes.",
    example: {
      "CMakeLists.txt": automocProgram("main.cpp"),
      "main.cpp": `#include <QObject>\n#include "main.moc"\n\n${metaClass("Worker")}\nint main() { Worker worker; }\n`,
    },
  },
  *check(analysis) {
    const includes = mocIncludes(analysis);
    // Of a doubled include, the extra one is to be removed, not moved.
    const single = (moc: MocInclude): boolean =>
      !includes.some(
        (other) =>
          other.file === moc.file &&
          other.include.name === moc.include.name &&
          other.place.start > moc.place.start,
      );
    const reports = [
      ...includes.filter(single).map((moc) => misplaced(analysis, moc)),
      ...analysis.plan.jobs.map((job) => job.tool === "moc" && skipped(analysis, job)),
    ];
    for (const report of reports) if (report) yield report;
  },
});
