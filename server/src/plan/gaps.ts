import { codeOf } from "../cpp/code";
import { dirname, isCppSource, isHeaderToMoc, isInside, stem } from "../files/paths";
import { META_MACROS, type MacroUse } from "../model/facts";
import type { Omission } from "../model/plan";
import { YES } from "../model/truth";
import type { Need } from "../systems/system";
import type { Analysis, MetaClass, ReachedFile } from "./analysis";
import { mayBeMadeElsewhere } from "./foreign-outputs";
import { fatalUse } from "./linking";
import { compiledClasses, isSupported } from "./meta-classes";
import { intendedInput, mocIncludes } from "./moc-includes";
import { implementsClass, linkMates, mayRunMocOn, ownerOf, runsMocOn } from "./providers";
import { definesMembersOf, type Use } from "./uses";

/** A file with a meta class that a target compiles, and that nothing in its link runs moc on. */
export interface Gap {
  meta: MetaClass;
  /** The target that ought to run moc: this one, or a library of it. */
  owner: Analysis;
  need: Need;
  omission: Omission;
  /** What makes the build fail; absent where it may pass. */
  use?: Use;
}

export function needOf({ file, use }: MetaClass): Need {
  return { tool: "moc", file, macro: { name: use.name, start: use.start } };
}

/** The first of a file's classes whose absence stops the build; failing that, its first. */
export function worstOf(
  analysis: Analysis,
  classes: readonly MetaClass[],
): { meta: MetaClass; use?: Use } | undefined {
  for (const meta of classes) {
    const use = fatalUse(analysis, meta);
    if (use) return { meta, use };
  }
  return classes[0] && { meta: classes[0] };
}

function isNamedInSources(analysis: Analysis, { file, scope }: MetaClass): boolean {
  return (analysis.reached.get(file)?.units ?? []).some(({ root }) =>
    analysis.reader.derive(root.path, codeOf)?.includes(scope.name),
  );
}

/** A constructor that is declared here and defined by none of our sources comes from a library. */
function isImplementedOutside(analysis: Analysis, meta: MetaClass): boolean {
  const { file, scope } = meta;
  const body = analysis.reader.derive(file, codeOf)?.slice(scope.bodyStart, scope.end) ?? "";
  const name = scope.name.replace(/\W/g, "");
  const declares = new RegExp(`(?:[;:{}~]|explicit)\\s*${name}\\s*\\([^;{}]*\\)[\\s\\w]*;`).test(
    body,
  );
  const hasSource = analysis.reader
    .list(dirname(file))
    .some((entry) => isCppSource(entry.name) && stem(entry.name) === stem(file));
  if (!declares || hasSource) return false;
  if (analysis.facts(file)?.definitions.some(({ name }) => name === scope.name)) return false;
  return !analysis.siblings().some((other) => implementsClass(other, meta));
}

/** Whether the class is another target's business, which this one only borrows a header from. */
function isBorrowed(analysis: Analysis, meta: MetaClass, use: Use | undefined): boolean {
  const { linksComplete, importedDirs = [] } = analysis.target;
  if (!linksComplete || importedDirs.some((folder) => isInside(folder, meta.file))) return true;
  if (isImplementedOutside(analysis, meta)) return true;
  const isPlugin = analysis.target.kind !== "executable";
  if (use && !isPlugin) return false;
  const elsewhere = analysis.siblings().some((other) => runsMocOn(other, meta.file));
  if (elsewhere) return !use && (isPlugin || !isNamedInSources(analysis, meta));
  // Outside the project, it is most likely a header of a library that was built elsewhere.
  return !isInside(analysis.project.sourceDir, meta.file) && !use;
}

/** The linker goes by names, so the meta object of another file's class of that name serves. */
function hasTwin(analysis: Analysis, { scope }: MetaClass): boolean {
  const jobs = [analysis, ...analysis.linked()].flatMap(({ plan }) => plan.jobs);
  return jobs.some(({ tool, input }) => {
    const facts = tool === "moc" ? analysis.facts(input) : undefined;
    return facts?.macroUses.some(
      (use) =>
        META_MACROS.has(use.name) &&
        facts.scopes[use.scope ?? -1]?.qualifiedName === scope.qualifiedName,
    );
  });
}

