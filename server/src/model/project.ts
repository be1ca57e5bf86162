import type { Place } from "./place";

export type Platform = "linux" | "windows" | "macos";

export interface Version {
  major: number;
  /** Absent where only the major version is known. */
  minor?: number;
  patch?: number;
}

/** A Qt installation on this machine. */
export interface QtInstall {
  version: Required<Version>;
  prefix: string;
  /** Holds `QtCore/`; in a macOS framework build, the folder that holds `QtCore.framework/`. */
  includeDir: string;
  mkspecsDir?: string;
  /** Holds `Qt6/Qt6Config.cmake` or `Qt5/Qt5Config.cmake`. */
  cmakeDir?: string;
  tools: { moc?: string; uic?: string; rcc?: string; qmake?: string };
}

/** The Qt that a target builds with. */
export interface Qt {
  /** The installed version, or the one asked for where that is newer or none is installed. */
  version: Version;
  install?: QtInstall;
  /** True where nothing says which major version the project is built with, as is usual with qmake. */
  guessed?: boolean;
}

export interface Define {
  name: string;
  /** Absent for a bare `-DNAME`, which means 1. */
  value?: string;
  /** False where it may be undefined, or its value is unknown. */
  certain: boolean;
  place?: Place;
}

/** What a preprocessor starts from: the compiler's for a target, moc's for a job. */
export interface PreprocessorInput {
  defines: Define[];
  includeDirs: string[];
  /** Read before the file itself: precompiled headers, `-include`, `--include`. */
  forcedIncludes: string[];
  /** False where there may be definitions whose very names are unknown. */
  definesComplete: boolean;
  /** False where there may be more include directories inside the project or its build tree. */
  includeDirsComplete: boolean;
  /** For moc: whether it gets the compiler's predefined macros. Absent where `forcedIncludes` tells. */
  predefines?: boolean;
}

export interface ListedFile {
  path: string;
  /** True for a C++ or Objective-C++ source that the target compiles. Never for tool outputs. */
  compiled: boolean;
  /** Whether it is listed whenever the target exists. */
  certain: boolean;
  place?: Place;
  /** What the compiler is given for this source alone. */
  defines?: Define[];
}

export interface Link {
  /** The name of a target of the same project. */
  target: string;
  certain: boolean;
  /** False where only its usage requirements arrive, as for an object library linked indirectly. */
  code: boolean;
  /** For an object library whose code arrives inside another library: the kind of that library. */
  inside?: TargetKind;
  place?: Place;
}

export type TargetKind = "executable" | "static" | "shared" | "module" | "object" | "interface";

/**
 * Plain data. A build system extends it with its own generation settings, also plain data: after a
 * build file is edited, a target that is deeply equal to its old self is not analysed again.
 */
export interface Target {
  /** Unique in its project. */
  name: string;
  kind: TargetKind;
  /** False where an unknown condition decides whether it exists. */
  certain: boolean;
  place: Place;
  sourceDir: string;
  buildDir: string;
  /** Absent where the target is known not to use Qt. */
  qt?: Qt;
  files: ListedFile[];
  /** False where it may list files that are unknown to us. */
  filesComplete: boolean;
  /** True where it may compile several sources as one unit. */
  mergesSources?: boolean;
  /** Its include directories hold those that receive generated files. */
  compiler: PreprocessorInput;
  /** Every project target that it links, directly or not. */
  links: Link[];
  /** False where it may link project code that is unknown to us. Installed packages do not count. */
  linksComplete: boolean;
  /** The include directories, inside the project, of libraries that come ready built. */
  importedDirs?: string[];
}

/** Stands in a made file for an unknown part. A macro with it in its body may also be undefined. */
export const UNKNOWN_TEXT = "\uFFFF";

/** A file that configuring or building writes, other than the outputs of moc, uic and rcc. */
export interface MadeFile {
  /** Absent where the content is unknown. */
  text?: string;
  /** The file that it is copied or configured from, line for line. Findings are shown there. */
  template?: string;
}

/** Something unknown that made us less sure. */
export interface Doubt {
  place: Place;
  message: string;
  /** The targets that it touches; absent for the whole project. */
  targets?: string[];
}

/** One project in one configuration. */
export interface Project<T extends Target = Target> {
  name: string;
  /** The build file that was opened. */
  file: string;
  sourceDir: string;
  buildDir: string;
  /** Whether `buildDir` holds a configured tree that was used. */
  configured: boolean;
  /** Whether `buildDir` is only our guess, and its users may as well build among the sources. */
  mayBuildInSource?: boolean;
  /** `Debug`, `Debug|x64`, or empty. */
  configuration: string;
  /** The configurations that a user can choose from. */
  configurations: string[];
  platform: Platform;
  targets: T[];
  madeFiles: ReadonlyMap<string, MadeFile>;
  /** Every build file that belongs to it, so that none is opened again as a project of its own. */
  buildFiles: string[];
  doubts: Doubt[];
}

export function atLeast(version: Version, major: number, minor = 0): boolean {
  return version.major > major || (version.major === major && (version.minor ?? 0) >= minor);
}
