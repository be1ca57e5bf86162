import type { View } from "./view";

const bodiesByView = new WeakMap<View, Map<string, string>>();

/**
 * The bodies of a macro and of the macros that it uses, run together: every word that it may expand
 * to, but for its arguments. Absent where no file of the project defines it.
 */
export function bodiesOf(name: string, view: View): string | undefined {
  if (!view.macro(name)) return undefined;
  const known = bodiesByView.get(view) ?? new Map<string, string>();
  let bodies = known.get(name);
  if (bodies !== undefined) return bodies;
  bodies = "";
  const names = new Set([name]);
  for (const next of names) {
    const body = view.macro(next)?.body ?? "";
    bodies += `${body}\n`;
    for (const word of body.match(/\w+/g) ?? []) names.add(word);
  }
  bodiesByView.set(view, known.set(name, bodies));
  return bodies;
}

export function hasWord(code: string, word: string): boolean {
  return code.includes(word) && wordPattern(word).test(code);
}

/** A global pattern for a name of the project, between two patterns. */
export function wordPattern(word: string, before = "", after = ""): RegExp {
  return new RegExp(`${before}(?<![\\w$])${word.replaceAll("$", "\\$")}(?![\\w$])${after}`, "g");
}
