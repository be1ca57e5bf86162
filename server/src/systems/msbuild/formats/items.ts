import { resolve } from "../../../files/paths";
import type { XmlElement } from "../../../files/xml";
import { placeIn } from "../../../model/place";
import { and, NO, YES, type Truth } from "../../../model/truth";
import { evaluateCondition } from "../language/conditions";
import { expand, type Scope } from "../language/expansion";
import { backslashed, isKnown, keyOf, pathValue, splitList, unknown } from "../language/values";
import {
  attribute,
  placeOf,
  type Evaluation,
  type Item,
  type Metadata,
  type Metadatum,
} from "./evaluation";
import { ITEM_METADATA, type Identity } from "./well-known";
import { filesOf, matchesWildcard } from "./wildcards";

/** An item group or item definition group, kept until all properties are known. */
export interface Group {
  element: XmlElement;
  file: string;
  /** Whether the imports and `When`s around it are taken. */
  truth: Truth;
  scope: Scope;
}

const NOT_METADATA =
  /^(?:Include|Exclude|Remove|Update|Condition|Label|KeepMetadata|RemoveMetadata|KeepDuplicates|xmlns.*)$/;

/** These are for the IDE, and there are thousands of them. */
const IGNORED_TYPES = /^(?:projectconfiguration|image|natvis|filter|propertypageschema)$/;

/** An item costs a look at the disk and a copy of its definition. */
const ITEM_STEPS = 10;

function truthIn(element: XmlElement, scope: Scope): Truth {
  return evaluateCondition(attribute(element, "Condition"), scope);
}

function* taken(group: Group): Generator<[XmlElement, Truth]> {
  const outer = and(group.truth, truthIn(group.element, group.scope));
  if (outer === NO) return;
  for (const element of group.element.children) {
    const truth = and(outer, truthIn(element, group.scope));
    if (truth !== NO) yield [element, truth];
  }
}

function scopeWith(scope: Scope, metadata: Metadata, identity?: Identity): Scope {
  return {
    ...scope,
    metadata(name) {
      const wellKnown = ITEM_METADATA.get(keyOf(name));
      if (wellKnown) return identity && pathValue(wellKnown(identity));
      return metadata.get(keyOf(name))?.value ?? "";
    },
  };
}

function assign(
  metadata: Metadata,
  element: XmlElement,
  group: Group,
  truth: Truth,
  identity?: Identity,
): void {
  const scope = scopeWith(group.scope, metadata, identity);
  const set = (entry: Omit<Metadatum, "value" | "own">, certain: boolean): void => {
    const old = metadata.get(keyOf(entry.name))?.value ?? "";
    const value = expand(entry.raw.trim(), scope);
    metadata.set(keyOf(entry.name), {
      ...entry,
      value: certain || value === old ? value : unknown(entry.name),
      own: identity !== undefined,
    });
  };
  for (const [name, written] of element.attributes) {
    if (NOT_METADATA.test(name)) continue;
    set({ name, raw: written.value, place: placeIn(group.file, written) }, truth === YES);
  }
  for (const child of element.children) {
    const own = truthIn(child, scope);
    if (own === NO) continue;
    const place = placeIn(group.file, child.content);
    set({ name: child.name, raw: child.text, place, element: child }, and(own, truth) === YES);
  }
}

export function defineItems(group: Group, evaluation: Evaluation): void {
  for (const [element, truth] of taken(group)) {
    const type = keyOf(element.name);
    const metadata = evaluation.definitions.get(type) ?? new Map<string, Metadatum>();
    evaluation.definitions.set(type, metadata);
    assign(metadata, element, group, truth);
  }
}

/** A definition's `%(Filename)` and the like mean the item that inherits it. */
function inherited(definition: Metadata | undefined, identity: Identity, scope: Scope): Metadata {
  const metadata: Metadata = new Map(definition);
  for (const [key, entry] of metadata) {
    if (!entry.value.includes("%(")) continue;
    metadata.set(key, {
      ...entry,
      value: expand(entry.value, scopeWith(scope, metadata, identity)),
    });
  }
  return metadata;
}

function matcher(list: string, directory: string): (path: string) => boolean {
  const patterns = splitList(list).map((entry) => resolve(directory, entry));
  const plain = new Set(patterns.map(keyOf));
  const wild = patterns.filter((pattern) => /[*?]/.test(pattern));
  return (path) => plain.has(keyOf(path)) || wild.some((pattern) => matchesWildcard(pattern, path));
}

export function addItems(
  group: Group,
  evaluation: Evaluation,
  spend: (steps: number) => void,
): void {
  const { reader, directory } = group.scope;
  const itemsOf = (type: string): Item[] => {
    spend(evaluation.items.length / 100);
    return evaluation.items.filter((item) => item.type === keyOf(type));
  };
  const scope: Scope = {
    ...group.scope,
    itemList: (type) =>
      evaluation.unknownItems.has(keyOf(type))
        ? unknown(type)
        : itemsOf(type)
            .map((item) => pathValue(backslashed(item.path)))
            .join(";"),
  };
  for (const [element, truth] of taken({ ...group, scope })) {
    const type = keyOf(element.name);
    if (IGNORED_TYPES.test(type)) continue;
    const list = (name: string): string => expand(attribute(element, name), scope);
    const include = list("Include");
    const excluded = list("Exclude");
    const isExcluded = matcher(excluded, directory);
    const entries = include
      .split(";")
      .map((entry) => entry.trim())
      .filter(Boolean);
    if (!isKnown(include)) evaluation.unknownItems.add(type);
    if (type === "clcompile") {
      const patterns = splitList(include).filter((entry) => /[*?]/.test(entry));
      evaluation.sourcePatterns.push(...patterns.map((entry) => resolve(directory, entry)));
    }
    for (const identity of entries
      .filter(isKnown)
      .flatMap((entry) => filesOf(entry, directory, reader))) {
      spend(ITEM_STEPS);
      if (isExcluded(identity.path)) continue;
      const metadata = inherited(evaluation.definitions.get(type), identity, scope);
      assign(metadata, element, group, YES, identity);
      evaluation.items.push({
        type,
        path: identity.path,
        certain: truth === YES && isKnown(excluded),
        place: placeOf(group.file, element, "Include"),
        element,
        alone:
          group.file === evaluation.files[0] &&
          entries.length === 1 &&
          !/[*?]|@\(/.test(include + attribute(element, "Include")),
        metadata,
      });
    }

    const removed = list("Remove");
    const updated = list("Update");
    if (!removed && !updated) continue;
    const named = matcher(removed || updated, directory);
    const gone = new Set<Item>();
    for (const item of itemsOf(type)) {
      if (!isKnown(removed + updated)) item.certain = false;
      else if (!named(item.path)) continue;
      else if (updated)
        assign(item.metadata, element, group, truth, {
          written: item.path,
          path: item.path,
          recursiveDir: "",
        });
      else if (truth === YES) gone.add(item);
      else item.certain = false;
    }
    if (gone.size > 0) evaluation.items = evaluation.items.filter((item) => !gone.has(item));
  }
}
