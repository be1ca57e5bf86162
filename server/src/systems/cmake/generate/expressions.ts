/** The syntax of generator expressions. */
import { LIMITS } from "../../../model/limits";

export type Part = string | Expression;

/** `$<name:argument,argument>`. The name may itself be an expression. */
export interface Expression {
  name: Part[];
  args: Part[][];
}

interface Open {
  expression: Expression;
  start: number;
  outer: Part[];
}

/** An expression that is never closed, or is nested past the limit, stays text. */
export function parseExpressions(text: string): Part[] {
  const top: Part[] = [];
  const open: Open[] = [];
  let current = top;
  let offset = 0;
  for (const token of text.split(/(\$<|[>:,])/)) {
    const innermost = open.at(-1);
    const argumentCount = innermost?.expression.args.length;
    if (token === "$<" && open.length < LIMITS.nesting) {
      const expression: Expression = { name: [], args: [] };
      open.push({ expression, start: offset, outer: current });
      current = expression.name;
    } else if (token === ">" && innermost) {
      open.pop();
      current = innermost.outer;
      current.push(innermost.expression);
    } else if (innermost && token === (argumentCount === 0 ? ":" : ",")) {
      innermost.expression.args.push((current = []));
    } else if (token) {
      const last = current.at(-1);
      if (typeof last === "string") current[current.length - 1] = last + token;
      else current.push(token);
    }
    offset += token.length;
  }
  if (open[0]) top.push(text.slice(open[0].start));
  return top;
}

/** How many expressions are open after `text`, where `depth` were open before it. */
export function depthAfter(text: string, depth = 0): number {
  let open = depth;
  for (const [token] of text.matchAll(/\$<|>/g))
    open = Math.max(0, open + (token === ">" ? -1 : 1));
  return open;
}
