import { isInside, resolve } from "../files/paths";
import type { Reader } from "../files/reader";
import { findProjects, projectFolderAbove } from "../workspace/discovery";
import { isCpp } from "../workspace/root";
import { UsageError } from "./command";
import { cwd } from "./terminal";

/** What one PATH stands for. */
export interface Selection {
  /** The folder or project file to open. */
  root: string;
  /** The part of it that is meant, where that is not all. */
  part?: string;
}

const BUILD_INPUT = /\.(?:cmake|in|pr[if]|conf|props|targets|filters|vcxitems|json)$/i;

/** The nearest folder above a file that holds a project, within its repository. */
function projectFolderOf(reader: Reader, file: string): string | undefined {
  const above = projectFolderAbove(reader, file);
  if (above !== undefined) return above;
  // Visual Studio projects often lie beside their sources' folder.
  return isInside(cwd, file) && findProjects(reader, cwd).length > 0 ? cwd : undefined;
}

export function selectionOf(reader: Reader, given: string): Selection {
  const path = resolve(cwd, given);
  const isFolder = reader.isDirectory(path);
  if (!isFolder && !reader.isFile(path)) {
    throw new UsageError(`\`${given}\` does not exist, or cannot be read.`);
  }
  const projects = findProjects(reader, path);
  if (isFolder) {
    const inLarger = projects.some(({ file }) => !isInside(path, file));
    return { root: path, part: inLarger ? path : undefined };
  }
  if (projects.length > 0) return { root: path };
  const isSource = isCpp(path) || /\.(?:ui|qrc)$/i.test(path);
  if (!isSource && !BUILD_INPUT.test(path)) {
    throw new UsageError(`\`${given}\` is no folder, project file or source file.`);
  }
  // What a build file says concerns the whole project.
  return { root: projectFolderOf(reader, path) ?? path, part: isSource ? path : undefined };
}
