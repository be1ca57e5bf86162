/*
 * What the `.targets` file looks for during a build, and `plan` predicts. The patterns are in the
 * dialect that .NET and JavaScript share, and have no backslash, which xbuild would turn into `/`.
 */

/** Below `$(IntDir)`. */
export const OUTPUT_FOLDER = "moclens";

export const MACROS = "Q_OBJECT|Q_GADGET|Q_GADGET_EXPORT|Q_NAMESPACE|Q_NAMESPACE_EXPORT";

/** A macro with no `//` or `#` before it on its line. For one in a block comment, moc writes an empty file. */
export function macroPattern(names: string): string {
  return `(?<![A-Za-z0-9_])(?:${names})(?![A-Za-z0-9_])(?<!(?://|#).{0,999})`;
}

/** The name in `#include "moc_x.cpp"`, on a line with no comment before it. */
export const INCLUDE_PATTERN = `moc_[^"<>/ ]+[.]cpp(?<=^[^!-~]{0,99}#[^!-~]{0,99}include[^!-~]{0,99}["<][^"<>/ ]+)`;
