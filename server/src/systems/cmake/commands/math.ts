import type { Builtins } from "../language/machine";
import { after, compute } from "./define";

type Operator = (left: bigint, right: bigint) => bigint | undefined;

/** From the loosest to the tightest. */
const LEVELS: Record<string, Operator>[] = [
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "<<": (a, b) => a << (b & 63n), ">>": (a, b) => a >> (b & 63n) },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  {
    "*": (a, b) => a * b,
    "/": (a, b) => (b ? a / b : undefined),
    "%": (a, b) => (b ? a % b : undefined),
  },
];

const SIGNS = new Map<string, (value: bigint) => bigint>([
  ["+", (value) => value],
  ["-", (value) => -value],
  ["~", (value) => ~value],
]);

const MOST_TOKENS = 1000;

/** In 64 bits. Absent where CMake rejects the expression. */
function evaluate(expression: string): bigint | undefined {
  const tokens = expression.match(/0[xX][\da-fA-F]{1,16}|\d{1,20}|<<|>>|\S/g) ?? [];
  let next = 0;

  function operand(): bigint | undefined {
    const token = tokens[next++] ?? "";
    if (/^\d/.test(token)) return BigInt(token);
    const sign = SIGNS.get(token);
    if (!sign && token !== "(") return undefined;
    const value = sign ? operand() : level(0);
    if (value === undefined) return undefined;
    return sign ? sign(value) : tokens[next++] === ")" ? value : undefined;
  }

  function level(depth: number): bigint | undefined {
    const operators = LEVELS[depth];
    if (!operators) return operand();
    let left = level(depth + 1);
    for (let apply; left !== undefined && (apply = operators[tokens[next] ?? ""]);) {
      next++;
      const right = level(depth + 1);
      const result = right === undefined ? undefined : apply(left, right);
      left = result === undefined ? undefined : BigInt.asIntN(64, result);
    }
    return left;
  }

  const value = tokens.length > MOST_TOKENS ? undefined : level(0);
  return next === tokens.length ? value : undefined;
}

export const mathCommands: Builtins = {
  math: (m, args) =>
    compute(m, args[1], args.slice(2, 3), ([expression = ""]) => {
      const value = evaluate(expression);
      if (value === undefined) return undefined;
      const hexadecimal = after(args, "OUTPUT_FORMAT")?.text === "HEXADECIMAL";
      return hexadecimal ? `0x${BigInt.asUintN(64, value).toString(16)}` : String(value);
    }),
};
