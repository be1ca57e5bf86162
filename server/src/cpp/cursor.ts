import type { Directive, Facts } from "../model/facts";
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CLOSE_PAREN,
  DIRECTIVE,
  END,
  GREATER,
  LESS,
  Lexer,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  SEMICOLON,
} from "./lexer";

/** The index of the first directive that starts at or after this offset. */
function directiveIndex(directives: readonly Directive[], offset: number): number {
  let low = 0;
  for (let high = directives.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((directives[middle]?.start ?? offset) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The `#if` branch that the code at this offset lies in. */
export function branchAt({ directives }: Facts, offset: number): number {
  const last = directives[directiveIndex(directives, offset) - 1];
  return last && "opens" in last ? last.opens : (last?.branch ?? 0);
}

/** Walks the tokens of a stretch of a file whose facts are known. It leaves out `#if 0`. */
export class Cursor {
  readonly lexer: Lexer;
  kind = END;
  branch: number;
  /** The end of the token before the current one. */
  previousEnd: number;
  /** Inside a declaration, only one arm of an `#if` is read: their brackets need not balance. */
  oneArm = false;
  /** Whether an arm was left out for that reason. */
  skippedArm = false;

  constructor(
    text: string,
    private readonly facts: Facts,
    start: number,
    private readonly limit = text.length,
  ) {
    this.lexer = new Lexer(text, start);
    this.branch = branchAt(facts, start);
    this.previousEnd = start;
  }

  advance(): number {
    const { lexer } = this;
    if (this.kind !== END) this.previousEnd = lexer.end;
    while (lexer.next() === DIRECTIVE) this.directive();
    return (this.kind = lexer.start < this.limit ? lexer.kind : END);
  }

  /** Moves from an opening bracket to its partner. Only a brace reaches past a semicolon. */
  skipGroup(): void {
    const braced = this.kind === OPEN_BRACE;
    let braces = 0;
    let others = 0;
    for (let { kind } = this; kind !== END; kind = this.advance()) {
      if (kind === OPEN_BRACE) braces++;
      else if (kind === CLOSE_BRACE) braces--;
      else if (braced) continue;
      else if (kind === OPEN_PAREN || kind === OPEN_BRACKET) others++;
      else if (kind === CLOSE_PAREN || kind === CLOSE_BRACKET) others--;
      if (braces <= 0 && (others <= 0 || kind === SEMICOLON)) return;
    }
  }

  /** Moves from `<` to its `>`. */
  skipAngles(): void {
    for (let depth = 0; this.kind !== END && this.kind !== SEMICOLON; this.advance()) {
      if (this.kind === OPEN_PAREN || this.kind === OPEN_BRACE) this.skipGroup();
      else if (this.kind === LESS) depth++;
      else if (this.kind === GREATER && --depth === 0) return;
    }
  }

  private directive(): void {
    const { lexer, facts } = this;
    const directive = facts.directives[directiveIndex(facts.directives, lexer.start)];
    if (directive?.start !== lexer.start) return;
    if (!("opens" in directive)) {
      this.branch = directive.branch;
      return;
    }
    const afterDeadArm = this.branch < 0;
    const unwanted = this.oneArm && directive.kind === "elif" && !afterDeadArm;
    this.skippedArm ||= unwanted;
    this.branch = unwanted || directive.condition !== "0" ? directive.opens : -1;
    if (unwanted || this.branch < 0) lexer.end = facts.branches[directive.opens]?.end ?? lexer.end;
  }
}
