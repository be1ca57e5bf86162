import { basename, dirname, extension, resolve, stem } from "../../files/paths";
import type { Fix } from "../../model/finding";
import type { Job } from "../../model/plan";
import type { Analysis } from "../../plan/analysis";
import { certainNamedFiles, type NamedFile } from "../../plan/dependencies";
import { automocProgram } from "../examples";
import { buildMayMake, isInBuildTree, nearestName } from "../missing-files";
import { defineRule } from "../rule";
import { PLUGIN_FILES } from "./example";

/** Metadata is often made into the build tree, from a template or a `.desktop` file. */
function mayAppear(analysis: Analysis, job: Job, { name }: NamedFile): boolean {
  if (!job.moc?.includeDirsComplete || !analysis.plan.complete) return true;
  const folders = [dirname(job.input), ...job.moc.includeDirs];
  const beside = resolve(dirname(job.input), name);
  const searchesBuild = folders.some((folder) => isInBuildTree(analysis, folder));
  const sources = [`${beside}.in`, `${beside}.cmake`, `${dirname(beside)}/${stem(beside)}.desktop`];
  const hasSource = sources.some((path) => analysis.reader.isFile(path));
  return searchesBuild && (hasSource || buildMayMake(analysis, job, beside));
}

/** The nearest name, or else the only file of that kind beside the input. */
function intendedName(analysis: Analysis, folder: string, name: string): string | undefined {
  const [only, ...others] = analysis.reader
    .list(folder)
    .filter(
      (entry) =>
        extension(entry.name) === extension(name) &&
        !/^(?:CMake|\.|vcpkg|package|compile_)/.test(entry.name),
    );
  return nearestName(analysis, folder, name) ?? (others.length === 0 ? only?.name : undefined);
}

function fixesFor(analysis: Analysis, job: Job, { name, place, metadata }: NamedFile): Fix[] {
  const folder = dirname(job.input);
  const written = analysis.reader.text(place.file)?.slice(place.start, place.end) === name;
  const text = written ? intendedName(analysis, folder, name) : undefined;
  const file = resolve(folder, name);
  const created = { file, start: 0, end: 0, text: metadata ? "{}\n" : "", creates: true };
  return [
    ...(text && !/["\\]/.test(text)
      ? [{ title: `Change to "${text}"`, safe: false, edits: [{ ...place, text }] }]
      : []),
    ...(name && !analysis.reader.isDirectory(file)
      ? [{ title: `Create ${name}`, safe: false, edits: [created] }]
      : []),
  ];
}

export const dependFileMissing = defineRule({
  code: "depend-file-missing",
  severity: "error",
  summary: "Plugin metadata or a depend-filter macro names a file that does not exist.",
  page: {
    details:
      "The file is sought beside moc's input and then in moc's include directories. It is an error where the macro is or expands to `Q_PLUGIN_METADATA`, since moc then reads the file, and a warning for any other macro of a depend filter. Nothing is reported for a file that the build may make.",
    prevents:
      '`error: Plugin Metadata file "counter.json" does not exist. Declaration will be ignored`',
    fix: "One quick fix corrects the name, and another creates the file.",
    example: { "CMakeLists.txt": automocProgram("main.cpp counter.h"), ...PLUGIN_FILES },
  },
  *check(analysis) {
    for (const { job, file } of analysis.keep(certainNamedFiles)) {
      if (file.path !== undefined || mayAppear(analysis, job, file)) continue;
      const effect = file.metadata
        ? "moc stops"
        : `the depend filter for \`${file.macro}\` tracks nothing`;
      yield {
        at: file.place,
        severity: file.metadata ? "error" : "warning",
        message: `\`${file.name}\` is neither beside \`${basename(job.input)}\` nor in an include directory of moc, so ${effect}.`,
        related: [{ place: job.place, message: "moc is run here." }],
        fixes: () => fixesFor(analysis, job, file),
      };
    }
  },
});
