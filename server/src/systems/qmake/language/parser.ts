import type { Condition, Operator, Script, Statement, SyntaxFault, Test, Word } from "./syntax";
import { literalOf } from "./syntax";
import { Unparsable, WordReader } from "./words";

/** More would say nothing new about a file that is not qmake at all. */
const MAX_FAULTS = 10;
const DEFINERS = new Map<string | undefined, "test" | "replace">([
  ["defineTest", "test"],
  ["defineReplace", "replace"],
]);

class Parser {
  readonly faults: SyntaxFault[] = [];
  private readonly words: WordReader;
  /** The conditions that an `else` may still belong to, innermost last. */
  private awaitingElse: Condition[] = [];

  constructor(text: string) {
    this.words = new WordReader(text);
  }

  /** Up to the brace that closes the one at `opener`, or to the end of the file. */
  block(opener?: number): Statement[] {
    const { words } = this;
    const statements: Statement[] = [];
    const outer = this.awaitingElse;
    this.awaitingElse = [];
    while (!words.done && this.faults.length < MAX_FAULTS) {
      const char = words.peek();
      if (char === "}" && opener !== undefined) {
        words.at++;
        this.awaitingElse = outer;
        return statements;
      }
      if (char === "\n") words.at++;
      else for (const statement of this.line()) statements.push(statement);
    }
    if (opener !== undefined && this.faults.length === 0) {
      this.faults.push({ start: opener, end: opener + 1, message: "This brace is never closed." });
    }
    return statements;
  }

  private line(): Statement[] {
    const { words } = this;
    try {
      if (words.peek() === "}") words.fail(words.at, "This brace closes nothing.");
      const start = words.at;
      if (literalOf(words.name())?.toLowerCase() === "else" && !this.assigns()) {
        const condition = this.awaitingElse.pop();
        if (!condition) return words.fail(start, "This `else` follows no condition.");
        if (!"\n:|{}".includes(words.peek())) words.fail(start, "A `:` or `{` must follow `else`.");
        condition.body ??= [];
        condition.otherwise = this.body();
        return [];
      }
      words.at = start;
      this.awaitingElse = [];
      return this.statement();
    } catch (error) {
      if (!(error instanceof Unparsable)) throw error;
      this.faults.push({ ...error.span, message: error.message });
      words.skipLine();
      return [];
    }
  }

  private assigns(): boolean {
    this.words.peek();
    return this.words.operator() !== "";
  }

  /** What follows `else`, `for(…)` or a definition: a block, or the rest of the line. */
  private body(): Statement[] {
    if (this.words.peek() === ":") this.words.at++;
    return this.words.nested(() => this.statement());
  }

  /** Any number of tests, and then what they guard. */
  private statement(): Statement[] {
    const { words } = this;
    words.peek();
    const condition: Condition = { kind: "condition", start: words.at, end: words.at, tests: [] };
    const guard = (read: () => Statement[]): Statement[] => {
      if (condition.tests.length === 0) return read();
      this.awaitingElse.push(condition);
      condition.body = read();
      condition.end = words.at;
      return [condition];
    };
    let joiner: Test["joiner"] = ":";
    for (;;) {
      const char = words.peek();
      if (char === "{") return guard(() => words.nested(() => this.block(words.at++)));
      if (char === "\n" || char === "}") break;
      if (char === ":" || char === "|") {
        if (condition.tests.length === 0)
          words.fail(words.at, `No test precedes this \`${char}\`.`);
        joiner = char;
        words.at++;
        continue;
      }
      const test = this.test(joiner);
      if (!test.args && this.assigns()) return guard(() => [this.assignment(test.name)]);
      const keyword = test.args && literalOf(test.name);
      if (keyword === "for" || DEFINERS.has(keyword)) return guard(() => [this.construct(test)]);
      condition.tests.push(test);
      condition.end = test.end;
      joiner = ":";
    }
    if (condition.tests.length === 0) return [];
    this.awaitingElse.push(condition);
    return [condition];
  }

  private test(joiner: Test["joiner"]): Test {
    const { words } = this;
    const start = words.at;
    let negated = false;
    for (; words.peek() === "!"; words.at++) negated = !negated;
    const name = words.name();
    if (name.end === name.start) words.fail(name.start, "A name is missing here.");
    if (words.peek() === "(") {
      const args = words.args();
      return { start, end: words.at, joiner, negated, name, args };
    }
    if (!"\n:|{}".includes(words.peek()) && !this.assigns()) {
      const message =
        "This line is neither an assignment nor a test. Does the line before it lack a `\\`?";
      throw new Unparsable({ start, end: name.end }, message);
    }
    return { start, end: name.end, joiner, negated, name };
  }

  private assignment(name: Word): Statement {
    const operator = this.words.operator() as Operator;
    const afterOperator = (this.words.at += operator.length);
    const words = this.words.values();
    const end = words.at(-1)?.end ?? afterOperator;
    return { kind: "assignment", start: name.start, end, name, operator, words };
  }

  private construct({ name, args = [], start, end }: Test): Statement {
    const defines = DEFINERS.get(literalOf(name));
    if (!defines) return { kind: "loop", start, end, args, body: this.body() };
    const defined = literalOf(args[0]?.[0]);
    if (!defined) return this.words.fail(start, "A function needs a literal name.");
    return { kind: "definition", start, end, defines, name: defined, body: this.body() };
  }
}

export function parse(text: string): Script {
  const parser = new Parser(text);
  return { statements: parser.block(), faults: parser.faults };
}
