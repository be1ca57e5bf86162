import { LIMITS } from "../../../model/limits";
import type { Span } from "../../../model/place";
import type { Part, Word } from "./syntax";

export class Unparsable extends Error {
  constructor(
    readonly span: Span,
    message: string,
  ) {
    super(message);
  }
}

/** Stands for each character of a line continuation, so that offsets stay as they are. */
const JOINT = "\u0001";
const ESCAPABLE = "[]{}()$\\'\"";
const NAME = /[\w.]*/y;
const PROPERTY_NAME = /[\w./]*/y;
const ORDINARY = /[\w./]+/y;
const ENCLOSED = {
  "{": { closer: "}", kind: "variable" },
  "(": { closer: ")", kind: "environment" },
  "[": { closer: "]", kind: "property" },
} as const;

/** Blanks out comments, which start at any `#`, even in quotes, and joins continued lines. */
function joinLines(text: string): string {
  let continued = false;
  const lines = text.split("\n").map((line) => {
    const hash = line.indexOf("#");
    const code = (hash < 0 ? line : line.slice(0, hash)).trimEnd();
    // A line that holds only a comment does not end a continuation; an empty one does.
    if (continued && hash >= 0 && code === "") return JOINT.repeat(line.length + 1);
    const indent = continued ? code.length - code.trimStart().length : 0;
    continued = code.endsWith("\\");
    const kept = JOINT.repeat(indent) + code.slice(indent, continued ? -1 : undefined);
    if (continued) return kept.padEnd(line.length + 1, JOINT);
    return `${kept.padEnd(line.length)}\n`;
  });
  return lines.join("");
}

function isBlank(char: string): boolean {
  return char === " " || char === "\t" || char === "\r" || char === JOINT;
}

function addText(parts: Part[], text: string): void {
  const last = parts.at(-1);
  if (last?.kind === "text") last.text += text;
  else parts.push({ kind: "text", text });
}

/** Reads words, with their quotes, escapes and expansions. Where one ends depends on its place. */
export class WordReader {
  at = 0;
  private readonly text: string;
  private depth = 0;

  constructor(source: string) {
    this.text = joinLines(source);
  }

  get done(): boolean {
    return this.at >= this.text.length;
  }

  /** The next character that is not blank. The text ends with a line end. */
  peek(): string {
    while (isBlank(this.text.charAt(this.at))) this.at++;
    return this.text[this.at] ?? "\n";
  }

  skipLine(): void {
    const end = this.text.indexOf("\n", this.at);
    this.at = end < 0 ? this.text.length : end;
  }

  /** The assignment operator that comes next, or an empty string. */
  operator(): string {
    const char = this.text.charAt(this.at);
    if (char === "=") return char;
    return "+-*~".includes(char) && this.text[this.at + 1] === "=" ? `${char}=` : "";
  }

  fail(start: number, message: string): never {
    const last = this.text.length - 1;
    throw new Unparsable({ start: Math.min(start, last), end: Math.min(start + 1, last) }, message);
  }

  nested<T>(read: () => T): T {
    if (this.depth >= LIMITS.nesting) {
      const start = this.at;
      this.at = this.text.length;
      this.fail(start, `This is nested more than ${LIMITS.nesting} levels deep.`);
    }
    this.depth++;
    try {
      return read();
    } finally {
      this.depth--;
    }
  }

  /** The name of a scope, a function or a variable that is assigned to. */
  name(): Word {
    let first = true;
    return this.word((char) => {
      const ends = "(:|{}".includes(char) || (char === "!" && first) || this.operator() !== "";
      first = false;
      return ends;
    });
  }

  /** The right side of an assignment, which ends with its line or with its scope's brace. */
  values(): Word[] {
    let braces = 0;
    const ends = (char: string): boolean => {
      if (char === "{") braces++;
      if (char !== "}") return false;
      if (braces === 0) return true;
      braces--;
      return false;
    };
    const words: Word[] = [];
    while (this.peek() !== "\n" && (this.peek() !== "}" || braces > 0)) words.push(this.word(ends));
    return words;
  }

  /** From an opening parenthesis to past the closing one. */
  args(): Word[][] {
    const start = this.at++;
    let parentheses = 0;
    const ends = (char: string): boolean => {
      if (parentheses === 0 && (char === "," || char === ")")) return true;
      if (char === "(") parentheses++;
      if (char === ")") parentheses--;
      return false;
    };
    const args: Word[][] = [];
    let words: Word[] = [];
    for (;;) {
      const char = this.peek();
      if (char === "\n") this.fail(start, "This parenthesis is not closed on its line.");
      if (parentheses > 0 || (char !== "," && char !== ")")) {
        words.push(this.nested(() => this.word(ends)));
        continue;
      }
      this.at++;
      if (char === "," || words.length > 0 || args.length > 0) args.push(words);
      if (char === ")") return args;
      words = [];
    }
  }

  private word(ends: (char: string) => boolean): Word {
    const { text } = this;
    const start = this.at;
    const parts: Part[] = [];
    let quote: { char: string; at: number } | undefined;
    for (;;) {
      const char = text[this.at] ?? "\n";
      const next = text[this.at + 1] ?? "\n";
      if (char === "\n") break;
      if (char === "$" && next === "$") parts.push(this.expansion(quote !== undefined));
      else if (char === "\\" && ESCAPABLE.includes(next)) {
        addText(parts, next);
        this.at += 2;
      } else if (quote) {
        if (char === quote.char) quote = undefined;
        else if (char !== JOINT) addText(parts, char);
        else if (next !== JOINT) addText(parts, " ");
        this.at++;
      } else if (char === '"' || char === "'") quote = { char, at: this.at++ };
      else if (isBlank(char) || ends(char)) break;
      else addText(parts, this.take(ORDINARY) || text.charAt(this.at++));
    }
    if (quote) this.fail(quote.at, "This quote is not closed on its line.");
    return { start, end: this.at, parts };
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const taken = pattern.exec(this.text)?.[0] ?? "";
    this.at += taken.length;
    return taken;
  }

  private expansion(quoted: boolean): Part {
    const start = this.at;
    this.at += 2;
    const opener = this.text[this.at];
    const form = opener === "{" || opener === "(" || opener === "[" ? ENCLOSED[opener] : undefined;
    if (form) this.at++;
    const kind = form?.kind ?? "variable";
    const name = this.take(kind === "property" ? PROPERTY_NAME : NAME);
    const called = kind === "variable" && this.text[this.at] === "(";
    const part: Part = called
      ? { kind: "call", name, args: this.args(), quoted }
      : { kind, name, quoted };
    if (!form) return part;
    if (this.text[this.at] !== form.closer) {
      this.fail(start, `This expansion lacks its closing \`${form.closer}\`.`);
    }
    this.at++;
    return part;
  }
}
