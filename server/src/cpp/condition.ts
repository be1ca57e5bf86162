import { LIMITS } from "../model/limits";
import { NO, UNKNOWN, YES, type Truth } from "../model/truth";

/** A number, or unknown. */
type Value = number | undefined;

export interface Expansion {
  parameters?: readonly string[];
  body: string;
}

export interface Macros {
  defined(name: string): Truth;
  /** Absent where the macro is not defined, or its body is unknown. */
  expansion(name: string): Expansion | undefined;
}

const TOKEN = /\w[\w']*|&&|\|\||[<>=!]=|<<|>>|##|\S/g;
const UNKNOWN_TOKEN = "@";
const MAX_TOKENS = 10_000;

const BINARY: Record<string, [precedence: number, apply: (a: number, b: number) => Value]> = {
  "|": [3, (a, b) => a | b],
  "^": [4, (a, b) => a ^ b],
  "&": [5, (a, b) => a & b],
  "==": [6, (a, b) => Number(a === b)],
  "!=": [6, (a, b) => Number(a !== b)],
  "<": [7, (a, b) => Number(a < b)],
  ">": [7, (a, b) => Number(a > b)],
  "<=": [7, (a, b) => Number(a <= b)],
  ">=": [7, (a, b) => Number(a >= b)],
  "<<": [8, (a, b) => a * 2 ** b],
  ">>": [8, (a, b) => Math.floor(a / 2 ** b)],
  "+": [9, (a, b) => a + b],
  "-": [9, (a, b) => a - b],
  "*": [10, (a, b) => a * b],
  "/": [10, (a, b) => (b === 0 ? undefined : Math.trunc(a / b))],
  "%": [10, (a, b) => (b === 0 ? undefined : a % b)],
};
const UNARY: Record<string, (a: number) => number> = {
  "!": (a) => Number(a === 0),
  "~": (a) => ~a,
  "-": (a) => -a,
  "+": (a) => a,
};
const WORDS = new Map([
  ["and", "&&"],
  ["or", "||"],
  ["not", "!"],
  ["true", "1"],
  ["false", "0"],
]);

class Undecidable extends Error {}

function tokensOf(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

/** The arguments in the parentheses that open at `start`, and the index after them. */
function argumentsAt(tokens: readonly string[], start: number): [string[][], number] {
  const found: string[][] = [[]];
  let depth = 0;
  for (let index = start; index < tokens.length; index++) {
    const token = tokens[index] ?? "";
    if (token === ")" && --depth === 0) return [found, index + 1];
    if (token === "," && depth === 1) found.push([]);
    else if (token !== "(" || depth++ > 0) found.at(-1)?.push(token);
  }
  throw new Undecidable();
}

function expand(tokens: readonly string[], macros: Macros): string[] {
  const output: string[] = [];
  let steps = 0;
  const walk = (input: readonly string[], depth: number): void => {
    for (let index = 0; index < input.length;) {
      if (++steps > MAX_TOKENS || depth > LIMITS.nesting) throw new Undecidable();
      const token = input[index++] ?? "";
      if (!/^[A-Za-z_]/.test(token) || WORDS.has(token)) {
        output.push(WORDS.get(token) ?? token);
      } else if (token === "defined") {
        const bracketed = input[index] === "(";
        const defined = macros.defined(input[bracketed ? index + 1 : index] ?? "");
        output.push(defined === UNKNOWN ? UNKNOWN_TOKEN : String(Number(defined === YES)));
        index += bracketed ? 3 : 1;
      } else {
        const expansion = macros.expansion(token);
        const called = input[index] === "(" && (!expansion || expansion.parameters);
        const [values, next] = called ? argumentsAt(input, index) : [[], index];
        index = next;
        if (!expansion || (expansion.parameters && !called)) {
          output.push(!called && macros.defined(token) === NO ? "0" : UNKNOWN_TOKEN);
          continue;
        }
        const fill = (part: string): string[] =>
          values[expansion.parameters?.indexOf(part) ?? -1] ?? [part];
        const pasted = tokensOf(expansion.body).flatMap(fill).join(" ").replaceAll(" ## ", "");
        walk(tokensOf(pasted), depth + 1);
      }
    }
  };
  walk(tokens, 0);
  return output;
}

function numberOf(token: string): Value {
  const digits = token.replaceAll("'", "").replace(/[uUlL]+$/, "");
  const value = /^0\d+$/.test(digits) ? parseInt(digits, 8) : Number(digits || NaN);
  if (Number.isNaN(value)) throw new Undecidable();
  return value;
}

function logical(operator: string, left: Value, right: Value): Value {
  const decides = (value: Value): boolean =>
    value !== undefined && (value !== 0) === (operator === "||");
  if (decides(left) || decides(right)) return Number(operator === "||");
  return left === undefined || right === undefined ? undefined : Number(operator === "&&");
}

function compute(tokens: readonly string[]): Value {
  let index = 0;
  const expect = (token: string): void => {
    if (tokens[index++] !== token) throw new Undecidable();
  };
  const operand = (depth: number): Value => {
    if (depth > LIMITS.nesting) throw new Undecidable();
    const token = tokens[index++] ?? "";
    if (token === UNKNOWN_TOKEN) return undefined;
    if (token === "(") {
      const value = choice(depth + 1);
      expect(")");
      return value;
    }
    const unary = UNARY[token];
    if (!unary) return numberOf(token);
    const value = operand(depth + 1);
    return value === undefined ? undefined : unary(value);
  };
  const binary = (minimum: number, depth: number): Value => {
    let left = operand(depth);
    for (;;) {
      const operator = tokens[index] ?? "";
      const [precedence, apply] = BINARY[operator] ?? [["||", "&&"].indexOf(operator) + 1];
      if (precedence < minimum) return left;
      index++;
      const right = binary(precedence + 1, depth + 1);
      if (!apply) left = logical(operator, left, right);
      else left = left === undefined || right === undefined ? undefined : apply(left, right);
    }
  };
  const choice = (depth: number): Value => {
    const test = binary(1, depth);
    if (tokens[index] !== "?") return test;
    index++;
    const yes = choice(depth + 1);
    expect(":");
    const no = choice(depth + 1);
    if (test === undefined) return yes === no ? yes : undefined;
    return test === 0 ? no : yes;
  };
  const value = choice(0);
  if (index < tokens.length) throw new Undecidable();
  return value;
}

/** The value of an `#if`. One that is malformed, or expands without end, is unknown. */
export function evaluateCondition(condition: string, macros: Macros): Truth {
  if (condition === "1") return YES;
  try {
    const value = compute(expand(tokensOf(condition), macros));
    return value === undefined ? UNKNOWN : value === 0 ? NO : YES;
  } catch (error) {
    if (error instanceof Undecidable) return UNKNOWN;
    throw error;
  }
}
