import { dirname, relative } from "../../../files/paths";
import { isOldFormat } from "../configuration";
import { backslashed, escape } from "../language/values";

/** How a project format spells a step's settings, and the macros in them. */
export interface Dialect {
  directory: string;
  command: string;
  inputs: string;
  message: string;
  fullPath: string;
  baseName: string;
  configuration: string;
  /** The setting, and its values; `use` is in lower case. */
  precompiledHeader: { name: string; use: string; off: string };
  literal: (text: string) => string;
}

const VCPROJ = {
  command: "CommandLine",
  inputs: "AdditionalDependencies",
  message: "Description",
  fullPath: "$(InputPath)",
  baseName: "$(InputName)",
  configuration: "$(ConfigurationName)",
  precompiledHeader: { name: "UsePrecompiledHeader", use: "2", off: "0" },
  literal: (text: string): string => text,
};

const VCXPROJ = {
  command: "Command",
  inputs: "AdditionalInputs",
  message: "Message",
  fullPath: "%(FullPath)",
  baseName: "%(Filename)",
  configuration: "$(Configuration)",
  precompiledHeader: { name: "PrecompiledHeader", use: "use", off: "NotUsing" },
  literal: escape,
};

export function dialectOf(file: string): Dialect {
  return { directory: dirname(file), ...(isOldFormat(file) ? VCPROJ : VCXPROJ) };
}

/** The path as the project would write it. */
export function written(path: string, { directory, literal }: Dialect): string {
  return literal(backslashed(relative(directory, path)));
}
