import { dirname, resolve } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import type { XmlElement } from "../../../files/xml";
import type { BuildFault } from "../../../model/finding";
import type { Place } from "../../../model/place";
import { keyOf, locate } from "../language/values";
import { attribute, buildFileError, childrenNamed, placeOf, readXml } from "./evaluation";
import { splitConfiguration } from "./well-known";

export interface Member {
  file: string;
  place: Place;
  /** The project files that are built before it. */
  dependencies: string[];
  /** By the solution's configuration in lower case. Where one is absent, the names are the same. */
  mapping: Map<string, { configuration: string; built: boolean }>;
}

interface Solution {
  configurations: string[];
  /** The C++ projects. */
  members: Member[];
  faults: BuildFault[];
}

export function isSolution(name: string): boolean {
  return /\.slnx?$/i.test(name);
}

export function isProject(name: string): boolean {
  return /\.vcx?proj$/i.test(name);
}

export function readSolution(file: string, reader: Reader): Solution {
  return /x$/i.test(file) ? readSlnx(file, reader) : readSln(file, reader);
}

/** The nearest solution, in the project's folder or above it, that holds the project. */
export function solutionOf(project: string, reader: Reader): string | undefined {
  for (let folder = dirname(project); ; folder = dirname(folder)) {
    const found = reader
      .list(folder)
      .filter(({ name, kind }) => kind === "file" && isSolution(name))
      .map(({ name }) => resolve(folder, name))
      .find((file) => readSolution(file, reader).members.some((member) => member.file === project));
    if (found || dirname(folder) === folder) return found;
  }
}

function readSln(file: string, reader: Reader): Solution {
  const text = reader.text(file) ?? "";
  const solution: Solution = { configurations: [], members: [], faults: [] };
  if (!text.includes("Microsoft Visual Studio Solution File")) {
    const message =
      "This is not a solution: the line `Microsoft Visual Studio Solution File` is missing.";
    solution.faults.push(
      buildFileError({ file, start: 0, end: Math.min(1, text.length) }, message),
    );
  }
  const byGuid = new Map<string, Member>();
  let current: Member | undefined;
  let section = "";
  for (const { 0: line, index } of text.matchAll(/\S[^\r\n]*/g)) {
    const [key = "", value = ""] = line.split("=", 2).map((part) => part.trim());
    if (line.startsWith("Project(")) {
      const [, , , , , path, , guid] = line.split('"');
      current = undefined;
      if (path === undefined || guid === undefined) {
        const at = { file, start: index, end: index + line.length };
        solution.faults.push(
          buildFileError(at, "A project needs a name, a path and a GUID, in quotes."),
        );
      } else if (isProject(path)) {
        const start = index + line.lastIndexOf(path);
        const place = { file, start, end: start + path.length };
        current = {
          file: locate(reader, dirname(file), path),
          place,
          dependencies: [],
          mapping: new Map(),
        };
        solution.members.push(current);
        byGuid.set(keyOf(guid), current);
      }
    } else if (/^(?:End)?(?:Project|Global)Section/.test(line))
      section = /\((\w+)/.exec(line)?.[1] ?? "";
    else if (section === "ProjectDependencies") current?.dependencies.push(keyOf(key));
    else if (section === "SolutionConfigurationPlatforms") solution.configurations.push(key);
    else if (section === "ProjectConfigurationPlatforms") {
      const [, guid = "", configuration = "", what] =
        /^([^.]*)\.(.*)\.(activecfg|build\.0)$/.exec(keyOf(key)) ?? [];
      const mapping = byGuid.get(guid)?.mapping;
      const built = what === "build.0" || (mapping?.get(configuration)?.built ?? false);
      mapping?.set(configuration, { configuration: value, built });
    }
  }
  for (const member of solution.members) {
    member.dependencies = member.dependencies.flatMap((guid) => byGuid.get(guid)?.file ?? []);
  }
  return solution;
}

function readSlnx(file: string, reader: Reader): Solution {
  const solution: Solution = { configurations: [], members: [], faults: [] };
  const root = readXml(reader, file, solution.faults);
  if (!root) return solution;
  const declared = (kind: string, defaults: string[]): string[] => {
    const names = childrenNamed(root, "Configurations", kind).map((element) =>
      attribute(element, "Name"),
    );
    return names.length > 0 ? names : defaults;
  };
  const platforms = declared("Platform", ["x64"]);
  solution.configurations = declared("BuildType", ["Debug", "Release"]).flatMap((type) =>
    platforms.map((platform) => `${type}|${platform}`),
  );
  const pathIn = (element: XmlElement, name: string): string =>
    locate(reader, dirname(file), attribute(element, name));
  for (const element of [
    ...childrenNamed(root, "Project"),
    ...childrenNamed(root, "Folder", "Project"),
  ]) {
    if (!isProject(attribute(element, "Path"))) continue;
    solution.members.push({
      file: pathIn(element, "Path"),
      place: placeOf(file, element, "Path"),
      dependencies: childrenNamed(element, "BuildDependency").map((other) =>
        pathIn(other, "Project"),
      ),
      mapping: new Map(solution.configurations.map((name) => [keyOf(name), mapped(element, name)])),
    });
  }
  return solution;
}

/** The last rule whose `Solution` pattern fits wins. */
function mapped(
  project: XmlElement,
  configuration: string,
): { configuration: string; built: boolean } {
  const parts = splitConfiguration(configuration);
  const rule = (kind: string): string | undefined =>
    childrenNamed(project, kind)
      .findLast((element) =>
        attribute(element, "Solution")
          .split("|")
          .every(
            (part, index) =>
              part === "" || part === "*" || keyOf(part) === keyOf(parts[index] ?? ""),
          ),
      )
      ?.attributes.get("Project")?.value;
  return {
    configuration: `${rule("BuildType") ?? parts[0]}|${rule("Platform") ?? parts[1]}`,
    built: rule("Build") !== "false",
  };
}
