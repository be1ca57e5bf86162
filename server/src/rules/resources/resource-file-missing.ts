import { dirname, extension, stem } from "../../files/paths";
import { isUnfetched } from "../../files/submodules";
import { escapeXml } from "../../files/xml";
import type { Fix } from "../../model/finding";
import type { Job } from "../../model/plan";
import type { Analysis } from "../../plan/analysis";
import { type ResourceFile, resourceFiles } from "../../plan/resources";
import { listfile } from "../examples";
import { buildMayMake, filesNamed, isInBuildTree, nearestName } from "../missing-files";
import { defineRule } from "../rule";
import { RESOURCE_FILES } from "./example";

function mayBeMade(analysis: Analysis, job: Job, { path, name }: ResourceFile): boolean {
  if (!analysis.plan.complete || isInBuildTree(analysis, path) || /[\uFFFE\uFFFF]/.test(name))
    return true;
  if (extension(path) === ".qm" && filesNamed(analysis, `${stem(path)}.ts`).length > 0) return true;
  return isUnfetched(analysis.reader, path) || buildMayMake(analysis, job, path);
}

function fixesFor(analysis: Analysis, { name, place }: ResourceFile): Fix[] {
  const near = nearestName(analysis, dirname(place.file), name.trim());
  return near
    ? [{ title: `Change to ${near}`, safe: false, edits: [{ ...place, text: escapeXml(near) }] }]
    : [];
}

export const resourceFileMissing = defineRule({
  code: "resource-file-missing",
  severity: "error",
  summary: "A `.qrc` names a file that is not there.",
  page: {
    details:
      "Letter case counts. Where only the case differs and the disk ignores it, the build passes here and fails on Linux, which is a warning. Nothing is reported for a file that a build step may make, such as a `.qm` file whose `.ts` file is in the project, or for one in a submodule that is not fetched.",
    prevents: "`RCC: Error in 'data.qrc': Cannot find file 'notes.txt'`",
    fix: "The quick fix writes the nearest name. That also changes the file's `:/` path, unless it has an `alias`.",
    example: {
      "CMakeLists.txt": listfile("set(CMAKE_AUTORCC ON)", "add_executable(app main.cpp data.qrc)"),
      "note.txt": "Hello\n",
      ...RESOURCE_FILES,
    },
  },
  *check(analysis) {
    const { reader, plan, project } = analysis;
    for (const job of plan.jobs.filter(({ tool, certain }) => tool === "rcc" && certain)) {
      for (const file of resourceFiles(job.input, reader)) {
        const { name, path, place } = file;
        const exists = reader.isFile(path) || reader.isDirectory(path);
        if (exists && (project.platform === "linux" || project.madeFiles.has(path))) continue;
        const spelled = reader.spelling(path);
        const ownPart = name.replaceAll("\\", "/").replace(/^.*\.\/|\/+$/g, "");
        if (spelled?.endsWith(ownPart) || (exists && !spelled)) continue;
        if (!spelled && mayBeMade(analysis, job, file)) continue;
        const passes = exists || (spelled !== undefined && project.platform !== "linux");
        yield {
          at: place,
          severity: passes ? "warning" : "error",
          message: spelled
            ? `\`${name}\` differs from the file's name in letter case, so rcc stops${passes ? " on a disk that minds case" : ""}.`
            : `\`${name}\` does not exist, so rcc stops.`,
          related: [{ place: job.place, message: "rcc is run here." }],
          fixes: () => fixesFor(analysis, file),
        };
      }
    }
  },
});
