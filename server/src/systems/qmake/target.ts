import type { Place } from "../../model/place";
import type { Tool } from "../../model/plan";
import type { PreprocessorInput, Target } from "../../model/project";
import type { Truth } from "../../model/truth";

/** The variables that list files. `DBUS` stands for the headers that qdbusxml2cpp writes. */
export type List = "HEADERS" | "OBJECTIVE_HEADERS" | "SOURCES" | "FORMS" | "RESOURCES" | "DBUS";

export interface Input {
  list: List;
  path: string;
  certain: boolean;
  /** The word that lists it. */
  place: Place;
}

/** How one tool is run for a target. */
export interface Step {
  /** Qt's modules switch the steps on: `core` moc and rcc, `widgets` uic. */
  enabled: Truth;
  directory: string;
  /** Whether the outputs' paths are known. */
  certain: boolean;
  /** Besides the input and the output. */
  args: string[];
}

export interface QmakeTarget extends Target {
  projectFile: string;
  inputs: Input[];
  /** The lists that may hold more than we know. */
  openLists: List[];
  /** The files that `-=` took out of a list again. */
  removed: Input[];
  /** The outputs of moc or rcc that `SOURCES` names. */
  listedOutputs: Input[];
  /** The files that are listed only for the Qt version that we did not pick. */
  listedForOtherQt: string[];
  steps: Record<Tool, Step>;
  /** What stands before and after an input's base name in its output's name. */
  affixes: Record<List, [string, string]>;
  moc: PreprocessorInput;
  /** The files that the project makes the moc steps of a list depend on. */
  mocDepends: Partial<Record<List, string[]>>;
  /** Where qmake looks for included files. */
  searchDirs: string[];
  /** The compiler's command that writes `moc_predefs.h`, where moc is given one. */
  predefines?: { file: string; program: string; args: string[] };
  /** `resources_big`: rcc's output is compiled by its own rule. */
  bigResources: boolean;
  /** Whether steps of the project's own may run moc, uic or rcc. */
  ownSteps: boolean;
  /** `current` is false where make will run qmake again by itself. */
  makefile?: { path: string; current: boolean };
}

export const TOOL_OF: Record<List, Tool> = {
  HEADERS: "moc",
  OBJECTIVE_HEADERS: "moc",
  SOURCES: "moc",
  DBUS: "moc",
  FORMS: "uic",
  RESOURCES: "rcc",
};
