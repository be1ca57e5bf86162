import { basename, dirname, resolve, stem } from "../../files/paths";
import type { Reader } from "../../files/reader";
import { readMakefile, type Makefile } from "./makefile";
import type { Invocation, Pass } from "./pass";

export interface FoundMakefile {
  path: string;
  makefile: Makefile;
}

/** A folder in which qmake has been run on the project. */
export interface BuildTree extends FoundMakefile {
  invocation: Invocation;
  configuration: "Debug" | "Release";
}

/** qmake's options whose value is the next argument. */
const TAKES_VALUE = /^-(?:o|t|tp|x?spec|x?platform|cache|qtconf|config)$/;

function makefileOf(reader: Reader, project: string, paths: string[]): FoundMakefile | undefined {
  for (const path of paths) {
    const makefile = reader.isFile(path) ? reader.derive(path, readMakefile) : undefined;
    if (makefile?.whole && reader.real(makefile.project) === reader.real(project)) {
      return { path, makefile };
    }
  }
  return undefined;
}

function usualNames(project: string, directory: string): string[] {
  return ["Makefile", `Makefile.${stem(project)}`].map((name) => resolve(directory, name));
}

function invocationOf([, ...args]: readonly string[]): Invocation {
  const invocation: Invocation = { before: [], after: [] };
  let assignments = invocation.before;
  args.forEach((arg, index) => {
    const option = args[index - 1] ?? "";
    if (/^-x?(?:spec|platform)$/.test(option)) invocation.spec = arg;
    else if (option === "-config") assignments.push(`CONFIG += ${arg}`);
    else if (arg === "-after" || arg === "-late") assignments = invocation.after;
    else if (arg === "-before" || arg === "-early") assignments = invocation.before;
    else if (!TAKES_VALUE.test(option) && /^[^-].*=/.test(arg)) assignments.push(arg);
  });
  return invocation;
}

/** The source folder itself, and where people and Qt Creator put shadow builds. */
function usualFolders(reader: Reader, project: string): string[] {
  const sourceDir = dirname(project);
  const below = (directory: string, fits: (name: string) => boolean): string[] =>
    reader
      .list(directory)
      .filter((entry) => entry.kind === "directory" && fits(entry.name.toLowerCase()))
      .map((entry) => resolve(directory, entry.name));
  const names = [stem(project), basename(sourceDir)].map((name) => name.toLowerCase());
  const inside = below(sourceDir, (name) => /build|^(?:out|debug|release)$/.test(name));
  const beside = below(
    dirname(sourceDir),
    (name) =>
      name === "build" || (name.includes("build") && names.some((own) => name.includes(own))),
  );
  const nested = inside.flatMap((directory) => below(directory, () => true));
  return [sourceDir, ...inside, ...nested, ...beside];
}

/** The project's build trees, the one that qmake last ran in first. */
export function findBuildTrees(reader: Reader, project: string, chosen?: string): BuildTree[] {
  return (chosen ? [chosen] : usualFolders(reader, project))
    .flatMap((directory) => makefileOf(reader, project, usualNames(project, directory)) ?? [])
    .map((found): BuildTree => {
      const invocation = invocationOf(found.makefile.command);
      const added = [...invocation.before, ...invocation.after].filter((line) =>
        /^CONFIG *[+*]?=/.test(line),
      );
      const type = added
        .join(" ")
        .match(/\b(?:debug|release)\b/g)
        ?.at(-1);
      return { ...found, invocation, configuration: type === "debug" ? "Debug" : "Release" };
    })
    .sort((a, b) => (reader.modified(b.path) ?? 0) - (reader.modified(a.path) ?? 0));
}

/** The Makefile that holds the rules of this pass. */
export function findMakefile(reader: Reader, pass: Pass): FoundMakefile | undefined {
  const named = pass.machine.state.find("MAKEFILE")?.[0]?.text;
  const paths = named ? [resolve(pass.buildDir, named)] : usualNames(pass.file, pass.buildDir);
  const suffix = pass.type === "debug" ? ".Debug" : ".Release";
  return makefileOf(reader, pass.file, pass.exclusive ? paths.map((path) => path + suffix) : paths);
}
