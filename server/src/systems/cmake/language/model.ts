/** The project as it stands while listfiles run. Everything in it remembers when it exists. */
import type { Doubt, MadeFile, Qt, TargetKind } from "../../../model/project";
import type { Call, ToolStep } from "../configured";
import type { Guard } from "./guards";
import type { Policies } from "./policies";
import type { Scope } from "./scope";
import type { Binding, Element, Value } from "./value";

export type Bindings = Map<string, Binding>;

export interface Directory {
  sourceDir: string;
  buildDir: string;
  parent: Directory | undefined;
  scope: Scope;
  /** The time at which it ended; `Infinity` until then. */
  ended: number;
  /** As they stood when it ended. */
  policies?: Policies;
  properties: Bindings;
  sourceProperties: Map<string, Bindings>;
  /** The targets that it made, imported ones aside. */
  targets: Target[];
  deferred: (() => void)[];
}

export interface Target {
  name: string;
  kind: TargetKind | "custom";
  imported: boolean;
  guard: Guard;
  call: Call;
  directory: Directory;
  properties: Bindings;
  policies: Policies;
  /** Set where something that we could not read may have changed it in any way. */
  suspect?: { guard: Guard; doubt: Doubt };
}

export interface Step extends Omit<
  ToolStep,
  "directory" | "certain" | "input" | "args" | "depends"
> {
  directory: Directory;
  guard: Guard;
  input: Element;
  args: Value;
  depends: Value;
}

interface Model {
  name: string | undefined;
  directories: Directory[];
  targets: Map<string, Target>;
  aliases: Map<string, string>;
  steps: Step[];
  globalProperties: Bindings;
  madeFiles: Map<string, MadeFile>;
  /** The files and folders that exist already while configuring. */
  written: Map<string, Guard>;
  buildFiles: Set<string>;
  qt: Map<number, Qt>;
  /** Whether a Qt that was optional, and is not installed in full, counted as not found. */
  qtDeclined: boolean;
  /** Whether every way through the listfiles ends in a fatal error. */
  stops: boolean;
  /** The installed packages and checks that may have set variables, by lower-case prefix. */
  packages: Map<string, { guard: Guard; doubt: Doubt }>;
  /** Names that an unknown command may have given to a target. */
  possibleTargets: Map<string, Doubt>;
  /** Set where a part of the project is absent or unreadable, and may define any target. */
  absentPart: Doubt | undefined;
}

export function emptyModel(): Model {
  return {
    name: undefined,
    directories: [],
    targets: new Map(),
    aliases: new Map(),
    steps: [],
    globalProperties: new Map(),
    madeFiles: new Map(),
    written: new Map(),
    buildFiles: new Set(),
    qt: new Map(),
    qtDeclined: false,
    stops: false,
    packages: new Map(),
    possibleTargets: new Map(),
    absentPart: undefined,
  };
}

export function newDirectory(
  sourceDir: string,
  buildDir: string,
  scope: Scope,
  parent?: Directory,
): Directory {
  return {
    sourceDir,
    buildDir,
    parent,
    scope,
    ended: Infinity,
    properties: new Map(),
    sourceProperties: new Map(),
    targets: [],
    deferred: [],
  };
}

export function findTarget(model: Model, name: string): Target | undefined {
  return model.targets.get(name) ?? model.targets.get(model.aliases.get(name) ?? "");
}

export function sourceProperties(directory: Directory, path: string): Bindings {
  let properties = directory.sourceProperties.get(path);
  if (!properties) directory.sourceProperties.set(path, (properties = new Map<string, Binding>()));
  return properties;
}
