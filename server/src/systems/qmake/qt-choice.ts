import { dirname } from "../../files/paths";
import type { Qt } from "../../model/project";
import type { LoadContext } from "../system";
import type { BuildTree } from "./build-tree";

/**
 * The Qts that the project may be built with, likeliest first. A project file names none: it is
 * built with the Qt whose qmake is run.
 */
export function candidateQts(context: LoadContext, tree: BuildTree | undefined): Qt[] {
  if (tree) {
    const { version, command } = tree.makefile;
    const qmake = tree.makefile.words("QMAKE")[0] ?? command[0] ?? "";
    const installs = context
      .findQt([dirname(dirname(qmake.replaceAll("\\", "/")))])
      .filter((it) => it.version.major === version.major && it.version.minor === version.minor);
    const install = installs.find((it) => it.version.patch === version.patch) ?? installs[0];
    return [{ version, install }];
  }
  const installs = context.findQt();
  const [best] = installs;
  if (best && context.settings.qtPaths?.length) return [{ version: best.version, install: best }];
  const majors = best?.version.major === 5 ? [5, 6] : [best?.version.major ?? 6, 5];
  const found = majors.map((major) => installs.find((it) => it.version.major === major));
  const guessed = found.filter(Boolean).length !== 1;
  return majors.map((major, index) => {
    const install = found[index];
    return { version: install?.version ?? { major }, install, guessed };
  });
}
