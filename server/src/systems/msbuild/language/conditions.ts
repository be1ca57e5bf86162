import { resolve } from "../../../files/paths";
import { LIMITS } from "../../../model/limits";
import { and, NO, not, or, truthOf, UNKNOWN, YES, type Truth } from "../../../model/truth";
import { closingParenthesis, expand, type Scope } from "./expansion";
import { isKnown, keyOf, replaceUnknown, unescape } from "./values";

type Condition =
  | { kind: "and" | "or"; operands: Condition[] }
  | { kind: "not"; operand: Condition }
  | { kind: "compare"; operator: string; left: string; right: string }
  | { kind: "call"; name: string; argument: string }
  | { kind: "value"; text: string };

interface Token {
  text: string;
  operand: boolean;
}

/** A malformed condition is unknown: MSBuild's grammar may well be wider than ours. */
export function evaluateCondition(text: string, scope: Scope): Truth {
  if (!text.trim()) return YES;
  const tokens = tokenize(text);
  const condition = tokens && parse(tokens);
  return condition ? evaluate(condition, scope) : UNKNOWN;
}

function tokenize(text: string): Token[] | undefined {
  const tokens: Token[] = [];
  const next = /\s*(?:([=!<>]=|[<>!()])|(')|([$%@]\()|([\w.+-]+)|$)/y;
  while (next.lastIndex < text.length) {
    const match = next.exec(text);
    if (!match) return undefined;
    const [, operator, quote, reference, word] = match;
    const start = next.lastIndex;
    if (operator) tokens.push({ text: operator, operand: false });
    else if (word) tokens.push({ text: word, operand: !/^(?:and|or)$/i.test(word) });
    else if (quote ?? reference) {
      const end = quote ? closingQuote(text, start) : closingParenthesis(text, start - 1);
      if (end < 0) return undefined;
      tokens.push({
        text: quote ? text.slice(start, end) : text.slice(start - 2, end + 1),
        operand: true,
      });
      next.lastIndex = end + 1;
    }
  }
  return tokens;
}

/** Quotes inside a property function do not end the string around it. */
function closingQuote(text: string, start: number): number {
  for (let index = start; index < text.length; index++) {
    if (text[index] === "'") return index;
    if (text[index + 1] === "(" && "$@".includes(text.charAt(index))) {
      index = closingParenthesis(text, index + 1);
      if (index < 0) break;
    }
  }
  return -1;
}

function parse(tokens: Token[]): Condition | undefined {
  let position = 0;
  const take = (pattern: RegExp): string | undefined => {
    const token = tokens[position];
    if (!token || token.operand || !pattern.test(token.text)) return undefined;
    position++;
    return token.text;
  };
  const operand = (): string | undefined =>
    tokens[position]?.operand ? tokens[position++]?.text : undefined;

  function chain(kind: "and" | "or", depth: number): Condition | undefined {
    const operands: Condition[] = [];
    do {
      const next = kind === "or" ? chain("and", depth) : factor(depth);
      if (!next) return undefined;
      operands.push(next);
    } while (take(kind === "or" ? /^or$/i : /^and$/i));
    return { kind, operands };
  }

  function factor(depth: number): Condition | undefined {
    if (depth > LIMITS.nesting) return undefined;
    if (take(/^!$/)) {
      const negated = factor(depth + 1);
      return negated && { kind: "not", operand: negated };
    }
    if (take(/^\($/)) {
      const inner = chain("or", depth + 1);
      return take(/^\)$/) ? inner : undefined;
    }
    const left = operand();
    if (left === undefined) return undefined;
    if (take(/^\($/)) {
      const argument = operand();
      if (argument === undefined || !take(/^\)$/)) return undefined;
      return { kind: "call", name: keyOf(left), argument };
    }
    const operator = take(/^(?:[=!]=|[<>]=?)$/);
    if (!operator) return { kind: "value", text: left };
    const right = operand();
    return right === undefined ? undefined : { kind: "compare", operator, left, right };
  }

  const condition = chain("or", 0);
  return position === tokens.length ? condition : undefined;
}

function evaluate(condition: Condition, scope: Scope): Truth {
  const valueOf = (text: string): string => unescape(expand(text, scope));
  switch (condition.kind) {
    case "and":
      return condition.operands.map((operand) => evaluate(operand, scope)).reduce(and);
    case "or":
      return condition.operands.map((operand) => evaluate(operand, scope)).reduce(or);
    case "not":
      return not(evaluate(condition.operand, scope));
    case "value":
      return booleanOf(valueOf(condition.text));
    case "call":
      return call(condition.name, valueOf(condition.argument), scope);
    case "compare":
      return compare(condition.operator, valueOf(condition.left), valueOf(condition.right));
  }
}

function booleanOf(value: string): Truth {
  if (/^(?:true|on|yes)$/i.test(value)) return YES;
  return /^(?:false|off|no)$/i.test(value) ? NO : UNKNOWN;
}

function call(name: string, argument: string, scope: Scope): Truth {
  if (!isKnown(argument)) return UNKNOWN;
  if (name === "hastrailingslash") return truthOf(/[/\\]$/.test(argument));
  if (name !== "exists") return UNKNOWN;
  if (!argument.trim()) return NO;
  if (scope.reader.spelling(resolve(scope.directory, argument.trim())) !== undefined) return YES;
  // A drive of the machine that builds cannot be seen from another system.
  return /^[a-z]:/i.test(argument) && scope.directory.startsWith("/") ? UNKNOWN : NO;
}

function compare(operator: string, left: string, right: string): Truth {
  if (operator === "==") return equal(left, right);
  if (operator === "!=") return not(equal(left, right));
  if (![left, right].every((side) => /^\d+(?:\.\d+)?$/.test(side))) return UNKNOWN;
  const difference = Number(left) - Number(right);
  if (difference === 0) return truthOf(operator.endsWith("="));
  return truthOf(difference < 0 === operator.startsWith("<"));
}

function equal(left: string, right: string): Truth {
  if (left.includes("%(") || right.includes("%(")) return UNKNOWN;
  if (!isKnown(left) || !isKnown(right)) {
    const [open, other] = isKnown(left) ? [right, left] : [left, right];
    const fixed = replaceUnknown(open, () => "\n").split("\n");
    const possible = !isKnown(other) || fixed.every((part) => keyOf(other).includes(keyOf(part)));
    return possible ? UNKNOWN : NO;
  }
  if (keyOf(left) === keyOf(right)) return YES;
  const truth = booleanOf(left);
  if (truth !== UNKNOWN) return truthOf(truth === booleanOf(right));
  return truthOf(left.trim() !== "" && right.trim() !== "" && Number(left) === Number(right));
}
