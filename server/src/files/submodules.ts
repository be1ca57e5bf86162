import { dirname } from "./paths";
import type { Reader } from "./reader";

/** Whether the path lies in an empty folder, which is a submodule that has yet to be fetched. */
export function isUnfetched(reader: Reader, path: string): boolean {
  let folder = path;
  while (!reader.isDirectory(folder) && folder !== dirname(folder)) folder = dirname(folder);
  return reader.list(folder).length === 0;
}
