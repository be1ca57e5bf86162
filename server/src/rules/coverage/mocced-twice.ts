import { isCppSource } from "../../files/paths";
import type { Fix, Report, Severity } from "../../model/finding";
import { placeIn } from "../../model/place";
import type { Job } from "../../model/plan";
import type { TargetKind } from "../../model/project";
import { YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { fatalUse, isLinked } from "../../plan/linking";
import { compiledClasses, nameOf } from "../../plan/meta-classes";
import { classesOf, mocIncludes } from "../../plan/moc-includes";
import { implementsClass, moccedFiles, runsMocOn } from "../../plan/providers";
import { COUNTER_HEADER, COUNTER_MAIN, listfile } from "../examples";
import { includeAt, removeInclude } from "../includes/placement";
import { defineRule } from "../rule";

interface Copy {
  analysis: Analysis;
  job: Job;
}

function copyIn(analysis: Analysis, file: string): Copy | undefined {
  const isCompiled = (job: Job): boolean =>
    job.compilation.kind === "alone" ||
    job.compilation.kind === "bundled" ||
    mocIncludes(analysis).some((moc) => moc.active === YES && moc.jobs.includes(job));
  const job = analysis.mocJobs(file).find((one) => one.certain && isCompiled(one));
  return job && { analysis, job };
}

/** A linker takes an archive's member whole, for any symbol in it that nothing else defines. */
function isPulledIn(program: Analysis, { analysis, job }: Copy): boolean {
  if (job.compilation.kind !== "bundled") {
    const includers = mocIncludes(analysis).filter((moc) => moc.jobs.includes(job));
    return includers.some(
      ({ unit }) => !program.reached.has(unit.root.path) && isLinked(analysis, unit),
    );
  }
  return analysis.plan.jobs.some(
    ({ input, compilation }) =>
      compilation.kind === "bundled" &&
      !runsMocOn(program, input) &&
      (compiledClasses(program).get(input) ?? []).some((meta) => fatalUse(program, meta)),
  );
}

/** An object library that is linked through another library counts as that one. */
function kindIn(program: Analysis, { target }: Analysis): TargetKind {
  if (target.kind !== "object") return target.kind;
  return program.target.links.find((link) => link.target === target.name)?.inside ?? target.kind;
}

function verdict(program: Analysis, kept: Copy): [Severity, string] {
  const kind = kindIn(program, kept.analysis);
  if (kind === "shared")
    return [
      "warning",
      "There are then two meta objects at run time, and `qobject_cast` and `connect` can fail between them.",
    ];
  const isArchive = program.target.kind === "static" || program.target.kind === "object";
  if (!isArchive && (kind === "object" || isPulledIn(program, kept))) {
    return ["error", `Both are linked into \`${program.target.name}\`, which fails.`];
  }
  return ["info", "It links only while the linker needs just one of them."];
}

function fixesFor({ analysis, job }: Copy): Fix[] {
  const [place] = job.countedIncludes;
  const include = place && includeAt(analysis, place);
  if (!include) return [analysis.edit({ kind: "stop-generating", job }) ?? []].flat();
  const edits = [removeInclude(analysis, place.file, include)];
  return [{ title: `Remove the include of "${include.name}"`, safe: false, edits }];
}

function report(program: Analysis, first: Copy, second: Copy): Report | undefined {
  const meta = classesOf(first.analysis, first.job).find(({ active }) => active === YES);
  if (!meta || !classesOf(second.analysis, second.job).some(({ active }) => active === YES))
    return undefined;
  const [severity, outcome] = verdict(program, second);
  const swap = first.analysis !== program && implementsClass(first.analysis, meta);
  const extra = swap ? second : first;
  return {
    at: placeIn(meta.file, meta.use),
    severity,
    message: `Targets \`${first.job.target}\` and \`${second.job.target}\` both generate the meta object of ${nameOf(meta)}. ${outcome}`,
    related: [first, second].map(({ job }) => ({
      place: job.place,
      message: `Target \`${job.target}\` runs moc on it.`,
    })),
    className: meta.scope.qualifiedName,
    fixes: () => fixesFor(extra),
  };
}

export const moccedTwice = defineRule({
  code: "mocced-twice",
  severity: "error",
  summary: "Two targets in one link generate the same class.",
  page: {
    details:
      "It is an error where both outputs are linked as objects. Across a shared library it links, but leaves two meta objects, and is a warning. Across a static library it is an info, unless the program certainly needs the archive member that holds the second copy. With qmake it also fires where `SOURCES` lists an output, or `HEADERS` a source.",
    prevents: "``multiple definition of `Counter::staticMetaObject'``, or `LNK2005`.",
    fix: "The quick fix takes the header out of the target that does not implement the class.",
    example: {
      "CMakeLists.txt": listfile(
        "set(CMAKE_AUTOMOC ON)",
        "add_library(core OBJECT counter.cpp)",
        "add_executable(app main.cpp counter.h)",
        "target_link_libraries(app PRIVATE core)",
      ),
      "counter.h": COUNTER_HEADER,
      "counter.cpp": '#include "counter.h"\n',
      "main.cpp": COUNTER_MAIN,
    },
  },
  *check(analysis) {
    yield* analysis.faults("mocced-twice");
    const links = analysis.target.links.filter((link) => link.certain && link.code);
    const names = new Set(links.map((link) => link.target));
    const libraries = analysis.linked().filter(({ target }) => names.has(target.name));
    const objects = [analysis, ...libraries.filter((one) => kindIn(analysis, one) === "object")];
    for (const [index, holder] of objects.entries()) {
      const others = libraries.filter((library) => !objects.slice(0, index + 1).includes(library));
      for (const file of others.length > 0 ? holder.keep(moccedFiles) : []) {
        const library = !isCppSource(file) && others.find((other) => runsMocOn(other, file));
        const first = library && copyIn(holder, file);
        const second = first && copyIn(library, file);
        const found = second && report(analysis, first, second);
        if (found) yield found;
      }
    }
  },
});
