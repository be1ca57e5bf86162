import { basename, isCppSource, stem } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { BuildFault, Fix } from "../../model/finding";
import { placeIn } from "../../model/place";
import type { Command, Job, TargetPlan } from "../../model/plan";
import { automatedJobs } from "./automation/predicted";
import { configIncludes, type ConfigInclude } from "./config-includes";
import { mendFault, replaceInclude } from "./edits";
import { toolReading } from "./steps/step";
import type { TargetStep, VsTarget } from "./target";

/** The program is the tool of a Qt that we found, whatever the project file names. */
function commandOf(step: TargetStep, target: VsTarget, reader: Reader): Command {
  const install = target.qt?.install;
  const { defines = [], includeDirs = [], forcedIncludes = [] } = step.moc ?? {};
  // `$(QTDIR)\include` and its modules are unknown to us until a Qt is chosen.
  const qtDirs = step.moc && install ? [install.includeDir, `${install.includeDir}/QtCore`] : [];
  const args = [
    ...defines
      .filter(({ certain }) => certain)
      .map(({ name, value }) => (value === undefined ? `-D${name}` : `-D${name}=${value}`)),
    ...[...includeDirs, ...qtDirs].map((folder) => `-I${folder}`),
    ...forcedIncludes.filter((file) => reader.isFile(file)).flatMap((file) => ["--include", file]),
    ...step.options,
    step.input,
    "-o",
    step.output,
  ];
  return { program: install?.tools[step.tool], args, cwd: target.sourceDir, exact: false };
}

function jobOf(step: TargetStep, target: VsTarget, reader: Reader, reason: string): Job {
  const { tool, input, output, certain, mechanism, place, compilation, moc } = step;
  return {
    tool,
    input,
    output,
    certain,
    mechanism,
    place,
    compilation,
    moc,
    reason,
    target: target.name,
    countedIncludes: [],
    dependencies: step.tracked
      .filter((path) => tool === "moc" && path !== input && reader.isFile(path))
      .map((path) => ({ name: basename(path), path, tracked: true })),
    command: () => commandOf(step, target, reader),
  };
}

function includeFault(found: ConfigInclude, target: VsTarget, reader: Reader): BuildFault {
  const { file, include, step, owner } = found;
  const cause = /[/\\]/.test(include.name) ? "names" : "leads, through the include path, to";
  return {
    code: "config-specific-include",
    at: placeIn(file, include.nameSpan),
    message: `This include ${cause} the file that ${step.tool} writes in \`${owner}\`. Other configurations write theirs elsewhere, and do not make this one.`,
    fixes: () => listed(replaceInclude(target, found, reader)),
  };
}

function listed(fix: Fix | undefined): Fix[] {
  return fix ? [fix] : [];
}

export function planTarget(target: VsTarget, reader: Reader): TargetPlan {
  const includes = configIncludes(target, reader);
  const included = new Set(includes.map(({ step }) => step));
  const jobs = target.steps.map((step) => {
    const reason =
      step.mechanism === "CustomBuild"
        ? `a custom build step runs ${step.tool} on \`${basename(step.input)}\``
        : `\`${basename(step.input)}\` is a \`${step.mechanism}\` item`;
    const job = jobOf(step, target, reader, reason);
    if (included.has(step) && job.compilation.kind === "none")
      job.compilation = { kind: "unknown" };
    return job;
  });

  const { automation } = target;
  const moc = {
    ...target.compiler,
    includeDirs: target.compiler.includeDirs.slice(automation?.folders.length),
    forcedIncludes: [],
  };
  for (const job of automation ? automatedJobs(automation, reader) : []) {
    const { tool, input } = job;
    const options = tool === "rcc" ? ["--name", stem(input)] : [];
    const step = {
      ...job,
      mechanism: "moclens.targets",
      moc: tool === "moc" ? moc : undefined,
      options,
      tracked: [],
      elsewhere: [],
    };
    const holds =
      tool === "moc"
        ? `this ${isCppSource(input) ? "source" : "header"} holds a meta macro`
        : "it is an item of the project";
    jobs.push({
      ...jobOf(
        step,
        target,
        reader,
        `the project imports Moc Lens's \`.targets\` file, and ${holds}`,
      ),
      tracksAllReads: true,
    });
  }

  return {
    jobs,
    // No source includes what rcc writes, so an unseen rcc puts nothing else in doubt.
    complete: [
      ...target.blind.flatMap(({ tools }) => tools),
      ...target.unsure.map(toolReading),
    ].every((tool) => tool === "rcc"),
    refusals: [],
    faults: [
      ...target.faults.map((fault) => ({
        ...fault,
        fixes: () => listed(mendFault(target, fault, reader)),
      })),
      ...includes.map((found) => includeFault(found, target, reader)),
    ],
  };
}
