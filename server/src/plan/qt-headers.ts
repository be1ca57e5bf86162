/** The installed Qt's headers. They are read one at a time, when a class or an include leads there. */
import { dirname, resolve } from "../files/paths";
import type { Analysis } from "./analysis";

function moduleFolders({ target, reader }: Analysis): string[] {
  const root = target.qt?.install?.includeDir;
  if (root === undefined) return [];
  const modules = reader
    .list(root)
    .filter(({ name, kind }) => kind === "directory" && /^Qt/.test(name));
  const rank = (name: string): number => Number(!/^Qt(?:Core|Gui|Widgets)(?:\.|$)/.test(name));
  return modules
    .sort((a, b) => rank(a.name) - rank(b.name))
    .map(({ name }) => resolve(root, name.endsWith(".framework") ? `${name}/Headers` : name));
}

/** Finds `QTimer`, `qtimer.h` or `QtCore/qtimer.h`. */
function qtHeader(analysis: Analysis, include: string): string | undefined {
  const name = include.replace(/^Qt\w+\//, "");
  for (const folder of analysis.keep(moduleFolders)) {
    const path = `${folder}/${name}`;
    if (analysis.reader.isFile(path)) return path;
  }
  return undefined;
}

/** The header that Qt's forwarding header for this class leads to. */
export function qtHeaderOfClass(analysis: Analysis, name: string): string | undefined {
  const forwarding = /^Q[A-Z3]/.test(name) ? qtHeader(analysis, name) : undefined;
  const include = forwarding && analysis.facts(forwarding)?.includes[0];
  if (!forwarding || !include) return undefined;
  const beside = resolve(dirname(forwarding), include.name);
  return analysis.reader.isFile(beside) ? beside : qtHeader(analysis, include.name);
}

/** These includes, and all that Qt's headers may include from there, under any `#if`. */
export function* includesThroughQt(analysis: Analysis, includes: string[]): Generator<string> {
  const names = new Set(includes);
  for (const name of names) {
    yield name;
    const path = qtHeader(analysis, name);
    const facts = path === undefined ? undefined : analysis.facts(path);
    for (const include of facts?.includes ?? []) names.add(include.name);
  }
}

/** Whether these includes may lead to a header. */
export function qtIncludesReach(analysis: Analysis, includes: string[], header: string): boolean {
  for (const name of includesThroughQt(analysis, includes)) {
    if (qtHeader(analysis, name) === header) return true;
  }
  return false;
}
