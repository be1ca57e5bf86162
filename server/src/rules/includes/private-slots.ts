/** moc's output calls a `Q_PRIVATE_SLOT` through the private class, and so must come after it. */
import { codeOf } from "../../cpp/code";
import type { View } from "../../cpp/view";
import type { MacroUse, Scope } from "../../model/facts";
import type { Job } from "../../model/plan";
import { YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";

export interface PrivateClass {
  /** The `Q_PRIVATE_SLOT` in the job's input. */
  use: MacroUse;
  /** The source that defines the private class; no other unit can compile the output. */
  unit: View;
  scope: Scope;
}

function typeOf(pointer: string, owner: Scope, body: string): string | undefined {
  if (pointer === "d_func()") return `${owner.name}Private`;
  if (!/^\w+$/.test(pointer)) return undefined;
  return new RegExp(`\\b(\\w+) ?[*>] ?(?:const )?${pointer}\\b`).exec(body)?.[1];
}

/** The private class of a header's `Q_PRIVATE_SLOT`, where a source defines it. */
export function privateClassOf(analysis: Analysis, job: Job): PrivateClass | undefined {
  const facts = job.tool === "moc" && job.certain ? analysis.facts(job.input) : undefined;
  const use = facts?.macroUses.find(({ name }) => name === "Q_PRIVATE_SLOT");
  const owner = facts?.scopes[use?.scope ?? -1];
  if (!use || !owner || analysis.mocView(job)?.root.active[use.branch] !== YES) return undefined;
  const body = analysis.reader.derive(job.input, codeOf)?.slice(owner.start, owner.end) ?? "";
  const type = typeOf(use.arguments?.text.split(",")[0]?.trim() ?? "", owner, body);
  const space = owner.qualifiedName.slice(0, -owner.name.length);
  const meanings = [`${owner.qualifiedName}::${type}`, space + type];
  for (const unit of analysis.reached.get(job.input)?.units ?? []) {
    const { facts, active, path } = unit.root;
    const scope = facts.scopes.find((one) => meanings.includes(one.qualifiedName));
    if (scope && path !== job.input && active[scope.branch] === YES) return { use, unit, scope };
  }
  return undefined;
}
