import { readFacts } from "../cpp/facts";
import { nodeDisk } from "../files/disk";
import { basename, dirname, resolve } from "../files/paths";
import type { Include } from "../model/facts";
import { contains, placeIn, type Place } from "../model/place";
import type { Analysis } from "../plan/analysis";
import { intendedInput, mocIncludes, mocNameParts } from "../plan/moc-includes";
import { propertyMemberAt } from "../plan/properties";
import type { Workspace } from "../workspace/workspace";
import { dependenciesNamedIn } from "./dependencies";
import { metaMacrosIn } from "./meta-macros";

export interface Definition {
  /** What was clicked. */
  at: Place;
  places: Place[];
}

function top(file: string): Place {
  return { file, start: 0, end: 0 };
}

function classesIn(workspace: Workspace, path: string): Place[] {
  const facts = workspace.reader.derive(path, readFacts);
  const names = metaMacrosIn(workspace, path).flatMap(({ at }) => {
    const use = facts?.macroUses.find(({ start }) => start === at.start);
    const scope = facts?.scopes[use?.scope ?? -1];
    return scope ? [placeIn(path, scope.nameSpan)] : [];
  });
  return names.length > 0 ? names : [top(path)];
}

/** The output once it exists, and until then the classes that it is made from. */
function behindMocInclude(workspace: Workspace, analysis: Analysis, include: Include): Place[] {
  const moc = mocIncludes(analysis).find((one) => one.include === include);
  const made = moc?.jobs.find(({ output }) => nodeDisk.modified(output) !== undefined);
  if (made) return [top(made.output)];
  const input = moc && (moc.jobs[0]?.input ?? intendedInput(moc)?.path);
  return input === undefined ? [] : classesIn(workspace, input);
}

function formOf({ plan, units, reader }: Analysis, path: string, include: Include): Place[] {
  const form = /^ui_(.+)\.h$/.exec(basename(include.name))?.[1];
  if (form === undefined) return [];
  const { output } =
    units.flatMap((unit) => unit.openIncludes).find((one) => one.include === include) ?? {};
  const job = plan.jobs.find((one) => one.tool === "uic" && one.output === output);
  const input = job?.input ?? resolve(dirname(path), `${form}.ui`);
  return reader.isFile(input) ? [top(input)] : [];
}

function behindInclude(workspace: Workspace, path: string, include: Include): Place[] {
  for (const analysis of workspace.analysesOf(path)) {
    const places = mocNameParts(include.name)
      ? behindMocInclude(workspace, analysis, include)
      : formOf(analysis, path, include);
    if (places.length > 0) return places;
  }
  return [];
}

/** Only what the C++ tools cannot know before a build; everything else is left to them. */
export function definitionAt(
  workspace: Workspace,
  path: string,
  offset: number,
): Definition | undefined {
  const facts = workspace.reader.derive(path, readFacts);
  const include = facts?.includes.find((one) => contains(one, offset));
  if (include) {
    const places = behindInclude(workspace, path, include);
    return places.length > 0 ? { at: placeIn(path, include.nameSpan), places } : undefined;
  }
  const { named } =
    dependenciesNamedIn(workspace, path).find((one) => contains(one.named.place, offset)) ?? {};
  if (named?.path) return { at: named.place, places: [top(named.path)] };
  const [analysis] = workspace.analysesOf(path);
  const found = analysis && propertyMemberAt(analysis, path, offset);
  return found && { at: found.origin, places: [found.member] };
}
