import { basename, resolve } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { BuildFault } from "../../model/finding";
import type { Place } from "../../model/place";
import type { Job } from "../../model/plan";
import type { Makefile } from "./makefile";
import type { QmakeTarget } from "./target";

/**
 * qmake decides which files get a moc rule, and which outputs are compiled, when it runs. make runs
 * it again after a change to a project file, but not after a change to C++.
 */
export function staleRules(
  target: QmakeTarget,
  macros: ReadonlyMap<Job, Place>,
  makefile: Makefile,
  reader: Reader,
): BuildFault[] {
  const file = target.makefile?.path ?? "";
  const written = reader.modified(file) ?? Infinity;
  const edited = (path: string): boolean => (reader.modified(path) ?? 0) >= written;
  const compiled = new Set(makefile.words("SOURCES").map((it) => resolve(target.buildDir, it)));
  const fault = (at: Place, what: string): BuildFault[] => [
    {
      code: "stale-makefile",
      at,
      message: `qmake last ran before ${what}. Run qmake again.`,
      related: [
        { place: { file, start: 0, end: 0 }, message: "The Makefile that is out of date." },
      ],
      offer: "run-qmake",
    },
  ];
  return [...macros].flatMap(([job, macro]) => {
    if (!job.certain) return [];
    const name = `\`${basename(job.output)}\``;
    const [include] = job.countedIncludes;
    if (!makefile.rules.has(job.output)) {
      const what = `this macro was added, so the Makefile has no rule for ${name}`;
      return edited(job.input) ? fault(macro, what) : [];
    }
    if (include && compiled.has(job.output) && edited(include.file)) {
      return fault(
        include,
        `this include was added, so the Makefile compiles ${name} a second time`,
      );
    }
    const dropped = job.compilation.kind === "alone" && !compiled.has(job.output);
    if (!dropped || !target.inputs.some(({ path }) => edited(path))) return [];
    return fault(macro, `the include of ${name} was removed, so the Makefile does not compile it`);
  });
}
