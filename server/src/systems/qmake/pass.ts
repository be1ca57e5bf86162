import { dirname, resolve, stem } from "../../files/paths";
import type { Host, Reader } from "../../files/reader";
import { YES } from "../../model/truth";
import { Evaluator } from "./language/evaluator";
import type { Budget } from "./language/flow";
import type { Surroundings } from "./language/machine";
import { has, isKnown, valueOf, type Value } from "./language/values";
import { initialVariables, isAboutQt, mkspecsFor, presetOf, propertyOf } from "./mkspec";
import type { QtModules } from "./modules";

/** qmake's command line. */
export interface Invocation {
  /** Assignments that are made before the project is read, and after it. */
  before: string[];
  after: string[];
  spec?: string;
}

/** What all the project files of one tree are read with. */
export interface Session {
  reader: Reader;
  host: Host;
  modules: QtModules;
  invocation: Invocation;
  sourceRoot: string;
  buildRoot: string;
  budget: Budget;
  /** Whether any file has asked which Qt this is. */
  askedAboutQt: boolean;
}

export interface ProjectFile {
  file: string;
  buildDir: string;
  /** What the projects above it gave to `cache()`. */
  cached: ReadonlyMap<string, Value>;
}

export type BuildType = "debug" | "release";

/** A project file that has been read. */
export interface Pass extends ProjectFile {
  machine: Evaluator;
  type: BuildType;
  /** Under `debug_and_release`, where each type has a Makefile and folders of its own. */
  exclusive: boolean;
  /** Whether every path through it ends in `error()`. */
  stopped: boolean;
}

function surroundingsOf(session: Session, specs: string[]): Surroundings {
  const { reader, host, modules, sourceRoot, buildRoot } = session;
  const asking = <T>(asks: boolean, answer: T): T => {
    session.askedAboutQt ||= asks;
    return answer;
  };
  return {
    reader,
    host,
    sourceRoot,
    buildRoot,
    specs,
    preset: (name) => asking(isAboutQt(name), presetOf(name, host.platform, modules)),
    property: (name) => asking(isAboutQt(name), propertyOf(name, modules.qt)),
    hasModule: (name) => asking(true, modules.has(name)),
    hasFeature: (name) => asking(true, modules.hasFeature(name)),
  };
}

function findAbove(reader: Reader, start: string, name: string): string | undefined {
  for (let directory = start; ; directory = dirname(directory)) {
    if (reader.isFile(resolve(directory, name))) return resolve(directory, name);
    if (dirname(directory) === directory) return undefined;
  }
}

function featureDirs(machine: Evaluator, roots: readonly string[]): string[] {
  const { env, platform } = machine.surroundings.host;
  const listed = (name: string): string[] => [
    ...(env[name]?.split(platform === "windows" ? ";" : ":") ?? []),
    ...(machine.state.find(name) ?? []).map((item) => item.text).filter(isKnown),
  ];
  const bases = [...roots, ...listed("QMAKEPATH")];
  const systems = { linux: ["linux", "unix"], macos: ["mac", "unix"], windows: ["win32"] }[
    platform
  ];
  return [
    ...listed("QMAKEFEATURES"),
    ...bases.flatMap((base) => [`${base}/mkspecs/features`, `${base}/features`]),
  ]
    .map((directory) => resolve(machine.directory, directory))
    .filter((directory) => machine.surroundings.reader.isDirectory(directory))
    .flatMap((directory) => [...systems.map((system) => `${directory}/${system}`), directory]);
}

/** Each word of `CONFIG` that names a feature loads it, the last word first. */
function loadFeatures(machine: Evaluator): void {
  if (machine.featureDirs().length === 0) return;
  const tried = new Set<string>();
  for (;;) {
    const item = machine.get("CONFIG").findLast(({ text }) => !tried.has(text));
    if (!item || machine.state.ended) return;
    tried.add(item.text);
    machine.spend(tried.size / 16);
    if (!/^[\w+.-]+$/.test(item.text) || !machine.feature(item.text)) continue;
    machine.evaluate(`CONFIG(${item.text}): load(${item.text})`, item.place ?? machine.at);
  }
}

/** In the order in which qmake reads: mkspec, `.qmake.conf`, command line, project, features. */
function read(
  session: Session,
  project: ProjectFile,
  ignoresErrors: boolean,
  type?: BuildType,
): Evaluator {
  const { reader, host, invocation, modules } = session;
  const { file, buildDir } = project;
  const specs = mkspecsFor(host.platform, modules.qt, invocation.spec);
  const names = specs.map((spec) => spec.name);
  const machine = new Evaluator(file, surroundingsOf(session, names), session.budget);
  const place = machine.at;
  const sourceDir = dirname(file);
  const conf = findAbove(reader, sourceDir, ".qmake.conf");
  const cache = findAbove(reader, buildDir, ".qmake.cache");
  const settings = [conf, cache].filter((path) => path !== undefined);
  machine.ignoresErrors = ignoresErrors;
  machine.featureDirs = () => featureDirs(machine, settings.map(dirname));
  for (const [name, value] of Object.entries(initialVariables(specs))) machine.set(name, value);
  const own = {
    TARGET: stem(file),
    OUT_PWD: buildDir,
    _PRO_FILE_: file,
    _PRO_FILE_PWD_: sourceDir,
  };
  for (const [name, text] of Object.entries(own)) machine.set(name, valueOf([text]));
  const title = type === "debug" ? "Debug" : "Release";
  const passConfig = type ? [`CONFIG += ${type} ${title}Build ${title} build_pass`] : [];
  const passNames = type ? [`BUILD_PASS = ${title}`, `BUILD_NAME = ${title}`] : [];
  const assign = (lines: string[]): unknown => machine.evaluate(lines.join("\n"), place);
  const loadOwn = (name: string): unknown => machine.feature(name) && machine.load(name, place);
  machine.guarded(() => {
    for (const path of settings) machine.include(path, place);
    for (const [name, value] of project.cached) {
      machine.set(name, name === "CONFIG" ? machine.get(name).concat(value) : value);
    }
    loadOwn("default_pre");
    assign([...invocation.before, ...passConfig, ...passNames]);
    machine.include(file, place);
    assign([...invocation.after, ...passConfig]);
    loadOwn("default_post");
    loadFeatures(machine);
  });
  return machine;
}

/** Reads a project for the build type that a plain `make` builds. */
export function readProjectFile(session: Session, project: ProjectFile): Pass {
  let machine = read(session, project, false);
  const stopped = machine.state.ended;
  // The error mostly asks for an option or a package, and the rest of the project is still of use.
  if (stopped) machine = read(session, project, true);
  const config = machine.get("CONFIG");
  const last = config.findLast(({ text }) => text === "debug" || text === "release");
  const type = last?.text === "debug" ? "debug" : "release";
  const subdirs = has(machine.get("TEMPLATE"), "subdirs") === YES;
  const exclusive = !subdirs && config.some(({ text }) => text === "debug_and_release");
  if (exclusive && machine.faults.length === 0) {
    const second = read(session, project, stopped, type);
    if (!second.state.ended) machine = second;
  }
  return { ...project, machine, type, exclusive, stopped };
}
