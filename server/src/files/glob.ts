import { resolve } from "./paths";
import type { Entry, Reader } from "./reader";

/**
 * Every file below a folder, in order. `enters` picks the subfolders; a folder that a link leads
 * back to is entered only once.
 */
export function* filesBelow(
  reader: Reader,
  directory: string,
  enters: (path: string, entry: Entry) => boolean = () => true,
  visited = new Set<string>(),
): Generator<string> {
  const real = reader.real(directory);
  if (visited.has(real)) return;
  visited.add(real);
  for (const entry of reader.list(directory)) {
    const path = resolve(directory, entry.name);
    if (entry.kind === "file") yield path;
    else if (enters(path, entry)) yield* filesBelow(reader, path, enters, visited);
  }
}

/** Whether a search for the user's own files should look into this folder. */
export function holdsSources(reader: Reader, directory: string): boolean {
  if (/\/(?:\.[^/]*|node_modules|CMakeFiles|[^/]*_autogen)$/.test(directory)) return false;
  const built = reader.isFile(`${directory}/CMakeCache.txt`);
  if (built) return reader.isFile(`${directory}/CMakeLists.txt`);
  if (!reader.isFile(`${directory}/.qmake.stash`)) return true;
  return reader.list(directory).some((entry) => entry.name.endsWith(".pro"));
}
