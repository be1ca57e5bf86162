/** Three-valued logic. The order makes `and` a minimum and `or` a maximum. */
export const NO = 0;
export const UNKNOWN = 1;
export const YES = 2;

export type Truth = typeof NO | typeof UNKNOWN | typeof YES;

export function truthOf(value: boolean): Truth {
  return value ? YES : NO;
}

export function and(left: Truth, right: Truth): Truth {
  return left < right ? left : right;
}

export function or(left: Truth, right: Truth): Truth {
  return left > right ? left : right;
}

export function not(value: Truth): Truth {
  return (YES - value) as Truth;
}

/** `or`, place by place. */
export function either(a: readonly Truth[], b: readonly Truth[]): Truth[] {
  return a.map((truth, index) => or(truth, b[index] ?? NO));
}
