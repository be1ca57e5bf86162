/** The members that the names in a `Q_PROPERTY` refer to. */
import type { Declaration, Name } from "../cpp/declaration";
import { outlineOf } from "../cpp/outline";
import { readProperty } from "../cpp/property";
import { contains, type Place, placeIn } from "../model/place";
import { NO } from "../model/truth";
import type { Analysis } from "./analysis";
import { ancestryOf, classIn, type KnownClass } from "./classes";

export interface NamedMember {
  owner: KnownClass;
  declaration: Declaration;
  name: Name;
}

/** A class's own functions and variables, under any `#if`. */
export function namedMembers(owner: KnownClass): NamedMember[] {
  return outlineOf(owner.text, owner.facts, owner.scope).flatMap((declaration) =>
    declaration.kind === "function" || declaration.kind === "data"
      ? declaration.names.map((name) => ({ owner, declaration, name }))
      : [],
  );
}

function accessorAt(known: KnownClass, offset: number): Name | undefined {
  const entry = outlineOf(known.text, known.facts, known.scope).find((one) =>
    contains(one, offset),
  );
  if (entry?.kind !== "macro" || !entry.arguments) return undefined;
  const property = readProperty(entry.name.text, entry.arguments);
  if (!property || property.private) return undefined;
  const names = property.accessors.flatMap(({ member }) => member ?? []);
  return names.find(({ start, end }) => start <= offset && offset <= end);
}

/**
 * For an offset on the name after `READ`, `NOTIFY` and their like: that name, and the member's own
 * name in the class or its nearest base.
 */
export function propertyMemberAt(
  analysis: Analysis,
  path: string,
  offset: number,
): { origin: Place; member: Place } | undefined {
  const [job] = analysis.mocJobs(path);
  const view = analysis.reached.get(path)?.units[0] ?? (job && analysis.mocView(job));
  const file = view?.files.get(path);
  const scope = file?.facts.scopes.findLast((one) => one.kind === "class" && contains(one, offset));
  if (!view || !file || !scope) return undefined;
  const known = classIn(analysis, view, file, scope);
  const accessor = accessorAt(known, offset);
  if (!accessor) return undefined;
  const named = ancestryOf(analysis, known)
    .classes.filter((owner) => owner.path !== "")
    .flatMap(namedMembers)
    .filter(({ name }) => name.text === accessor.text);
  const best =
    named.find(({ owner, declaration }) => owner.active[declaration.branch] !== NO) ?? named[0];
  return best && { origin: placeIn(path, accessor), member: placeIn(best.owner.path, best.name) };
}
