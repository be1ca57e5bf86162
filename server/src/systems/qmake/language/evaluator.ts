import { dirname, resolve } from "../../../files/paths";
import type { BuildFault } from "../../../model/finding";
import { placeIn, type Place } from "../../../model/place";
import type { Doubt } from "../../../model/project";
import { NO, truthOf, UNKNOWN, YES, type Truth } from "../../../model/truth";
import { Flow, type Budget } from "./flow";
import { turnsOf } from "./loops";
import { Overrun, type Call, type Machine, type Notes, type Surroundings } from "./machine";
import {
  environment,
  OUTSIDE_REPLACE_FUNCTIONS,
  OUTSIDE_TEST_FUNCTIONS,
} from "./outside-functions";
import { parse } from "./parser";
import { REPLACE_FUNCTIONS } from "./replace-functions";
import { isActive } from "./scopes";
import { State } from "./state";
import {
  literalOf,
  type Definition,
  type Part,
  type Statement,
  type Test,
  type Word,
} from "./syntax";
import { TEST_FUNCTIONS } from "./test-functions";
import { HOLE, isKnown, joined, valueOf, type Item, type Value } from "./values";

const TESTS = new Map(Object.entries({ ...TEST_FUNCTIONS, ...OUTSIDE_TEST_FUNCTIONS }));
const REPLACES = new Map(Object.entries({ ...REPLACE_FUNCTIONS, ...OUTSIDE_REPLACE_FUNCTIONS }));
/** qmake's own limit on nested calls. */
const MAX_CALLS = 100;
/** What a file that we could not read may have added to. */
const PROJECT_LISTS = ["HEADERS", "SOURCES", "FORMS", "RESOURCES", "SUBDIRS"];
const SETTING_LISTS = ["CONFIG", "QT", "DEFINES", "INCLUDEPATH", "LIBS"];
/** Qt's features that leave the lists, the output folders and `CONFIG` as they are. */
const HARMLESS_FEATURES =
  /^(?:configure|resolve_\w+|qt_functions|resources(?:_functions)?|moc|uic|qt|lrelease|link_pkgconfig|ccache|sdk|device_config|testcase|qt_build_paths|qt_parts)$/;

interface UserFunction {
  body: Statement[];
  source: string | Place;
}

/** Reads one project file, and all that it includes, as one run of qmake does. */
export class Evaluator extends Flow implements Machine {
  readonly written = new Map<string, string | undefined>();
  readonly notes: Notes = { commands: [], features: [], unmet: [] };
  readonly files = new Set<string>();
  readonly faults: BuildFault[] = [];
  readonly doubts: Doubt[] = [];
  /** The folders in which `load` and `CONFIG` find the project's own features. */
  featureDirs: () => string[] = () => [];
  /** Goes on after `error()`, for a project that would not get through otherwise. */
  ignoresErrors = false;
  private readonly functions = new Map<string, UserFunction>();
  private readonly reading: string[] = [];
  private readonly calls: { name: string; unknown: boolean }[] = [];

  constructor(
    private readonly project: string,
    readonly surroundings: Surroundings,
    budget: Budget,
  ) {
    super(project, budget);
  }

  get directory(): string {
    return dirname(this.reading.at(-1) ?? this.project);
  }

  get(name: string): Value {
    if (name === "PWD" || name === "IN_PWD") return valueOf([this.directory]);
    if (name === "_FILE_") return valueOf([this.at.file]);
    const value = this.state.find(name) ?? this.surroundings.preset(name);
    if (value) return value;
    const unknown = !isKnown(name) || (this.state.open && !/^(?:\d|\.|QMAKE_)/.test(name));
    return unknown ? valueOf([HOLE]) : [];
  }

  note(kind: keyof Notes, item: Item): void {
    this.notes[kind].push(item);
  }

  doubt(place: Place, message: string): void {
    const same = (each: Doubt): boolean =>
      each.place.file === place.file && each.place.start === place.start;
    if (!this.doubts.some(same)) this.doubts.push({ place, message });
  }

