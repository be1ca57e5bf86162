import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import type { FileChange } from "../../workspace/fixing";
import { colors, printable, shown } from "../terminal";

/** A unified diff, which `git apply` and `patch -p1` take. */
export function diffOf(changes: readonly FileChange[]): string {
  const patches = changes.map(({ path, before, after }) => {
    const names = [
      before === undefined ? "/dev/null" : `a/${shown(path)}`,
      `b/${shown(path)}`,
    ] as const;
    const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
    return createTwoFilesPatch(...names, before ?? "", after, undefined, undefined, options);
  });
  return patches.join("");
}

const PAINTS: Record<string, (text: string) => string> = {
  "+": colors.green,
  "-": colors.red,
  "@": colors.cyan,
};

/** For a terminal. Elsewhere the diff must keep every byte. */
export function paintedDiff(diff: string): string {
  return diff.replace(/^([^\n]*?)\r?$/gm, (_, line: string) => {
    const paint = /^(?:\+\+\+|---) /.test(line) ? colors.bold : PAINTS[line.charAt(0)];
    return (paint ?? String)(line.split("\t").map(printable).join("\t"));
  });
}
