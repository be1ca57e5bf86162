import { basename, dirname, isCppSource } from "../files/paths";
import type { Platform, Target } from "../model/project";
import type { Build } from "../systems/system";

/** The stand-in for the build of a file that belongs to no project: nothing about it is known. */
export function looseBuild(path: string, platform: Platform): Build {
  const directory = dirname(path);
  const target: Target = {
    name: basename(path),
    kind: "object",
    certain: true,
    place: { file: path, start: 0, end: 0 },
    sourceDir: directory,
    buildDir: directory,
    // A header is read as a unit too, since no source is known to include it.
    files: [{ path, compiled: true, certain: true }],
    filesComplete: false,
    compiler: {
      defines: [],
      includeDirs: [],
      forcedIncludes: isCppSource(path) ? [] : ["QObject"],
      definesComplete: false,
      includeDirsComplete: false,
    },
    links: [],
    linksComplete: false,
  };
  return {
    project: {
      name: target.name,
      file: path,
      sourceDir: directory,
      buildDir: directory,
      configured: false,
      configuration: "",
      configurations: [],
      platform,
      targets: [target],
      madeFiles: new Map(),
      buildFiles: [],
      doubts: [],
    },
    faults: [],
    plan: () => ({ jobs: [], complete: false, refusals: [], faults: [] }),
    whyNot: () => ({ cause: "unknown", reason: "the file belongs to no project" }),
    edit: () => undefined,
  };
}
