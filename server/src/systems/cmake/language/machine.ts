import type { Reader } from "../../../files/reader";
import type { BuildFault } from "../../../model/finding";
import { LIMITS } from "../../../model/limits";
import type { Place } from "../../../model/place";
import type { Doubt } from "../../../model/project";
import type { LoadContext } from "../../system";
import { HOLE, OUTSIDE, type Call, type ConfigureOptions } from "../configured";
import { withOptionalFlags } from "./compiler-flags";
import { ALWAYS, Guards, NEVER, type Guard } from "./guards";
import { emptyModel, newDirectory, type Bindings, type Directory } from "./model";
import { isNew, type Policies } from "./policies";
import type { Statement } from "./program";
import { Scope } from "./scope";
import {
  element,
  isUnknown,
  narrow,
  rebind,
  restrict,
  textOf,
  valueOf,
  type Binding,
  type Element,
  type Value,
} from "./value";

export interface Builtin {
  /**
   * How many leading arguments it needs to be sure of. It is run once for each way in which they
   * can turn out; the others come with their guards. All of them, where this is absent.
   */
  fixed?: number;
  run(m: Machine, args: Value): void;
}

export type Builtins = Record<string, Builtin | Builtin["run"]>;

/** What `${name}` is replaced with in the body of a macro. */
export type MacroArguments = ReadonlyMap<string, Value>;

export interface Definition {
  macro: boolean;
  guard: Guard;
  parameters: string[];
  body: Statement[];
  place: Place;
  policies: Policies;
  /** Those of the macro in whose body it was defined. */
  enclosing: MacroArguments | undefined;
}

/** When a `return()`, `break()` or `continue()` was taken. */
export interface Exits {
  return: Guard;
  break: Guard;
  continue: Guard;
}

export class LimitExceeded extends Error {
  constructor(
    message: string,
    readonly place: Place,
  ) {
    super(message);
  }
}

/** Names that CMake itself sets or leaves unset, whatever a module that we cannot read does. */
export const RESERVED =
  /^(?:CMAKE_\w*|ARG[CNV]\d*|WIN32|WINCE|WINDOWS_\w+|UNIX|APPLE|LINUX|BSD|IOS|ANDROID|HAIKU|EMSCRIPTEN|MSVC\w*|MINGW|MSYS|CYGWIN|BORLAND|XCODE|BUILD_SHARED_LIBS)$/;

/** How many elements can be copied in the time that a command takes. */
const ELEMENTS_PER_STEP = 16;

/**
 * The state of a configure run. It never forks: both sides of an unknown condition run in turn,
 * and whatever they write is guarded by `path`.
 */
export class Machine {
  readonly guards = new Guards(() => this.spend(1));
  readonly model = emptyModel();
  readonly reader: Reader;
  readonly clock = { now: 0 };
  readonly cache: Bindings = new Map();
  readonly environment: Bindings = new Map();
  readonly definitions = new Map<string, Definition[]>();
  readonly faults: BuildFault[] = [];
  readonly doubts: Doubt[] = [];
  /** Run when every listfile has been read. */
  readonly afterwards: (() => void)[] = [];
  /** When the current command runs. */
  path = ALWAYS;
  /** When no fatal error has been met. */
  alive = ALWAYS;
  scope = new Scope(this.clock, ALWAYS);
  directory: Directory;
  call: Call;
  statement: Statement | undefined;
  /** The current command's name as written. */
  command = "";
  policies: Policies = { version: "2.4", chosen: new Map() };
  readonly pushedPolicies: Policies[] = [];
  macroArguments: MacroArguments | undefined;
  functionArguments: Value = [];
  /** The scopes of the `block()`s that are open in the current function or file. */
  blocks: (Scope | undefined)[] = [];
  exits: Exits = { return: NEVER, break: NEVER, continue: NEVER };
  /** Calls and includes since the folder's own listfile. */
  calls = 0;
  depth = 0;
  steps = 0;
  /** How often a limit was exceeded. */
  recoveries = 0;
  /** Set while a listfile with a syntax error runs. */
  broken: Doubt | undefined;
  /** Collects the variables that are set, while a loop runs whose length is unknown. */
  assigned: Set<string> | undefined;
  private decided = { policies: this.policies, values: new Map<string, boolean>() };
  private readonly guesses = new Map<string, Binding>();
  /** By name. After `if(NOT X) set(X …)`, the guess still holds where the `set` did not run. */
  private readonly lastGuesses = new Map<string, Binding>();
  private readonly answers = new Map<object | undefined, Map<string, Guard>>();

  constructor(
    readonly options: ConfigureOptions,
    readonly context: LoadContext,
    readonly builtin: (m: Machine, name: string) => Builtins[string] | undefined,
    /** Whether a Qt that is optional and not installed counts as found. */
    readonly assumeQt: boolean,
  ) {
    this.reader = context.reader;
    this.directory = newDirectory(options.sourceDir, options.buildDir, this.scope);
    const place = { file: `${options.sourceDir}/CMakeLists.txt`, start: 0, end: 0 };
    this.call = { place, outermost: place };
  }

