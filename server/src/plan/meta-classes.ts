import { YES } from "../model/truth";
import type { Analysis, MetaClass } from "./analysis";
import { isInstalled } from "./include-search";

function findCompiledClasses(analysis: Analysis): Map<string, MetaClass[]> {
  const { project, target } = analysis;
  const byFile = new Map<string, MetaClass[]>();
  for (const { path, facts, active, units } of analysis.reached.values()) {
    if (facts.macroUses.length === 0 || isInstalled(path, project, target.qt)) continue;
    const found = new Map<MetaClass["use"], MetaClass>();
    for (const unit of units) {
      const file = unit.files.get(path);
      if (!file) continue;
      for (const meta of analysis.metaClasses(file, unit)) {
        if (meta.active === YES && !found.has(meta.use)) found.set(meta.use, meta);
      }
      if (active.every((truth, branch) => truth === file.active[branch])) break;
    }
    if (found.size > 0) byFile.set(path, [...found.values()]);
  }
  return byFile;
}

/** By file, the project's meta classes that some source of the target certainly compiles. */
export function compiledClasses(analysis: Analysis): ReadonlyMap<string, readonly MetaClass[]> {
  return analysis.keep(findCompiledClasses);
}

/** moc rejects or passes over these, and a rule about the class says so. */
export function isSupported(
  { scope, macro }: MetaClass,
  analysis: Analysis,
  file: string,
): boolean {
  const outer = analysis.facts(file)?.scopes[scope.parent ?? -1];
  const inNamespace = macro.startsWith("Q_NAMESPACE") === (scope.kind === "namespace");
  return inNamespace && !scope.template && !scope.inFunction && outer?.kind !== "class";
}

export function nameOf({ scope }: MetaClass): string {
  return `\`${scope.name || "(anonymous)"}\``;
}

/** Whether the macro is written out, under no `#if` but the include guard: every reader sees it. */
export function isUnconditional({ file, use, macro }: MetaClass, analysis: Analysis): boolean {
  const guarded = analysis.facts(file)?.guard !== undefined;
  return use.name === macro && use.branch <= Number(guarded);
}
