import type { Guarded } from "../model/facts";
import type { Span } from "../model/place";
import type { Cursor } from "./cursor";
import {
  ACCESS_WORDS,
  DECLARATION_WORDS,
  isQtMacro,
  looksLikeMacro,
  MOC_STATEMENTS,
  type Role,
  ROLE_MACROS,
} from "./keywords";
import {
  COLON,
  COMMA,
  END,
  EQUALS,
  GREATER,
  LESS,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  SEMICOLON,
  WORD,
} from "./lexer";

export interface Name extends Span {
  text: string;
}

/** One declaration in a class. The span takes in its semicolon or its body. */
export interface Declaration extends Guarded {
  kind: "function" | "data" | "type" | "using" | "friend" | "other";
  /** One for a function, and one for each variable. A destructor's starts with `~`. */
  names: Name[];
  /** From `Q_INVOKABLE` and its like. A section's role is not known here. */
  role?: Role;
  /** A function's, with the parentheses. */
  parameters?: Span;
  /** The end of a function's parameters and of the qualifiers after them. */
  headEnd: number;
  body?: Span;
  /** What follows a function's `=`: `0`, `default` or `delete`. */
  assigned?: string;
  /** Those of `static`, `virtual`, `override`, `final` and `template` that it has. */
  specifiers: string[];
  /** Macros and attributes, which a C++ parser is better off without. */
  noise: Span[];
}

