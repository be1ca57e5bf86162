/** Whether a class is complete in the translation unit that compiles moc's output. */
import { installedHeaderKind } from "../../cpp/predefined";
import type { OpenInclude, SeenFile, View } from "../../cpp/view";
import {
  basename,
  dirname,
  isCppHeader,
  isInside,
  relative,
  resolve,
  stem,
} from "../../files/paths";
import type { Facts } from "../../model/facts";
import type { Job } from "../../model/plan";
import { NO } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { classesNamed, type KnownClass, lastName, meaningsOf } from "../../plan/classes";
import { isInstalled } from "../../plan/include-search";
import { qtHeaderOfClass, qtIncludesReach } from "../../plan/qt-headers";

/** The files that are read before the output, and their includes that lead out of the project. */
interface Prelude {
  files: Pick<SeenFile, "path" | "facts">[];
  outside: string[];
  /** False where an include may lead to any header of the project. */
  closed: boolean;
}

function defines(facts: Facts, qualifiedName: string): boolean {
  return classesNamed(facts, lastName(qualifiedName)).some(
    (one) => one.qualifiedName === qualifiedName,
  );
}

/** The offset in the unit's root at which this place is first read; -1 under a forced include. */
function offsetInRoot(unit: View, file: SeenFile, offset: number): number {
  if (file === unit.root) return offset;
  return file.via ? offsetInRoot(unit, file.via.file, file.via.include.start) : -1;
}

function filesBefore(unit: View, job: Job, include: OpenInclude | undefined): SeenFile[] {
  const files = [...unit.files.values()];
  if (include) {
    const limit = offsetInRoot(unit, include.file, include.include.start);
    return files.filter((file) => offsetInRoot(unit, file, 0) <= limit);
  }
  // The build's own unit reads its headers one after the other, each followed by its output.
  const own = files.findIndex(({ path }) => path === job.input);
  const next = files.findIndex((file, index) => index > own && !file.via);
  return files[own]?.via || next < 0 ? files : files.slice(0, next);
}

function findInclude(analysis: Analysis, includer: string, name: string): string | undefined {
  const folders = [dirname(includer), ...analysis.target.compiler.includeDirs];
  return folders
    .map((folder) => resolve(folder, name))
    .find(
      (path) =>
        analysis.reader.isFile(path) && !isInstalled(path, analysis.project, analysis.target.qt),
    );
}

function mocIncludesOf({ macroUses }: Facts): string[] {
  return macroUses.flatMap(({ name, arguments: list }) =>
    name === "Q_MOC_INCLUDE" && list ? list.text.replace(/^[\s"<]+|[\s">]+$/g, "") : [],
  );
}

function preludeOf(analysis: Analysis, unit: View, job: Job): Prelude {
  const including = unit.openIncludes.find(({ output }) => output === job.output);
  const seen = filesBefore(unit, job, including);
  const open = [...unit.openIncludes, ...unit.libraryIncludes()].filter(
    ({ file, active }) => active !== NO && seen.includes(file),
  );
  const prelude: Prelude = { files: [...seen], outside: [], closed: true };
  const known = new Set(seen.map(({ path }) => path));
  // Each output includes its own header, and what a Q_MOC_INCLUDE names. Those are followed under any `#if`.
  const pending = seen.flatMap(({ path, facts }) =>
    mocIncludesOf(facts).map((name) => ({ from: path, name })),
  );
  for (const { include, output } of [...open, { include: undefined, output: job.output }]) {
    const maker = analysis.plan.jobs.find((one) => one.output === output);
    if (maker?.tool === "moc") pending.push({ from: maker.input, name: basename(maker.input) });
    else if (maker || include?.form === "macro") prelude.closed = false;
    else if (include) prelude.outside.push(include.name);
  }
  for (const { from, name } of pending) {
    const path = findInclude(analysis, from, name);
    const facts = path === undefined || known.has(path) ? undefined : analysis.facts(path);
    if (path === undefined) prelude.outside.push(name);
    if (path === undefined || !facts) continue;
    known.add(path);
    prelude.files.push({ path, facts });
    const names = [...facts.includes.map((include) => include.name), ...mocIncludesOf(facts)];
    pending.push(...names.map((next) => ({ from: path, name: next })));
  }
  return prelude;
}

