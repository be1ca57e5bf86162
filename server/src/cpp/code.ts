import { COMMENT, DIRECTIVE, END, LITERAL, Lexer } from "./lexer";

const NOT_PLAIN_CODE = /["'#/]/g;

/** Spaces of the same length. Line ends stay. */
export function blank(text: string): string {
  if (!text.includes("\n")) return " ".repeat(text.length);
  return text.replace(/[^\r\n]+/g, (line) => " ".repeat(line.length));
}

function blankLiteral(literal: string): string {
  const quote = literal.charAt(0);
  const closed = literal.length > 1 && literal.endsWith(quote);
  return closed ? quote + blank(literal.slice(1, -1)) + quote : quote + blank(literal.slice(1));
}

function rewrite(text: string, replacement: (lexer: Lexer) => string | undefined): string {
  const lexer = new Lexer(text);
  let result = "";
  let copied = 0;
  for (;;) {
    lexer.skipTo(NOT_PLAIN_CODE);
    if (lexer.nextOrComment() === END) return result + text.slice(copied);
    const replaced = replacement(lexer);
    if (replaced === undefined) continue;
    result += text.slice(copied, lexer.start) + replaced;
    copied = lexer.end;
  }
}

/** The text with its comments, directives and the contents of its literals blanked. Offsets stay. */
export function codeOf(text: string): string {
  return rewrite(text, ({ kind, token }) => {
    if (kind === LITERAL) return blankLiteral(token);
    return kind === COMMENT || kind === DIRECTIVE ? blank(token) : undefined;
  });
}

/** Each comment becomes one space. */
export function withoutComments(text: string): string {
  if (!text.includes("/")) return text;
  return rewrite(text, ({ kind }) => (kind === COMMENT ? " " : undefined));
}
