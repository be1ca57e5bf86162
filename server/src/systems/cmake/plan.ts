/** Every run of moc, uic and rcc for one target. */
import { basename } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { Job, TargetPlan } from "../../model/plan";
import { YES } from "../../model/truth";
import { planAutomoc } from "./autogen/automoc";
import { planAutouic } from "./autogen/autouic";
import { scannedFiles } from "./autogen/files";
import type { Autogen, CMakeTarget, Step } from "./generate/target";

function stepJob(target: CMakeTarget, step: Step, reader: Reader): Job {
  const { tool, input, output, certain, mechanism, place, compilation, moc, tracksAllReads } = step;
  return {
    ...{ tool, input, output, certain, mechanism, place, compilation, moc, tracksAllReads },
    target: target.name,
    reason: `\`${mechanism}\` names it, and target \`${target.name}\` takes the output`,
    countedIncludes: [],
    dependencies: [...new Set(step.depends)]
      .filter((path) => path !== input && reader.isFile(path))
      .map((path) => ({ name: basename(path), path, tracked: true })),
    command: () => ({
      program: step.program,
      args: [...step.args, "-o", output, input],
      cwd: step.cwd,
      exact: false,
    }),
  };
}

function autorccJobs(target: CMakeTarget, { rcc, buildDir }: Autogen): Job[] {
  if (!rcc) return [];
  return rcc.resources.map(({ path, output, options, certain, place }) => ({
    tool: "rcc",
    target: target.name,
    input: path,
    output,
    certain: certain && rcc.certain,
    mechanism: "AUTORCC",
    reason: `target \`${target.name}\` lists it`,
    place,
    compilation: { kind: "alone", place },
    countedIncludes: [],
    dependencies: [],
    command: () => ({
      program: rcc.program,
      args: [...options, "-o", output, path],
      cwd: buildDir,
      exact: rcc.exact,
    }),
  }));
}

export function planTarget(target: CMakeTarget, reader: Reader): TargetPlan {
  const { autogen } = target;
  const steps = target.steps.map((step) => stepJob(target, step, reader));
  const complete = target.filesComplete && target.stepsComplete;
  if (!autogen) return { jobs: steps, complete, refusals: [], faults: [] };
  const { moc, uic } = autogen;
  const files = moc || uic ? scannedFiles(target, autogen, reader) : [];
  const mocs = planAutomoc(target, autogen, files, reader);
  const forms = planAutouic(target, autogen, files, reader);
  return {
    jobs: [...mocs.jobs, ...forms.jobs, ...autorccJobs(target, autogen), ...steps],
    complete: complete && (moc?.macroNamesComplete ?? true),
    scanner: moc && { mechanism: "AUTOMOC", place: moc.place, makesEmptyMoc: moc.relaxed !== YES },
    refusals: [...mocs.refusals, ...forms.refusals],
    faults: [],
  };
}
