import { filesBelow } from "../../../files/glob";
import { basename, dirname, relative, resolve } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import { NO, truthOf, UNKNOWN, YES } from "../../../model/truth";
import type { Call, Machine, ReplaceFunction, TestFunction } from "./machine";
import { hasWildcard, matchesWhole, matchesWildcard } from "./patterns";
import { HOLE, isKnown, knownTexts, OUTSIDE, some, valueOf, type Value } from "./values";

/** The paths that match a pattern. Only its last component may hold wildcards. */
export function pathsMatching(reader: Reader, pattern: string, recursive = false): string[] {
  const [directory, wildcard] = [dirname(pattern), basename(pattern)];
  const visible = (path: string): boolean => !basename(path).startsWith(".");
  const paths = recursive
    ? [...filesBelow(reader, directory, visible)]
    : reader.list(directory).map((entry) => resolve(directory, entry.name));
  return paths
    .filter((path) => visible(path) && matchesWildcard(wildcard, basename(path)))
    .map((path) => ({ path, key: `${dirname(path)}\0${basename(path).toLowerCase()}` }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ path }) => path);
}

function files(machine: Machine, { args: [pattern = "", recursive = ""], place }: Call): Value {
  if (!isKnown(pattern)) return valueOf([pattern], place);
  const absolute = resolve(machine.directory, pattern);
  const deep = recursive.toLowerCase() === "true" || Number(recursive) > 0;
  const found = pathsMatching(machine.surroundings.reader, absolute, deep);
  const prefix = pattern.slice(0, pattern.length - basename(pattern).length);
  machine.spend(found.length);
  return valueOf(
    found.map((path) => prefix + relative(dirname(absolute), path)),
    place,
  );
}

function cat(machine: Machine, { args: [name = "", mode = ""], place }: Call): Value {
  const path = resolve(machine.directory, name);
  const { written, surroundings } = machine;
  const text = written.has(path) ? written.get(path) : surroundings.reader.text(path);
  if (text === undefined) return valueOf([HOLE], place);
  if (mode === "blob") return valueOf([text], place);
  if (mode === "lines") return valueOf(text.replace(/\r?\n$/, "").split(/\r?\n/), place);
  return valueOf(text.match(/(?:"[^"\n]*"|\S)+/g) ?? [], place);
}

function variableOfFile(machine: Machine, { args: [path = "", name = ""], place }: Call): Value {
  const state = machine.readApart(resolve(machine.directory, path), place);
  return state ? (state.find(name) ?? []) : valueOf([HOLE], place);
}

export function environment(machine: Machine, name: string): string {
  // The editor's environment need not be the build's, so a variable that is unset here is unknown.
  const value = machine.surroundings.host.env[name];
  return typeof value === "string" ? value : HOLE;
}

function platformSuffix(machine: Machine): string {
  const { platform } = machine.surroundings.host;
  if (platform === "linux") return "";
  return platform === "macos" && machine.isActive("debug") === NO ? "" : OUTSIDE;
}

const libraryTarget: ReplaceFunction = (machine, { args: [name = ""], place }) =>
  valueOf([name + platformSuffix(machine)], place);

/** Replace functions that look at the disk, the machine or Qt. */
export const OUTSIDE_REPLACE_FUNCTIONS: Record<string, ReplaceFunction> = {
  cat,
  files,
  fromfile: variableOfFile,
  getenv: (machine, { args: [name = ""], place }) => valueOf([environment(machine, name)], place),
  pkgConfigExecutable: (_, { place }) => valueOf(["pkg-config"], place),
  qt5LibraryTarget: libraryTarget,
  qtLibraryTarget: libraryTarget,
  qtPlatformTargetSuffix: (machine, { place }) => valueOf([platformSuffix(machine)], place),
  system: (machine, { args: [command = "", , status], place }) => {
    machine.note("commands", { text: command, certain: true, place });
    if (status) machine.set(status, valueOf([HOLE], place));
    return valueOf([/^\S*-config\s/.test(command) ? OUTSIDE : HOLE], place);
  },
};

const prepareTool: TestFunction = (machine, { args: [name = "", tool = ""], place }) => {
  machine.set(name, valueOf([`${OUTSIDE}/${tool}`], place));
  return YES;
};

const include: TestFunction = (machine, { args: [name = "", into = ""], lists, place }) => {
  const [choices = []] = lists;
  if (choices.some((item) => !item.certain) || !isKnown(name)) {
    const installed = name.startsWith(OUTSIDE);
    if (!installed) machine.loseTrack(place, "The name of this included file is unknown.");
    return UNKNOWN;
  }
  const path = resolve(machine.directory, name);
  if (!into) return machine.include(path, place);
  const state = machine.readApart(path, place);
  for (const each of state?.names() ?? []) machine.set(`${into}.${each}`, state?.find(each) ?? []);
  return truthOf(state !== undefined);
};

/** Test functions that look at the disk, the machine or Qt. */
export const OUTSIDE_TEST_FUNCTIONS: Record<string, TestFunction> = {
  exists: ({ directory, written, surroundings: { reader } }, { args: [name = ""] }) => {
    if (!isKnown(name)) return UNKNOWN;
    if (name === "") return NO;
    const path = resolve(directory, name);
    if (written.has(path) || reader.isFile(path) || reader.isDirectory(path)) return YES;
    return truthOf(hasWildcard(basename(path)) && pathsMatching(reader, path).length > 0);
  },
  include,
  infile: (machine, call) => {
    const [, , pattern] = call.args;
    return some(variableOfFile(machine, call), (text) =>
      pattern === undefined ? YES : matchesWhole(pattern, text),
    );
  },
  load: (machine, { args: [name = ""], place }) => machine.load(name, place),
  packagesExist: () => UNKNOWN,
  prepareRecursiveTarget: () => YES,
  qtCompileTest: () => UNKNOWN,
  qtConfig: ({ surroundings }, { args: [name = ""] }) => surroundings.hasFeature(name),
  qtHaveModule: ({ surroundings }, { args: [name = ""] }) => surroundings.hasModule(name),
  qtNomakeTools: () => YES,
  qtPrepareLibExecTool: prepareTool,
  qtPrepareTool: prepareTool,
  write_file: (machine, { args: [name = "", variable, mode = ""] }) => {
    const path = resolve(machine.directory, name);
    const lines = knownTexts(variable ? machine.get(variable) : []);
    const text = mode.includes("append") ? undefined : lines?.map((line) => `${line}\n`).join("");
    if (isKnown(name)) machine.written.set(path, text);
    return YES;
  },
};
