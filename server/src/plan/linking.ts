/** Whether a missing or doubled symbol in one translation unit certainly stops a link. */
import { codeOf } from "../cpp/code";
import { branchAt } from "../cpp/cursor";
import { readFacts } from "../cpp/facts";
import type { View } from "../cpp/view";
import { contains } from "../model/place";
import { YES } from "../model/truth";
import type { Analysis, MetaClass } from "./analysis";
import { derivedUse, useIn, type Use } from "./uses";

const NOT_A_FUNCTION = /^(?:if|for|while|switch|catch|foreach|main|noexcept|[A-Z\d_]+)$/;

/** For each function that a source defines for others, the words that a caller must have. */
function offeredNames(text: string): string[][] {
  const { definitions, scopes } = readFacts(text);
  const classes = scopes.filter(({ kind, name }) => kind === "class" || name === "");
  const members = definitions.map(({ owner, name }) => [owner.split("::").at(-1) ?? "", name]);
  const heads =
    /^(?![ \t]*(?:static|inline|else|return)\b)[ \t]{0,8}[\w:<>*& \t]{1,200}?[ *&](\w+)\s*\([^;{}]{0,500}\)\s*\{/gm;
  const free = [...codeOf(text).matchAll(heads)]
    .filter(({ index }) => !classes.some((scope) => contains(scope, index)))
    .map((match) => match[1] ?? "");
  return [...members, ...free.filter((name) => !NOT_A_FUNCTION.test(name)).map((name) => [name])];
}

function wordsOf(analysis: Analysis, { root }: View): string[] {
  const code = analysis.reader.derive(root.path, codeOf) ?? "";
  const certain = root.active.every((truth) => truth === YES);
  // A name before `*` or `&` only declares a pointer, which needs no code.
  return [...code.matchAll(/\b[A-Za-z_]\w*\b(?!\s*[*&])/g)]
    .filter(({ index }) => certain || root.active[branchAt(root.facts, index)] === YES)
    .map(([word]) => word);
}

/** The libraries that certainly bring code into the target. */
function certainLibraries(program: Analysis): Analysis[] {
  const { links } = program.target;
  const names = new Set(links.filter((link) => link.certain && link.code).map((l) => l.target));
  return program.linked().filter((library) => names.has(library.target.name));
}

/** The sources in a program's link: its objects, and what they call in libraries, as names suggest. */
function linkedSources(program: Analysis): Set<string> {
  const taken = new Set<string>();
  const words = new Set<string>();
  const take = (analysis: Analysis, units: readonly View[]): void => {
    for (const unit of units) {
      taken.add(unit.root.path);
      for (const word of wordsOf(analysis, unit)) words.add(word);
    }
  };
  const libraries = certainLibraries(program);
  for (const one of [program, ...libraries.filter(({ target }) => target.kind === "object")]) {
    take(one, one.units);
  }
  for (let before = -1; before < taken.size;) {
    before = taken.size;
    for (const library of libraries) {
      const isCalled = ({ root }: View): boolean =>
        !taken.has(root.path) &&
        (library.reader.derive(root.path, offeredNames) ?? []).some((names) =>
          names.every((name) => words.has(name)),
        );
      const called = library.units.filter(isCalled);
      take(library, called.length > 0 && library.target.kind === "shared" ? library.units : called);
    }
  }
  return taken;
}

/** ELF lets a library leave symbols undefined; Windows and macOS do not. */
export function resolvesSymbols({ target, project }: Analysis): boolean {
  const isLibrary = target.kind === "shared" || target.kind === "module";
  return target.kind === "executable" || (isLibrary && project.platform !== "linux");
}

/** Whether the unit's object file ends up in a link that must resolve every symbol. */
export function isLinked(analysis: Analysis, unit: View): boolean {
  if (resolvesSymbols(analysis)) return true;
  const programs = analysis.linkedBy().filter(resolvesSymbols).slice(0, 3);
  return programs.some((program) => program.keep(linkedSources).has(unit.root.path));
}

/** A use that makes the build fail if the class's meta object is missing. */
export function fatalUse(analysis: Analysis, meta: MetaClass): Use | undefined {
  for (const unit of analysis.reached.get(meta.file)?.units ?? []) {
    const visible = unit.files.get(meta.file)?.active[meta.use.branch] === YES;
    const use = visible ? useIn(analysis, meta, unit) : undefined;
    if (use && isLinked(analysis, unit)) return use;
  }
  return resolvesSymbols(analysis) && meta.macro === "Q_OBJECT"
    ? derivedUse(analysis, meta)
    : undefined;
}
