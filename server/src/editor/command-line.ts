import type { Platform } from "../model/project";
import type { Work } from "../run/work";

function forPosix(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Quoted as a program reads its arguments, and then with a caret before each sign that cmd.exe reads. */
function forWindows(word: string): string {
  if (/^[\w@+=:./\\-]+$/.test(word)) return word;
  const quoted = `"${word.replace(/(\\*)("|$)/g, (_, slashes: string, quote: string) => slashes + slashes + (quote && '\\"'))}"`;
  return /["%]/.test(word) ? quoted.replace(/[()%!^"<>&|]/g, "^$&") : quoted;
}

/** The build's command for one output, to paste into `sh` or `cmd.exe`. */
export function commandLine({ job }: Work, platform: Platform): string {
  const { program = job.tool, args, cwd } = job.command();
  const windows = platform === "windows";
  const quote = windows ? forWindows : forPosix;
  const native = (path: string): string => (windows ? path.replaceAll("/", "\\") : path);
  const words = [native(program), ...args].map(quote).join(" ");
  return `cd ${windows ? "/d " : ""}${quote(native(cwd))} && ${words}`;
}
