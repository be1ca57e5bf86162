import { basename, dirname, isCppSource, relative } from "../../files/paths";
import type { Fix } from "../../model/finding";
import { placeIn, type Place } from "../../model/place";
import type { Job } from "../../model/plan";
import type { Analysis } from "../../plan/analysis";
import { worstOf } from "../../plan/gaps";
import { compiledClasses } from "../../plan/meta-classes";
import { classesOf, mocJobsByOutput } from "../../plan/moc-includes";
import { automocProgram, metaClass } from "../examples";
import { defineRule } from "../rule";
import { shown } from "../wording";
import { includeAt, removeInclude, renameInclude } from "./placement";

function fixesFor(analysis: Analysis, job: Job, place: Place): Fix[] {
  const include = includeAt(analysis, place);
  if (!include) return [];
  if (!isCppSource(job.input)) {
    const edits = [removeInclude(analysis, place.file, include)];
    return [
      { title: "Remove the include, and let the build compile the output", safe: false, edits },
    ];
  }
  const folder = relative(analysis.project.sourceDir, dirname(job.input)).replaceAll("../", "");
  const name = `${folder || basename(job.input).replaceAll(".", "_")}/${basename(include.name)}`;
  const edits = [renameInclude(place.file, include, name)];
  return name === include.name
    ? []
    : [{ title: `Change the include to "${name}"`, safe: true, edits }];
}

export const mocOutputCollision = defineRule({
  code: "moc-output-collision",
  severity: "error",
  summary: "Two inputs write the same moc output.",
  page: {
    details:
      "AUTOMOC names an included output after the include's text, so two sources with the same text collide. qmake and Visual Studio put all outputs of a target in one folder, so two headers with one name collide; that is a warning while nothing uses the class that loses. With qmake, two forms or two resource files of one name collide in the same way.",
    prevents:
      '`AutoMoc error: The source files … contain the same include string "moc_item.cpp"`, or `undefined reference to vtable`.',
    fix: "For a `.moc`, the quick fix puts a folder before the name (safe). For a `moc_x.cpp` it removes the include. With qmake, rename one of the headers.",
    example: {
      "CMakeLists.txt": automocProgram("net/item.cpp ui/item.cpp"),
      "net/item.cpp": `#include <QObject>\n\n${metaClass("NetItem")}\n#include "item.moc"\n`,
      "ui/item.cpp": `#include <QObject>\n\n${metaClass("UiItem")}\nint main() {}\n\n#include "item.moc"\n`,
    },
  },
  *check(analysis) {
    yield* analysis.faults("moc-output-collision");
    const placeOf = (job: Job): Place => {
      const [meta] = classesOf(analysis, job);
      return job.countedIncludes[0] ?? (meta ? placeIn(meta.file, meta.use) : job.place);
    };
    // A scanner that makes whatever is included names the output after the include, and checks it.
    const namedByInclude = analysis.plan.scanner?.makesEmptyMoc === true;
    for (const jobs of analysis.keep(mocJobsByOutput).values()) {
      const [first, ...others] = jobs.filter((job) => job.certain);
      if (!first) continue;
      for (const job of others.filter((other) => !analysis.mocJobs(first.input).includes(other))) {
        const refused = namedByInclude && job.countedIncludes.length > 0;
        const isUsed = ({ input }: Job): boolean =>
          worstOf(analysis, compiledClasses(analysis).get(input) ?? [])?.use !== undefined;
        const fatal = refused || isCppSource(job.input) || isUsed(first);
        yield {
          at: placeOf(job),
          severity: fatal ? "error" : "warning",
          message: `${shown(analysis, first.input)} and ${shown(analysis, job.input)} both write \`${basename(job.output)}\` in target \`${job.target}\`, so ${refused ? `${job.mechanism} stops the build` : "one of them gets no meta object"}.`,
          related: [{ place: placeOf(first), message: "The other one." }],
          className: classesOf(analysis, first)[0]?.scope.qualifiedName,
          fixes: () => (refused ? fixesFor(analysis, job, placeOf(job)) : []),
        };
      }
    }
  },
});