  loseTrack(place: Place, message: string): void {
    this.doubt(place, message);
    this.widen([...PROJECT_LISTS, ...SETTING_LISTS], place);
    this.state.open = true;
  }

  hasFunction(kind: "test" | "replace", name: string): boolean {
    return this.functions.has(`${kind} ${name}`);
  }

  isActive(name: string): Truth {
    return isActive(name, this.get("CONFIG"), this.surroundings.specs);
  }

  include(path: string, place: Place): Truth {
    // qmake refuses a file that includes itself, and goes on.
    if (this.reading.includes(path)) return NO;
    const { reader } = this.surroundings;
    const text = this.written.get(path);
    const script = text === undefined ? reader.derive(path, parse) : parse(text);
    if (!script) return this.missing(path, place);
    if (text === undefined) this.files.add(path);
    for (const fault of script.faults) {
      // qmake goes on without an included file that it cannot read, and then lacks its sources.
      const needed = !this.forked && /\b(?:SOURCES|HEADERS)\b/.test(reader.text(path) ?? "");
      const severity = path === this.project || needed ? "error" : "warning";
      const message = `qmake cannot read this file. ${fault.message}`;
      this.faults.push({ code: "build-file-error", at: placeIn(path, fault), message, severity });
    }
    this.reading.push(path);
    this.enter(script.statements, path);
    this.reading.pop();
    const [fault] = script.faults;
    if (fault) this.loseTrack(placeIn(path, fault), "A line with a syntax error was left out.");
    return YES;
  }

  /** Absent where the project has no such feature of its own. */
  feature(name: string): string | undefined {
    const file = name.endsWith(".prf") ? name : `${name}.prf`;
    return this.featureDirs()
      .map((directory) => resolve(directory, file))
      .find((path) => !this.reading.includes(path) && this.surroundings.reader.isFile(path));
  }

  load(name: string, place: Place): Truth {
    const path = this.feature(name);
    if (path) return this.files.has(path) ? YES : this.include(path, place);
    if (HARMLESS_FEATURES.test(name) || this.reading.at(-1)?.endsWith(`/${name}.prf`)) {
      this.note("features", { text: name, certain: true, place });
      return YES;
    }
    this.loseTrack(place, `The feature \`${name}\` is not part of the project, and was not read.`);
    // Qt's own module features move the outputs.
    if (/^(?:qt|qml)_/.test(name)) this.widen(["MOC_DIR", "UI_DIR", "RCC_DIR"], place);
    return UNKNOWN;
  }

  readApart(path: string, place: Place): State | undefined {
    if (!this.surroundings.reader.isFile(path)) return undefined;
    const outer = this.state;
    this.state = new State();
    this.include(path, place);
    const inner = this.state;
    this.state = outer;
    return inner;
  }

  evaluate(code: string, place: Place): Truth {
    const script = parse(code);
    this.spend(code.length / 8);
    if (script.faults.length > 0) return UNKNOWN;
    if (/^\s*\uFFFF[^=]*$/.test(code)) this.loseTrack(place, "This code is unknown.");
    return this.inline(script.statements, place);
  }

  leave(how: "return" | "break" | "next" | "error", { lists, place }: Call): void {
    if (how !== "error") this.exit(how, lists.flat());
    else if (this.ignoresErrors) this.loseTrack(place, "qmake may stop with an error here.");
    else this.state = State.unreachable();
  }

  /** Runs `read`. Past a limit it reports the cause, and nothing is known about the project. */
  guarded(read: () => void): void {
    const start = this.state.fork();
    try {
      read();
    } catch (error) {
      if (!(error instanceof Overrun)) throw error;
      const severity = this.forked ? "warning" : "error";
      this.faults.push({ code: "build-file-error", at: this.at, message: error.message, severity });
      this.state = start;
      this.loseTrack(this.at, error.message);
    }
  }

  protected turns(list: string): Iterable<Item> {
    return turnsOf(this, list);
  }

  protected define({ defines, name, body }: Definition): void {
    this.functions.set(`${defines} ${name}`, { body, source: this.source });
  }

