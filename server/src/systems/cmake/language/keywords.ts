/** Sorting arguments under their keywords, as `cmake_parse_arguments` does. */
import { ALWAYS, NEVER, type Guard, type Guards } from "./guards";
import { split, withGuard, type Element, type Value } from "./value";

export type Keywords = ReadonlyMap<string, "flag" | "one" | "many">;

/** Each group is a list, or words with spaces between them. */
export function keywords(
  groups: Partial<Record<"flag" | "one" | "many", string | string[]>>,
): Keywords {
  const result = new Map<string, "flag" | "one" | "many">();
  for (const kind of ["many", "one", "flag"] as const) {
    const words = groups[kind] ?? [];
    for (const word of typeof words === "string" ? words.split(/\s+/) : words)
      result.set(word, kind);
  }
  return result;
}

/**
 * Visits each value in order with its keyword, or with "" where it has none. After a keyword that
 * may be absent, a value is visited once for each keyword that it may belong to.
 */
export function walkKeywords(
  guards: Guards,
  args: Value,
  known: Keywords,
  onValue: (keyword: string, value: Element) => void,
  onKeyword?: (keyword: Element) => void,
): void {
  let states: [string, Guard][] = [["", ALWAYS]];
  const enter = (keyword: string, when: Guard): void => {
    const next = new Map(states.map(([name, guard]) => [name, guards.without(guard, when)]));
    next.set(keyword, guards.or(next.get(keyword) ?? NEVER, when));
    states = [...next].filter(([, guard]) => guard !== NEVER);
  };
  for (const arg of args) {
    const kind = known.get(arg.text);
    if (kind) {
      enter(kind === "flag" ? "" : arg.text, arg.guard);
      onKeyword?.(arg);
      continue;
    }
    for (const [keyword, state] of states) {
      const guard = guards.and(state, arg.guard);
      if (guard === NEVER) continue;
      onValue(keyword, withGuard(arg, guard));
      if (known.get(keyword) === "one") enter("", guard);
    }
  }
}

export class Sections {
  private readonly values = new Map<string, Element[]>();
  private readonly seen = new Map<string, Guard>();

  constructor(guards: Guards, args: Value, known: Keywords) {
    walkKeywords(
      guards,
      args,
      known,
      (keyword, value) => {
        let values = this.values.get(keyword) ?? [];
        if (known.get(keyword) === "one")
          values = values
            .map((old) => withGuard(old, guards.without(old.guard, value.guard)))
            .filter((old) => old.guard !== NEVER);
        values.push(value);
        this.values.set(keyword, values);
      },
      ({ text, guard }) => this.seen.set(text, guards.or(this.presence(text), guard)),
    );
  }

  /** The arguments as they were given; those under no keyword by default. */
  given(keyword = ""): Value {
    return this.values.get(keyword) ?? [];
  }

  /** The same, as a list without empty elements. */
  list(keyword = ""): Element[] {
    return split(this.given(keyword));
  }

  text(keyword: string): string | undefined {
    return this.given(keyword)[0]?.text;
  }

  presence(keyword: string): Guard {
    return this.seen.get(keyword) ?? NEVER;
  }

  has(keyword: string): boolean {
    return this.presence(keyword) !== NEVER;
  }
}
