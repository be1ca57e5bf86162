import { basename, resolve, stem } from "../../files/paths";
import type { Reader } from "../../files/reader";
import { placeIn, type Place } from "../../model/place";
import type { Job, TargetPlan } from "../../model/plan";
import { NO, YES } from "../../model/truth";
import { collisions, listedTwice, sourcesAsHeaders } from "./clashes";
import { commandFor, currentMakefile } from "./commands";
import { includesOf, type Included } from "./included";
import type { Makefile } from "./makefile";
import { macroFor, scanForMacros, tripsOverQuotes } from "./scanner";
import { staleRules } from "./staleness";
import { TOOL_OF, type Input, type QmakeTarget } from "./target";

function jobFor(target: QmakeTarget, input: Input, reason: string, makefile?: Makefile): Job {
  const { list, path, place } = input;
  const tool = TOOL_OF[list];
  const step = target.steps[tool];
  const [prefix, suffix] = target.affixes[list];
  const job: Job = {
    tool,
    target: target.name,
    input: path,
    output: resolve(step.directory, prefix + stem(path) + suffix),
    certain: input.certain && step.certain && step.enabled === YES,
    mechanism: list === "DBUS" ? "qdbusxml2cpp" : list,
    reason,
    place,
    compilation:
      list === "SOURCES" || list === "FORMS" ? { kind: "none" } : { kind: "alone", place },
    countedIncludes: [],
    moc: tool === "moc" ? target.moc : undefined,
    dependencies: (target.mocDepends[list] ?? []).map((file) => {
      return { name: basename(file), path: file, tracked: true };
    }),
    untrackedByDesign: true,
    command: () => commandFor(target, job, makefile),
  };
  return job;
}

/** qmake does not compile an output that it has seen included. */
function countIncludes(target: QmakeTarget, jobs: readonly Job[], included: Included): void {
  const certain = new Map(target.inputs.map((input) => [input.path, input.certain]));
  const blind = target.openLists.includes("SOURCES");
  for (const job of jobs) {
    job.countedIncludes = included.outputs.get(basename(job.output)) ?? [];
    if (job.compilation.kind !== "alone") continue;
    if (job.countedIncludes.some(({ file }) => certain.get(file) !== false)) {
      job.compilation = { kind: "none" };
    } else if (job.countedIncludes.length > 0 || blind) job.compilation = { kind: "unknown" };
  }
}

export function planTarget(target: QmakeTarget, reader: Reader): TargetPlan {
  const makefile = currentMakefile(target, reader);
  const version = target.qt?.version;
  const rules: Job[] = [];
  const macros = new Map<Job, Place>();
  for (const input of target.inputs) {
    const { list, path } = input;
    if (target.steps[TOOL_OF[list]].enabled === NO) continue;
    if (list === "FORMS" || list === "RESOURCES" || list === "DBUS") {
      const reason =
        list === "DBUS" ? "the project lists its D-Bus interface" : `\`${list}\` lists its input`;
      rules.push(jobFor(target, input, reason, makefile));
      continue;
    }
    const scan = reader.derive(path, scanForMacros);
    const macro = scan && macroFor(scan, version);
    const reason = `\`${list}\` lists \`${basename(path)}\`, in which qmake finds ${macro ? `\`${macro.name}\`` : "a meta macro"}`;
    if (macro) {
      const job = jobFor(target, input, reason, makefile);
      rules.push(job);
      macros.set(job, placeIn(path, macro));
    } else if (scan?.strayQuote && !tripsOverQuotes(version)) {
      rules.push(jobFor(target, { ...input, certain: false }, reason, makefile));
    }
  }
  const mocJobs = rules.filter((job) => job.tool === "moc");
  const included = includesOf(target, new Set(mocJobs.map((job) => basename(job.output))), reader);
  countIncludes(target, mocJobs, included);
  // The Makefile has a rule for each `.moc` file, but only an include makes anything depend on it.
  const jobs = rules.filter((job) => {
    const wanted = job.mechanism !== "SOURCES" || job.countedIncludes.length > 0;
    if (!wanted) macros.delete(job);
    return wanted;
  });
  const scans = target.steps.moc.enabled === YES;
  const names = new Set(jobs.map((job) => basename(job.output)));
  const foreign = target.listedOutputs.some(({ path }) => !names.has(basename(path)));
  const stale = makefile ? staleRules(target, macros, makefile, reader) : [];
  const faults = [
    ...stale,
    ...collisions(target, jobs, reader),
    ...listedTwice(target, jobs, reader),
    ...sourcesAsHeaders(jobs, reader),
  ];
  return {
    jobs,
    complete: !target.ownSteps && !foreign && target.openLists.length === 0,
    scanner: scans ? { mechanism: "qmake", place: target.place, makesEmptyMoc: false } : undefined,
    includedSources: [...included.sources],
    refusals: [],
    faults: target.ownSteps ? [] : faults,
  };
}
