import type { BuildFault } from "./finding";
import type { Place } from "./place";
import type { PreprocessorInput } from "./project";

export type Tool = "moc" | "uic" | "rcc";

/** How the build compiles an output by itself. Moc includes come on top, and `plan/` finds them. */
export type Compilation =
  /** In a unit that the build writes, `mocs_compilation.cpp`, in the order of the jobs. */
  | { kind: "bundled"; file: string }
  /** As a source of the target. */
  | { kind: "alone"; place?: Place }
  /** Only where a source includes it. */
  | { kind: "none" }
  | { kind: "unknown" };

/** A file besides the input that a tool reads. */
export interface Dependency {
  /** As written in the input. */
  name: string;
  /** Absent where no such file was found. */
  path?: string;
  /** Where the input names it. */
  place?: Place;
  /** The keyword of the depend filter that matched. */
  filter?: string;
  /** Whether the build runs the tool again when the file changes. */
  tracked: boolean;
}

export interface Command {
  /** Absent where the tool is not installed. */
  program?: string;
  /** The build's own arguments, with the input and the output among them. */
  args: string[];
  cwd: string;
  /** True where they come from a configured build tree. */
  exact: boolean;
  /** True where the build tree shows that the tool last ran with other arguments. */
  changedSinceBuild?: boolean;
  /** The compiler's predefined macros, which `args` names and the build makes if it is missing. */
  predefines?: { file: string; program: string; args: string[] };
}

/** One generated file. */
export interface Job {
  tool: Tool;
  target: string;
  input: string;
  output: string;
  /** Whether it is generated, at this path, whenever the target exists. */
  certain: boolean;
  /** What runs the tool, in the user's words: `AUTOMOC`, `qt_wrap_cpp`, `HEADERS`. */
  mechanism: string;
  /** Completes "It is generated because …". */
  reason: string;
  /** The line to go to: the listing, the call, the step or the moc include that asks for it. */
  place: Place;
  compilation: Compilation;
  /** The includes that the build's scanner counted for it, whatever the compiler makes of them. */
  countedIncludes: Place[];
  /** What moc is given. Jobs with equal settings share one object. */
  moc?: PreprocessorInput;
  /** For moc: files that a depend filter or a `DEPENDS` names. */
  dependencies: Dependency[];
  /** For moc: whether the build follows every file that moc reads, through a dependency file. */
  tracksAllReads?: boolean;
  /** For moc: true where the build system never follows plugin metadata, so few projects do. */
  untrackedByDesign?: boolean;
  /** Empty files that stand for the output: while one is there, the build does not miss it. */
  stamps?: readonly string[];
  /** Computed on demand, since only running needs it. */
  command: () => Command;
}

/** Text at which the build's scanner stops the build, even inside a comment or `#if 0`. */
export interface Refusal {
  kind: "macro-without-include" | "foreign-moc" | "header-not-found" | "form-not-found";
  /** The macro, or the include's name with its quotes. */
  place: Place;
  /** The macro's name, or the included name. */
  text: string;
  mechanism: string;
  certain: boolean;
}

export interface TargetPlan {
  jobs: Job[];
  /** False where the target may run tools in ways that we cannot follow. */
  complete: boolean;
  /** The scanner that picks moc's inputs by their text, where the target has one switched on. */
  scanner?: {
    mechanism: string;
    place: Place;
    /** Whether it writes an empty `x.moc` for a source that includes one and has no macro. */
    makesEmptyMoc: boolean;
  };
  /** Listed sources that the build leaves uncompiled, because it has seen them included. */
  includedSources?: string[];
  refusals: Refusal[];
  faults: BuildFault[];
}

export type OmissionCause =
  | "not-listed"
  | "switched-off"
  | "switched-on-late"
  | "skipped"
  | "macro-not-at-line-start"
  | "macro-unknown"
  | "policy"
  | "interface-library"
  | "no-step"
  /** A step would generate it, and no target takes the result. */
  | "output-unused"
  /** A build fault already names the cause, and one cause gives one finding. */
  | "reported"
  /** It may well be generated. */
  | "unknown";

/** Why a target does not run a tool on a file. */
export interface Omission {
  cause: OmissionCause;
  /** A clause with no full stop: "AUTOMOC is off for target `app`". */
  reason: string;
  /** The build file's line that caused it. */
  place?: Place;
  /** Something that is unknown to us may make up for it. */
  doubtful?: boolean;
}
