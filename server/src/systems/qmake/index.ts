import type { Build, BuildSystem } from "../system";
import { qmakeCommand } from "./commands";
import { editFor } from "./edits";
import { loadProject } from "./load";
import { whyNot } from "./omissions";
import { planTarget } from "./plan";
import type { QmakeTarget } from "./target";

export const qmake: BuildSystem = {
  name: "qmake",
  projectFiles: (names) => names.filter((name) => /.\.pro$/.test(name) && !/^proguard/.test(name)),
  load(file, context) {
    const loaded = loadProject(file, context);
    if (!loaded) return [];
    const build: Build<QmakeTarget> = {
      project: loaded.project,
      faults: loaded.faults,
      plan: planTarget,
      whyNot,
      edit: editFor,
      reconfigure: () => qmakeCommand(loaded),
    };
    return [build];
  },
};
