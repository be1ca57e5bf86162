import type { Platform } from "../../model/project";

const POSIX_WORD = /(?:'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^\s'"\\])+/gs;
const WINDOWS_WORD = /(?:\\"|"(?:\\"|[^"])*"|[^\s"])+/gs;

function unquotePosix(word: string): string {
  return word.replace(
    /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)/gs,
    (_, single?: string, double?: string, escaped?: string) =>
      single ?? double?.replace(/\\([\\"$`])/g, "$1") ?? escaped ?? "",
  );
}

/** The arguments that a shell makes of a command line, with nothing expanded. */
export function shellWords(line: string, platform: Platform): string[] {
  if (platform !== "windows") return (line.match(POSIX_WORD) ?? []).map(unquotePosix);
  return (line.match(WINDOWS_WORD) ?? []).map((word) => word.replace(/\\(")|"/g, "$1"));
}
