import type { Facts, Guarded, Scope } from "../model/facts";
import { Cursor } from "./cursor";
import { type Declaration, type Name, readDeclaration } from "./declaration";
import {
  ACCESS_WORDS,
  DECLARATION_WORDS,
  isQtMacro,
  looksLikeMacro,
  ROLE_MACROS,
  SECTION_WORDS,
} from "./keywords";
import { CLOSE_PAREN, COLON, COMMA, DOUBLE_COLON, END, OPEN_PAREN, SEMICOLON, WORD } from "./lexer";

/** `public:`, `signals:`, `private Q_SLOTS:`, or any other word before a colon. */
export interface Label extends Guarded {
  kind: "label";
  access?: Name;
  word?: Name;
  /** False where it was forgotten. */
  colon: boolean;
}

/** A macro that stands where a declaration could. The span takes in its arguments. */
export interface MacroStatement extends Guarded {
  kind: "macro";
  name: Name;
  arguments?: Name;
  /** For `Q_PRIVATE_SLOT`: the function, which belongs to the private class. */
  slot?: Declaration;
}

export type Entry = Label | MacroStatement | Declaration;

const BARE_MACRO = /^Q_(?:OBJECT|GADGET)$/;
const BEFORE_LINE_END = /[ \t]*(?:[;}\r\n]|\/[/*]|$)/y;

function takeName(cursor: Cursor): Name {
  const { start, end, token: text } = cursor.lexer;
  cursor.advance();
  return { start, end, text };
}

function readLabel(cursor: Cursor): Label | undefined {
  const { lexer, branch } = cursor;
  const { start, token } = lexer;
  const isAccess = ACCESS_WORDS.has(token);
  if (!isAccess && lexer.peek() !== COLON) {
    if (!SECTION_WORDS.has(token) || lexer.peek() !== WORD) return undefined;
  }
  const access = isAccess ? takeName(cursor) : undefined;
  const named = cursor.kind === WORD && (SECTION_WORDS.has(lexer.token) || lexer.peek() === COLON);
  const word = named ? takeName(cursor) : undefined;
  const colon = cursor.kind === COLON;
  if (colon) cursor.advance();
  return { kind: "label", start, end: cursor.previousEnd, branch, access, word, colon };
}

/** Only a constructor or a macro starts with a call. A word in capitals may also be a type. */
function startsMacro({ lexer }: Cursor, className: string): boolean {
  const word = lexer.token;
  if (word === className || ROLE_MACROS.has(word) || DECLARATION_WORDS.has(word)) return false;
  if (isQtMacro(word)) return true;
  const ahead = lexer.peek();
  if (ahead === OPEN_PAREN)
    return !/^\s*\(\s*[*&]/.test(lexer.text.slice(lexer.end, lexer.end + 9));
  if (ahead === DOUBLE_COLON || !looksLikeMacro(word)) return false;
  BEFORE_LINE_END.lastIndex = lexer.end;
  return BEFORE_LINE_END.test(lexer.text);
}

function readPrivateSlot(text: string, facts: Facts, list: Name): Declaration | undefined {
  const cursor = new Cursor(text, facts, list.start, list.end);
  while (cursor.advance() !== END && cursor.kind !== COMMA) {
    if (cursor.kind === OPEN_PAREN) cursor.skipGroup();
  }
  const declaration = cursor.advance() === END ? undefined : readDeclaration(cursor);
  return declaration?.kind === "function" ? declaration : undefined;
}

function readMacro(cursor: Cursor, facts: Facts): MacroStatement {
  const { lexer, branch } = cursor;
  const name = takeName(cursor);
  const macro: MacroStatement = { kind: "macro", start: name.start, end: name.end, branch, name };
  if (cursor.kind !== OPEN_PAREN || BARE_MACRO.test(name.text)) return macro;
  const start = lexer.end;
  cursor.skipGroup();
  if (lexer.kind === CLOSE_PAREN) {
    macro.arguments = { start, end: lexer.start, text: lexer.text.slice(start, lexer.start) };
    macro.end = lexer.end;
    if (name.text === "Q_PRIVATE_SLOT")
      macro.slot = readPrivateSlot(lexer.text, facts, macro.arguments);
  }
  cursor.advance();
  return macro;
}

function readEntry(cursor: Cursor, facts: Facts, className: string): Entry {
  if (cursor.kind === WORD) {
    const label = readLabel(cursor);
    if (label) return label;
    if (startsMacro(cursor, className)) return readMacro(cursor, facts);
  }
  const declaration = readDeclaration(cursor);
  const { start, end, branch, kind } = declaration;
  const text = kind === "other" ? cursor.lexer.text.slice(start, end) : "";
  if (/^\w+;?$/.test(text)) {
    const name = { start, end, text: text.replace(";", "") };
    return { kind: "macro", start, end, branch, name };
  }
  // Its head stood in one arm of an `#if`, and the other arms hold other heads for the same body.
  const arm = facts.branches[branch];
  if (cursor.skippedArm && arm && arm.end < end) declaration.branch = arm.parent;
  return declaration;
}

const outlines = new WeakMap<Scope, readonly Entry[]>();

/** What stands directly in a class, in order and under any `#if`. It takes no parser. */
export function outlineOf(text: string, facts: Facts, scope: Scope): readonly Entry[] {
  const known = outlines.get(scope);
  if (known) return known;
  const cursor = new Cursor(text, facts, scope.bodyStart + 1, scope.end - Number(scope.closed));
  const entries: Entry[] = [];
  cursor.advance();
  while (cursor.kind !== END) {
    if (cursor.kind === SEMICOLON) cursor.advance();
    else entries.push(readEntry(cursor, facts, scope.name));
  }
  outlines.set(scope, entries);
  return entries;
}
