import { basename, dirname, extension, stem } from "../../../files/paths";
import { backslashed, escape, keyOf, pathValue } from "../language/values";
import type { Origin } from "./evaluation";

export function folderValue(folder: string): string {
  return pathValue(backslashed(folder.endsWith("/") ? folder : `${folder}/`));
}

function fileProperties(prefix: string, file: string): [string, string][] {
  return [
    [`${prefix}dir`, folderValue(dirname(file))],
    [`${prefix}path`, pathValue(backslashed(file))],
    [`${prefix}name`, pathValue(stem(file))],
    [`${prefix}filename`, pathValue(basename(file))],
    [`${prefix}ext`, extension(file)],
  ];
}

export function splitConfiguration(configuration: string): [name: string, platform: string] {
  const [name = "", platform = "Win32"] = configuration.split("|");
  return [name, platform];
}

/** What Visual Studio defines for a project of either format. */
export function projectProperties(origin: Origin, configuration: string): [string, string][] {
  const [name, platform] = splitConfiguration(configuration);
  const architecture = keyOf(platform) === "win32" ? "x86" : escape(platform);
  return [
    ...fileProperties("project", origin.file),
    ...fileProperties("solution", origin.solution ?? origin.file),
    ["configurationname", escape(name)],
    ["platformname", escape(platform)],
    ["platformtarget", architecture],
    ["platformshortname", architecture],
    ["platformarchitecture", architecture.endsWith("64") ? "64" : "32"],
    ["targetname", pathValue(stem(origin.file))],
  ];
}

/** The properties that a project cannot change. */
export function globalProperties(origin: Origin, configuration: string): [string, string][] {
  const [name, platform] = splitConfiguration(configuration);
  return [
    ...(origin.solution ? fileProperties("solution", origin.solution) : []),
    ...Object.entries(origin.defines).map(([key, value]): [string, string] => [keyOf(key), value]),
    ["configuration", escape(name)],
    ["platform", escape(platform)],
  ];
}

/** `$(MSBuildProjectDirectory)`, `$(MSBuildThisFileDirectory)` and their relatives. */
export function reservedProperty(
  key: string,
  project: string,
  current: string,
): string | undefined {
  const match = /^msbuild(project|thisfile)(\w*)$/.exec(key);
  if (!match) return undefined;
  const file = match[1] === "project" ? project : current;
  switch (match[2]) {
    case "directory":
      return match[1] === "project"
        ? pathValue(backslashed(dirname(file)))
        : folderValue(dirname(file));
    case "fullpath":
      return pathValue(backslashed(file));
    case "name":
      return pathValue(stem(file));
    case "extension":
      return extension(file);
    case "":
    case "file":
      return pathValue(basename(file));
    default:
      return undefined;
  }
}

export interface Identity {
  /** As the project writes it, after expansion. */
  written: string;
  path: string;
  /** The folders that `**` stood for. */
  recursiveDir: string;
}

function rootLength(path: string): number {
  return path.indexOf("/") + 1;
}

export const ITEM_METADATA = new Map<string, (item: Identity) => string>(
  Object.entries<(item: Identity) => string>({
    identity: ({ written }) => written,
    fullpath: ({ path }) => backslashed(path),
    filename: ({ path }) => stem(path),
    extension: ({ path }) => extension(path),
    relativedir: ({ written }) => written.slice(0, written.length - basename(written).length),
    rootdir: ({ path }) => backslashed(path.slice(0, rootLength(path))),
    directory: ({ path }) => backslashed(path.slice(rootLength(path), path.lastIndexOf("/") + 1)),
    recursivedir: ({ recursiveDir }) => recursiveDir,
  }),
);
