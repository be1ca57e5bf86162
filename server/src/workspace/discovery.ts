import { holdsSources } from "../files/glob";
import { basename, dirname, resolve } from "../files/paths";
import type { Reader } from "../files/reader";
import { systems } from "../systems";
import type { BuildSystem } from "../systems/system";

export interface ProjectFile {
  system: BuildSystem;
  file: string;
}

/** How far below an opened folder projects are sought. */
const MAX_DEPTH = 4;

/** The project files of the first build system that has any in this folder. */
function projectFilesIn(reader: Reader, directory: string): ProjectFile[] {
  const files = reader.list(directory).filter((entry) => entry.kind === "file");
  const names = files.map((entry) => entry.name);
  for (const system of systems) {
    const found = system.projectFiles(names);
    if (found.length > 0) return found.map((name) => ({ system, file: resolve(directory, name) }));
  }
  return [];
}

function below(reader: Reader, directory: string, depth: number): ProjectFile[] {
  const here = projectFilesIn(reader, directory);
  if (here.length > 0 || depth === MAX_DEPTH) return here;
  return reader
    .list(directory)
    .filter((entry) => entry.kind === "directory" && !entry.link)
    .map((entry) => resolve(directory, entry.name))
    .filter((path) => holdsSources(reader, path))
    .flatMap((path) => below(reader, path, depth + 1));
}

/** The projects to open for a folder or a project file. Below a project, no other is sought. */
export function findProjects(reader: Reader, path: string): ProjectFile[] {
  const system = systems.find((system) => system.projectFiles([basename(path)]).length > 0);
  const named = system && reader.isFile(path) ? [{ system, file: path }] : [];
  const found = reader.isDirectory(path) ? below(reader, path, 0) : named;
  const projects = found.map(({ system, file }) => ({
    system,
    file: system.enclosingProject?.(file, reader) ?? file,
  }));
  // Beside a real project, a part that belongs to none is left over, and is never built by itself.
  const whole = projects.filter(({ system, file }) => !system.isPart?.(file, reader));
  return whole.length > 0 ? whole : projects;
}

/** The nearest folder above a file that has a project, within the file's repository. */
export function projectFolderAbove(reader: Reader, file: string): string | undefined {
  for (let folder = dirname(file); ; folder = dirname(folder)) {
    if (projectFilesIn(reader, folder).length > 0) return folder;
    const isTop = reader.list(folder).some((entry) => entry.name === ".git");
    if (isTop || dirname(folder) === folder) return undefined;
  }
}

export function folderOf(reader: Reader, path: string): string {
  return reader.isDirectory(path) ? path : dirname(path);
}
