/** Classes by name, and their bases, across the project and the installed Qt. */
import { hasWord } from "../cpp/expansion";
import { readFacts } from "../cpp/facts";
import { type Member, membersOf } from "../cpp/members";
import { outlineOf } from "../cpp/outline";
import type { SeenFile, View } from "../cpp/view";
import type { Base, Facts, Scope } from "../model/facts";
import { LIMITS } from "../model/limits";
import { NO, or, type Truth, UNKNOWN, YES } from "../model/truth";
import type { Analysis } from "./analysis";
import { qtHeaderOfClass } from "./qt-headers";

export interface KnownClass extends Pick<SeenFile, "path" | "facts" | "active"> {
  scope: Scope;
  text: string;
  /** Where the names in it are looked up. */
  view: View;
  /** True for one of Qt's own. Its `#if` branches all count as read. */
  installed?: boolean;
}

/** What a class inherits from QObject. */
export interface Lineage {
  isQObject: Truth;
  /** How many QObjects it certainly holds, not counting those in virtual bases. */
  direct: number;
  /** Its virtual bases at any depth that hold a QObject. */
  shared: ReadonlySet<Scope>;
}

/** Stands in where no Qt is installed, with the members that a property could name. */
const QOBJECT = `class QObject { Q_OBJECT public:
  QString objectName(); void setObjectName(QString); QObject *parent(); void setParent(QObject *);
  QBindable<QString> bindableObjectName(); QObjectList children(); QThread *thread();
  void moveToThread(QThread *); bool signalsBlocked(); bool blockSignals(bool); bool isWidgetType();
  bool isWindowType(); bool isQuickItemType(); QByteArrayList dynamicPropertyNames();
  const QMetaObject *metaObject(); QObject *sender(); int senderSignalIndex(); void deleteLater();
  signals: void destroyed(); void objectNameChanged(); };`;
const QOBJECT_FACTS = readFacts(QOBJECT);
const UNKNOWN_LINEAGE: Lineage = { isQObject: UNKNOWN, direct: 0, shared: new Set() };

const indexes = new WeakMap<Facts, Map<string, Scope[]>>();

/** The classes that a file defines under this unqualified name. */
export function classesNamed(facts: Facts, name: string): readonly Scope[] {
  let index = indexes.get(facts);
  if (!index) {
    indexes.set(facts, (index = new Map<string, Scope[]>()));
    for (const scope of facts.scopes) {
      if (scope.kind !== "class") continue;
      const alike = index.get(scope.name);
      if (alike) alike.push(scope);
      else index.set(scope.name, [scope]);
    }
  }
  return index.get(name) ?? [];
}

export function lastName(qualified: string): string {
  return qualified.slice(qualified.lastIndexOf(":") + 1).trim();
}

export function classIn(analysis: Analysis, view: View, file: SeenFile, scope: Scope): KnownClass {
  const { path, facts, active } = file;
  return { path, facts, active, scope, view, text: analysis.reader.text(path) ?? "" };
}

export function membersOfClass({ text, facts, scope, active, view }: KnownClass): Member[] {
  const outline = outlineOf(text, facts, scope);
  return membersOf(outline, { active, macro: (name) => view.macro(name) });
}

/** What a name may mean inside a scope, nearest first. */
export function meaningsOf(name: string, inside: Scope | undefined): string[] {
  if (name.startsWith("::")) return [name.slice(2)];
  const parts = inside?.qualifiedName ? inside.qualifiedName.split("::") : [];
  return [...parts.map((_, cut) => [...parts.slice(0, parts.length - cut), name].join("::")), name];
}

function qtClass(analysis: Analysis, name: string, view: View): KnownClass | undefined {
  const path = qtHeaderOfClass(analysis, name);
  if (path === undefined && name !== "QObject") return undefined;
  const facts = path === undefined ? QOBJECT_FACTS : analysis.facts(path);
  const text = path === undefined ? QOBJECT : analysis.reader.text(path);
  const [scope, ...others] = facts ? classesNamed(facts, name) : [];
  if (!facts || !scope || others.length > 0 || text === undefined) return undefined;
  const active = facts.branches.map((): Truth => YES);
  return { path: path ?? "", facts, active, scope, text, view, installed: true };
}

