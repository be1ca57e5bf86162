import type { Definition, Facts, Include, MacroUse, Scope } from "../model/facts";
import { LIMITS } from "../model/limits";
import { DirectiveReader, guardOf } from "./directives";
import { type Head, readHead, type Tokens } from "./heads";
import { ACCESS_WORDS, DECLARATION_WORDS, looksLikeMacro, SECTION_WORDS } from "./keywords";
import {
  CLOSE_BRACE,
  CLOSE_PAREN,
  COLON,
  DIRECTIVE,
  DOUBLE_COLON,
  END,
  LITERAL,
  Lexer,
  OPEN_BRACE,
  OPEN_PAREN,
  SEMICOLON,
  WORD,
} from "./lexer";
import { type Frame, Nesting } from "./nesting";

/** All that matters inside a function: its braces, and a local class. */
const IN_BLOCK = /[{}"'#/]|\b(?:class|struct)\b/g;
const REST_OF_LINE_EMPTY = /[ \t]*(?:;|\r?\n|\/[/*]|$)/y;
/** These count anywhere in a declaration: after `virtual`, or below a half-typed line. */
const MOC_MACRO = /^Q_(?:OBJECT|GADGET|NAMESPACE|PROPERTY|INVOKABLE|SIGNAL|SLOT)(?:_EXPORT)?$/;
const WITHOUT_ARGUMENTS = /^Q_(?:OBJECT|GADGET|NAMESPACE|INVOKABLE|SIGNAL|SLOT)$/;
const KEYWORD_INITIALS = Uint8Array.from({ length: 128 }, (_, code) =>
  Number("Qcenpstu".includes(String.fromCharCode(code))),
);

function includeScope(frame: Frame): Include["scope"] {
  let { kind, outer } = frame;
  while (kind === "linkage" && outer) ({ kind, outer } = outer);
  return kind === "file" || kind === "namespace" ? kind : "other";
}

function qualify(outer: Scope | undefined, path: string): string {
  if (!outer?.qualifiedName) return path;
  return path ? `${outer.qualifiedName}::${path}` : outer.qualifiedName;
}

/** One pass over a file. It follows declarations loosely, and skims the bodies of functions. */
class FactsReader implements Tokens {
  readonly lexer: Lexer;
  private readonly directives: DirectiveReader;
  private readonly nesting = new Nesting();
  private readonly macroUses: MacroUse[] = [];
  private readonly definitions: Definition[] = [];
  private readonly forwardClasses: string[] = [];

  // The declaration that is being read.
  private atStart = true;
  private template = false;
  private definition: Definition | undefined;
  /** Where the qualified name that ends with the last word starts, and where its owner ends. */
  private nameStart = 0;
  private ownerEnd = 0;
  /** Parentheses that open before here are not searched for a partner again. */
  private unclosedUntil = 0;

  constructor(private readonly text: string) {
    this.lexer = new Lexer(text);
    this.directives = new DirectiveReader(text);
  }

  get branch(): number {
    return this.directives.branch;
  }

  advance(): number {
    while (this.lexer.next() === DIRECTIVE) this.directive();
    return this.lexer.kind;
  }

  read(): Facts {
    do {
      if (this.nesting.frame.kind === "block") this.skimBlock();
      else this.readDeclarations();
    } while (this.lexer.kind !== END);
    const { branches, directives, includes } = this.directives;
    const { macroUses, definitions, forwardClasses } = this;
    const { scopes } = this.nesting;
    const guard = guardOf(this.text, { directives });
    return {
      branches,
      directives,
      includes,
      guard,
      macroUses,
      scopes,
      definitions,
      forwardClasses,
    };
  }

  private directive(): void {
    const { start, end } = this.lexer;
    const directive = this.directives.read(start, end, includeScope(this.nesting.frame));
    if (directive) this.nesting.follow(directive);
  }

  private skimBlock(): void {
    const { lexer, nesting } = this;
    while (nesting.frame.kind === "block") {
      lexer.skipTo(IN_BLOCK);
      const kind = lexer.nextOrComment();
      if (kind === OPEN_BRACE) nesting.open("block");
      else if (kind === CLOSE_BRACE) nesting.close(lexer.end);
      else if (kind === DIRECTIVE) this.directive();
      else if (kind === WORD) this.head(lexer.token);
      else if (kind === END) return;
    }
    this.endDeclaration();
  }

  private readDeclarations(): void {
    const { lexer, nesting } = this;
    let previous = END;
    let wordStart = 0;
    let wordEnd = 0;
    while (nesting.frame.kind !== "block") {
      const kind = lexer.next();
      if (kind === WORD) {
        if (previous !== DOUBLE_COLON || this.nameStart < 0) this.nameStart = lexer.start;
        this.ownerEnd = wordEnd;
        wordStart = lexer.start;
        wordEnd = lexer.end;
        this.word();
      } else if (kind === OPEN_PAREN) {
        if (previous === WORD && this.nameStart < wordStart) this.declarator(wordStart, wordEnd);
        this.atStart = false;
      } else if (kind === DOUBLE_COLON && previous !== WORD) {
        this.nameStart = -1;
        this.atStart = false;
      } else if (kind === END) {
        return;
      } else {
        this.punctuation(kind);
      }
      previous = kind;
    }
  }

  private punctuation(kind: number): void {
    if (kind === DIRECTIVE) {
      this.directive();
      return;
    }
    if (kind === OPEN_BRACE) {
      if (this.definition) this.definitions.push(this.definition);
      this.nesting.open("block");
    } else if (kind === CLOSE_BRACE) {
      this.nesting.close(this.lexer.end);
    } else if (kind !== SEMICOLON) {
      this.atStart = false;
      return;
    }
    this.endDeclaration();
  }

  private endDeclaration(): void {
    this.atStart = true;
    this.template = false;
    this.definition = undefined;
  }

  /** The first qualified name before a parenthesis; later ones are initializers and defaults. */
  private declarator(start: number, end: number): void {
    const { kind, scope } = this.nesting.frame;
    if (this.definition || kind === "class") return;
    const { text, branch } = this;
    const owner = text.slice(this.nameStart, this.ownerEnd);
    this.definition = { start, end, branch, owner, name: text.slice(start, end), scope };
  }

  private word(): void {
    const { lexer, atStart } = this;
    if (!atStart && KEYWORD_INITIALS[this.text.charCodeAt(lexer.start)] !== 1) return;
    const word = lexer.token;
    this.atStart = false;
    switch (word) {
      case "class":
      case "struct":
      case "union":
      case "namespace":
        this.head(word);
        return;
      case "enum":
        if (lexer.peek() === WORD) lexer.next();
        return;
      case "template":
        this.template = true;
        return;
      case "extern":
        this.linkage();
        return;
    }
    if (this.nesting.frame.kind === "class" && this.label(word)) return;
    if (atStart ? this.mayBeMacro(word) : MOC_MACRO.test(word)) this.macroUse(word);
  }

  private linkage(): void {
    const { lexer } = this;
    if (lexer.peek() !== LITERAL) return;
    lexer.next();
    if (lexer.peek() !== OPEN_BRACE) return;
    lexer.next();
    this.nesting.open("linkage");
    this.endDeclaration();
  }

  private label(word: string): boolean {
    const { scope } = this.nesting;
    const qt = SECTION_WORDS.has(word);
    if (!scope || (!qt && !ACCESS_WORDS.has(word)) || this.lexer.peek() !== COLON) return false;
    this.lexer.next();
    scope.qtSections ||= qt;
    this.endDeclaration();
    return true;
  }

  /** In a class, only a constructor or a macro starts with a call, or is a word by itself. */
  private mayBeMacro(word: string): boolean {
    const { lexer, nesting } = this;
    const inClass = nesting.frame.kind === "class";
    if (inClass && word === nesting.scope?.name) return false;
    if (looksLikeMacro(word)) return !DECLARATION_WORDS.has(word) && lexer.peek() !== DOUBLE_COLON;
    if (!inClass || DECLARATION_WORDS.has(word) || ACCESS_WORDS.has(word)) return false;
    if (!this.startsLine(lexer.start)) return false;
    return lexer.peek() === OPEN_PAREN || this.endsLine(lexer.end);
  }

  private startsLine(offset: number): boolean {
    let at = offset - 1;
    while (this.text[at] === " " || this.text[at] === "\t") at--;
    return "\n{;:".includes(this.text.charAt(at));
  }

  private endsLine(offset: number): boolean {
    REST_OF_LINE_EMPTY.lastIndex = offset;
    return REST_OF_LINE_EMPTY.test(this.text);
  }

  private macroUse(name: string): void {
    const { lexer, branch } = this;
    const { start, end } = lexer;
    const use: MacroUse = { start, end, branch, name, scope: this.nesting.frame.scope };
    this.macroUses.push(use);
    if (!WITHOUT_ARGUMENTS.test(name) && lexer.peek() === OPEN_PAREN) {
      lexer.next();
      use.arguments = this.macroArguments(name.startsWith("Q_"));
    }
    this.atStart = true;
  }

  /** Moves past the closing parenthesis, if there is one. Qt's macros take no statements. */
  private macroArguments(qt: boolean): MacroUse["arguments"] {
    const { lexer, text } = this;
    const start = lexer.end;
    if (start < this.unclosedUntil) return undefined;
    const ahead = new Lexer(text, start);
    let directives = false;
    for (let depth = 1, braces = 0; depth > 0;) {
      const kind = ahead.next();
      if (kind === OPEN_PAREN) depth++;
      else if (kind === CLOSE_PAREN) depth--;
      else if (kind === OPEN_BRACE) braces++;
      else if (kind === CLOSE_BRACE) braces--;
      else if (kind === DIRECTIVE) directives = true;
      if (kind === END || braces < 0 || (qt && kind === SEMICOLON && braces === 0)) {
        this.unclosedUntil = ahead.start;
        return undefined;
      }
    }
    if (!directives) lexer.end = ahead.end;
    while (lexer.end < ahead.end) this.advance();
    return { start, end: ahead.start, text: text.slice(start, ahead.start) };
  }

  private head(keyword: string): void {
    const { lexer, nesting, branch } = this;
    const { start } = lexer;
    const local = nesting.frame.kind === "block";
    if (local && /\benum\s+$/.test(this.text.slice(Math.max(0, start - 9), start))) return;
    const head = readHead(this, keyword);
    if (head && lexer.kind === OPEN_BRACE && nesting.frame.depth < LIMITS.nesting) {
      this.openScope(keyword, head, start, Math.min(branch, this.branch));
      this.endDeclaration();
      return;
    }
    const declares = keyword !== "namespace" && lexer.kind === SEMICOLON && !this.template;
    if (head?.path && declares && !local && nesting.frame.kind !== "class") {
      this.forwardClasses.push(qualify(nesting.scope, head.path));
    }
    // The token that ended the head is read again, as a part of whatever this is.
    lexer.end = lexer.start;
  }

  private openScope(keyword: string, head: Head, start: number, branch: number): void {
    const { nesting, text } = this;
    const { nameSpan, path, bases } = head;
    nesting.openScope({
      kind: keyword === "namespace" ? "namespace" : "class",
      start,
      end: text.length,
      branch,
      name: path && text.slice(nameSpan.start, nameSpan.end),
      qualifiedName: qualify(nesting.scope, path),
      nameSpan,
      bodyStart: this.lexer.start,
      closed: false,
      parent: nesting.frame.scope,
      inFunction: nesting.frame.inFunction,
      template: this.template,
      bases,
      qtSections: false,
    });
  }
}

/** The lexical pass. Any text gives facts, so a half-typed file does too. */
export function readFacts(text: string): Facts {
  return new FactsReader(text).read();
}
