/** What the rules about a file that is not there have in common. */
import { closest, distance } from "fastest-levenshtein";
import { filesBelow, holdsSources } from "../files/glob";
import { basename, dirname, extension, isInside, relative, resolve } from "../files/paths";
import type { Job } from "../model/plan";
import type { Analysis } from "../plan/analysis";

/** False for all files of a project that is built in its own source folder. */
export function isInBuildTree({ project }: Analysis, path: string): boolean {
  return isInside(project.buildDir, path) && !isInside(project.buildDir, project.sourceDir);
}

/** The project's own files of this name. It lists every folder, so ask only to confirm a fault. */
export function filesNamed({ reader, project }: Analysis, name: string): string[] {
  const files = filesBelow(reader, project.sourceDir, (path) => holdsSources(reader, path));
  return [...files].filter((path) => basename(path) === name);
}

function firstPart(path: string): string {
  return basename(path).replace(/(?<=.)\..*/, "");
}

/** Whether the build files name the file, or its kind while something to make it from lies beside it. */
export function buildMayMake(analysis: Analysis, job: Job, path: string): boolean {
  const { reader, target, project } = analysis;
  const buildFiles = new Set([job.place.file, target.place.file, project.file]);
  buildFiles.delete(job.input);
  const text = [...buildFiles].map((file) => reader.text(file) ?? "").join("\n");
  const hasSource = reader
    .list(dirname(path))
    .some(({ name }) => firstPart(name) === firstPart(path));
  return text.includes(basename(path)) || (hasSource && text.includes(extension(path)));
}

/** What was probably meant by `name`, which is relative to `folder`: a like name, or a moved file. */
export function nearestName(analysis: Analysis, folder: string, name: string): string | undefined {
  const { reader } = analysis;
  const path = resolve(folder, name);
  const spelled = reader.spelling(path);
  if (spelled) return relative(folder, spelled);
  const wanted = basename(path);
  const names = reader.list(dirname(path)).map((entry) => entry.name);
  const alike = names.filter((each) => extension(each) === extension(wanted));
  const near = closest(wanted, alike.length > 0 ? alike : [...names, ""]);
  const limit = Math.max(2, Math.floor(firstPart(wanted).length / 3));
  if (near && distance(near, wanted) <= limit) return name.slice(0, -wanted.length) + near;
  const [moved, ...others] = filesNamed(analysis, wanted);
  return moved && others.length === 0 ? relative(folder, moved) : undefined;
}
