import type { Doubt } from "../../../model/project";
import { HOLE, OUTSIDE } from "../configured";
import { ALWAYS } from "./guards";
import { element, textOf, type Value } from "./value";

const FLAGS_VARIABLE = /^CMAKE_\w+_FLAGS(?:_[A-Z]+)?$/;
const FOR_THE_PREPROCESSOR = /(?:^|[\s"',;])(?:[-/](?:[DUIi]|FI)|--include|@)/;

/**
 * Projects add dozens of warning flags, each if the compiler takes it, and each would double the
 * texts that the variable can have. Flags that the preprocessor ignores become one unknown instead.
 */
export function withOptionalFlags(
  name: string,
  old: Value,
  next: Value,
  doubt: Doubt,
): Value | undefined {
  if (!FLAGS_VARIABLE.test(name) || [...old, ...next].some(({ guard }) => guard !== ALWAYS))
    return undefined;
  const before = textOf(old);
  const after = textOf(next);
  const added = after.replace(before, " ");
  if (!after.includes(before) || added.includes(HOLE) || FOR_THE_PREPROCESSOR.test(added))
    return undefined;
  const text = before.includes(OUTSIDE) ? before : `${before} ${OUTSIDE}`;
  return [element(text, old[0]?.origin, { ...(old[0]?.doubt ?? doubt) })];
}
