import type { Facts, Include, MacroDefinition } from "../model/facts";
import type { Truth } from "../model/truth";

/** One file, as one run of a preprocessor saw it. */
export interface SeenFile {
  path: string;
  facts: Facts;
  /** For each `#if` branch, whether its text is read. It counts whether the file is read at all. */
  active: readonly Truth[];
  /** The include that first led here; absent for the root and for forced includes. */
  via?: { file: SeenFile; include: Include };
}

/** An include that led to no readable file of the project: a generated, installed or missing one. */
export interface OpenInclude {
  file: SeenFile;
  include: Include;
  active: Truth;
  /** The planned output that it leads to. */
  output?: string;
}

/** What the compiler or moc reads, starting from one file. Installed headers are not followed. */
export interface View {
  root: SeenFile;
  /** In the order in which they are first read. */
  files: ReadonlyMap<string, SeenFile>;
  /** Without those of Qt's and the standard headers, which are many and rarely matter. */
  openIncludes: readonly OpenInclude[];
  /** Those of Qt's and the standard headers. */
  libraryIncludes(): OpenInclude[];
  /** The last definition in the files that were read, where it may still stand at the end. */
  macro(name: string): (MacroDefinition & { file: string }) | undefined;
  /** Whether the macro is defined at the end, by a file or by the build. */
  defined(name: string): Truth;
}