const SPECIFIERS = /^(?:static|virtual|override|final|template|Q_DECL_OVERRIDE|Q_DECL_FINAL)$/;
const NO_TYPE = /^(?:static|virtual|inline|explicit|constexpr|const|mutable|extern|template)$/;
const ATTRIBUTE = /^(?:alignas|__attribute__|__declspec)$/;
/** `(*f)`, `(C::*f)`, or `(WINAPI *f)`, which only the next parenthesis tells from `(URL *url)`. */
const POINTER_DECLARATOR =
  /\(\s*(?:(?:\w+\s*::\s*)*[*&^]|(?:\w+\s*::\s*|[A-Z_]+\s+)+[*&^][\w\s*]*\)\s*\()/y;
const SECTION_LABEL = /(?:signals|slots|Q_SIGNALS|Q_SLOTS)\s*:(?!:)/y;
const KINDS = new Map<string, Declaration["kind"]>([
  ["friend", "friend"],
  ["using", "using"],
  ["typedef", "type"],
  ["static_assert", "other"],
]);
const TYPE_KEYWORD = /^(?:class|struct|union|enum)$/;

function matchesAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

/** Splits off one declaration by its brackets and keywords, without knowing any type. */
class DeclarationReader {
  private readonly declaration: Declaration;
  /** From a keyword that settles the kind, whatever follows. */
  private kind: Declaration["kind"] | undefined;
  private typeWords = 0;
  /** Whether `class` or its like has come, and no body yet. */
  private inTypeHead = false;
  private word: Name | undefined;
  private inInitializer = false;

  constructor(private readonly cursor: Cursor) {
    const { start } = cursor.lexer;
    const { branch } = cursor;
    const parts = { names: [], specifiers: [], noise: [] };
    this.declaration = { kind: "other", start, end: start, headEnd: start, branch, ...parts };
  }

  read(): Declaration {
    const { cursor, declaration } = this;
    do {
      if (declaration.parameters) this.afterParameters();
      else this.beforeParameters();
      if (cursor.kind === SEMICOLON) break;
    } while (cursor.advance() !== END && !declaration.body && !this.isInterrupted());
    if (cursor.kind === SEMICOLON && !declaration.body) {
      this.endVariable();
      cursor.oneArm = false;
      cursor.advance();
    }
    declaration.end = declaration.body?.end ?? cursor.previousEnd;
    declaration.kind = this.kind ?? declaration.kind;
    return declaration;
  }

  /** A label or a macro of moc's ends a declaration that is half typed. */
  private isInterrupted(): boolean {
    const { lexer, kind } = this.cursor;
    if (kind !== WORD || this.inTypeHead) return false;
    const word = lexer.token;
    if (ACCESS_WORDS.has(word) || MOC_STATEMENTS.has(word)) return true;
    const mayBeBitField = this.typeWords > 0 && !word.startsWith("Q_");
    return !mayBeBitField && matchesAt(SECTION_LABEL, lexer.text, lexer.start);
  }

  private beforeParameters(): void {
    const { cursor } = this;
    const { kind } = cursor;
    if (kind === WORD && !this.inInitializer) {
      this.readWord();
    } else if (kind === OPEN_PAREN) {
      this.parenthesis();
    } else if (kind === OPEN_BRACE) {
      this.brace();
    } else if (kind === OPEN_BRACKET) {
      if (cursor.lexer.peek() === OPEN_BRACKET) this.skipNoise(cursor.lexer.start);
      else cursor.skipGroup();
    } else if (kind === LESS && !this.inInitializer) {
      cursor.skipAngles();
    } else if (!this.inTypeHead && (kind === COMMA || kind === EQUALS || kind === COLON)) {
      this.endVariable();
      this.inInitializer = kind !== COMMA;
    }
  }

  private readWord(): void {
    const { cursor, declaration } = this;
    const { lexer } = cursor;
    const { start, end, token: text } = lexer;
    const role = ROLE_MACROS.get(text);
    if (role && (role !== "invokable" || !declaration.role)) declaration.role = role;
    if (SPECIFIERS.test(text)) declaration.specifiers.push(text);
    this.kind ??= KINDS.get(text);
    if (TYPE_KEYWORD.test(text)) {
      this.inTypeHead = true;
    } else if (text === "operator") {
      this.operator();
    } else if (role) {
      declaration.noise.push({ start, end });
    } else if (this.isNoise(text)) {
      if (lexer.peek() === OPEN_PAREN) cursor.advance();
      this.skipNoise(start);
    } else if (!NO_TYPE.test(text)) {
      this.typeWords++;
      const name = lexer.text[start - 1] === "~" ? `~${text}` : text;
      this.word = DECLARATION_WORDS.has(text) ? undefined : { start, end, text: name };
    }
  }

  private isNoise(word: string): boolean {
    if (ATTRIBUTE.test(word) || isQtMacro(word)) return true;
    const { lexer } = this.cursor;
    return this.typeWords === 0 && /[A-Z]_[A-Z]/.test(word) && lexer.peek() === OPEN_PAREN;
  }

  private skipNoise(start: number): void {
    const { cursor } = this;
    if (cursor.kind !== WORD) cursor.skipGroup();
    this.declaration.noise.push({ start, end: cursor.lexer.end });
  }

  private operator(): void {
    const { cursor } = this;
    const { start, end } = cursor.lexer;
    if (cursor.advance() === OPEN_PAREN) cursor.advance();
    while (![OPEN_PAREN, SEMICOLON, END].includes(cursor.kind)) cursor.advance();
    this.word = { start, end, text: "operator" };
    if (cursor.kind === OPEN_PAREN) this.parenthesis();
  }

  private parenthesis(): void {
    const { cursor, declaration, word } = this;
    const { text, start } = cursor.lexer;
    const { branch } = cursor;
    cursor.skipGroup();
    if (this.inInitializer) return;
    const { end } = cursor.lexer;
    if (matchesAt(POINTER_DECLARATOR, text, start)) {
      const name = /(\w+)\s*\)$/.exec(text.slice(Math.max(start, end - 200), end));
      const at = end - (name?.[0].length ?? 0);
      this.word = name?.[1] ? { start: at, end: at + name[1].length, text: name[1] } : undefined;
      // A function that returns such a pointer has no name here, and stays of no kind.
      this.endVariable();
      this.inInitializer = true;
    } else if (word && !(this.inTypeHead && this.typeWords === 1 && looksLikeMacro(word.text))) {
      Object.assign(declaration, { kind: "function", names: [word], headEnd: end, branch });
      declaration.parameters = { start, end };
      this.inTypeHead = false;
      this.word = undefined;
    }
  }

  private brace(): void {
    const { cursor, declaration } = this;
    const { start } = cursor.lexer;
    const alone = declaration.start === start;
    if (!this.inTypeHead) this.endVariable();
    cursor.skipGroup();
    if (this.inTypeHead) declaration.kind = "type";
    else if (alone || declaration.kind === "other") this.endWithBody(start);
    this.inTypeHead = false;
    this.word = undefined;
  }

  private endWithBody(start: number): void {
    this.declaration.body = { start, end: this.cursor.lexer.end };
    this.cursor.oneArm = false;
  }

  private endVariable(): void {
    const { declaration, word } = this;
    this.word = undefined;
    if (!word || declaration.parameters) return;
    if (this.inTypeHead && this.typeWords === 1) {
      declaration.kind = "type";
    } else if (
      this.typeWords > 1 ||
      declaration.kind === "type" ||
      word.start > declaration.start
    ) {
      declaration.names.push(word);
      declaration.kind = "data";
    }
  }

  private afterParameters(): void {
    const { cursor, declaration } = this;
    const { kind, lexer } = cursor;
    const { start } = lexer;
    if (kind === SEMICOLON) return;
    if (kind === EQUALS) {
      if (cursor.advance() !== SEMICOLON) declaration.assigned = lexer.token;
    } else if (kind === COLON) {
      this.inInitializer = true;
    } else if (kind === OPEN_BRACE) {
      const before = lexer.text.charAt(cursor.previousEnd - 1);
      const initializes =
        this.inInitializer && (/\w/.test(before) || before.charCodeAt(0) === GREATER);
      cursor.skipGroup();
      if (!initializes) this.endWithBody(start);
    } else {
      if (kind === OPEN_PAREN || kind === OPEN_BRACKET) cursor.skipGroup();
      else if (kind === WORD) this.qualifier(lexer.token);
      if (!this.inInitializer) declaration.headEnd = lexer.end;
    }
  }

  private qualifier(word: string): void {
    const { start, end } = this.cursor.lexer;
    const { specifiers, noise } = this.declaration;
    if (SPECIFIERS.test(word)) specifiers.push(word.replace("Q_DECL_", "").toLowerCase());
    if (isQtMacro(word)) noise.push({ start, end });
  }
}

/** Reads from the current token, and leaves the cursor on the first token after the declaration. */
export function readDeclaration(cursor: Cursor): Declaration {
  cursor.oneArm = true;
  cursor.skippedArm = false;
  const declaration = new DeclarationReader(cursor).read();
  cursor.oneArm = false;
  return declaration;
}
