/** Kinds of token. Any other token is punctuation, and its kind is its character code. */
export const END = -1;
export const WORD = -2;
const NUMBER = -3;
export const LITERAL = -4;
export const DIRECTIVE = -5;
export const COMMENT = -6;
export const DOUBLE_COLON = -7;

export const OPEN_PAREN = 40;
export const CLOSE_PAREN = 41;
export const COMMA = 44;
export const COLON = 58;
export const SEMICOLON = 59;
export const LESS = 60;
export const EQUALS = 61;
export const GREATER = 62;
export const OPEN_BRACKET = 91;
export const CLOSE_BRACKET = 93;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const APOSTROPHE = 39;
const STAR = 42;
const DOT = 46;
const SLASH = 47;
const UPPER_R = 82;
const BACKSLASH = 92;

const WORD_CHARACTERS = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w$]/.test(String.fromCharCode(code))),
);
const RAW_STRING = /(?<=(?:^|\W)(?:u8|[uUL])?R)"([^\s()\\]{0,16})\(/y;
const DIGIT_SEPARATOR = /(?<=(?:^|[^\w'])\d[\w.']{0,80})'\w/y;
const HEADER_NAME = /#[ \t]*(?:include|include_next|import)[ \t]*(?:<[^>\n]*>|"[^"\n]*")/y;

function isWordCharacter(code: number): boolean {
  return code > 127 || WORD_CHARACTERS[code] === 1;
}

function endOfMatch(pattern: RegExp, text: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** The end of the line, before its line end. A backslash continues it. */
function endOfLine(text: string, from: number): number {
  for (let at = text.indexOf("\n", from); at >= 0; at = text.indexOf("\n", at + 1)) {
    const end = text.charCodeAt(at - 1) === CR ? at - 1 : at;
    if (text.charCodeAt(end - 1) !== BACKSLASH) return end;
  }
  return text.length;
}

function endOfBlockComment(text: string, start: number): number {
  const close = text.indexOf("*/", start + 2);
  return close < 0 ? text.length : close + 2;
}

/** An unclosed literal ends with its line: prose under `#if 0` is full of apostrophes. */
function endOfLiteral(text: string, start: number): number {
  const quote = text.charCodeAt(start);
  if (quote === QUOTE && text.charCodeAt(start - 1) === UPPER_R) {
    RAW_STRING.lastIndex = start;
    const delimiter = RAW_STRING.exec(text)?.[1];
    if (delimiter !== undefined) {
      const close = text.indexOf(`)${delimiter}"`, RAW_STRING.lastIndex);
      return close < 0 ? text.length : close + delimiter.length + 2;
    }
  }
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === quote) return at + 1;
    if (code === LF || code === CR) return at;
    if (code === BACKSLASH) at += text.charCodeAt(at + 1) === CR ? 2 : 1;
  }
  return text.length;
}

function isDigitSeparator(text: string, at: number): boolean {
  return (
    isWordCharacter(text.charCodeAt(at - 1)) && endOfMatch(DIGIT_SEPARATOR, text, at) !== undefined
  );
}

function endOfDirective(text: string, start: number): number {
  let at = endOfMatch(HEADER_NAME, text, start) ?? start + 1;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code === LF || code === CR) return at;
    if (code === BACKSLASH) at += text.charCodeAt(at + 1) === CR ? 3 : 2;
    else if (code === SLASH && text.charCodeAt(at + 1) === SLASH) return endOfLine(text, at);
    else if (code === SLASH && text.charCodeAt(at + 1) === STAR) at = endOfBlockComment(text, at);
    else if (code === QUOTE || (code === APOSTROPHE && !isDigitSeparator(text, at)))
      at = endOfLiteral(text, at);
    else at++;
  }
  return text.length;
}

/** Whether only blanks, or blanks after a comment, stand before this offset on its line. */
function startsLine(text: string, offset: number): boolean {
  let at = offset - 1;
  while (at >= 0 && (text.charCodeAt(at) === SPACE || text.charCodeAt(at) === TAB)) at--;
  if (at < 0) return true;
  const code = text.charCodeAt(at);
  return code < SPACE || (code === SLASH && text.charCodeAt(at - 1) === STAR);
}

/** A cursor over C++ text. It makes no token objects, since it reads every file of a project. */
export class Lexer {
  kind = END;
  start = 0;

  constructor(
    readonly text: string,
    public end = 0,
  ) {}

  /** The text of the current token. */
  get token(): string {
    return this.text.slice(this.start, this.end);
  }

  is(word: string): boolean {
    return this.end - this.start === word.length && this.text.startsWith(word, this.start);
  }

  /** Moves to the next token that is not a comment. */
  next(): number {
    while (this.nextOrComment() === COMMENT);
    return this.kind;
  }

  /** The kind of the token that `next` would give. */
  peek(): number {
    const { kind, start, end } = this;
    const ahead = this.next();
    this.kind = kind;
    this.start = start;
    this.end = end;
    return ahead;
  }

  /**
   * Skips to where a global pattern next matches, which must be at every quote, slash and `#`. A
   * match of more than one character must be a whole word.
   */
  skipTo(pattern: RegExp): void {
    const { text } = this;
    const matchEnd = endOfMatch(pattern, text, this.end);
    if (matchEnd === undefined) {
      this.end = text.length;
      return;
    }
    let at = matchEnd - 1;
    if (isWordCharacter(text.charCodeAt(at))) {
      while (at > this.end && isWordCharacter(text.charCodeAt(at - 1))) at--;
    }
    this.end = at;
  }

  nextOrComment(): number {
    const { text } = this;
    const { length } = text;
    let at = this.end;
    let code = 0;
    while (at < length && ((code = text.charCodeAt(at)) <= SPACE || code === BACKSLASH)) at++;
    this.start = at;
    if (at >= length) return this.found(END, length);
    // The command line turns inlining off, so the hottest loop makes no calls.
    if (code < 128 && WORD_CHARACTERS[code] === 0) return this.symbol(code, at);
    const number = code >= 48 && code <= 57;
    while (++at < length) {
      code = text.charCodeAt(at);
      if (code > 127 || WORD_CHARACTERS[code] === 1) continue;
      if (!number || (code !== DOT && (code !== APOSTROPHE || !isDigitSeparator(text, at)))) break;
    }
    return this.found(number ? NUMBER : WORD, at);
  }

  private symbol(code: number, at: number): number {
    const { text } = this;
    if (code === SLASH) {
      const second = text.charCodeAt(at + 1);
      if (second === SLASH) return this.found(COMMENT, endOfLine(text, at));
      if (second === STAR) return this.found(COMMENT, endOfBlockComment(text, at));
    } else if (code === COLON) {
      if (text.charCodeAt(at + 1) === COLON) return this.found(DOUBLE_COLON, at + 2);
    } else if (code === QUOTE || (code === APOSTROPHE && !isDigitSeparator(text, at))) {
      return this.found(LITERAL, endOfLiteral(text, at));
    } else if (code === HASH && startsLine(text, at)) {
      return this.found(DIRECTIVE, endOfDirective(text, at));
    }
    return this.found(code, at + 1);
  }

  private found(kind: number, end: number): number {
    this.end = end;
    return (this.kind = kind);
  }
}
