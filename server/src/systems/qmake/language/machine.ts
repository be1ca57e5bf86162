import type { Host, Reader } from "../../../files/reader";
import type { Place } from "../../../model/place";
import type { Truth } from "../../../model/truth";
import type { State } from "./state";
import type { Item, Value } from "./values";

/** What qmake knows before it reads a project: the machine, the Qt and its mkspec. */
export interface Surroundings {
  reader: Reader;
  host: Host;
  /** The roots of the whole source tree and of its shadow build. */
  sourceRoot: string;
  buildRoot: string;
  /** The names that the mkspec may have. */
  specs: readonly string[];
  /** A variable that the mkspec or Qt sets, for where the project has not. */
  preset(name: string): Value | undefined;
  /** `$$[name]`. */
  property(name: string): string;
  hasModule(name: string): Truth;
  hasFeature(name: string): Truth;
}

/** Starts the name under which `cache()` keeps a variable for the subprojects. */
export const CACHED = ".cached.";

/** What a project did besides setting variables. */
export interface Notes {
  /** The commands of `system()`, which are never run. */
  commands: Item[];
  /** The features of Qt that `load()` asked for. */
  features: Item[];
  /** The calls of `requires()` that fail, or may. */
  unmet: Item[];
}

/** The arguments of a built-in function. */
export interface Call {
  /** Each argument as one string. */
  args: readonly string[];
  lists: readonly Value[];
  place: Place;
}

/** The evaluator, as built-in functions see it. */
export interface Machine {
  readonly surroundings: Surroundings;
  readonly state: State;
  /** The folder of the file that is being read. */
  readonly directory: string;
  /** What `write_file` wrote; `undefined` where the content is unknown. */
  readonly written: Map<string, string | undefined>;
  get(name: string): Value;
  set(name: string, value: Value): void;
  /** Counts towards the limit on steps. */
  spend(steps: number): void;
  note(kind: keyof Notes, item: Item): void;
  doubt(place: Place, message: string): void;
  /** Records that something was not read, which may have listed files and set any variable. */
  loseTrack(place: Place, message: string): void;
  hasFunction(kind: "test" | "replace", name: string): boolean;
  /** Whether a scope of this name is entered. */
  isActive(name: string): Truth;
  include(path: string, place: Place): Truth;
  load(feature: string, place: Place): Truth;
  /** The variables that a file sets when it is read on its own. */
  readApart(path: string, place: Place): State | undefined;
  /** Runs text as qmake code, and gives the outcome of its last test. */
  evaluate(code: string, place: Place): Truth;
  leave(how: "return" | "break" | "next" | "error", call: Call): void;
}

export type TestFunction = (machine: Machine, call: Call) => Truth;
export type ReplaceFunction = (machine: Machine, call: Call) => Value;

/** Thrown when a limit is passed. */
export class Overrun extends Error {}