/** The class that a name means in the head or body of another. Absent where that is not certain. */
export function findClass(
  analysis: Analysis,
  from: KnownClass,
  written: string,
): KnownClass | undefined {
  const { view } = from;
  const name = view.macro(written)?.body ?? written;
  const simple = lastName(name);
  if (from.installed) return qtClass(analysis, simple, view);
  const alike: { file: SeenFile; scope: Scope }[] = [];
  for (const file of view.files.values()) {
    for (const scope of classesNamed(file.facts, simple)) {
      const visible = !scope.inFunction || (from.scope.inFunction && file.facts === from.facts);
      if (visible && scope !== from.scope && file.active[scope.branch] !== NO)
        alike.push({ file, scope });
    }
  }
  const meanings = alike.length === 0 ? [] : meaningsOf(name, from.scope);
  const meant = meanings.find((one) => alike.some(({ scope }) => scope.qualifiedName === one));
  if (meant === undefined && /^(?:::)?Q[A-Z3]\w*$/.test(name))
    return qtClass(analysis, simple, view);
  // A using-directive may have made it visible.
  const mayBeUsed = (): boolean => /\busing\s+(?:namespace\b|[\w:]+;)/.test(from.text);
  const [only, ...others] = alike.filter(({ scope: { qualifiedName } }) =>
    meant === undefined
      ? qualifiedName.endsWith(`::${name}`) && mayBeUsed()
      : qualifiedName === meant,
  );
  if (!only || others.length > 0 || only.file.active[only.scope.branch] === UNKNOWN)
    return undefined;
  return classIn(analysis, view, only.file, only.scope);
}

function isTemplateParameter({ text, scope }: KnownClass, name: string): boolean {
  if (!scope.template) return false;
  return hasWord(
    text.slice(Math.max(0, text.lastIndexOf("template", scope.start)), scope.start),
    name,
  );
}

/** The bases that are not switched off, in order. `found` is absent where the base is unknown. */
export function basesOf(
  analysis: Analysis,
  known: KnownClass,
): { base: Base; found?: KnownClass }[] {
  const { scope, active } = known;
  return scope.bases
    .filter((base) => active[base.branch] !== NO)
    .map((base) => {
      const doubtful = known.installed ? base.branch !== scope.branch : active[base.branch] !== YES;
      if (doubtful || isTemplateParameter(known, base.name)) return { base };
      return { base, found: findClass(analysis, known, base.name) };
    });
}

export function lineageOf(
  analysis: Analysis,
  known: KnownClass | undefined,
  seen = new Map<Scope, Lineage>(),
): Lineage {
  if (!known || seen.size > LIMITS.nesting) return UNKNOWN_LINEAGE;
  if (known.scope.qualifiedName === "QObject")
    return { ...UNKNOWN_LINEAGE, isQObject: YES, direct: 1 };
  const earlier = seen.get(known.scope);
  if (earlier) return earlier;
  seen.set(known.scope, UNKNOWN_LINEAGE);
  const lineage = { isQObject: NO as Truth, direct: 0, shared: new Set<Scope>() };
  for (const { base, found } of basesOf(analysis, known)) {
    const { isQObject, direct, shared } = lineageOfBase(analysis, { base, found }, seen);
    lineage.isQObject = or(lineage.isQObject, isQObject);
    for (const scope of shared) lineage.shared.add(scope);
    if (!base.virtual) lineage.direct += direct;
    else if (found && direct > 0) lineage.shared.add(found.scope);
  }
  seen.set(known.scope, lineage);
  return lineage;
}

/** No class of the standard library is a QObject, though a trait may stand for one. */
export function lineageOfBase(
  analysis: Analysis,
  { base, found }: { base: Base; found?: KnownClass },
  seen?: Map<Scope, Lineage>,
): Lineage {
  const isStandard = !found && /^(?:::)?std::\w+(?<!_t)$/.test(base.name);
  return isStandard ? { ...UNKNOWN_LINEAGE, isQObject: NO } : lineageOf(analysis, found, seen);
}

/** The class and its bases at any depth, nearest first, and whether those are all. */
export function ancestryOf(
  analysis: Analysis,
  known: KnownClass,
): { classes: KnownClass[]; complete: boolean } {
  const classes = new Map([[known.scope, known]]);
  let complete = true;
  for (const one of classes.values()) {
    for (const { found } of basesOf(analysis, one)) {
      if (!found || classes.size > LIMITS.nesting) complete = false;
      else if (!classes.has(found.scope)) classes.set(found.scope, found);
    }
  }
  return { classes: [...classes.values()], complete };
}
