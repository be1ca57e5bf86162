import type { Span } from "../../../model/place";

/** A piece of a word. An expansion inside quotes is joined into one string. */
export type Part =
  | { kind: "text"; text: string }
  | { kind: "variable" | "environment" | "property"; name: string; quoted: boolean }
  | { kind: "call"; name: string; args: Word[][]; quoted: boolean };

/** Its span holds its quotes. */
export interface Word extends Span {
  parts: Part[];
}

export type Operator = "=" | "+=" | "-=" | "*=" | "~=";

export interface Assignment extends Span {
  kind: "assignment";
  name: Word;
  operator: Operator;
  words: Word[];
}

/** A scope name, or with `args` a call of a test function. */
export interface Test extends Span {
  /** What joins it to the tests before it. qmake goes from left to right, with no precedence. */
  joiner: ":" | "|";
  negated: boolean;
  name: Word;
  args?: Word[][];
}

export interface Condition extends Span {
  kind: "condition";
  tests: Test[];
  /** Absent where the tests stand alone, as a call of `include` or `message` does. */
  body?: Statement[];
  otherwise?: Statement[];
}

export interface Loop extends Span {
  kind: "loop";
  args: Word[][];
  body: Statement[];
}

export interface Definition extends Span {
  kind: "definition";
  defines: "test" | "replace";
  name: string;
  body: Statement[];
}

export type Statement = Assignment | Condition | Loop | Definition;

export interface SyntaxFault extends Span {
  message: string;
}

export interface Script {
  statements: Statement[];
  /** qmake refuses a file that has any. The statements are what could be read around them. */
  faults: SyntaxFault[];
}

/** The text of a word that has no expansion in it. */
export function literalOf(word: Word | undefined): string | undefined {
  const [part, ...more] = word?.parts ?? [];
  return part?.kind === "text" && more.length === 0 ? part.text : undefined;
}
