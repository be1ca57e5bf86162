/** The few shapes that most commands have. */
import { forEachCase } from "../language/cases";
import type { Builtin, Builtins, Machine } from "../language/machine";
import { runUnknownCommand } from "../language/unread";
import { unknownFrom, valueOf, type Element, type Value } from "../language/value";

export function ignore(): void {
  // It changes nothing that moc, uic or rcc depend on.
}

/** Commands, named in one text, that we have no need to follow. */
export function ignored(names: string): Builtins {
  const builtin: Builtin = { fixed: 0, run: ignore };
  return Object.fromEntries(
    names
      .trim()
      .split(/\s+/)
      .map((name) => [name, builtin]),
  );
}

/** A command whose first argument is a name, and whose others may each be absent. */
export function named(
  run: (m: Machine, name: string, args: Value, head: Element) => void,
): Builtin {
  return {
    fixed: 1,
    run(m, args) {
      const [head] = args;
      if (head) run(m, head.text, args.slice(1), head);
    },
  };
}

/** A command whose first argument chooses from the table. */
export function subcommands(table: Builtins): Builtin {
  const modes = new Map(Object.entries(table));
  return named((m, name, args) => {
    const mode = modes.get(name);
    if (!mode) runUnknownCommand(m, args);
    else if (typeof mode === "function") forEachCase(m, args, (sure) => mode(m, sure));
    else forEachCase(m, args, (sure) => mode.run(m, sure), mode.fixed);
  });
}

export function texts(args: Value): string[] {
  return args.map(({ text }) => text);
}

/** Sets the variable to a function of the inputs, which is unknown where any of them is. */
export function compute(
  m: Machine,
  variable: Element | undefined,
  inputs: Value,
  result: (inputs: string[]) => string | readonly string[] | undefined,
): void {
  if (!variable) return;
  const unknown = unknownFrom(inputs);
  const value = unknown ? undefined : result(texts(inputs));
  if (typeof value === "string") m.allow(value.length);
  m.set(variable.text, value === undefined ? [unknown ?? m.unknown()] : valueOf(value));
}

/** A command whose last argument is the variable that gets its result. */
export function pure(result: Parameters<typeof compute>[3]): Builtin["run"] {
  return (m, args) => compute(m, args.at(-1), args.slice(0, -1), result);
}

/** A command that sets the variable at this position to what only CMake can know. */
export function unknownAt(index: number, text?: string): Builtin["run"] {
  return (m, args) => {
    const variable = args.at(index);
    if (variable) m.set(variable.text, [m.unknown(text)]);
  };
}

/** The argument after the keyword. */
export function after(args: Value, keyword: string): Element | undefined {
  const index = args.findIndex(({ text }) => text === keyword);
  return index < 0 ? undefined : args[index + 1];
}

export function has(args: Value, keyword: string): boolean {
  return args.some(({ text }) => text === keyword);
}
