/** New commands for a target, written into its folder's `CMakeLists.txt`. */
import { isInside, relative } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import type { Edit } from "../../../model/finding";
import type { Place } from "../../../model/place";
import type { ConfiguredDirectory, ConfiguredTarget } from "../configured";
import { argument, escaped, Site, type Statement } from "./layout";

export const CREATES_TARGET = /^(?:qt\d?_)?add_(?:executable|library)$/;

/** A path as the folder's listfile would write it. */
export function pathArgument(
  directory: ConfiguredDirectory,
  path: string,
  absolute = false,
): string {
  const { sourceDir, buildDir } = directory;
  const made = buildDir !== sourceDir && isInside(buildDir, path) && !isInside(buildDir, sourceDir);
  const below = escaped(relative(made ? buildDir : sourceDir, path));
  const root = made ? "${CMAKE_CURRENT_BINARY_DIR}" : absolute ? "${CMAKE_CURRENT_SOURCE_DIR}" : "";
  return argument([root, below].filter(Boolean).join("/"));
}

/**
 * Adds statements after the command that makes the target, or after `later` where that follows it in
 * the same file. They are given the target's name as that file writes it.
 */
export function afterTarget(
  target: ConfiguredTarget,
  reader: Reader,
  statements: (name: string) => Statement[],
  later?: Place,
): Edit | undefined {
  const { outermost } = target.call;
  const follows = later?.file === outermost.file && later.start > outermost.start;
  const site = Site.at(follows ? later : outermost, reader)?.outsideLoops();
  const [first] = site?.command.args ?? [];
  const direct = site && first && site.command.start === target.call.place.start;
  const name = direct && CREATES_TARGET.test(site.command.name) ? site.written(first) : target.name;
  return site?.addAfter(...statements(name));
}
