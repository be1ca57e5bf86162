/** Reasons to think that a function is defined where the lexical pass cannot see it. */
import { codeOf } from "../../cpp/code";
import { bodiesOf, hasWord, wordPattern } from "../../cpp/expansion";
import type { OpenInclude } from "../../cpp/view";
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

function byMacro(file: ReachedFile, subject: Subject, name: string): boolean {
  const [unit] = file.units;
  return file.facts.macroUses.some((use) => {
    const inClass = file.facts.scopes[use.scope ?? -1]?.kind === "class";
    if (!unit || inClass || file.active[use.branch] === NO) return false;
    const bodies = bodiesOf(use.name, unit);
    const words = `${use.arguments?.text ?? ""} ${bodies ?? ""}`;
    if (hasWord(words, name)) return true;
    const makesNames =
      bodies === undefined ? !/^QT?_|^QTEST_|^QML_/.test(use.name) : bodies.includes("##");
    return makesNames && (hasWord(words, subject.scope.name) || !!bodies?.includes("::"));
  });
}

/** Under another name of the class, or in a form that is no plain definition, such as `= default`. */
function byOtherSpelling(
  analysis: Analysis,
  file: ReachedFile,
  subject: Subject,
  name: string,
): boolean {
  if (!analysis.reader.text(file.path)?.includes(name)) return false;
  const { definitions } = file.facts;
  const isClass = (owner: string): boolean =>
    [...(file.units[0]?.files.values() ?? [])].some(
      ({ facts }) => classesNamed(facts, lastName(owner)).length > 0,
    );
  if (definitions.some((one) => one.name === name && !isClass(one.owner))) return true;
  const code = analysis.reader.derive(file.path, codeOf) ?? "";
  const owner = wordPattern(subject.scope.name).source;
  const pattern = wordPattern(
    name,
    String.raw`(?<=${owner}\s*::\s*)`,
    String.raw`(?=\s*\)?\s*\([^;{]*(?:\{|=\s*default))`,
  );
  return [...code.matchAll(pattern)].some(
    ({ index }) => !definitions.some(({ start }) => start === index),
  );
}

export function mayDefineUnseen(analysis: Analysis, subject: Subject, name: string): boolean {
  const units = analysis.reached.get(subject.path)?.units ?? [];
  if (units.some((unit) => unit.openIncludes.some(mayHoldCode))) return true;
  return [...analysis.reached.values()].some(
    (file) => byMacro(file, subject, name) || byOtherSpelling(analysis, file, subject, name),
  );
}
