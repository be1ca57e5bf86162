import type { Job, Tool } from "../model/plan";
import type { Platform } from "../model/project";

/** Takes out an option that has a value, in each spelling that Qt's tools accept. The last counts. */
export function takeOption(
  args: readonly string[],
  ...names: string[]
): { rest: string[]; value?: string } {
  const rest: string[] = [];
  let value: string | undefined;
  for (let index = 0; index < args.length; index++) {
    const arg = args[index] ?? "";
    const [, name = "", joined] = /^--?([\w-]+)(?:=(.*))?$/s.exec(arg) ?? [];
    if (names.includes(name)) value = joined ?? args[++index];
    else rest.push(arg);
  }
  return { rest, value };
}

/** A dependency file is the build's own record of a run, and it writes one when it runs the tool. */
export function withoutDependencyFile(tool: Tool, args: readonly string[]): string[] {
  const names = tool === "rcc" ? ["d", "depfile"] : ["dep-file-path", "dep-file-rule-name"];
  return takeOption(args, ...names).rest.filter((arg) => arg !== "--output-dep-file");
}

function quoted(word: string, platform: Platform): string {
  if (/^[\w@+=:,./-]+$/.test(word)) return word;
  if (platform !== "windows") return `'${word.replaceAll("'", "'\\''")}'`;
  // Doubled quotes keep cmd.exe inside the string, and a `^` only counts outside of one.
  const escaped = word.replace(/(\\*)("|$)/g, "$1$1$2$2").replaceAll("%", '"^%"');
  return `"${escaped}"`;
}

/** The build's own command, for a POSIX shell or for cmd.exe. */
export function commandLine(job: Job, platform: Platform): string {
  const { program = job.tool, args, cwd } = job.command();
  const words = [program, ...args].map((word) => quoted(word, platform)).join(" ");
  return `cd ${platform === "windows" ? "/d " : ""}${quoted(cwd, platform)} && ${words}`;
}
