/** What CMake's configure step leaves for its generate step. Generator expressions are still text. */
import type { BuildFault } from "../../model/finding";
import type { Place } from "../../model/place";
import type { Tool } from "../../model/plan";
import {
  UNKNOWN_TEXT,
  type Doubt,
  type MadeFile,
  type Platform,
  type Qt,
  type TargetKind,
} from "../../model/project";

/** Stands in a text for each part that is unknown, which may be any string or list. */
export const HOLE = UNKNOWN_TEXT;

/**
 * Stands for each unknown part that comes from an installed package, such as `${ZLIB_LIBRARIES}`.
 * It is never a file, folder or target of the project, so it leaves every list complete: drop the
 * item. A linked `Package::name` that is not among the targets is outside the project too.
 */
export const OUTSIDE = "\uFFFE";

/** One element of a list. */
export interface Item {
  text: string;
  /** Whether it is there whenever its owner, such as its target, exists. */
  certain: boolean;
  /** The argument that spelled it, however many variables and calls it has passed through since. */
  origin?: Place;
  /** Where it holds a `HOLE` or is not certain: the command that is the reason. */
  doubt?: Doubt;
}

export interface Property {
  items: Item[];
  /** The command that set it last, or that set the variable that it was initialised from. */
  place?: Place;
}

export type Properties = Map<string, Property>;

/** A command, and the calls of functions and macros that led to it. */
export interface Call {
  /** From the command's name to its closing parenthesis. */
  place: Place;
  /** The command in the folder's own `CMakeLists.txt` under which it ran; else the same place. */
  outermost: Place;
}

export interface ConfiguredDirectory {
  sourceDir: string;
  buildDir: string;
  /** Targets already hold its include directories and options, but not its `COMPILE_DEFINITIONS`. */
  properties: Properties;
  /** By absolute path. */
  sourceProperties: Map<string, Properties>;
  /** A variable as it stands when the folder ends, which is what the generate step reads. */
  variable(name: string): Property | undefined;
  /** Whether the policy is NEW when the folder ends; absent where that is unknown. */
  policy(id: string): boolean | undefined;
}

export interface ConfiguredTarget {
  name: string;
  kind: TargetKind | "custom";
  imported: boolean;
  certain: boolean;
  call: Call;
  directory: ConfiguredDirectory;
  /**
   * Under CMake's own names: `SOURCES`, `LINK_LIBRARIES`, `INTERFACE_SOURCES`, `AUTOMOC`, … An unknown
   * switch is one item that is a `HOLE` or is not certain. Relative sources are relative to the
   * target's folder. The files of file sets are in `SOURCES`, and their base folders in the include
   * directories. A static library's private links are in its interface as `$<LINK_ONLY:…>`.
   */
  properties: Properties;
  /** Whether the policy was NEW when the target was made; absent where that is unknown. */
  policy(id: string): boolean | undefined;
}

/** The values of the `TYPE` property. */
export const TARGET_TYPES: Record<ConfiguredTarget["kind"], string> = {
  executable: "EXECUTABLE",
  static: "STATIC_LIBRARY",
  shared: "SHARED_LIBRARY",
  module: "MODULE_LIBRARY",
  object: "OBJECT_LIBRARY",
  interface: "INTERFACE_LIBRARY",
  custom: "UTILITY",
};

/** A rule that runs a Qt tool: `qt_wrap_cpp` and its relatives, or a custom command. */
export interface ToolStep {
  tool: Tool;
  /** The command's name as written. */
  mechanism: string;
  call: Call;
  directory: ConfiguredDirectory;
  certain: boolean;
  /** With an absolute path as its text. */
  input: Item;
  output: string;
  /** The tool's arguments but for the input, `-o output` and what `target` adds. */
  args: Item[];
  /** The target whose definitions and include directories moc is given. */
  target?: string;
  depends: Item[];
  /** Whether the build reads a dependency file from moc. */
  depfile: boolean;
  /** The list variable that the output was appended to. */
  variable?: string;
  qt?: Qt;
}

export interface Configured {
  name: string;
  platform: Platform;
  /** The Qt of each major version that was found. */
  qt: Map<number, Qt>;
  directories: ConfiguredDirectory[];
  targets: Map<string, ConfiguredTarget>;
  aliases: Map<string, string>;
  steps: ToolStep[];
  madeFiles: Map<string, MadeFile>;
  buildFiles: string[];
  doubts: Doubt[];
  faults: BuildFault[];
}

export interface ConfigureOptions {
  sourceDir: string;
  buildDir: string;
  /** Absent where the configuration is left to the project. */
  configuration?: string;
  /** Absent where no build tree or preset names one. */
  generator?: string;
  /** From the build tree, the preset and `-D`, in rising order of force. */
  cache: ReadonlyMap<string, string>;
  cmakeVersion?: string;
}
