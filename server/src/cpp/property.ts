import type { Name } from "./declaration";
import { CLOSE_PAREN, COMMA, DOUBLE_COLON, END, Lexer, OPEN_PAREN, WORD } from "./lexer";

export interface Accessor {
  /** `READ`, `WRITE`, `NOTIFY`, … */
  keyword: string;
  /** Absent where the value is an expression, or a word such as `true` or `default`. */
  member?: Name;
}

export interface Property {
  name: Name;
  type: Name;
  /** Also `CONSTANT` and its like. Where a keyword is repeated, moc takes the last. */
  accessors: Accessor[];
  /** True for `Q_PRIVATE_PROPERTY`, whose accessors belong to another class. */
  private: boolean;
}

/** The keywords, by whether a member or a value follows. */
export const ATTRIBUTES: ReadonlyMap<string, "value" | "alone"> = new Map([
  ..."READ WRITE MEMBER RESET NOTIFY BINDABLE DESIGNABLE SCRIPTABLE STORED USER EDITABLE"
    .split(" ")
    .map((word) => [word, "value"] as const),
  ..."CONSTANT FINAL REQUIRED REVISION VIRTUAL OVERRIDE"
    .split(" ")
    .map((word) => [word, "alone"] as const),
]);
const NO_MEMBER = /^(?:true|false|default)$/;

/** The tokens of a macro's arguments that stand in no further parentheses. */
export function topLevelTokens(list: Name): Name[] {
  const lexer = new Lexer(list.text);
  const tokens: Name[] = [];
  for (let depth = 0; lexer.next() !== END;) {
    if (lexer.kind === CLOSE_PAREN) depth--;
    const { start, end, token: text } = lexer;
    if (depth === 0) tokens.push({ start: list.start + start, end: list.start + end, text });
    if (lexer.kind === OPEN_PAREN) depth++;
  }
  return tokens;
}

function skipFirstArgument(lexer: Lexer): void {
  for (let depth = 0; lexer.next() !== END && (lexer.kind !== COMMA || depth > 0);) {
    if (lexer.kind === OPEN_PAREN) depth++;
    else if (lexer.kind === CLOSE_PAREN) depth--;
  }
}

/** Absent for any other macro, and for a property without a type and a name. */
export function readProperty(macro: string, list: Name): Property | undefined {
  const isPrivate = macro === "Q_PRIVATE_PROPERTY";
  if (!isPrivate && macro !== "Q_PROPERTY") return undefined;
  const lexer = new Lexer(list.text);
  const nameOf = (start: number, end: number): Name => ({
    start: list.start + start,
    end: list.start + end,
    text: list.text.slice(start, end),
  });
  if (isPrivate) skipFirstArgument(lexer);
  lexer.next();
  const typeStart = lexer.start;
  let type: Name | undefined;
  let name: Name | undefined;
  for (let previousEnd = lexer.end; lexer.next() !== END; previousEnd = lexer.end) {
    if (name && lexer.kind === WORD && ATTRIBUTES.has(lexer.token)) break;
    const isName = lexer.kind === WORD && list.text[previousEnd - 1] !== ":";
    name = isName ? nameOf(lexer.start, lexer.end) : undefined;
    type = nameOf(typeStart, previousEnd);
  }
  if (!name || !type) return undefined;
  const accessors = new Map<string, Accessor>();
  for (; lexer.kind !== END; lexer.next()) {
    const keyword = lexer.token;
    if (!ATTRIBUTES.has(keyword)) continue;
    const hasValue = ATTRIBUTES.get(keyword) === "value" && lexer.next() === WORD;
    const names = hasValue && !NO_MEMBER.test(lexer.token) && lexer.peek() !== DOUBLE_COLON;
    accessors.set(keyword, { keyword, member: names ? nameOf(lexer.start, lexer.end) : undefined });
  }
  return { name, type, accessors: [...accessors.values()], private: isPrivate };
}
