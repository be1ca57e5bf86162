import { readFacts } from "../cpp/facts";
import type { View } from "../cpp/view";
import { metaMacroOf } from "../cpp/wrappers";
import { META_MACROS, type MacroUse } from "../model/facts";
import { contains, placeIn, type Place } from "../model/place";
import { NO } from "../model/truth";
import type { Analysis } from "../plan/analysis";
import type { Work } from "../run/work";
import { isCpp } from "../workspace/root";
import type { Workspace } from "../workspace/workspace";

/** A meta macro, written out or through a wrapper, and what becomes of it. */
export type MetaMacroSite = { at: Place; name: string; owner: string | undefined } & (
  { work: [Work, ...Work[]] } | { work?: undefined; omission: { reason: string; place?: Place } }
);

/** The file as the target's moc or compiler reads it. */
function viewsOf(analysis: Analysis, path: string): View[] {
  const ofMoc = analysis.mocJobs(path).flatMap((job) => analysis.mocView(job) ?? []);
  const [ofCompiler] = analysis.reached.get(path)?.units ?? [];
  return ofCompiler ? [...ofMoc, ofCompiler] : ofMoc;
}

function omissionOf(
  workspace: Workspace,
  analysis: Analysis | undefined,
  path: string,
  { name, start }: MacroUse,
): { reason: string; place?: Place } {
  if (analysis && !analysis.loose) {
    const lacksInclude = workspace
      .findingsIn(path)
      .some((finding) => finding.code === "missing-moc-include");
    if (lacksInclude) return { reason: "this file does not include its .moc file" };
    return analysis.whyNot({ tool: "moc", file: path, macro: { name, start } });
  }
  const hasProjects = workspace.projects().length > 0;
  return { reason: hasProjects ? "no target uses this file" : "the file belongs to no project" };
}

/** With an offset, only the macro that stands there. */
export function metaMacrosIn(workspace: Workspace, path: string, offset?: number): MetaMacroSite[] {
  const facts = isCpp(path) ? workspace.reader.derive(path, readFacts) : undefined;
  const uses = facts?.macroUses.filter((use) => offset === undefined || contains(use, offset));
  if (!facts || !uses?.length) return [];
  const analyses = workspace.analysesOf(path);
  const work = analyses.flatMap((analysis) =>
    analysis.mocJobs(path).map((job) => ({ analysis, job })),
  );
  const [first, ...others] = work;
  const main = first?.analysis ?? analyses[0];
  const views = main ? viewsOf(main, path) : [];
  const isMeta = ({ name }: MacroUse): boolean =>
    META_MACROS.has(name) || views.some((view) => metaMacroOf(name, view));
  const isOff = ({ branch }: MacroUse): boolean =>
    views.length > 0 && views.every((view) => view.files.get(path)?.active[branch] === NO);
  const isHidden = ({ branch }: MacroUse): boolean =>
    first?.analysis.mocView(first.job)?.root.active[branch] === NO;
  return uses.filter(isMeta).map((use) => {
    const owner = facts.scopes[use.scope ?? -1]?.qualifiedName;
    const site = { at: placeIn(path, use), name: use.name, owner };
    if (isOff(use)) return { ...site, omission: { reason: "an `#if` switches it off" } };
    if (isHidden(use)) return { ...site, omission: { reason: "an `#if` hides it from moc" } };
    if (first) return { ...site, work: [first, ...others] };
    return { ...site, omission: omissionOf(workspace, main, path, use) };
  });
}
