import { LIMITS } from "../../../model/limits";
import { STATIC_FUNCTIONS, STRING_METHODS, type Surroundings } from "./functions";
import { escape, isKnown, unescape, unknown } from "./values";

/** Names arrive as written. */
export interface Scope extends Surroundings {
  property(name: string): string;
  /** Undefined leaves the reference in place, for when an item is known. */
  metadata?(name: string): string | undefined;
  itemList?(type: string): string;
}

export class LimitExceeded extends Error {}

/** The offset of the `)` that closes the `(` at `open`, or -1. */
export function closingParenthesis(text: string, open: number): number {
  let depth = 0;
  for (let index = open; index < text.length; index++) {
    const character = text.charAt(index);
    if (character === "(") depth++;
    else if (character === ")" && --depth === 0) return index;
    else if ("'\"`".includes(character)) {
      index = text.indexOf(character, index + 1);
      if (index < 0) break;
    }
  }
  return -1;
}

/** Replaces `$(…)`, `%(…)` and `@(…)`. */
export function expand(text: string, scope: Scope, depth = 0): string {
  if (!text.includes("(")) return text;
  if (depth > LIMITS.nesting) {
    throw new LimitExceeded(`Property functions nest more than ${LIMITS.nesting} deep.`);
  }
  const opening = /[$%@]\(/g;
  let result = "";
  let done = 0;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const close = closingParenthesis(text, match.index + 1);
    if (close < 0) break;
    const value = reference(
      text.charAt(match.index),
      text.slice(match.index + 2, close).trim(),
      scope,
      depth,
    );
    result += text.slice(done, match.index) + (value ?? text.slice(match.index, close + 1));
    checkLength(result.length);
    done = opening.lastIndex = close + 1;
  }
  return result + text.slice(done);
}

function checkLength(length: number): void {
  if (length > LIMITS.stringLength) {
    throw new LimitExceeded(`A value grows beyond ${LIMITS.stringLength} characters.`);
  }
}

function reference(sign: string, body: string, scope: Scope, depth: number): string | undefined {
  if (sign === "%") return scope.metadata?.(body.slice(body.indexOf(".") + 1));
  const plain = /^[\w-]+$/.test(body);
  if (sign === "@") return plain && scope.itemList ? scope.itemList(body) : unknown("items");
  return plain
    ? scope.property(body)
    : (callChain(body, scope, depth) ?? unknown(body.slice(0, 60)));
}

/** `Name.Method(…)…` or `[Type]::Function(…).Method(…)…`; undefined where we cannot evaluate it. */
function callChain(body: string, scope: Scope, depth: number): string | undefined {
  const head = /^(?:\[[\w.]+\]::\w+|[\w-]+)/.exec(body)?.[0];
  if (head === undefined) return undefined;
  let rest = body.slice(head.length).trimStart();
  const takeArguments = (): string[] | undefined => {
    if (!rest.startsWith("(")) return [];
    const close = closingParenthesis(rest, 0);
    if (close < 0) return undefined;
    const args = splitArguments(rest.slice(1, close)).map((argument) =>
      unescape(expand(argument, scope, depth + 1)),
    );
    rest = rest.slice(close + 1).trimStart();
    return args.every((argument) => isKnown(argument) && !argument.includes("%("))
      ? args
      : undefined;
  };

  let value: string | boolean | undefined;
  if (head.startsWith("[")) {
    const args = takeArguments();
    value = args && STATIC_FUNCTIONS.get(head.toLowerCase())?.(args, scope);
  } else value = unescape(scope.property(head));

  while (rest && typeof value === "string" && isKnown(value)) {
    const name = /^\.\s*(\w+)\s*/.exec(rest);
    if (!name) return undefined;
    rest = rest.slice(name[0].length);
    const args = takeArguments();
    const method = (name[1] ?? "").toLowerCase();
    if (method === "replace")
      checkLength((value.length * (args?.[1]?.length ?? 0)) / (args?.[0]?.length || 1));
    value = args && STRING_METHODS.get(method)?.(value, args);
  }
  if (rest || value === undefined) return undefined;
  // A list stays a list through `Replace` and `Trim`, as project authors expect.
  return typeof value === "string"
    ? escape(value).replaceAll("%3B", ";")
    : value
      ? "True"
      : "False";
}

function splitArguments(text: string): string[] {
  if (!text.trim()) return [];
  const args: string[] = [];
  let start = 0;
  for (let index = 0; index <= text.length; index++) {
    const character = text[index] ?? ",";
    if (character === "(") index = Math.max(index, closingParenthesis(text, index));
    else if ("'\"`".includes(character))
      index = Math.max(index, text.indexOf(character, index + 1));
    else if (character === ",") {
      args.push(
        text
          .slice(start, index)
          .trim()
          .replace(/^(['"`])(.*)\1$/s, "$2"),
      );
      start = index + 1;
    }
  }
  return args;
}
