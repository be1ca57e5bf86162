import { basename, relative, stem } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { Command, Job } from "../../model/plan";
import type { Loaded } from "./load";
import { readMakefile, type Makefile } from "./makefile";
import type { QmakeTarget } from "./target";

type Generation = Pick<Job, "tool" | "input" | "output">;

const COMPILER = /^(?:[\w.-]+-)?(?:g\+\+|clang\+\+|c\+\+)(?:-[\d.]+)?(?:\.exe)?$/;

/** The target's Makefile, unless make would write it again before using it. */
export function currentMakefile({ makefile }: QmakeTarget, reader: Reader): Makefile | undefined {
  return makefile?.current ? reader.derive(makefile.path, readMakefile) : undefined;
}

function predicted(target: QmakeTarget, { tool, input, output }: Generation): string[] {
  const { args } = target.steps[tool];
  const named = tool === "rcc" && !args.includes("-name") ? ["-name", stem(input)] : [];
  const pass = tool === "rcc" && target.bigResources ? ["-pass", "1"] : [];
  const [from = input, to = output] = [input, output].map((it) => relative(target.buildDir, it));
  return [...args, ...named, from, ...pass, "-o", to];
}

/** Only arguments come from a Makefile. The programs are Qt's own, or a compiler. */
export function commandFor(target: QmakeTarget, job: Generation, makefile?: Makefile): Command {
  const rule = makefile?.rules.get(job.output);
  const exact = rule?.tool === job.tool && rule.input === job.input;
  const [program = "", ...args] = makefile?.predefines?.command ?? [];
  const recorded = makefile?.predefines && COMPILER.test(basename(program));
  const predefines = recorded
    ? { file: makefile.predefines?.file ?? "", program, args }
    : target.predefines;
  return {
    program: target.qt?.install?.tools[job.tool],
    args: exact ? rule.args : predicted(target, job),
    cwd: target.buildDir,
    exact,
    predefines: job.tool === "moc" ? predefines : undefined,
  };
}

/** Runs qmake as it was last run, and on all subprojects. */
export function qmakeCommand({ project, qt, invocation, tree }: Loaded): Command {
  const { before, after, spec } = invocation;
  const args = [
    ...["-r", "-o", tree ? basename(tree.path) : "Makefile", project.file],
    ...(spec ? ["-spec", spec] : []),
    ...before,
    ...(after.length > 0 ? ["-after", ...after] : []),
  ];
  return {
    program: qt.install?.tools.qmake,
    args,
    cwd: project.buildDir,
    exact: tree !== undefined,
  };
}