/** A test's stand-in may write by hand what moc would generate. */
function isStubbed({ reached }: Analysis, { file, scope }: MetaClass): boolean {
  const units = reached.get(file)?.units ?? [];
  return units.some(({ root }) => definesMembersOf(root, scope, "metaObject"));
}

function gapAt(analysis: Analysis, file: string, classes: readonly MetaClass[]): Gap | undefined {
  const included = mocIncludes(analysis).find(
    (moc) => moc.jobs.length === 0 && moc.active === YES && intendedInput(moc)?.path === file,
  );
  if (included && mayBeMadeElsewhere(analysis, included.include.name)) return undefined;
  const isSource = analysis.reached.get(file)?.units.some(({ root }) => root.path === file);
  if (isSource && !included) return undefined;
  if (!included) {
    if (analysis.linked().some((library) => runsMocOn(library, file))) return undefined;
    const supplies = (mate: Analysis): boolean => runsMocOn(mate, file) || mayRunMocOn(mate, file);
    if (analysis.keep(linkMates).some(supplies)) return undefined;
  }
  const worst = worstOf(
    analysis,
    included ? classes : classes.filter((meta) => !isStubbed(analysis, meta)),
  );
  if (!worst) return undefined;
  const { meta } = worst;
  if (!included && classes.every((each) => hasTwin(analysis, each))) return undefined;
  const owner = included ? analysis : ownerOf(analysis, meta);
  if (!owner && isBorrowed(analysis, meta, worst.use)) return undefined;
  if (owner && !owner.target.linksComplete && !included && !implementsClass(owner, meta)) {
    return undefined;
  }
  const need = needOf(meta);
  const omission = (owner ?? analysis).whyNot(need);
  if (omission.cause === "unknown" || omission.cause === "reported") return undefined;
  const use = included ? { place: included.place, what: "includes moc's output" } : worst.use;
  return {
    meta,
    owner: owner ?? analysis,
    need,
    omission,
    use: omission.doubtful ? undefined : use,
  };
}

function isMidLine({ reader }: Analysis, file: string, { start }: MacroUse): boolean {
  const text = reader.text(file) ?? "";
  return /\S/.test(text.slice(text.lastIndexOf("\n", start) + 1, start));
}

/** A macro that the build's scanner overlooks is worth a warning, however much else is unknown. */
function overlookedIn(analysis: Analysis, { path, facts, units }: ReachedFile): Gap | undefined {
  const isSuspect = (use: MacroUse): boolean =>
    META_MACROS.has(use.name) && isMidLine(analysis, path, use);
  if (!isHeaderToMoc(path) || runsMocOn(analysis, path) || !facts.macroUses.some(isSuspect))
    return undefined;
  const classes = units.flatMap((unit) =>
    analysis.metaClasses(unit.files.get(path) ?? unit.root, unit),
  );
  const meta = classes.find((one) => isSupported(one, analysis, path));
  if (!meta || analysis.keep(linkMates).some((mate) => runsMocOn(mate, path))) return undefined;
  const need = needOf(meta);
  const omission = analysis.whyNot(need);
  return omission.cause === "macro-not-at-line-start"
    ? { meta, owner: analysis, need, omission }
    : undefined;
}

function findGaps(analysis: Analysis): Gap[] {
  if (analysis.loose) return [];
  const known = analysis.plan.complete ? [...compiledClasses(analysis)] : [];
  const gaps = known.flatMap(([file, classes]) => {
    if (runsMocOn(analysis, file)) return [];
    const supported = classes.filter((meta) => isSupported(meta, analysis, file));
    return gapAt(analysis, file, supported) ?? [];
  });
  const others = [...analysis.reached.values()].filter(
    ({ path, facts }) => facts.macroUses.length > 0 && !gaps.some(({ meta }) => meta.file === path),
  );
  return [...gaps, ...others.flatMap((file) => overlookedIn(analysis, file) ?? [])];
}

export function gapsOf(analysis: Analysis): readonly Gap[] {
  return analysis.keep(findGaps);
}
