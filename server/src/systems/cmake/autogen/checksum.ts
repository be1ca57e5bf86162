import { createHash } from "node:crypto";
import { dirname, isInside, relative } from "../../../files/paths";
import type { Reader } from "../../../files/reader";

const SEEDS = ["CurrentSource", "CurrentBinary", "ProjectSource", "ProjectBinary"];
const BASE32 = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";

function checksum(text: string): string {
  const bits = createHash("sha256").update(text).digest().readBigUInt64BE();
  const digit = (index: number): number => Number((bits >> BigInt(59 - 5 * index)) & 31n);
  return Array.from({ length: 10 }, (_, index) => BASE32[digit(index)]).join("");
}

/**
 * Names the folder below `<target>_autogen` that receives a file's output. `roots` are the target's
 * source and build folders, then the project's.
 */
export function checksumFolders(
  roots: readonly string[],
  reader: Reader,
): (file: string) => string {
  const realRoots = roots.map((root) => reader.real(root));
  const known = new Map<string, string>();
  return (file) => {
    const directory = dirname(reader.real(file));
    let folder = known.get(directory);
    if (folder === undefined) {
      const index = realRoots.findIndex((root) => isInside(root, directory));
      const root = realRoots[index] ?? directory.slice(0, directory.indexOf("/") + 1);
      folder = checksum((SEEDS[index] ?? "FileSystemRoot") + relative(root, directory));
      known.set(directory, folder);
    }
    return folder;
  };
}
