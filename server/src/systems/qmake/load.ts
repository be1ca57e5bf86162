import { dirname, relative, resolve, stem } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { BuildFault } from "../../model/finding";
import { LIMITS } from "../../model/limits";
import type { Project, Qt } from "../../model/project";
import type { Settings } from "../../model/settings";
import { NO } from "../../model/truth";
import type { LoadContext } from "../system";
import { findBuildTrees, findMakefile, type BuildTree } from "./build-tree";
import { describeTarget, type Description } from "./describe";
import { linkTargets } from "./links";
import { madeFiles } from "./made-files";
import { QtModules } from "./modules";
import type { Invocation, Session } from "./pass";
import { candidateQts } from "./qt-choice";
import { settle } from "./settle";
import { wantedModules } from "./steps";
import { readTree, type Tree } from "./subdirs";
import type { QmakeTarget } from "./target";
import type { Variables } from "./variables";

export interface Loaded {
  project: Project<QmakeTarget>;
  faults: BuildFault[];
  qt: Qt;
  invocation: Invocation;
  tree?: BuildTree;
}

/** The whole tree, read for one Qt. */
interface Reading extends Tree {
  session: Session;
  described: (Description & { variables: Variables })[];
  /** How many of its projects would stop qmake, be skipped, or have forms and no uic. */
  misfits: number;
}

const CONFIGURATIONS = ["Debug", "Release"];

function invocationFor(settings: Settings, configuration: string, tree?: BuildTree): Invocation {
  const base = tree?.invocation ?? {
    before: [`CONFIG+=${configuration.toLowerCase()}`],
    after: [],
  };
  // `-DCONFIG+=x` arrives as the name `CONFIG+`. Replacing all of CONFIG is never what is meant.
  const defines = Object.entries(settings.defines ?? {}).map(
    ([name, value]) => `${name === "CONFIG" ? "CONFIG+" : name}=${value}`,
  );
  return {
    ...base,
    before: [...base.before, ...defines.filter((it) => !base.before.includes(it))],
  };
}

function readWith(session: Session, file: string): Reading {
  const { modules } = session;
  const tree = readTree(session, file);
  const described = tree.members
    .filter((member) => member.builds)
    .map(({ variables, certain }) => ({
      ...describeTarget(variables, modules, certain),
      variables,
    }));
  const misfits = tree.members.filter(
    ({ variables }) =>
      variables.pass.stopped ||
      variables.pass.machine.notes.unmet.some((item) => item.certain) ||
      wantedModules(variables).some(({ text, certain }) => certain && modules.lacks(text)),
  );
  const formless = described.filter(
    ({ target }) =>
      target.steps.uic.enabled === NO && target.inputs.some(({ list }) => list === "FORMS"),
  );
  return { ...tree, session, described, misfits: misfits.length + formless.length };
}

/** Reads for the likeliest Qt, or for the other where the project fits that one better. */
function readForBestQt(sessions: readonly Session[], file: string): Reading | undefined {
  const [first, second] = sessions;
  if (!first) return undefined;
  const likely = readWith(first, file);
  const unsure = first.modules.qt.guessed && first.askedAboutQt;
  if (!second || (likely.misfits === 0 && !unsure)) return likely;
  const other = readWith(second, file);
  if (other.misfits !== likely.misfits) {
    const fitting = other.misfits < likely.misfits ? other : likely;
    fitting.session.modules.qt.guessed = false;
    return fitting;
  }
  const rivals = new Map(other.described.map(({ target }) => [target.projectFile, target]));
  for (const { target, doubts, ...description } of likely.described) {
    const own = new Set(target.inputs.map((input) => input.path));
    const theirs = rivals.get(target.projectFile)?.inputs ?? [];
    const [extra] = theirs.filter((input) => !own.has(input.path));
    target.listedForOtherQt = theirs.map((input) => input.path).filter((path) => !own.has(path));
    const message = `This is listed for Qt ${second.modules.qt.version.major} only, and Qt ${first.modules.qt.version.major} is assumed.`;
    if (extra) doubts.push({ place: extra.place, message });
    if (extra) for (const fault of description.faults) fault.severity = "info";
  }
  return likely;
}

/** Two projects may build files of one name. Their folders then tell them apart. */
function nameApart(targets: readonly QmakeTarget[], sourceDir: string): void {
  const counts = new Map<string, number>();
  for (const { name } of targets) counts.set(name, (counts.get(name) ?? 0) + 1);
  for (const target of targets) {
    if (counts.get(target.name) === 1) continue;
    target.name += ` (${relative(sourceDir, target.projectFile)})`;
  }
}

function useMakefile(
  reader: Reader,
  target: QmakeTarget,
  { pass }: Variables,
  sameOptions: boolean,
): void {
  const found = findMakefile(reader, pass);
  if (!found) return;
  const written = reader.modified(found.path) ?? 0;
  const newer = [...pass.machine.files].some((path) => (reader.modified(path) ?? 0) > written);
  target.makefile = { path: found.path, current: sameOptions && !newer };
  if (target.makefile.current) settle(target, found.makefile, reader);
}

export function loadProject(file: string, context: LoadContext): Loaded | undefined {
  const { reader, host, settings } = context;
  const sourceDir = dirname(file);
  const asked =
    settings.configuration && (/^deb/i.test(settings.configuration) ? "Debug" : "Release");
  const trees = findBuildTrees(reader, file, settings.buildDir);
  const tree = trees.find(({ configuration }) => configuration === (asked || configuration));
  const configuration = asked || (tree?.configuration ?? "Debug");
  const buildDir = settings.buildDir ?? (tree ? dirname(tree.path) : resolve(sourceDir, "build"));
  const invocation = invocationFor(settings, configuration, tree);
  const sessions = candidateQts(context, tree ?? trees[0]).map((qt): Session => ({
    reader,
    host,
    modules: new QtModules(reader, qt),
    invocation,
    sourceRoot: sourceDir,
    buildRoot: buildDir,
    budget: { steps: LIMITS.steps },
    askedAboutQt: false,
  }));
  const reading = readForBestQt(sessions, file);
  if (!reading) return undefined;
  const { members, described } = reading;
  const { qt } = reading.session.modules;
  const targets = described.map(({ target }) => target);
  nameApart(targets, sourceDir);
  linkTargets(described);
  if (tree) {
    const sameOptions = invocation.before.length === tree.invocation.before.length;
    for (const { target, variables } of described)
      useMakefile(reader, target, variables, sameOptions);
  }
  const faults = [...reading.faults, ...described.flatMap((each) => each.faults)];
  if (!qt.install && targets.some((target) => target.qt)) {
    const message = `Qt ${qt.version.major} was not found on this machine. The checks work without it, but moc cannot be run.`;
    faults.push({ code: "qt-not-found", at: { file, start: 0, end: 0 }, message });
  }
  const project: Project<QmakeTarget> = {
    name: stem(file),
    file,
    sourceDir,
    buildDir,
    configured: tree !== undefined,
    mayBuildInSource: !tree && settings.buildDir === undefined,
    configuration,
    configurations: CONFIGURATIONS,
    platform: host.platform,
    targets,
    madeFiles: new Map(members.flatMap(({ variables }) => madeFiles(variables))),
    buildFiles: [
      ...new Set([file, ...members.flatMap((it) => [...it.variables.pass.machine.files])]),
    ],
    doubts: [
      ...reading.doubts,
      ...described.flatMap(({ target, doubts }) =>
        doubts.map((doubt) => ({ ...doubt, targets: [target.name] })),
      ),
    ],
  };
  return { project, faults, qt, invocation, tree };
}
