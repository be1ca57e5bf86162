import type { Branch, Directive, Facts, Include } from "../model/facts";
import type { Span } from "../model/place";
import { withoutComments } from "./code";
import { DIRECTIVE, END, Lexer } from "./lexer";

const GAP = String.raw`(?:[ \t]|\\\r?\n|/\*[^\n]*?\*/)*`;
const KEYWORD = new RegExp(`#${GAP}([a-z_]+)${GAP}`, "y");
const HEADER_NAME = /"[^"\n]*"|<[^>\n]*>/y;
const DEFINITION = /^([\w$]+)(?:\(([^)]*)\))?/;
const GUARD_CONDITION = /^!\s*defined\s*\(?\s*(\w+)\s*\)?$/;

/** How each directive that opens an `#if` arm spells its condition. */
const CONDITIONS = new Map<string, (operand: string) => string>([
  ["if", (operand) => operand],
  ["elif", (operand) => operand],
  ["ifdef", (operand) => `defined(${firstWord(operand)})`],
  ["elifdef", (operand) => `defined(${firstWord(operand)})`],
  ["ifndef", (operand) => `!defined(${firstWord(operand)})`],
  ["elifndef", (operand) => `!defined(${firstWord(operand)})`],
  ["else", () => "1"],
]);

function firstWord(text: string): string {
  return /^[\w$]*/.exec(text)?.[0] ?? "";
}

/** Collects the directives of one file, and its `#if` branches. */
export class DirectiveReader {
  readonly branches: Branch[];
  readonly directives: Directive[] = [];
  readonly includes: Include[] = [];
  /** The branch that the text after the last directive lies in. */
  branch = 0;

  constructor(private readonly text: string) {
    this.branches = [{ start: 0, end: text.length, parent: -1, chain: 0 }];
  }

  /** Absent for a directive that does not matter here, and for an `#else` or `#endif` astray. */
  read(start: number, end: number, scope: Include["scope"]): Directive | undefined {
    KEYWORD.lastIndex = start;
    const keyword = KEYWORD.exec(this.text)?.[1];
    if (keyword === undefined) return undefined;
    const operand = { start: KEYWORD.lastIndex, end };
    const directive =
      keyword === "include" || keyword === "import" || keyword === "include_next"
        ? this.include(start, operand, scope)
        : this.other(keyword, start, operand);
    if (directive) this.directives.push(directive);
    if (directive?.kind === "include") this.includes.push(directive);
    return directive;
  }

  private logicalLine({ start, end }: Span): string {
    const written = this.text.slice(start, end);
    return withoutComments(
      written.includes("\\") ? written.replace(/\\\r?\n/g, "") : written,
    ).trim();
  }

  private include(start: number, operand: Span, scope: Include["scope"]): Include | undefined {
    const { text, branch } = this;
    HEADER_NAME.lastIndex = operand.start;
    const quoted = HEADER_NAME.test(text);
    const name = quoted
      ? text.slice(operand.start + 1, HEADER_NAME.lastIndex - 1)
      : this.logicalLine(operand);
    if (!quoted && !firstWord(name)) return undefined;
    const form = !quoted ? "macro" : text[operand.start] === '"' ? "quotes" : "angles";
    const nameSpan = { start: operand.start, end: operand.start + name.length + (quoted ? 2 : 0) };
    return { kind: "include", start, end: operand.end, branch, name, form, nameSpan, scope };
  }

  private other(keyword: string, start: number, operand: Span): Directive | undefined {
    const { branch } = this;
    const { end } = operand;
    if (keyword === "endif") {
      return this.closeArm(start) && { kind: "endif", start, end, branch: this.branch };
    }
    const line = this.logicalLine(operand);
    const condition = CONDITIONS.get(keyword)?.(line);
    if (condition !== undefined) {
      return this.openArm(keyword.startsWith("if") ? "if" : "elif", condition, { start, end });
    }
    if (keyword === "pragma" && line === "once") return { kind: "once", start, end, branch };
    const [head = "", name, list] = DEFINITION.exec(line) ?? [];
    if (name === undefined) return undefined;
    if (keyword === "undef") return { kind: "undef", start, end, branch, name };
    if (keyword !== "define") return undefined;
    const body = line.slice(head.length).trimStart();
    if (list === undefined) return { kind: "define", start, end, branch, name, body };
    const parameters = list.trim() ? list.split(",").map((parameter) => parameter.trim()) : [];
    return { kind: "define", start, end, branch, name, parameters, body };
  }

  private openArm(kind: "if" | "elif", condition: string, span: Span): Directive | undefined {
    const opens = this.branches.length;
    const chain = kind === "if" ? opens : this.closeArm(span.start)?.chain;
    if (chain === undefined) return undefined;
    const { branch } = this;
    this.branches.push({ start: span.start, end: this.text.length, parent: branch, chain });
    this.branch = opens;
    return { kind, start: span.start, end: span.end, branch, condition, opens };
  }

  private closeArm(at: number): Branch | undefined {
    const arm = this.branches[this.branch];
    if (!arm || this.branch === 0) return undefined;
    arm.end = at;
    this.branch = arm.parent;
    return arm;
  }
}

/** The macro of an `#ifndef`, `#define`, `#endif` that leaves nothing but `#pragma` outside. */
export function guardOf(
  text: string,
  { directives }: Pick<Facts, "directives">,
): string | undefined {
  const first = directives[0]?.kind === "once" ? 1 : 0;
  const opening = directives[first];
  const definition = directives[first + 1];
  if (opening?.kind !== "if" || definition?.kind !== "define") return undefined;
  if (GUARD_CONDITION.exec(opening.condition)?.[1] !== definition.name) return undefined;
  const closing = directives.find(({ branch, start }) => branch === 0 && start > opening.start);
  if (closing?.kind !== "endif" || closing !== directives.at(-1)) return undefined;
  const lexer = new Lexer(text);
  while (lexer.next() === DIRECTIVE && lexer.start < opening.start);
  if (lexer.start < opening.start) return undefined;
  lexer.end = closing.end;
  while (lexer.next() === DIRECTIVE);
  return lexer.kind === END ? definition.name : undefined;
}
