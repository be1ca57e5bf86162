/** Finds where code uses a class's signals. It goes by names, and counts only what is certain. */
import { codeOf } from "../../cpp/code";
import { branchAt } from "../../cpp/cursor";
import { wordPattern } from "../../cpp/expansion";
import type { Method } from "../../cpp/members";
import type { SeenFile, View } from "../../cpp/view";
import { isCppSource } from "../../files/paths";
import { contains, type Place } from "../../model/place";
import { YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { classesNamed, lastName } from "../../plan/classes";
import { fatalUse, isLinked } from "../../plan/linking";
import type { Subject } from "./subjects";

interface Occurrence {
  unit: View;
  file: SeenFile;
  code: string;
  start: number;
  end: number;
}

/** In the compiled code of the units that read the class, outside the class itself. */
function* occurrences(analysis: Analysis, subject: Subject, name: string): Generator<Occurrence> {
  const { reader } = analysis;
  const searched = new Set<string>();
  for (const unit of analysis.reached.get(subject.path)?.units ?? []) {
    for (const file of unit.files.values()) {
      if (searched.has(file.path)) continue;
      searched.add(file.path);
      if (!reader.text(file.path)?.includes(name)) continue;
      const code = reader.derive(file.path, codeOf) ?? "";
      for (const { index: start } of code.matchAll(wordPattern(name))) {
        const inside = file.path === subject.path && contains(subject.scope, start);
        if (inside || file.active[branchAt(file.facts, start)] !== YES) continue;
        yield { unit, file, code, start, end: start + name.length };
      }
    }
  }
}

/** Whether linked code makes an object of the class, and so needs its constructor and virtual functions. */
function isCreated(analysis: Analysis, { path, scope }: Subject): boolean {
  const use = { ...scope.nameSpan, branch: scope.branch, name: "Q_OBJECT" };
  return !!fatalUse(analysis, { file: path, scope, use, macro: use.name, active: YES });
}

/** Whether the unit declares a variable or function of this name, with the class as its type. */
function hasClassType(
  analysis: Analysis,
  { unit }: Occurrence,
  type: string,
  name: string,
): boolean {
  const declared = wordPattern(
    type,
    "",
    String.raw`(?:<[^;()]*>)?\s*>?[\s*&]*(?:const\s+)?\b${name}\b`,
  );
  const assigned = wordPattern(type, String.raw`\b${name}\s*=\s*(?:new\s+|[\w:]+<\s*)?[\w:]*`);
  return [...unit.files.keys()].some((path) => {
    if (!analysis.reader.text(path)?.includes(name)) return false;
    const code = analysis.reader.derive(path, codeOf) ?? "";
    if (name === "q" && code.includes(`Q_Q(${type})`)) return true;
    return code.search(declared) >= 0 || code.search(assigned) >= 0;
  });
}

function isInMethodOf(type: string, { unit, file, code, start }: Occurrence): boolean {
  const definition = file.facts.definitions.findLast((one) => one.end < start);
  if (!definition) return false;
  const since = code.slice(definition.end, start);
  if (since.split("{").length <= since.split("}").length) return false;
  const owner = lastName(definition.owner);
  const derives = ({ facts }: SeenFile): boolean =>
    classesNamed(facts, owner).some(({ bases }) =>
      bases.some(({ name }) => lastName(name) === type),
    );
  return owner === type || [...unit.files.values()].some(derives);
}

function usesMember(analysis: Analysis, type: string, occurrence: Occurrence): boolean {
  const { unit, file, code, start, end } = occurrence;
  const before = code.slice(Math.max(0, start - 120), start);
  if (/&\s*(?:\w+::)*?(\w+)::$/.exec(before)?.[1] === type) return true;
  // An inline function of a header costs nothing unless it is called.
  if (!isCppSource(file.path) || !/^\s*\(/.test(code.slice(end, end + 20))) return false;
  if (/\b(?:SIGNAL|SLOT)\s*\(\s*$|::\s*$/.test(before)) return false;
  const receiver = /(\w*)\s*(?:\(\s*\)|\{\s*\})?\s*(?:\.|->)\s*$/.exec(before)?.[1];
  const calls =
    receiver === undefined || receiver === "this"
      ? isInMethodOf(type, occurrence)
      : receiver === type ||
        (receiver !== "" && hasClassType(analysis, occurrence, type, receiver));
  return calls && (analysis.loose || isLinked(analysis, unit));
}

function useOf(analysis: Analysis, subject: Subject, name: string): Place | undefined {
  for (const occurrence of occurrences(analysis, subject, name)) {
    const { file, start, end } = occurrence;
    if (usesMember(analysis, subject.scope.name, occurrence))
      return { file: file.path, start, end };
  }
  return undefined;
}

/** A place that needs one of these signals to be defined: directly, or through inline functions. */
export function signalUse(
  analysis: Analysis,
  subject: Subject,
  signals: Method[],
): Place | undefined {
  const { path, text, scope, methods } = subject;
  const overloaded = (name: string): boolean =>
    methods.some((one) => one.name === name && !signals.includes(one));
  // Each name whose use would need a signal, with the call of the signal that it leads to.
  const needing = new Map<string, Place | undefined>();
  for (const { name } of signals) if (!overloaded(name)) needing.set(name, undefined);
  for (const [name, call] of needing) {
    const use = useOf(analysis, subject, name);
    if (use) return call ?? use;
    const pattern = wordPattern(name, String.raw`\b(?<!(?:\.|(?<!this)->|SIGNAL\s*\()\s*)`);
    for (const { name: caller, entry, active } of methods) {
      if (!entry.body || active !== YES || needing.has(caller)) continue;
      const { start, end } = entry.body;
      const at = start + codeOf(text.slice(start, end)).search(pattern);
      if (at < start || subject.active[branchAt(subject.facts, at)] !== YES) continue;
      const place = call ?? { file: path, start: at, end: at + name.length };
      const implicit =
        caller.replace("~", "") === scope.name ||
        entry.specifiers.some((one) => one !== "static" && one !== "template");
      if (implicit && isCreated(analysis, subject)) return place;
      needing.set(caller, place);
    }
  }
  return undefined;
}