/** The headers that may define a class, nearest first: known ones, then those named after it. */
function* candidateHeaders(analysis: Analysis, job: Job, name: string): Generator<string> {
  for (const { reached, target } of [analysis, ...analysis.linked()]) {
    yield* reached.keys();
    yield* target.files.map(({ path }) => path);
  }
  const { reader, project, target } = analysis;
  for (const folder of [dirname(job.input), ...target.compiler.includeDirs]) {
    if (isInstalled(folder, project, target.qt)) continue;
    for (const entry of reader.list(folder)) {
      if (stem(entry.name).replaceAll("_", "").toLowerCase() === name.toLowerCase())
        yield resolve(folder, entry.name);
    }
  }
}

function projectHeaderOf(analysis: Analysis, job: Job, qualifiedName: string): string | undefined {
  for (const path of candidateHeaders(analysis, job, lastName(qualifiedName))) {
    const facts = isCppHeader(path) ? analysis.facts(path) : undefined;
    if (facts && defines(facts, qualifiedName)) return path;
  }
  return undefined;
}

/** moc's output lies in the build tree, so only an include directory finds a header. */
function spellingFrom(analysis: Analysis, header: string): string | undefined {
  const folders = analysis.target.compiler.includeDirs.filter((folder) => isInside(folder, header));
  return folders.map((folder) => relative(folder, header)).sort((a, b) => a.length - b.length)[0];
}

/** The class's qualified name, where the header and its includes only declare it. */
export function onlyDeclared({ view, scope }: KnownClass, name: string): string | undefined {
  if (/^(?:bool|int|double|float|qreal|QString)$/.test(name)) return undefined;
  const files = [...view.files.values()];
  if (files.some(({ facts }) => classesNamed(facts, lastName(name)).length > 0)) return undefined;
  const declares = (meaning: string): boolean =>
    files.some(
      ({ facts }) =>
        facts.forwardClasses.includes(meaning) ||
        facts.macroUses.some(
          (use) =>
            use.name === "QT_FORWARD_DECLARE_CLASS" && use.arguments?.text.trim() === meaning,
        ),
    );
  return meaningsOf(name, scope).find(declares);
}

export interface Incomplete {
  /** Absent where the class is defined in no header that we know. */
  header?: string;
  /** An include, with its quotes, that finds the header from anywhere in the target. */
  portable?: string;
}

/** Absent where the class is complete there, or may be. */
export function incompleteAt(
  analysis: Analysis,
  job: Job,
  qualifiedName: string,
): Incomplete | undefined {
  const [unit] = analysis.unitsCompiling(job);
  if (!unit) return undefined;
  const { files, outside, closed } = preludeOf(analysis, unit, job);
  const name = lastName(qualifiedName);
  const optedOut = ({ facts }: Prelude["files"][number]): boolean =>
    facts.macroUses.some(
      (use) => use.name.includes("OPAQUE") && use.arguments?.text.includes(name),
    );
  if (
    !closed ||
    files.some(({ facts }) => classesNamed(facts, name).length > 0) ||
    files.some(optedOut)
  )
    return undefined;
  const foreign = outside.some((include) => installedHeaderKind(include) === "other");
  const header = projectHeaderOf(analysis, job, qualifiedName);
  if (header !== undefined) {
    const unsure = foreign && !analysis.target.compiler.includeDirsComplete;
    const spelling = spellingFrom(analysis, header);
    return unsure ? undefined : { header, portable: spelling && `"${spelling}"` };
  }
  if (foreign) return undefined;
  const installed = qtHeaderOfClass(analysis, qualifiedName);
  if (installed === undefined)
    return /^(?:Q|_)/.test(qualifiedName) || qualifiedName.startsWith("std::") ? undefined : {};
  const reached = qtIncludesReach(analysis, [...outside, "QObject", "QMetaType"], installed);
  return reached ? undefined : { header: installed, portable: `<${qualifiedName}>` };
}
