const TAKES_VALUE = {
  uic: /^--?(?:tr|translate|postfix|generator|include|g)$/,
  rcc: /^--?(?:name|root|compress|threshold)$/,
};

/** Lays a file's options over its target's: a repeated option replaces the earlier one's value. */
export function mergeOptions(tool: "uic" | "rcc", base: string[], more: string[]): string[] {
  const merged = [...base];
  const added: string[] = [];
  const pending = more.toReversed();
  for (let option = pending.pop(); option !== undefined; option = pending.pop()) {
    const at = merged.indexOf(option);
    if (at < 0) added.push(option);
    else if (TAKES_VALUE[tool].test(option) && at + 1 < merged.length) {
      merged[at + 1] = pending.pop() ?? merged[at + 1] ?? "";
    }
  }
  return [...merged, ...added];
}
