import { basename, dirname, stem } from "../../files/paths";
import type { BuildFault } from "../../model/finding";
import type { Doubt, Project } from "../../model/project";
import type { LoadContext } from "../system";
import { readProject, type Configuration, type ProjectFile } from "./configuration";
import { findDrift } from "./drift";
import { buildFileError } from "./formats/evaluation";
import { isProject, isSolution, readSolution, solutionOf, type Member } from "./formats/solution";
import { splitConfiguration } from "./formats/well-known";
import { keyOf } from "./language/values";
import { link, referencesOf, type Built } from "./links";
import { missingSources } from "./missing-sources";
import { namesQt, qtOf, showsSignsOfQt } from "./qt-version";
import { targetOf, type VsTarget } from "./target";

/** A project of the solution, with its configuration in each of the solution's. */
interface Loaded {
  project: ProjectFile;
  dependencies: readonly string[];
  chosen: Map<string, Configuration>;
  mayUseQt: boolean;
}

interface LoadedSolution {
  /** One for each configuration, the asked one first. */
  projects: Project<VsTarget>[];
  faults: BuildFault[];
}

/** `Debug` fits every platform; x64 is the likeliest one to be meant. */
function rank(name: string, asked: string): number {
  const [type, platform] = splitConfiguration(keyOf(name));
  if (keyOf(name) === keyOf(asked)) return 0;
  return (
    (type === keyOf(asked) ? 1 : type.includes(keyOf(asked)) ? 3 : 5) + (platform === "x64" ? 0 : 1)
  );
}

/** A solution says `x86` where its C++ projects say `Win32`. */
function configurationNamed(project: ProjectFile, name: string): Configuration | undefined {
  const find = (wanted: string): Configuration | undefined =>
    project.configurations.find((one) => keyOf(one.name) === wanted);
  return find(keyOf(name)) ?? find(keyOf(name).replace(/\|x86$/, "|win32"));
}

function choose(
  project: ProjectFile,
  names: readonly string[],
  member?: Member,
): Map<string, Configuration> {
  const chosen = new Map<string, Configuration>();
  const neverBuilt = ![...(member?.mapping.values() ?? [])].some(({ built }) => built);
  for (const name of names) {
    const mapped = member?.mapping.get(keyOf(name));
    if (mapped && !mapped.built && !neverBuilt) continue;
    const configuration = configurationNamed(project, mapped?.configuration ?? name);
    const type = keyOf(configuration?.evaluation.properties.get("configurationtype") ?? "");
    if (configuration && type !== "makefile") chosen.set(name, configuration);
  }
  return chosen;
}

export function loadSolution(file: string, context: LoadContext): LoadedSolution {
  const { reader, settings } = context;
  const solutionFile = isSolution(file) ? file : solutionOf(file, reader);
  const solution = solutionFile === undefined ? undefined : readSolution(solutionFile, reader);
  const members = new Map(solution?.members.map((member) => [member.file, member]));
  const whole = file === solutionFile;
  const faults = whole ? [...(solution?.faults ?? [])] : [];

  const projects: ProjectFile[] = [];
  const wanted = new Set(whole ? members.keys() : [file]);
  for (const path of wanted) {
    const place = members.get(path)?.place;
    if (!reader.isFile(path)) {
      const message = `The project \`${basename(path)}\` does not exist, and is not checked.`;
      if (whole && place) faults.push({ ...buildFileError(place, message), severity: "warning" });
      continue;
    }
    const project = readProject(
      { file: path, solution: solutionFile, defines: settings.defines ?? {} },
      reader,
    );
    projects.push(project);
    faults.push(
      ...project.faults,
      ...project.configurations.flatMap(({ evaluation }) => evaluation.faults),
    );
    const needed = project.configurations.flatMap(referencesOf).map((reference) => reference.file);
    for (const other of [...needed, ...(members.get(path)?.dependencies ?? [])])
      if (isProject(other)) wanted.add(other);
  }

  const own = (whole ? projects : projects.slice(0, 1)).flatMap((project) =>
    project.configurations.map(({ name }) => name),
  );
  const declared = whole && solution?.configurations.length ? solution.configurations : own;
  const asked = settings.configuration || "Debug";
  const names = [...new Set(declared)];
  // Where some projects name Qt's headers, one with no sign of Qt cannot compile a meta class.
  const named = projects.some(({ configurations }) => configurations.some(namesQt));
  const mayUseQt = ({ origin, configurations }: ProjectFile): boolean =>
    !named || origin.file === file || configurations.some(showsSignsOfQt);
  const loaded = projects.map((project): Loaded => {
    const member = members.get(project.origin.file);
    return {
      project,
      dependencies: member?.dependencies ?? [],
      mayUseQt: mayUseQt(project),
      chosen: choose(project, names, whole ? member : undefined),
    };
  });
  const targets = targetsOf(loaded, names, context);
  for (const { project, mayUseQt } of loaded)
    if (mayUseQt) faults.push(...missingSources(project, reader));
  const buildFiles = projects.flatMap(({ origin, configurations }) => [
    origin.file,
    ...configurations.flatMap(({ evaluation }) => evaluation.files),
  ]);

  const ordered = names.toSorted((left, right) => rank(left, asked) - rank(right, asked));
  return {
    faults,
    projects: (ordered.length > 0 ? ordered : [""]).map((configuration) => ({
      name: stem(file),
      file,
      sourceDir: dirname(solutionFile ?? file),
      buildDir: targets.get(configuration)?.[0]?.buildDir ?? dirname(file),
      configured: false,
      configuration,
      configurations: names,
      platform: "windows",
      targets: targets.get(configuration) ?? [],
      madeFiles: new Map(),
      buildFiles: [...new Set([file, ...buildFiles])],
      doubts: (targets.get(configuration) ?? []).flatMap(doubtsOf),
    })),
  };
}