  /** All that is known to hold here. */
  get given(): Guard {
    return this.guards.and(this.path, this.alive);
  }

  settle(guard: Guard): Guard {
    return guard <= ALWAYS ? guard : this.guards.settle(guard, this.given);
  }

  /** Runs the action only where the guard holds. */
  when(guard: Guard, action: () => void): void {
    const settled = this.settle(guard);
    if (settled === NEVER) return;
    if (settled === ALWAYS) return action();
    const skipped = this.guards.without(this.path, guard);
    this.path = this.guards.and(this.path, guard);
    try {
      action();
    } finally {
      this.path = this.guards.or(this.path, skipped);
    }
  }

  /** Whether the current command runs whenever its scope exists. */
  isUnconditional(scope = this.scope): boolean {
    const { guards, path, alive } = this;
    return path === scope.entry || guards.settle(path, guards.and(scope.entry, alive)) === ALWAYS;
  }

  /** Whether the current command runs in every successful configure run. */
  isCertain(): boolean {
    return this.given === this.alive;
  }

  /** A branch that stops CMake is not taken, unless there is no other. */
  fail(): boolean {
    const rest = this.guards.without(this.alive, this.path);
    if (rest !== NEVER) this.alive = rest;
    return rest !== NEVER;
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > LIMITS.steps)
      this.exceed(`Configuring takes more than the limit of ${LIMITS.steps} steps`);
  }

  /** Accounts for a text that is about to be made. */
  allow(length: number): void {
    this.checkSize(length);
    this.spend(length / 1024);
  }

  checkSize(length: number): void {
    if (length > LIMITS.stringLength)
      this.exceed(`A value grows past the limit of ${LIMITS.stringLength} characters`);
  }

  exceed(message: string, place = this.call.place): never {
    throw new LimitExceeded(message, place);
  }

  doubt(message: string): Doubt {
    return { place: this.call.place, message };
  }

  /** A value that only running the current command would tell. */
  unknown(text = HOLE): Element {
    const doubt = this.doubt(`The result of \`${this.command}()\` is known only to CMake.`);
    return element(text, undefined, doubt);
  }

  /** An unknown fact, which is the same each time that this is asked about this subject. */
  ask(question: string, subject?: Doubt, reason = subject): Guard {
    let answers = this.answers.get(subject);
    if (!answers) this.answers.set(subject, (answers = new Map<string, Guard>()));
    let answer = answers.get(question);
    if (answer === undefined) {
      answer = this.guards.unknown(reason ?? this.doubt("This condition is known only to CMake."));
      answers.set(question, answer);
    }
    return answer;
  }

  report(fault: BuildFault): void {
    const { file, start } = fault.at;
    const same = (other: BuildFault): boolean =>
      other.code === fault.code && other.at.file === file && other.at.start === start;
    if (!this.faults.some(same)) this.faults.push(fault);
  }

  policy(id: string): boolean {
    if (this.decided.policies !== this.policies)
      this.decided = { policies: this.policies, values: new Map() };
    const value = this.decided.values.get(id) ?? isNew(this.policies, id) ?? true;
    this.decided.values.set(id, value);
    return value;
  }

  /** `first` where it is defined, and `second` elsewhere. */
  overlay(first: Binding | undefined, second: Binding | undefined): Binding | undefined {
    if (!first || !second) return first ?? second;
    const { guards } = this;
    const fallback = restrict(guards, second.elements, guards.not(first.defined));
    const defined = guards.or(first.defined, second.defined);
    return { elements: [...first.elements, ...fallback], defined, place: first.place };
  }

  /** A variable or cache entry that the listfiles, as far as we have read them, define. */
  declared(name: string): Binding | undefined {
    const local = this.scope.get(name);
    if (local && this.settle(local.defined) === ALWAYS) return local;
    return this.overlay(local, this.cache.get(name));
  }

  /** Like `declared`, but also what a package or unread code may have defined. */
  lookup(name: string): Binding | undefined {
    const binding = this.declared(name);
    const defined = this.settle(binding?.defined ?? NEVER);
    if (defined === ALWAYS) return binding;
    if (defined !== NEVER) return this.overlay(binding, this.lastGuesses.get(name));
    const source = this.packageOf(name);
    const { unread } = this.scope;
    const { guard, doubt } = source ?? (unread?.names?.test(name) === false ? {} : { ...unread });
    if (!guard || !doubt || RESERVED.test(name) || this.settle(guard) === NEVER) return undefined;
    const key = `${guard} ${name}`;
    let guess = this.guesses.get(key);
    if (!guess) {
      const maybe = this.guards.and(guard, this.guards.unknown(doubt));
      const text = source ? OUTSIDE : HOLE;
      const elements = [element(text, undefined, { ...doubt })];
      this.guesses.set(key, (guess = { elements, defined: maybe, place: doubt.place }));
      this.lastGuesses.set(name, guess);
    }
    return guess;
  }

  /** The package whose variables, targets or commands have names like this one. */
  packageOf(name: string): { guard: Guard; doubt: Doubt } | undefined {
    const { packages } = this.model;
    if (packages.size === 0) return undefined;
    const lower = name.toLowerCase();
    for (const { index } of lower.matchAll(/_|::/g)) {
      const found = packages.get(lower.slice(0, index));
      if (found) return found;
    }
    return undefined;
  }

  /** The elements that can be present here. */
  present(value: Value): Element[] {
    this.spend(value.length / ELEMENTS_PER_STEP);
    return narrow(this.guards, value, this.given);
  }

  contents(binding: Binding | undefined): Element[] {
    return binding ? this.present(binding.elements) : [];
  }

  read(name: string): Element[] {
    return this.contents(this.lookup(name));
  }

  /** A declared variable's text, which is a `HOLE` where it may be one of several. */
  text(name: string): string {
    const value = this.contents(this.declared(name));
    return value.every((item) => item.guard === ALWAYS) ? textOf(value) : HOLE;
  }

  isDeclared(name: string): Guard {
    return this.settle(this.declared(name)?.defined ?? NEVER);
  }

  /** Without a value, it unsets. */
  set(name: string, value: Value | string | undefined, scope = this.scope): void {
    const elements = typeof value === "string" ? valueOf(value) : value;
    const condition = this.isUnconditional(scope) ? ALWAYS : this.path;
    const old = condition === ALWAYS ? undefined : scope.get(name);
    const flags =
      condition !== ALWAYS &&
      elements &&
      withOptionalFlags(
        name,
        (old ?? this.cache.get(name))?.elements ?? [],
        elements,
        this.doubt("These flags depend on the compiler."),
      );
    scope.put(name, flags ? this.bind(ALWAYS, old, flags) : this.bind(condition, old, elements));
    this.assigned?.add(name);
  }

  setInParent(name: string, value: Value | undefined): void {
    const { parent } = this.scope;
    if (!parent) return;
    this.scope.detach(name);
    this.set(name, value, parent);
  }

  append(name: string, value: Value): void {
    const own = this.scope.own(name);
    if (own?.defined !== ALWAYS || (own.elements.length === 0 && value[0]?.text === ""))
      return this.set(name, [...this.contents(this.declared(name)), ...value]);
    this.extend(own, value, this.isUnconditional() ? ALWAYS : this.path);
    this.assigned?.add(name);
  }

  /** Sets a property, a cache entry or an environment variable. */
  store(into: Bindings, name: string, value: Value | string | undefined): void {
    const elements = typeof value === "string" ? valueOf(value) : value;
    into.set(name, this.bind(this.path, into.get(name), elements));
  }

  storeMore(into: Bindings, name: string, value: Value, before = false): void {
    if (value.length === 0) return;
    const binding = into.get(name);
    if (!binding) return this.store(into, name, value);
    if (before) this.store(into, name, [...value, ...this.contents(binding)]);
    else this.extend(binding, value, this.path);
  }

  private extend(binding: Binding, value: Value, condition: Guard): void {
    this.spend(value.length / ELEMENTS_PER_STEP);
    for (const item of restrict(this.guards, value, condition)) binding.elements.push(item);
    this.checkLength(binding.elements);
    binding.defined = this.guards.or(binding.defined, condition);
    binding.place = this.call.place;
  }

  private bind(condition: Guard, old: Binding | undefined, value: Value | undefined): Binding {
    if (value) this.checkLength(value);
    if (condition !== ALWAYS) this.spend((old?.elements.length ?? 0) / 8);
    return rebind(this.guards, condition, old, value, this.call.place);
  }

  /** A list element takes about as much memory as sixteen characters. */
  private checkLength(value: Value): void {
    if (value.length * 16 > LIMITS.stringLength)
      this.exceed(`A list grows past the limit of ${LIMITS.stringLength / 16} elements`);
  }

  /** Sets a variable to `TRUE` where the guard holds and to `FALSE` elsewhere. */
  setTruth(name: string, guard: Guard, yes = "TRUE", no = "FALSE"): void {
    this.set(name, this.either(guard, yes, no));
  }

  either(guard: Guard, yes: string, no: string): Value {
    const doubt = isUnknown(yes) ? this.unknown().doubt : undefined;
    const both: Element[] = [
      { text: yes, guard, origin: undefined, doubt },
      { text: no, guard: this.guards.not(guard), origin: undefined, doubt: undefined },
    ];
    return narrow(this.guards, no === "" ? both.slice(0, 1) : both, this.given);
  }
}
