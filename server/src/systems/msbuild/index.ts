import { stem } from "../../files/paths";
import type { Build, BuildSystem } from "../system";
import { automationFor } from "./automation";
import { editProject } from "./edits";
import { isProject, isSolution } from "./formats/solution";
import { keyOf } from "./language/values";
import { loadSolution } from "./load";
import { whyNot } from "./omission";
import { planTarget } from "./plan";
import type { VsTarget } from "./target";

/** A file that has been converted to the newer format often stays beside its successor. */
function isSuperseded(name: string, names: readonly string[]): boolean {
  const successor = /\.sln$/i.test(name)
    ? `${name}x`
    : /\.vcproj$/i.test(name)
      ? `${stem(name)}.vcxproj`
      : "";
  return names.some((other) => keyOf(other) === keyOf(successor));
}

export const msbuild: BuildSystem = {
  name: "Visual Studio",
  projectFiles(names) {
    const solutions = names.filter(isSolution);
    const found = solutions.length > 0 ? solutions : names.filter(isProject);
    return found.filter((name) => !isSuperseded(name, found));
  },
  load(file, context) {
    const { projects, faults } = loadSolution(file, context);
    return projects.map((project, index): Build<VsTarget> => ({
      project,
      faults: index === 0 ? faults : [],
      plan: planTarget,
      whyNot,
      edit: editProject,
      automation: (reader) => automationFor(project, reader),
    }));
  },
};
