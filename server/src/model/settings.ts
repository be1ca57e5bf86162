import type { Severity } from "./finding";

/** What the user chose, by flags, editor settings or `.moclens.json`. Paths are absolute. */
export interface Settings {
  /** Need not exist. */
  buildDir?: string;
  configuration?: string;
  /** A CMake configure preset. */
  preset?: string;
  /** Variables of the build system, as `-DNAME=VALUE` sets them. */
  defines?: Record<string, string>;
  /** Qt installations, their `qmake`, or folders that hold several; searched first. */
  qtPaths?: string[];
  rules?: Record<string, Severity | "off">;
  /** Absolute glob patterns, with `/`. Nothing is reported in a file that matches. */
  exclude?: string[];
}
