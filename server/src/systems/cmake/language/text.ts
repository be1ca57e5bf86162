/** What CMake reads into a string: a list, a truth value or a version. */

/** Splits at each `;` that is neither escaped nor inside square brackets. */
export function splitList(text: string, keepEmpty = false): string[] {
  if (!text.includes(";")) return text === "" ? [] : [text];
  const elements = /[[\]\\]/.test(text) ? splitCarefully(text) : text.split(";");
  return keepEmpty ? elements : elements.filter(Boolean);
}

function splitCarefully(text: string): string[] {
  const elements: string[] = [];
  let depth = 0;
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === "\\" && text[at + 1] === ";") at++;
    else if (char === "[") depth++;
    else if (char === "]") depth--;
    else if (char === ";" && depth === 0) {
      elements.push(text.slice(start, at));
      start = at + 1;
    }
  }
  elements.push(text.slice(start));
  return elements.map((element) => element.replaceAll("\\;", ";"));
}

/** How CMake reads a boolean property. A text may be neither on nor off. */
export function isOn(text: string): boolean {
  return /^(?:1|on|yes|true|y)$/i.test(text);
}

/** What makes a variable false in `if()`, and a text false in `$<BOOL:>`. */
export function isOff(text: string): boolean {
  return (
    /^(?:|0|off|no|false|n|ignore)$/i.test(text) ||
    text === "NOTFOUND" ||
    text.endsWith("-NOTFOUND")
  );
}

function components(version: string): number[] {
  return (/^[\d.]*/.exec(version)?.[0] ?? "").split(".").map(Number);
}

/** Negative, zero or positive. Missing components are zero, and a suffix such as `-rc1` is ignored. */
export function compareVersions(left: string, right: string): number {
  const ours = components(left);
  const theirs = components(right);
  for (let index = 0; index < Math.max(ours.length, theirs.length); index++) {
    const difference = (ours[index] ?? 0) - (theirs[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}
