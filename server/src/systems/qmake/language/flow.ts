import { LIMITS } from "../../../model/limits";
import { placeIn, type Place, type Span } from "../../../model/place";
import { NO, not, truthOf, UNKNOWN, YES, type Truth } from "../../../model/truth";
import { checkLength, expandWord, lengthOf } from "./expansion";
import { Overrun } from "./machine";
import { OPERATORS } from "./operators";
import { State } from "./state";
import type {
  Assignment,
  Condition,
  Definition,
  Loop,
  Part,
  Statement,
  Test,
  Word,
} from "./syntax";
import { HOLE, isKnown, joined, valueOf, type Item, type Value } from "./values";

/** A loop whose end hangs on something unknown is followed for this many turns. */
const MAX_DOUBTFUL_TURNS = 8;
/** A call costs several frames of our own stack for each level of nesting. */
const MAX_DEPTH = 3 * LIMITS.nesting;
const RESULT = ".result";

/** The paths that have left a loop, a function or a file early, and wait at its end. */
interface Exits {
  return: State;
  break?: State;
  next?: State;
}

/** The steps that are left to a project and all its subprojects. */
export interface Budget {
  steps: number;
}

/** Runs statements. Both sides of an unknown condition are followed, and their states are joined. */
export abstract class Flow {
  state = new State();
  /** The statement that is being run. */
  at: Place;
  /** Whether an unknown condition has been met, so that qmake may not take the path that we do. */
  forked = false;
  /** The words of `-=` that took strings out of a list. */
  readonly removals: { variable: string; item: Item }[] = [];
  /** The file that holds the running code; inside `eval`, the call, since its code has no place. */
  protected source: string | Place;
  private exits: Exits = { return: State.unreachable() };
  private depth = 0;

  constructor(
    file: string,
    private readonly budget: Budget,
  ) {
    this.source = file;
    this.at = { file, start: 0, end: 0 };
  }

  abstract get(name: string): Value;
  abstract loseTrack(place: Place, message: string): void;
  protected abstract test(test: Test): Truth;
  protected abstract expand(part: Exclude<Part, { kind: "text" }>, place: Place): Value;
  protected abstract define(definition: Definition): void;
  protected abstract turns(list: string): Iterable<Item>;

  set(name: string, value: Value): void {
    this.state.set(name, value);
  }

  spend(steps: number): void {
    this.budget.steps -= steps;
    if (this.budget.steps >= 0) return;
    throw new Overrun(`Reading this project takes more than ${LIMITS.steps} steps.`);
  }

  protected place(span: Span): Place {
    return typeof this.source === "string" ? placeIn(this.source, span) : this.source;
  }

  /** Without its empty strings. */
  protected words(words: readonly Word[]): Value {
    let length = 0;
    return words.flatMap((word) => {
      const place = this.place(word);
      const value = expandWord(word, place, (part) => this.expand(part, place));
      const added = lengthOf(value);
      checkLength((length += added));
      this.spend(added / 64);
      return value.filter((item) => item.text !== "");
    });
  }

  /** Ends the current path here. It goes on where its loop, function or file ends. */
  protected exit(how: keyof Exits, result: Value): void {
    const waiting = this.exits[how];
    if (!waiting) return;
    if (how === "return") this.set(RESULT, result);
    this.exits[how] = waiting.join(this.state);
    this.state = State.unreachable();
  }

  /** Runs a file or the body of a function, and gives what it returns. */
  protected enter(statements: readonly Statement[], source: string | Place, tests = false): Value {
    const [outerSource, outerExits, outerPlace] = [this.source, this.exits, this.at];
    this.source = source;
    this.exits = { return: State.unreachable() };
    const last = this.run(statements);
    // A test function that does not return has the outcome of its last statement.
    this.exit("return", tests && last !== YES ? valueOf([last === NO ? "false" : HOLE]) : []);
    this.state = this.exits.return;
    const result = this.state.find(RESULT) ?? [];
    this.state.set(RESULT, undefined);
    [this.source, this.exits, this.at] = [outerSource, outerExits, outerPlace];
    return result;
  }

  protected run(statements: readonly Statement[]): Truth {
    if (++this.depth > MAX_DEPTH) throw new Overrun("Calls and blocks are nested too deeply here.");
    let outcome: Truth = YES;
    for (const statement of statements) {
      if (this.state.ended) break;
      this.at = this.place(statement);
      this.spend(1);
      outcome = YES;
      if (statement.kind === "assignment") this.assign(statement);
      else if (statement.kind === "condition") outcome = this.branch(statement);
      else if (statement.kind === "loop") this.loop(statement);
      else this.define(statement);
    }
    this.depth--;
    return outcome;
  }

  private fork(): State {
    this.forked = true;
    this.spend(this.state.size / 8);
    return this.state.fork();
  }

  private assign({ name, operator, words }: Assignment): void {
    const variable = joined(this.words([name]));
    const value = this.words(words);
    if (/^\uFFFF+$/.test(variable)) {
      this.loseTrack(this.at, "The name of the variable that is set here is unknown.");
      return;
    }
    if (operator === "-=") for (const item of value) this.removals.push({ variable, item });
    const before = this.state.find(variable) ?? (operator === "=" ? [] : this.get(variable));
    this.spend(before.length / (operator === "+=" ? 512 : 16));
    this.set(variable, OPERATORS[operator](before, value));
  }

  /** Sends the current path on as the paths on which the tests hold, and on which they fail. */
  private split(tests: readonly Test[]): { holds: State; fails: State } {
    let [holds, fails] = [this.state, State.unreachable()];
    for (const test of tests) {
      this.state = test.joiner === ":" ? holds : fails;
      if (this.state.ended) continue;
      if (test.joiner === ":") holds = State.unreachable();
      else fails = State.unreachable();
      const found = this.test(test);
      const outcome = test.negated ? not(found) : found;
      if (outcome !== YES) fails = fails.join(outcome === NO ? this.state : this.fork());
      if (outcome !== NO) holds = holds.join(this.state);
    }
    return { holds, fails };
  }

  private branch({ tests, body, otherwise = [] }: Condition): Truth {
    const { holds, fails } = this.split(tests);
    const tested = holds.ended || fails.ended ? truthOf(fails.ended) : UNKNOWN;
    this.state = holds;
    this.run(body ?? []);
    const afterBody = this.state;
    this.state = fails;
    this.run(otherwise);
    this.state = afterBody.join(this.state);
    return body ? YES : tested;
  }

  private loop({ args, body }: Loop): void {
    const place = this.at;
    const [variable = "", list = "forever"] = args.map((words) => joined(this.words(words)));
    const before = this.state.find(variable);
    const { exits } = this;
    const outer = { break: exits.break, next: exits.next };
    exits.break = State.unreachable();
    let doubtful = 0;
    for (const item of this.turns(list)) {
      this.spend(1);
      const skipped = item.certain && isKnown(item.text) ? State.unreachable() : this.fork();
      exits.next = State.unreachable();
      this.set(variable, [{ ...item, certain: true }]);
      this.run(body);
      this.state = this.state.join(exits.next).join(skipped);
      this.at = place;
      if (this.state.ended) break;
      const mayHaveLeft = !exits.break.ended || !exits.return.ended;
      if (list === "forever" && mayHaveLeft && ++doubtful === MAX_DOUBTFUL_TURNS) {
        this.loseTrack(place, "It is unknown when this loop ends.");
        break;
      }
    }
    this.state = this.state.join(exits.break);
    this.state.set(variable, before);
    Object.assign(exits, outer);
  }
}
