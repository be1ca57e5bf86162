import { lineEnd } from "../../files/lines";
import { basename } from "../../files/paths";
import type { Report } from "../../model/finding";
import { type Place, placeIn } from "../../model/place";
import type { Job } from "../../model/plan";
import type { Analysis } from "../../plan/analysis";
import { bannerVersion } from "../../plan/banners";
import { listfile } from "../examples";
import { isInBuildTree } from "../missing-files";
import { defineRule } from "../rule";
import { shown } from "../wording";

function firstLine({ reader }: Analysis, file: string): Place {
  return { file, start: 0, end: lineEnd(reader.text(file) ?? "", 0) };
}

function isGenerated({ reader }: Analysis, path: string, job: Job): boolean {
  const text = reader.text(path) ?? "";
  return text === "" || bannerVersion(text, job.tool) !== undefined;
}

function isOwn(analysis: Analysis, path: string): boolean {
  const made = isInBuildTree(analysis, path) || /_autogen\//.test(path);
  return !made && !analysis.project.madeFiles.has(path);
}

function overwritten(analysis: Analysis, job: Job): Report | undefined {
  const { output } = job;
  const there = !isInBuildTree(analysis, output) && analysis.reader.isFile(output);
  if (!there || isGenerated(analysis, output, job)) return undefined;
  return {
    at: firstLine(analysis, output),
    message: `This file is not from ${job.tool}, but the build writes the output for ${shown(analysis, job.input)} here, and deletes it when it cleans.`,
  };
}

function shadowing(analysis: Analysis, job: Job, path: string): Report | undefined {
  const [unit] = analysis.reached.get(path)?.units ?? [];
  const via = unit?.files.get(path)?.via;
  const old = isGenerated(analysis, path, job);
  const subject = `${shown(analysis, path)}, ${old ? `an old output of ${job.tool}` : "a hand-written file"},`;
  if (via && job.output.endsWith(`/${via.include.name}`)) {
    return {
      at: placeIn(via.file.path, via.include.nameSpan),
      message: `This finds ${subject} before the one that the build makes from ${shown(analysis, job.input)}.`,
    };
  }
  if (via || !old || job.tool === "uic" || analysis.reader.text(path) === "") return undefined;
  const sameInput = analysis.reader.text(path)?.includes(`'${basename(job.input)}'`);
  const fails = sameInput && job.tool === "moc" && analysis.target.kind === "executable";
  return {
    at: firstLine(analysis, path),
    severity: fails ? "error" : "warning",
    message: `${subject} is compiled beside the one that the build makes from ${shown(analysis, job.input)}, so its symbols are defined twice.`,
  };
}

export const generatedNameClash = defineRule({
  code: "generated-name-clash",
  severity: "warning",
  summary: "A file in the sources has the name of a generated one.",
  page: {
    details:
      "A hand-written `moc_*.cpp`, `ui_*.h` or `qrc_*.cpp` stands where the build writes its own, or a file in the sources is found before the generated one. It is an error where a program compiles an old moc output beside the new one.",
    prevents:
      "The hand-written file is lost, or changes to the class or form have no effect, or ``multiple definition of `Counter::staticMetaObject'``.",
    fix: "Delete the old output, or rename the hand-written file.",
    example: {
      "CMakeLists.txt": listfile(
        "set(CMAKE_AUTOUIC ON)",
        "add_executable(app main.cpp)",
      ).replaceAll("Core", "Widgets"),
      "form.ui":
        '<ui version="4.0">\n  <class>Form</class>\n  <widget class="QWidget" name="Form"/>\n</ui>\n',
      "ui_form.h": "/*\n** Created by: Qt User Interface Compiler version 5.15.8\n*/\n",
      "main.cpp": '#include "ui_form.h"\n\nint main() {}\n',
    },
  },
  *check(analysis) {
    const jobs = analysis.plan.jobs.filter((job) => job.certain);
    const byName = new Map(jobs.map((job) => [basename(job.output), job]));
    const outputs = new Set(analysis.plan.jobs.map((job) => job.output));
    const namesakes = jobs.length === 0 ? [] : [...analysis.reached.keys()];
    const reports = [
      ...jobs.map((job) => ({ job, report: overwritten(analysis, job) })),
      ...namesakes.flatMap((path) => {
        const job = byName.get(basename(path));
        const clashes = job && !outputs.has(path) && isOwn(analysis, path);
        return clashes ? [{ job, report: shadowing(analysis, job, path) }] : [];
      }),
    ];
    for (const { job, report } of reports) {
      if (report)
        yield { ...report, related: [{ place: job.place, message: `${job.tool} is run here.` }] };
    }
  },
});
