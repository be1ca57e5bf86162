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

/**
 * A compiler emits no code for a template, or for an inline function that nothing calls. A function
 * counts as called where the unit's source names it, and its class if it has one.
 */
function isEmitted(analysis: Analysis, { root }: View, file: SeenFile, offset: number): boolean {
  const code = analysis.reader.derive(file.path, codeOf) ?? "";
  const holder = classAround(file, offset);
  const head = functionHeadAt(code, file.facts, offset);
  if (!holder && !/\b(?:template|inline|static)\b/.test(head)) return file === root;
  const name = /(\w+)\s*\(/.exec(head)?.[1];
  if (name === undefined || holder?.template) return false;
  const source = analysis.reader.derive(root.path, codeOf) ?? "";
  const isNamed = (word: string, after: string): boolean =>
    [...source.matchAll(new RegExp(`\\b${word}\\b(?=\\s*${after})`, "g"))].some(
      ({ index }) =>
        root.active[branchAt(root.facts, index)] === YES &&
        !classAround(root, index) &&
        /^(?![^]*\b(?:template|inline|static)\b)[^]*\(/.test(
          functionHeadAt(source, root.facts, index),
        ),
    );
  if (!holder) return isNamed(name, "[(<]");
  return (
    isNamed(holder.name.replace(/\W/g, ""), "[\\w:({]") &&
    (name === holder.name || isNamed(name, "\\("))
  );
}

/** The files of a unit that mention the class, the source first. */
function filesNaming(analysis: Analysis, unit: View, { name }: Scope): SeenFile[] {
  const headers = [...unit.files.values()].filter((file) => file !== unit.root);
  return [unit.root, ...headers.filter(({ path }) => analysis.reader.text(path)?.includes(name))];
}

/** A pattern for the class's name; qualified where the unit has another class of that name. */
function namePattern(analysis: Analysis, scope: Scope, unit: View): string {
  const isNamesake = (other: Scope): boolean =>
    other.name === scope.name && other.qualifiedName !== scope.qualifiedName;
  const ambiguous = [...unit.files.values()].some((file) => file.facts.scopes.some(isNamesake));
  const name = (ambiguous ? scope.qualifiedName : scope.name).replace(/[^\w:]/g, "\\$&");
  if (ambiguous) return `(?<![\\w:])${name}\\b`;
  const alias = new RegExp(
    `\\b(?:using (\\w+) ?= ?[\\w:]*?\\b${name}|typedef [\\w:]*?\\b${name} (\\w+));`,
    "g",
  );
  const aliases = filesNaming(analysis, unit, scope).flatMap((file) =>
    [...(analysis.reader.derive(file.path, codeOf) ?? "").matchAll(alias)]
      .filter(
        ({ index }) =>
          !classAround(file, index) && file.active[branchAt(file.facts, index)] === YES,
      )
      .map((match) => match[1] ?? match[2]),
  );
  return `\\b(?:${[name, ...aliases].join("|")})\\b`;
}

function isOwner(owner: string, scope: Scope): boolean {
  return `::${scope.qualifiedName}`.endsWith(owner.startsWith("::") ? owner : `::${owner}`);
}

export function definesMembersOf(file: SeenFile, scope: Scope, named?: string): boolean {
  return file.facts.definitions.some(
    ({ name, owner }) => (named === undefined || name === named) && isOwner(owner, scope),
  );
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
  const name = namePattern(analysis, scope, unit);
  const files = filesNaming(analysis, unit, scope);
  const variable = `(?<!\\b(?:extern|class|struct|typedef|friend|namespace)\\s+(?:\\w+\\s+|\\w+::)*)${name}(?=\\s+(?!const\\b|final\\b)\\w+\\s*[;,({=[])`;
  const made = `(?<=\\b(?:new\\s+|make_(?:unique|shared)\\s*<\\s*|QTEST_\\w*MAIN\\s*\\(\\s*|Q_GLOBAL_STATIC\\s*\\(\\s*)(?:\\w*::)*)${name}(?!\\s*(?:\\*|::))`;
  const temporary = `(?<![~:]\\s*)${name}(?=\\s*(?:\\(\\s*\\)|\\{\\s*\\})\\s*\\.)|(?<==\\s*(?:\\w*::)*)${name}(?=\\s*[({])`;
  const shared = `(?<=QSharedPointer\\s*<\\s*(?:\\w*::)*)${name}(?=\\s*>::create\\b)`;
  for (const file of files) {
    for (const place of matchesIn(
      analysis,
      file,
      name,
      [variable, made, temporary, shared].join("|"),
    )) {
      if (isEmitted(analysis, unit, file, place.start)) {
        return { place, what: `creates a \`${scope.name}\`` };
      }
    }
  }
  if (hops === MAX_HOPS) return undefined;
  for (const file of files) {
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
  const name = namePattern(analysis, scope, unit);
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
    if (!isEmitted(analysis, unit, unit.root, place.start)) continue;
    return { place, what: `uses the meta object of \`${scope.name}\`` };
  }
  return isObject ? emission(analysis, meta, unit, name) : undefined;
}

/** An `emit` in one of the class's own functions, or through a variable of its type. */
function emission(
  analysis: Analysis,
  { file, scope }: MetaClass,
  unit: View,
  name: string,
): Use | undefined {
  const { root } = unit;
  const own = analysis.reader.derive(file, codeOf)?.slice(scope.start, scope.end) ?? "";
  const signals =
    /\b(?:signals|Q_SIGNALS)\s*:([^]*?)(?:\b(?:public|protected|private)\b|$)/.exec(own)?.[1] ?? "";
  const code = analysis.reader.derive(root.path, codeOf) ?? "";
  const emit = "\\b(?:emit|Q_EMIT)\\s";
  for (const place of matchesIn(
    analysis,
    root,
    emit,
    `${emit}+(?:\\w+(?:\\.|->))?\\w+(?=\\s*\\()`,
  )) {
    const [signal, sender] = code.slice(place.start, place.end).split(/\W+/).slice(1).reverse();
    const head = functionHeadAt(code, root.facts, place.start);
    const typed = sender
      ? new RegExp(`${name}[\\s*&]+${sender}\\b`).test(code)
      : new RegExp(`${name}::~?\\w+\\s*\\(`).test(head);
    if (typed && signals.includes(` ${signal}(`) && isEmitted(analysis, unit, root, place.start)) {
      return { place, what: `emits a signal of \`${scope.name}\`` };
    }
  }
  return undefined;
}

/** A meta object names that of its class's first base. */
export function derivedUse(analysis: Analysis, { scope, file }: MetaClass): Use | undefined {
  for (const job of analysis.plan.jobs) {
    const { kind } = job.compilation;
    const view =
      job.certain && (kind === "alone" || kind === "bundled") ? analysis.mocView(job) : undefined;
    if (!view?.files.has(file)) continue;
    for (const { scope: derived, macro, active } of analysis.metaClasses(view.root, view)) {
      const [base] = derived.bases;
      if (
        base &&
        macro === "Q_OBJECT" &&
        active === YES &&
        derived.name !== scope.name &&
        isOwner(base.name, scope)
      ) {
        const place = { file: job.input, start: base.start, end: base.end };
        return { place, what: `makes the meta object of \`${derived.name}\` need it` };
      }
    }
  }
  return undefined;
}
