/** A target after CMake's generate step: plain data that is all that planning needs. */
import type { Place } from "../../../model/place";
import type { Command, Compilation, Tool } from "../../../model/plan";
import type { PreprocessorInput, Target } from "../../../model/project";
import type { Truth } from "../../../model/truth";

/** What AUTOMOC, AUTOUIC and AUTORCC each have. */
interface AutoTool {
  /** False where it may be switched off. */
  certain: boolean;
  /** Where it is switched on. */
  place: Place;
  program?: string;
  /** Whether the arguments come from a build tree. */
  exact: boolean;
}

export interface DependFilter {
  keyword: string;
  pattern: string;
}

export interface Automoc extends AutoTool {
  /** The files that have `SKIP_AUTOMOC` or `SKIP_AUTOGEN`. */
  skipped: Record<string, Truth>;
  macroNames: { text: string; certain: boolean }[];
  macroNamesComplete: boolean;
  /** As `NAME` or `NAME=VALUE`. */
  definitions: string[];
  /** Where the header of a moc include is sought, and what moc is given with `-I`. */
  includeDirs: string[];
  options: string[];
  input: PreprocessorInput;
  relaxed: Truth;
  pathPrefix: boolean;
  filters: DependFilter[];
  /** From Qt 5.15, moc writes a dependency file. */
  depfile: boolean;
  compilationFile: string;
  /** Where a build tree keeps a digest of the settings that moc last ran with. */
  settingsFile?: string;
  predefines?: Command["predefines"];
}

export interface Autouic extends AutoTool {
  skipped: Record<string, Truth>;
  searchPaths: string[];
  searchPathsComplete: boolean;
  options: string[];
  /** The forms that have options of their own. */
  formOptions: Record<string, string[]>;
}

export interface Autorcc extends AutoTool {
  resources: { path: string; certain: boolean; place: Place; options: string[]; output: string }[];
}

export interface Autogen {
  buildDir: string;
  /** Receives the outputs that are included, and under a multi-config generator all of them. */
  includeDir: string;
  multiConfig: boolean;
  /** The top source and build folders of the project. */
  roots: [string, string];
  /** Whether `.hh` files are scanned: policy CMP0100. */
  scansHh: Truth;
  /** The listed files that the build generates, unless policy CMP0071 certainly has them scanned. */
  scansGenerated: Record<string, Truth>;
  moc?: Automoc;
  uic?: Autouic;
  rcc?: Autorcc;
}

/** A run of a tool that a command such as `qt_wrap_cpp` asks for, and whose output the target takes. */
export interface Step {
  tool: Tool;
  mechanism: string;
  input: string;
  output: string;
  certain: boolean;
  place: Place;
  compilation: Compilation;
  program?: string;
  args: string[];
  cwd: string;
  moc?: PreprocessorInput;
  depends: string[];
  /** Whether the step runs again whenever any file that it reads changes, or may do so. */
  tracksAllReads: boolean;
}

export interface CMakeTarget extends Target {
  autogen?: Autogen;
  steps: Step[];
  /** False where it may take outputs of steps that are unknown to us. */
  stepsComplete: boolean;
}
