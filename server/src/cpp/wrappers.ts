import { META_MACROS } from "../model/facts";
import { LIMITS } from "../model/limits";
import { and, not, NO, type Truth } from "../model/truth";
import type { View } from "./view";

export interface MetaMacro {
  /** `Q_OBJECT`, `Q_GADGET`, … */
  macro: string;
  certainty: Truth;
}

/** The meta macro that a name is, or expands to through the project's own macros. */
export function metaMacroOf(name: string, view: View, seen?: Set<string>): MetaMacro | undefined {
  const definition = view.macro(name);
  if (META_MACROS.has(name)) {
    // A project that also builds without Qt defines the macro away.
    const certainty = not(definition ? view.defined(name) : NO);
    return certainty === NO ? undefined : { macro: name, certainty };
  }
  if (!definition || seen?.has(name) || seen?.size === LIMITS.nesting) return undefined;
  const visited = (seen ?? new Set<string>()).add(name);
  for (const word of definition.body.replace(/"(?:\\.|[^"\\])*"/g, "").match(/\w+/g) ?? []) {
    const inner = metaMacroOf(word, view, visited);
    if (inner) return { ...inner, certainty: and(inner.certainty, view.defined(name)) };
  }
  return undefined;
}
