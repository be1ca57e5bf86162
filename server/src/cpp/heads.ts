import type { Base } from "../model/facts";
import type { Span } from "../model/place";
import { ACCESS_WORDS, looksLikeMacro } from "./keywords";
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  CLOSE_PAREN,
  COLON,
  COMMA,
  DOUBLE_COLON,
  END,
  GREATER,
  LESS,
  type Lexer,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  SEMICOLON,
  WORD,
} from "./lexer";

/** Tokens without the directives between them. */
export interface Tokens {
  readonly lexer: Lexer;
  readonly branch: number;
  advance(): number;
}

/** What stands between `class` or `namespace` and the brace. */
export interface Head {
  /** With the qualifiers that are written: `Outer::Inner`. */
  path: string;
  nameSpan: Span;
  bases: Base[];
}

const DOT = 46;
const FINAL = /^(?:final|sealed|[A-Z_]*_(?:FINAL|SEALED)|FINAL)$/;
const AFTER_PARAMETERS = /^(?:const|noexcept|override|try)$/;

/** Moves from an opening bracket to its partner. False where the statement ends first. */
function skipGroup(tokens: Tokens): boolean {
  let angles = 0;
  let others = 0;
  for (let { kind } = tokens.lexer; ; kind = tokens.advance()) {
    if (kind === END || kind === SEMICOLON || kind === OPEN_BRACE || kind === CLOSE_BRACE) {
      return false;
    }
    if (kind === OPEN_PAREN || kind === OPEN_BRACKET) others++;
    else if (kind === CLOSE_PAREN || kind === CLOSE_BRACKET) others--;
    else if (others === 0 && kind === LESS) angles++;
    else if (others === 0 && kind === GREATER) angles--;
    if (angles <= 0 && others <= 0) return true;
  }
}

function opensGroup(kind: number): boolean {
  return kind === OPEN_PAREN || kind === OPEN_BRACKET || kind === LESS;
}

/** Reads up to the first token that is not part of a name, an export macro or an attribute. */
function readName(tokens: Tokens, keyword: string): Omit<Head, "bases"> | undefined {
  const { lexer } = tokens;
  const anonymous = { path: "", nameSpan: { start: lexer.start, end: lexer.end } };
  let name = anonymous;
  let earlier = anonymous;
  let qualified = false;
  for (let kind = tokens.advance(); ; kind = tokens.advance()) {
    if (kind === WORD) {
      const word = lexer.token;
      if (AFTER_PARAMETERS.test(word)) return undefined;
      if (word === "inline" || (name.path && FINAL.test(word))) continue;
      // `struct stat info {}` declares a variable, and `namespace std VISIBLE {` ends in a macro.
      if (name.path && !qualified && keyword !== "class" && !looksLikeMacro(name.path)) {
        if (keyword === "namespace") continue;
        if (word !== keyword && word !== "class") return undefined;
      }
      earlier = name;
      const path: string = qualified && name.path ? `${name.path}::${word}` : word;
      name =
        word === keyword ? anonymous : { path, nameSpan: { start: lexer.start, end: lexer.end } };
      qualified = false;
    } else if (kind === DOUBLE_COLON) {
      qualified = true;
    } else if (opensGroup(kind)) {
      if (kind === OPEN_PAREN && keyword !== "namespace") {
        if (!looksLikeMacro(name.path) && name.path !== "alignas") return undefined;
        name = earlier;
      }
      if (!skipGroup(tokens)) return undefined;
    } else {
      return name;
    }
  }
}

/** Reads from the colon. It stops at the brace, or at the keyword of another `#if` arm's head. */
function readBases(tokens: Tokens, bases: Base[]): boolean {
  const { lexer } = tokens;
  let base: Base | undefined;
  let virtual = false;
  let qualified = false;
  for (let kind = tokens.advance(); kind !== OPEN_BRACE; kind = tokens.advance()) {
    const { branch } = tokens;
    if (kind === COMMA || kind === COLON || (base && base.branch !== branch)) {
      base = undefined;
      virtual = qualified = false;
    }
    if (kind === WORD) {
      const word = lexer.token;
      if (word === "class" || word === "struct") return true;
      if (word === "virtual") virtual = true;
      if (word === "virtual" || ACCESS_WORDS.has(word)) continue;
      if (base && qualified) {
        base.name += `::${word}`;
        base.end = lexer.end;
      } else {
        const name = qualified ? `::${word}` : word;
        base = { start: lexer.start, end: lexer.end, branch, name, virtual };
        bases.push(base);
      }
      qualified = false;
    } else if (kind === DOUBLE_COLON) {
      qualified = true;
    } else if (opensGroup(kind)) {
      if (!skipGroup(tokens)) return false;
      if (base) base.end = lexer.end;
    } else if (kind !== COMMA && kind !== COLON && kind !== DOT) {
      return false;
    }
  }
  return true;
}

/**
 * Reads from the keyword, and stops at the first token that is no part of a head. The head is that
 * of a definition only if this token is a brace.
 */
export function readHead(tokens: Tokens, keyword: string): Head | undefined {
  const { lexer } = tokens;
  const bases: Base[] = [];
  for (;;) {
    const name = readName(tokens, keyword);
    if (!name) return undefined;
    if (lexer.kind === COLON && !readBases(tokens, bases)) return undefined;
    if (lexer.kind !== WORD) return { path: name.path, nameSpan: name.nameSpan, bases };
  }
}
