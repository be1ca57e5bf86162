/** moc takes a raw string for an ordinary one, which ends at the next quote and may span lines. */
import type { Span } from "../model/place";
import { END, Lexer, LITERAL } from "./lexer";

const ORDINARY_TOKEN = /"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'?|\/\/[^\n]*|\/\*/gs;

/** Whether moc is inside a string at the end of this raw string, which is given from its first quote. */
function leavesStringOpen(literal: string): boolean {
  const padded = `${literal} `;
  const tokens = [...padded.matchAll(ORDINARY_TOKEN)].map(([token]) => token);
  const last = tokens.at(-1) ?? "";
  return !tokens.includes("/*") && last.startsWith('"') && last.endsWith(" ");
}

/** The first raw string that moc misreads, if the string that moc sees there runs past the offset. */
export function rawStringHiding(text: string, offset: number): Span | undefined {
  if (!text.includes('R"')) return undefined;
  const lexer = new Lexer(text);
  while (lexer.next() !== END && lexer.start < offset) {
    const { kind, start, end } = lexer;
    if (kind !== LITERAL || text[start - 1] !== "R" || !leavesStringOpen(lexer.token)) continue;
    return text.slice(end, offset).includes('"') ? undefined : { start, end };
  }
  return undefined;
}
