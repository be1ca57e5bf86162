import { certainNamedFiles } from "../../plan/dependencies";
import { listfile } from "../examples";
import { defineRule } from "../rule";
import { PLUGIN_FILES } from "./example";

export const dependUntracked = defineRule({
  code: "depend-untracked",
  severity: "warning",
  summary: "moc reads a file, and changing that file will not run moc again.",
  page: {
    details:
      "moc copies a plugin's metadata into its output. A `qt_wrap_cpp` or a custom step knows of that file only if it is named as a dependency, and AUTOMOC before Qt 5.15 only if a depend filter matches the macro. Nothing is reported where the build reads moc's dependency file.",
    prevents: "The build passes, and the plugin keeps its old metadata until the next clean build.",
    fix: "The quick fix adds the file to the step's dependencies, or adds a depend filter for the macro.",
    example: {
      "CMakeLists.txt": listfile(
        "qt5_wrap_cpp(MOCS counter.h)",
        "add_executable(app main.cpp ${MOCS})",
      ).replaceAll("Qt6", "Qt5"),
      "counter.json": "{}\n",
      ...PLUGIN_FILES,
    },
  },
  *check(analysis) {
    for (const { job, file } of analysis.keep(certainNamedFiles)) {
      const { path, name, metadata, tracked, place } = file;
      if (path === undefined || !metadata || tracked) continue;
      yield {
        at: place,
        severity: job.untrackedByDesign ? "info" : "warning",
        message: `moc reads \`${name}\`, but ${job.mechanism} does not know that, so a change to it will not reach the program.`,
        related: [{ place: job.place, message: "moc is run here." }],
        fixes: () => [analysis.edit({ kind: "track-dependency", job, file: path }) ?? []].flat(),
      };
    }
  },
});
