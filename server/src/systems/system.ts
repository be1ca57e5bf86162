import type { Host, Reader } from "../files/reader";
import type { BuildFault, Fix } from "../model/finding";
import type { Command, Job, Omission, TargetPlan, Tool } from "../model/plan";
import type { Define, Project, QtInstall, Target } from "../model/project";
import type { Settings } from "../model/settings";

export interface LoadContext {
  reader: Reader;
  host: Host;
  settings: Settings;
  /** The installed Qts, best first. `hints` are prefixes that the project or its build tree names. */
  findQt(hints?: readonly string[]): readonly QtInstall[];
}

/** A file that needs a tool. */
export interface Need {
  tool: Tool;
  /** The header, source, form or resource file. */
  file: string;
  /** For moc: the meta macro or its wrapper, as written. Absent where it is yet to be inserted. */
  macro?: { name: string; start: number };
  /** For uic: the file that includes the output, and the name that it includes. */
  include?: { file: string; name: string };
}

/** What a fix asks of the build files, in words that fit every build system. */
export type BuildChange =
  /** Run the tool on these files, and compile the outputs of headers and resource files. */
  | { kind: "generate"; needs: Need[] }
  | { kind: "stop-generating"; job: Job }
  /** In every configuration, each its own output. */
  | { kind: "compile-output"; job: Job }
  | { kind: "define-for-moc"; job: Job; define: Define }
  | { kind: "track-dependency"; job: Job; file: string }
  | { kind: "stop-scanning" };

/** A project that has been read, with the knowledge of how its build system generates. */
export interface Build<T extends Target = Target> {
  project: Project<T>;
  /** Faults of the build files alone, syntax errors and exceeded limits included. */
  faults: BuildFault[];
  /**
   * Depends on `target` and on what it reads, and on nothing else of this build, because the result
   * is kept for as long as those stay the same. The reader also holds `project.madeFiles`.
   */
  plan(target: T, reader: Reader): TargetPlan;
  /** Asked only about a file for which `plan` has no job. */
  whyNot(target: T, need: Need, reader: Reader): Omission;
  /** Absent where nothing needs to change, or where no edit is known to do the job. */
  edit(target: T, change: BuildChange, reader: Reader): Fix | undefined;
  /** The command that writes the build tree again, for a system whose tree can go stale unnoticed. */
  reconfigure?(): Command;
  /** Where steps are kept by hand, and a file of ours can take that work over. */
  automation?(reader: Reader): Automation;
}

/** A build file that runs moc, uic and rcc for every project that imports it. */
export interface Automation {
  file: string;
  text: string;
  /** `kept`: the file that is there must not be replaced. */
  state: "absent" | "outdated" | "current" | "kept";
  /** For `kept`, why; else what the user has left to do. Plain text, a paragraph each. */
  notes: string[];
  /** The projects that do not import it yet, each with the line to add. */
  imports: { project: string; line: string }[];
}

export interface BuildSystem {
  /** As users call it. */
  name: string;
  /** Those of a folder's files that are projects to open, best first. */
  projectFiles(names: readonly string[]): string[];
  /** Whether this file is written to be a part of a project. */
  isPart?(file: string, reader: Reader): boolean;
  /** Where this file is only a part of a project in a folder above it: that project's file. */
  enclosingProject?(file: string, reader: Reader): string | undefined;
  /** One build for each configuration that is checked. The first is the one that was asked for. */
  load(file: string, context: LoadContext): Build[];
}
