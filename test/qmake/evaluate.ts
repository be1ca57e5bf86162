import { nodeDisk, nodeHost, type Disk } from "../../server/src/files/disk";
import { Files } from "../../server/src/files/files";
import { dirname } from "../../server/src/files/paths";
import { HOLE, OUTSIDE } from "../../server/src/systems/qmake/language/values";
import { QtModules } from "../../server/src/systems/qmake/modules";
import { readProjectFile } from "../../server/src/systems/qmake/pass";

/** Reads one project file. `show` writes an unknown part as `…`, and `?` after a doubtful string. */
export function evaluate(file: string, disk: Disk = nodeDisk, steps = 200_000) {
  const reader = new Files(disk);
  const directory = dirname(file);
  const session = {
    reader,
    host: { ...nodeHost(), platform: "linux" as const },
    modules: new QtModules(reader, { version: { major: 6, minor: 4, patch: 2 } }),
    invocation: { before: [], after: [] },
    sourceRoot: directory,
    buildRoot: directory,
    budget: { steps },
    askedAboutQt: false,
  };
  const { machine } = readProjectFile(session, { file, buildDir: directory, cached: new Map() });
  const show = (name: string) =>
    machine
      .get(name)
      .map(
        ({ text, certain }) =>
          text.replaceAll(HOLE, "…").replaceAll(OUTSIDE, "…") + (certain ? "" : "?"),
      );
  return { machine, show };
}
