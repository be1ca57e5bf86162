import { basename, isCppSource, stem } from "../../files/paths";
import type { Fix, Report } from "../../model/finding";
import type { Place } from "../../model/place";
import type { Job, Refusal } from "../../model/plan";
import { YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { mayBeMadeElsewhere } from "../../plan/foreign-outputs";
import {
  intendedInput,
  mocIncludes,
  mocNameParts,
  ownMocName,
  type MocInclude,
} from "../../plan/moc-includes";
import { automocProgram, WORKER_MAIN } from "../examples";
import { defineRule } from "../rule";
import { lacksOwnMoc } from "./missing-moc-include";
import { includeAt, removeInclude, removeIncludeAt, renameInclude } from "./placement";

function fixesAt(analysis: Analysis, place: Place): Fix[] {
  const include = includeAt(analysis, place);
  if (include && lacksOwnMoc(analysis, place.file)) {
    const name = ownMocName(place.file);
    const edits = [renameInclude(place.file, include, name)];
    return [{ title: `Change the include to "${name}"`, safe: true, edits }];
  }
  return [{ title: "Remove the include", safe: false, edits: [removeIncludeAt(analysis, place)] }];
}

function advice(analysis: Analysis, file: string): string {
  if (!lacksOwnMoc(analysis, file)) return "";
  return ` The class in this file needs \`#include "${ownMocName(file)}"\`.`;
}

function refused(analysis: Analysis, { kind, place, text, mechanism, certain }: Refusal): Report {
  const why =
    kind === "foreign-moc"
      ? `\`${text}\` would be made from another file, and a source may only include its own \`.moc\``
      : `\`${text}\` is made from a header \`${mocNameParts(text)?.base}.h\`, and there is none beside this file or in its include directories`;
  const hidden = includeAt(analysis, place) ? "" : " It counts the include even inside a comment.";
  return {
    at: place,
    severity: certain ? "error" : "warning",
    message: `${mechanism} stops the build: ${why}.${hidden}${advice(analysis, place.file)}`,
    fixes: () => fixesAt(analysis, place),
  };
}

function inHeader(analysis: Analysis, moc: MocInclude): Report | undefined {
  const [job] = moc.jobs;
  const readers = mocIncludes(analysis).filter((other) => job && other.jobs.includes(job));
  const compiled = job?.compilation.kind === "alone" || job?.compilation.kind === "bundled";
  if (job ? readers.length < 2 && !compiled : !isMissing(analysis, moc)) return undefined;
  const what = job ? "is compiled more than once" : "is not generated, or not found from here";
  return {
    at: moc.place,
    severity: job && analysis.target.kind === "static" ? "warning" : "error",
    message: `A moc include belongs in one source file. In a header, \`${moc.include.name}\` ${what}.`,
    fixes: () => [
      {
        title: "Remove the include",
        safe: false,
        edits: [removeInclude(analysis, moc.file.path, moc.include)],
      },
    ],
  };
}

/** qmake puts all outputs in one folder, whatever folder the include names. */
function hasWrongFolder({ plan, project }: Analysis, { include }: MocInclude): boolean {
  const job = plan.jobs.find(({ output }) => basename(output) === basename(include.name));
  // Such a path may lead into the user's build folder, where that is not the one that we assume.
  const mayLeadOut = !project.configured && /\.\.|build/i.test(include.name);
  return plan.scanner?.makesEmptyMoc === false && job?.certain === true && !mayLeadOut;
}

/** Whether the compiler certainly finds no file for an include that leads to none of the jobs. */
export function isMissing(analysis: Analysis, moc: MocInclude): boolean {
  const { plan, target } = analysis;
  const known = plan.complete && target.filesComplete && target.compiler.includeDirsComplete;
  if (!known || moc.active !== YES) return false;
  const name = basename(moc.include.name).toLowerCase();
  const makesIt = ({ plan }: Analysis): boolean =>
    plan.jobs.some(({ output }) => basename(output).toLowerCase() === name);
  // A path into another configuration's folder has a rule of its own.
  const { start, file } = moc.place;
  const named = analysis.faults("config-specific-include");
  if (named.some(({ at }) => at.file === file && at.start === start)) return false;
  if (makesIt(analysis)) return !/[/\\]/.test(moc.include.name) || hasWrongFolder(analysis, moc);
  if (mayBeMadeElsewhere(analysis, moc.include.name)) return false;
  return analysis.linked().every((library) => library.plan.complete);
}

function whyUnreachable({ mechanism, output, target }: Job, included: string): string {
  const made = basename(output);
  return made === included
    ? `${mechanism} writes \`${made}\` to a folder that is not among the include directories of target \`${target}\``
    : `${mechanism} names its output \`${made}\``;
}

function leadsNowhere(analysis: Analysis, moc: MocInclude): Report | undefined {
  const input = intendedInput(moc);
  const [job] = input ? analysis.mocJobs(input.path) : [];
  // With an input and no job, the fault is that moc is not run, or that it has nothing to do.
  if ((input && !job) || !isMissing(analysis, moc)) return undefined;
  const { name } = moc.include;
  const file = moc.file.path;
  const own = moc.madeFrom === "header" && moc.base === stem(file) && lacksOwnMoc(analysis, file);
  const bare = basename(name);
  const searched = analysis.target.compiler.includeDirs.some(
    (it) => job?.output === `${it}/${bare}`,
  );
  if (job && searched && bare !== name) {
    const edits = [renameInclude(file, moc.include, bare)];
    return {
      at: moc.place,
      message: `The compiler will not find \`${name}\`, because \`${bare}\` is not written to a folder of that name.`,
      related: [{ place: job.place, message: `${job.mechanism} runs moc here.` }],
      fixes: () => [{ title: `Change the include to "${bare}"`, safe: true, edits }],
    };
  }
  const why = job
    ? whyUnreachable(job, bare)
    : `nothing in target \`${analysis.target.name}\` generates it${own ? ": that name is for headers" : ""}`;
  const unused = job?.compilation.kind === "none";
  return {
    at: moc.place,
    message: `The compiler will not find \`${name}\`, because ${why}.${advice(analysis, file)}`,
    related: job && [{ place: job.place, message: `${job.mechanism} runs moc here.` }],
    fixes: () => (unused ? [] : fixesAt(analysis, moc.place)),
  };
}

export const wrongMocInclude = defineRule({
  code: "wrong-moc-include",
  severity: "error",
  summary: "A moc include names a file that the build does not make for it.",
  page: {
    details:
      "It names another file's `.moc`, `moc_x.cpp` for a class that is in `x.cpp`, or the output of a header that is gone; or it stands in a header. Nothing is reported where some step does generate that file.",
    prevents:
      '`AutoMoc error: "main.cpp" includes the moc file "moc_gone.cpp", but a header could not be found`, or `worker.moc: No such file or directory`.',
    fix: "Where the file has a meta class and lacks its own `.moc`, the quick fix corrects the name (safe). Otherwise it removes the include.",
    example: {
      "CMakeLists.txt": automocProgram("main.cpp"),
      "main.cpp": `${WORKER_MAIN}\n#include "worker.moc"\n`,
    },
  },
  *check(analysis) {
    const refusals = analysis.plan.refusals.filter(
      ({ kind }) => kind === "foreign-moc" || kind === "header-not-found",
    );
    for (const refusal of refusals) yield refused(analysis, refusal);
    for (const moc of mocIncludes(analysis)) {
      const { file, start } = moc.place;
      if (moc.active !== YES) continue;
      if (refusals.some(({ place }) => place.file === file && place.start === start)) continue;
      const report = !isCppSource(file)
        ? inHeader(analysis, moc)
        : moc.jobs.length === 0 && leadsNowhere(analysis, moc);
      if (report) yield report;
    }
  },
});
