/** Reasons to think that a function is defined where the lexical pass cannot see it. */
import { codeOf } from "../../cpp/code";
import { bodiesOf, hasWord, wordPattern } from "../../cpp/expansion";
import type { OpenInclude, View } from "../../cpp/view";
import { isCppSource } from "../../files/paths";
import { NO } from "../../model/truth";
import type { Analysis, ReachedFile } from "../../plan/analysis";
import { classesNamed, lastName } from "../../plan/classes";
import type { Subject } from "./subjects";

function mayHoldCode({ include: { name, form }, output }: OpenInclude): boolean {
  if (output !== undefined || /\.moc$|(?:^|\/)moc_/.test(name)) return false;
  return form === "macro" || isCppSource(name) || (form === "quotes" && /\.(?!h)\w+$/i.test(name));
}

/** Whether every file that the target compiles is known and was read. */
export function isFullyKnown({ target, units, project }: Analysis): boolean {
  const compiled = target.files.filter((file) => file.compiled);
  if (!target.filesComplete || units.length < compiled.length) return false;
  const isUnread = (path: string): boolean =>
    project.madeFiles.has(path) && project.madeFiles.get(path)?.text === undefined;
  if (compiled.some(({ path }) => isUnread(path))) return false;
  // An object file, or a source in a language that is not read.
  return !target.files.some(({ path }) => /\.(?:o|obj|cu|a|lib)$/.test(path));
}

/** Also those that the file undefines or replaces after use. Absent where none is known. */
function everyBodyOf(macro: string, { facts }: ReachedFile, unit: View): string | undefined {
  const own = facts.directives.flatMap((one) =>
    one.kind === "define" && one.name === macro ? one.body : [],
  );
  const inner = own
    .flatMap((body) => body.match(/\w+/g) ?? [])
    .flatMap((word) => bodiesOf(word, unit) ?? []);
  const all = [bodiesOf(macro, unit) ?? [], own, inner].flat();
  return all.length > 0 ? all.join(" ") : undefined;
}

/** A macro that names the class, and either names the function or may put its name together. */
function byMacro(file: ReachedFile, unit: View, subject: Subject, name: string): boolean {
  return file.facts.macroUses.some((use) => {
    const inClass = file.facts.scopes[use.scope ?? -1]?.kind === "class";
    if (inClass || file.active[use.branch] === NO) return false;
    const bodies = everyBodyOf(use.name, file, unit);
    const names = (word: string): boolean =>
      hasWord(codeOf(use.arguments?.text ?? ""), word) || hasWord(bodies ?? "", word);
    const namesClass = names(subject.scope.name);
    if (bodies !== undefined) return namesClass && (names(name) || bodies.includes("##"));
    return (namesClass || names(name)) && !/^(?:Q|QT|QTEST|QML)_/.test(use.name);
  });
}

/** Under another name of the class, or in a form that is no plain definition, such as `= default`. */
function byOtherSpelling(
  code: string,
  { facts }: ReachedFile,
  unit: View,
  subject: Subject,
  name: string,
): boolean {
  const isClass = (owner: string): boolean =>
    [...unit.files.values()].some((file) => classesNamed(file.facts, lastName(owner)).length > 0);
  if (facts.definitions.some((one) => one.name === name && !isClass(one.owner))) return true;
  const owner = String.raw`${wordPattern(subject.scope.name).source}\s*::\s*`;
  const pattern = wordPattern(name, owner, String.raw`(?=\s*\)?\s*\([^;{]*(?:\{|=\s*default))`);
  return [...code.matchAll(pattern)].some(
    (match) => !facts.definitions.some(({ end }) => end === match.index + match[0].length),
  );
}

/** Only a unit that reads the class can define its members. */
export function mayDefineUnseen(
  { reached, reader }: Analysis,
  subject: Subject,
  name: string,
): boolean {
  const searched = new Set<string>();
  for (const unit of reached.get(subject.path)?.units ?? []) {
    if (unit.openIncludes.some(mayHoldCode)) return true;
    for (const path of unit.files.keys()) {
      const file = searched.has(path) ? undefined : reached.get(path);
      if (!file) continue;
      searched.add(path);
      if (byMacro(file, unit, subject, name)) return true;
      const code = reader.text(path)?.includes(name) ? reader.derive(path, codeOf) : undefined;
      if (code && byOtherSpelling(code, file, unit, subject, name)) return true;
    }
  }
  return false;
}
