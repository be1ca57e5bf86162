// A project file can name any program. Only Qt's own tools, and a compiler that is asked for its
// predefined macros, are ever started.
import { existsSync } from "node:fs";
import { nodeDisk } from "../files/disk";
import { basename, isAbsolute, isInside, normalize } from "../files/paths";
import type { Host, Reader } from "../files/reader";
import type { Command } from "../model/plan";
import type { Settings } from "../model/settings";
import { findQt } from "../qt/installs";
import { takeOption } from "./arguments";
import type { Work } from "./work";

const QT_TOOL = /^(moc|uic|rcc)(?:-?(?:qt)?[456])?(?:\.exe)?$/i;
const COMPILER = /^(?:[\w.]+-)*(?:c\+\+|cc|g\+\+|gcc|clang(?:\+\+)?|icp?x)(?:-[\w.]+)*(?:\.exe)?$/i;
/** Those that only set the language, the machine or the preprocessor. Others load code or write. */
const PLAIN_FLAG =
  /^(?:[^-@]|-(?:[DUIFOg]|Wp,-[DU][^,]*$|m(?!llvm)|f(?!plugin|pass-plugin|dump|module)|std|arch$|i(?:system|sysroot|framework)|-?(?:sysroot|target)|(?:dM|E|c|w|x|pipe|pthread|ansi|pedantic)$))/;

function realPath(path: string): string {
  return nodeDisk.real(path) ?? normalize(path);
}

/** A program that came with the sources could do anything, whatever it is called. */
function isInstalled(program: string, { analysis: { project } }: Work): boolean {
  if (!isAbsolute(program)) return false;
  const own = [project.sourceDir, project.buildDir].map(realPath);
  return [normalize(program), realPath(program)].every(
    (path) => !own.some((folder) => isInside(folder, path)),
  );
}

/** The program to start for a job. Throws, naming the cause, where there is none that may run. */
export function vettedTool(work: Work, { program }: Command): string {
  const { tool } = work.job;
  if (program === undefined) throw new Error(`${tool} was not found`);
  const qts = work.analysis.target.qt?.install?.tools[tool];
  if (qts !== undefined && (qts === program || realPath(qts) === realPath(program))) return qts;
  const named = QT_TOOL.exec(basename(program))?.[1]?.toLowerCase() === tool;
  if (named && isInstalled(program, work)) return program;
  throw new Error(`the project names ${program}, and only the ${tool} of an installed Qt is run`);
}

/** The arguments with which a compiler is asked for its macros; absent where it may not be run. */
export function vettedCompilerArguments(
  work: Work,
  { program, args, cwd }: { program: string; args: readonly string[]; cwd: string },
): string[] | undefined {
  if (!COMPILER.test(basename(program)) || !args.includes("-E")) return undefined;
  // Windows looks for a bare name in the working directory before it tries PATH.
  const shadowed = ["", ".exe", ".com"].some((suffix) => existsSync(`${cwd}/${program}${suffix}`));
  const onPath = basename(program) === program && !shadowed;
  if (!onPath && !isInstalled(program, work)) return undefined;
  return takeOption(args, "o").rest.filter((arg) => PLAIN_FLAG.test(arg));
}

interface Surroundings {
  reader: Reader;
  host: Host;
  settingsFor(path: string): Settings;
}

/**
 * Sets the jobs aside whose tool is not installed. `problem` then says where we looked, in several
 * lines.
 */
export function missingTool(
  work: readonly Work[],
  workspace: Surroundings,
): { runnable: Work[]; problem?: string } {
  const hasTool = ({ analysis, job }: Work): boolean =>
    (analysis.target.qt?.install?.tools[job.tool] ?? job.command().program) !== undefined;
  const runnable = work.filter(hasTool);
  const lacking = work.find((one) => !hasTool(one));
  if (!lacking) return { runnable };
  const { target, project } = lacking.analysis;
  const search = findQt(workspace.reader, workspace.host, workspace.settingsFor(project.file));
  const found = search.installs.map(
    ({ version: { major, minor, patch }, prefix }) =>
      `  Qt ${major}.${minor}.${patch} in ${prefix}`,
  );
  const { major = "", minor } = target.qt?.version ?? {};
  const wanted = `Qt ${major}${minor === undefined ? "" : `.${minor}`}`.trim();
  const lines = [
    `Target \`${target.name}\` needs the ${lacking.job.tool} of ${wanted}, which was not found. Looked in:`,
    ...search.searched.map((place) => `  ${place}`),
    ...(found.length > 0 ? ["Found only:", ...found] : []),
  ];
  return { runnable, problem: lines.join("\n") };
}