function doubtsOf({ name, blind, unsure, files }: VsTarget): Doubt[] {
  const unseen = files.filter(({ path }) => unsure.includes(keyOf(path)));
  return [
    ...blind.map(({ place, what }) => ({
      place,
      message: `Moc Lens cannot follow ${what}.`,
      targets: [name],
    })),
    ...unseen.slice(0, 1).flatMap(({ path, place }) => {
      const more = unseen.length > 1 ? ` and ${unseen.length - 1} more files` : "";
      return place
        ? {
            place,
            message: `Moc Lens cannot tell what is generated from \`${basename(path)}\`${more}.`,
            targets: [name],
          }
        : [];
    }),
  ];
}

/** For each path, the projects that have it. */
function owners(
  loaded: readonly Loaded[],
  paths: (configuration: Configuration) => Iterable<string>,
): Map<string, Set<Loaded>> {
  const found = new Map<string, Set<Loaded>>();
  for (const one of loaded) {
    for (const path of one.project.configurations.flatMap((configuration) => [
      ...paths(configuration),
    ])) {
      found.set(path, (found.get(path) ?? new Set<Loaded>()).add(one));
    }
  }
  return found;
}

function targetsOf(
  loaded: readonly Loaded[],
  names: readonly string[],
  context: LoadContext,
): Map<string, VsTarget[]> {
  const { reader } = context;
  const installs = context.findQt();
  const writers = owners(loaded, ({ stepWriting }) => stepWriting.keys());
  const compilers = owners(loaded, ({ compiled }) => compiled.keys());
  const built = new Map(names.map((name): [string, Built[]] => [name, []]));
  const taken = new Set<string>();
  for (const one of loaded) {
    const { project, dependencies, chosen } = one;
    const all = [...new Set(chosen.values())];
    const madeElsewhere = { has: (path: string) => writers.get(path)?.has(one) === false };
    const compiledElsewhere = (path: string): boolean =>
      [...(compilers.get(path) ?? [])].some((other) => other !== one);
    const drift = findDrift(all, madeElsewhere, reader);
    let name: string | undefined;
    for (const [key, configuration] of chosen) {
      const faults = drift.get(configuration) ?? [];
      const qt = one.mayUseQt ? qtOf(configuration, installs) : undefined;
      const target = targetOf(configuration, {
        origin: project.origin,
        all,
        faults,
        madeElsewhere,
        compiledElsewhere,
        qt,
        reader,
      });
      // Two folders of a solution may each hold a project of one name.
      name ??= taken.has(target.name) ? `${target.name} (${taken.size + 1})` : target.name;
      taken.add((target.name = name));
      built.get(key)?.push({ target, configuration, dependencies });
    }
  }
  for (const all of built.values()) link(all);
  // A large solution is mostly projects without Qt, and reading their sources would find nothing.
  const withQt = (all: Built[]): VsTarget[] =>
    all.flatMap(({ target }) => (target.qt ? target : []));
  return new Map([...built].map(([name, all]) => [name, withQt(all)]));
}
