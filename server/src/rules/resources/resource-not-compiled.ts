import { basename, extension } from "../../files/paths";
import type { Analysis } from "../../plan/analysis";
import { listfile } from "../examples";
import { defineRule } from "../rule";
import { shown } from "../wording";
import { RESOURCE_FILES } from "./example";

/** By name, since a build often compiles a copy that it puts beside the files that it makes. */
function compiles({ plan }: Analysis, path: string): boolean {
  return plan.jobs.some(({ tool, input }) => tool === "rcc" && basename(input) === basename(path));
}

export const resourceNotCompiled = defineRule({
  code: "resource-not-compiled",
  severity: "warning",
  summary: "A listed `.qrc` file never reaches rcc.",
  page: {
    details:
      "CMake ignores a listed `.qrc` while AUTORCC is off, and `qt_standard_project_setup` does not turn it on. The rule also fires where no target lists the variable of a `qt_add_resources`. A file that another command or a linked target compiles is no fault.",
    prevents: "The build passes, and the program cannot open its `:/` files.",
    fix: "The quick fix turns AUTORCC on, or adds the file to the target's steps.",
    example: {
      "CMakeLists.txt": listfile("add_executable(app main.cpp data.qrc)"),
      "notes.txt": "Hello\n",
      ...RESOURCE_FILES,
    },
  },
  *check(analysis) {
    const { target, plan } = analysis;
    if (!plan.complete || target.kind === "interface") return;
    for (const { path, certain, place = target.place } of target.files) {
      if (!certain || extension(path).toLowerCase() !== ".qrc" || compiles(analysis, path))
        continue;
      if ([...analysis.linked(), ...analysis.linkedBy()].some((mate) => compiles(mate, path)))
        continue;
      const need = { tool: "rcc", file: path } as const;
      const omission = analysis.whyNot(need);
      if (omission.cause === "unknown" || omission.cause === "reported") continue;
      yield {
        at: place,
        message: `The files of ${shown(analysis, path)} are missing when the program runs: ${omission.reason}.`,
        related: omission.place && [
          { place: omission.place, message: `The build of target \`${target.name}\`.` },
        ],
        fixes: () => [analysis.edit({ kind: "generate", needs: [need] }) ?? []].flat(),
      };
    }
  },
});
