/** Which code makes the linker ask for a class's meta object. Read only to judge a fault. */
import { codeOf } from "../cpp/code";
import { branchAt } from "../cpp/cursor";
import type { SeenFile, View } from "../cpp/view";
import type { Facts, Scope } from "../model/facts";
import type { Place } from "../model/place";
import { YES } from "../model/truth";
import type { Analysis, MetaClass } from "./analysis";

export interface Use {
  place: Place;
  /** Completes "The target …". */
  what: string;
}

/** How many bases and members lie between the class and one that is created. */
const MAX_HOPS = 3;

/** Each match starts at `name`. Testing that first keeps lookbehinds off the long runs of blanks. */
function* matchesIn(
  analysis: Analysis,
  file: SeenFile,
  name: string,
  pattern: string,
): Generator<Place> {
  const code = analysis.reader.derive(file.path, codeOf) ?? "";
  for (const { index, 0: text } of code.matchAll(new RegExp(`(?=${name})(?:${pattern})`, "g"))) {
    if (file.active[branchAt(file.facts, index)] !== YES) continue;
    yield { file: file.path, start: index, end: index + text.length };
  }
}

function classAround(file: SeenFile, offset: number): Scope | undefined {
  const inBody = (scope: Scope): boolean => scope.bodyStart < offset && offset < scope.end;
  return file.facts.scopes.findLast((scope) => scope.kind === "class" && inBody(scope));
}

/** The head of the outermost function around an offset; empty outside every function. */
function functionHeadAt(code: string, facts: Facts, offset: number): string {
  let opening = -1;
  for (let index = offset, depth = 0; index >= 0; index--) {
    if (code[index] === "}") depth++;
    else if (code[index] === "{" && depth > 0) depth--;
    else if (code[index] === "{") {
      if (facts.scopes.some((scope) => scope.bodyStart === index)) break;
      opening = index;
    }
  }
  const start = Math.max(...[";", "{", "}"].map((mark) => code.lastIndexOf(mark, opening - 1)));
  return opening < 0 ? "" : code.slice(start + 1, opening);
}

/** A compiler emits no code for a member of an unused class, a template or an uncalled inline function. */
function isEmitted(analysis: Analysis, file: SeenFile, offset: number): boolean {
  if (classAround(file, offset)) return false;
  const code = analysis.reader.derive(file.path, codeOf) ?? "";
  const head = functionHeadAt(code, file.facts, offset);
  if (!/\b(?:template|inline|static)\b/.test(head)) return true;
  const name = /(\w+)\s*\(/.exec(head)?.[1];
  return name !== undefined && code.split(new RegExp(`\\b${name}\\b`)).length > 2;
}

/** A pattern for the class's name; qualified where the unit has another class of that name. */
function namePattern(scope: Scope, unit: View): string {
  const isNamesake = (other: Scope): boolean =>
    other.name === scope.name && other.qualifiedName !== scope.qualifiedName;
  const ambiguous = [...unit.files.values()].some((file) => file.facts.scopes.some(isNamesake));
  const name = (ambiguous ? scope.qualifiedName : scope.name).replace(/[^\w:]/g, "\\$&");
  return ambiguous ? `(?<![\\w:])${name}\\b` : `\\b${name}\\b`;
}

function isOwner(owner: string, scope: Scope): boolean {
  return `::${scope.qualifiedName}`.endsWith(owner.startsWith("::") ? owner : `::${owner}`);
}

export function definesMembersOf(file: SeenFile, scope: Scope): boolean {
  return file.facts.definitions.some((definition) => isOwner(definition.owner, scope));
}

function vtableUse(analysis: Analysis, scope: Scope, unit: View, hops: number): Use | undefined {
  const { root } = unit;
  for (const { owner, name, branch, start, end } of root.facts.definitions) {
    if (
      isOwner(owner, scope) &&
      name.replace("~", "") === scope.name &&
      root.active[branch] === YES
    ) {
      const what = `defines the ${name.startsWith("~") ? "de" : "con"}structor of \`${scope.name}\``;
      return { place: { file: root.path, start, end }, what };
    }
  }
  const name = namePattern(scope, unit);
  const variable = `(?<!\\b(?:extern|class|struct|typedef|friend|namespace)\\s+(?:\\w+\\s+|\\w+::)*)${name}(?=\\s+(?!const\\b|final\\b)\\w+\\s*[;,({=[])`;
  const made = `(?<=\\b(?:new\\s+|make_(?:unique|shared)\\s*<\\s*|QTEST_\\w*MAIN\\s*\\(\\s*|Q_GLOBAL_STATIC\\s*\\(\\s*)(?:\\w*::)*)${name}(?!\\s*(?:\\*|::))`;
  const temporary = `(?<![~:]\\s*)${name}(?=\\s*(?:\\(\\s*\\)|\\{\\s*\\})\\s*\\.)`;
  for (const place of matchesIn(analysis, root, name, `${variable}|${made}|${temporary}`)) {
    if (isEmitted(analysis, root, place.start))
      return { place, what: `creates a \`${scope.name}\`` };
  }
  if (hops === MAX_HOPS) return undefined;
  for (const file of unit.files.values()) {
    if (!analysis.reader.text(file.path)?.includes(scope.name)) continue;
    const derived = file.facts.scopes.filter((other) =>
      other.bases.some((base) => isOwner(base.name, scope) && file.active[base.branch] === YES),
    );
    const members = [
      ...matchesIn(analysis, file, name, `(?<!static\\s+)${name}(?=\\s+\\w+\\s*[;{])`),
    ];
    for (const holder of [...derived, ...members.map(({ start }) => classAround(file, start))]) {
      if (!holder?.name || holder === scope) continue;
      const use = vtableUse(analysis, holder, unit, hops + 1);
      if (use) return use;
    }
  }
  return undefined;
}

/** The first place in a unit's own source that certainly needs what moc writes for the class. */
export function useIn(analysis: Analysis, meta: MetaClass, unit: View): Use | undefined {
  const { scope } = meta;
  if (scope.name === "") return undefined;
  const isObject = meta.macro === "Q_OBJECT";
  const vtable = isObject ? vtableUse(analysis, scope, unit, 0) : undefined;
  if (vtable) return vtable;
  const name = namePattern(scope, unit);
  const touches = [
    `${name}(?=\\s*::\\s*staticMetaObject\\b)`,
    `(?<=QMetaEnum::fromType\\s*<\\s*(?:\\w*::)*)${name}`,
  ];
  if (isObject) {
    touches.push(
      `${name}(?=\\s*::\\s*tr\\s*\\()`,
      `(?<=\\b(?:qobject_cast|findChild|findChildren|qmlRegisterType)\\s*<\\s*(?:const\\s+)?(?:\\w*::)*)${name}(?!\\s*::)`,
      `(?<=\\bconnect\\s*\\([^,;]{1,200},\\s*&\\s*(?:\\w*::)*)${name}(?=::\\w+\\s*,)`,
    );
  }
  const own = analysis.reader.derive(meta.file, codeOf)?.slice(scope.start, scope.end) ?? "";
  const code = analysis.reader.derive(unit.root.path, codeOf) ?? "";
  for (const place of matchesIn(analysis, unit.root, name, touches.join("|"))) {
    // An inherited signal, such as `destroyed`, is found through the base's meta object.
    const member = /^::(\w+)\s*,/.exec(code.slice(place.end, place.end + 200))?.[1];
    if (member && member !== "staticMetaObject" && !own.includes(member)) continue;
    if (!isEmitted(analysis, unit.root, place.start)) continue;
    return { place, what: `uses the meta object of \`${scope.name}\`` };
  }
  return undefined;
}
