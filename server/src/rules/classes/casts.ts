/** `qobject_cast` refuses, while compiling, a class that has no Q_OBJECT of its own. */
import { codeOf } from "../../cpp/code";
import { branchAt } from "../../cpp/cursor";
import type { SeenFile, View } from "../../cpp/view";
import type { Scope } from "../../model/facts";
import { type Place, placeIn, type Span } from "../../model/place";
import { YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { classesNamed, lastName, lineageOf } from "../../plan/classes";
import { type Subject, subjectsIn } from "./subjects";

const CAST = /\bqobject_cast\s*<\s*(?:const\s+)?([\w:]+)\s*(?:const\s*)?\*\s*>\s*\(/g;

function castsIn(text: string): (Span & { name: string })[] {
  if (!text.includes("qobject_cast")) return [];
  return [...text.matchAll(CAST)].map(({ index: start, 1: name = "" }) => ({
    start,
    end: start + "qobject_cast".length,
    name,
  }));
}

/** The only class of that name that the unit reads, if no macro stands in it. */
function bareClass(unit: View, name: string): { file: SeenFile; scope: Scope } | undefined {
  const [only, other] = [...unit.files.values()].flatMap((file) =>
    classesNamed(file.facts, lastName(name)).map((scope) => ({ file, scope })),
  );
  if (!only || other || !`::${only.scope.qualifiedName}`.endsWith(name.replace(/^(?:::)?/, "::")))
    return undefined;
  const { macroUses, scopes } = only.file.facts;
  const isMarked = macroUses.some(
    (use) => scopes[use.scope ?? -1] === only.scope && use.name !== "Q_PROPERTY",
  );
  return isMarked || only.scope.template || unit.macro(name) ? undefined : only;
}

function isInterface(unit: View, { name }: Scope): boolean {
  return [...unit.files.values()].some(({ facts }) =>
    facts.macroUses.some((use) => use.scope === undefined && use.arguments?.text.includes(name)),
  );
}

/** The QObjects without a macro that a source of the target certainly casts to, each with a cast. */
export function castClasses(analysis: Analysis): { subject: Subject; cast: Place }[] {
  const found = new Map<Scope, { subject: Subject; cast: Place }>();
  for (const unit of analysis.units) {
    const { path, facts, active } = unit.root;
    for (const cast of analysis.reader.derive(path, castsIn) ?? []) {
      const bare = /^Q[A-Z]/.test(cast.name) ? undefined : bareClass(unit, cast.name);
      if (!bare || found.has(bare.scope) || active[branchAt(facts, cast.start)] !== YES) continue;
      const code = analysis.reader.derive(path, codeOf) ?? "";
      // In a template the cast may never be made, and an alias may give the name another meaning.
      const renames = new RegExp(
        `\\btemplate\\b|\\busing\\s+${lastName(cast.name)}\\b|\\btypedef\\b`,
      );
      if (!code.startsWith("qobject_cast", cast.start) || renames.test(code)) continue;
      const [subject] = subjectsIn(analysis, unit, bare.file, [bare.scope]);
      if (!subject || isInterface(unit, bare.scope)) continue;
      if (lineageOf(analysis, subject).isQObject !== YES) continue;
      found.set(bare.scope, { subject, cast: placeIn(path, cast) });
    }
  }
  return [...found.values()];
}