  protected test(test: Test): Truth {
    const name = literalOf(test.name) ?? joined(this.words([test.name]));
    if (!test.args) return this.isActive(name);
    const place = this.place(test);
    if (name === "if" || name === "requires") return this.nestedTests(name, test, place);
    const call = this.call(test.args, place);
    const own = this.functions.get(`test ${name}`);
    if (own) {
      const [result = { text: "true", certain: true }] = this.invoke(name, own, call, true);
      if (!result.certain || !isKnown(result.text)) return UNKNOWN;
      return truthOf(result.text === "true" || Math.abs(Number(result.text)) > 0);
    }
    const builtIn = TESTS.get(name);
    if (builtIn) return builtIn(this, call);
    this.loseTrack(place, `The function \`${name}\` is unknown.`);
    return UNKNOWN;
  }

  protected expand(part: Exclude<Part, { kind: "text" }>, place: Place): Value {
    if (part.kind !== "call") {
      if (part.kind === "variable") return this.get(part.name);
      if (part.kind === "property") return valueOf([this.surroundings.property(part.name)], place);
      return valueOf([environment(this, part.name)], place);
    }
    const call = this.call(part.args, place);
    const own = this.functions.get(`replace ${part.name}`);
    if (own) return this.invoke(part.name, own, call, false);
    return REPLACES.get(part.name)?.(this, call) ?? valueOf([HOLE], place);
  }

  private widen(names: readonly string[], place: Place): void {
    for (const name of names) {
      const value = this.state.find(name) ?? [];
      if (value.at(-1)?.text !== HOLE) this.set(name, value.concat(valueOf([HOLE], place)));
    }
  }

  /** qmake goes on without the file, but it is often one that a configure script writes. */
  private missing(path: string, place: Place): Truth {
    if (this.written.has(path) || this.surroundings.reader.isFile(path)) {
      this.loseTrack(place, "The content of this included file is unknown.");
      return UNKNOWN;
    }
    this.doubt(place, "This included file does not exist.");
    this.widen(["DEFINES", "INCLUDEPATH", "LIBS"], place);
    return NO;
  }

  private inline(statements: readonly Statement[], place: Place): Truth {
    const outer = this.source;
    this.source = place;
    const outcome = this.run(statements);
    this.source = outer;
    return outcome;
  }

  /** `if(a|b)` groups tests. `requires(a)` switches the project off where they fail. */
  private nestedTests(name: string, { args = [] }: Test, place: Place): Truth {
    const outcomes = args.map((words) => {
      const code = joined(this.words(words));
      return isKnown(code.replace(/\(.*\)/s, "")) ? this.evaluate(code, place) : UNKNOWN;
    });
    if (name === "if") return outcomes[0] ?? NO;
    for (const outcome of outcomes) {
      const certain = outcome === NO && !this.forked;
      if (outcome !== YES) this.note("unmet", { text: name, certain, place });
    }
    return YES;
  }

  private call(args: readonly Word[][], place: Place): Call {
    const lists = args.map((words) => this.words(words));
    return { args: lists.map((list) => joined(list)), lists, place };
  }

  private invoke(
    name: string,
    own: UserFunction,
    { args, lists, place }: Call,
    tests: boolean,
  ): Value {
    const unknown = !args.every(isKnown);
    if (unknown && this.calls.some((call) => call.name === name && call.unknown)) {
      return valueOf([HOLE], place);
    }
    if (this.calls.length >= MAX_CALLS) {
      throw new Overrun(`\`${name}\` is called more than ${MAX_CALLS} levels deep.`);
    }
    this.calls.push({ name, unknown });
    this.state.enterFunction();
    lists.forEach((list, index) => this.set(String(index + 1), list));
    // An outer call's further arguments are not this one's.
    for (let n = lists.length + 1; this.state.find(String(n)); n++) this.set(String(n), []);
    this.set("ARGS", lists.flat());
    this.set("ARGC", valueOf([String(lists.length)]));
    const result = this.enter(own.body, own.source, tests);
    this.state.leaveFunction();
    this.calls.pop();
    return result;
  }
}
