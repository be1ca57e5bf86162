import type { MacroDefinition } from "../model/facts";
import { NO, type Truth, UNKNOWN, YES } from "../model/truth";
import type { Declaration } from "./declaration";
import { isQtMacro, type Role, SECTION_WORDS } from "./keywords";
import type { Entry, Label, MacroStatement } from "./outline";
import { type Property, readProperty } from "./property";

export { loadParser } from "./parser";

/** How one run of a preprocessor sees the file that a class stands in. */
export interface Reading {
  active: readonly Truth[];
  macro(name: string): MacroDefinition | undefined;
}

/** An entry of a class that is not certainly switched off. */
export interface Member<T extends Entry = Entry> {
  entry: T;
  active: Truth;
  /** The label that it stands under. */
  label?: Label;
  /** `unknown` where a macro or an unknown `#if` may have started another section. */
  section?: "signal" | "slot" | "unknown";
}

export interface Method extends Member<Declaration> {
  name: string;
  /** What moc takes it for. Absent for a plain function, and where the section is unknown. */
  role?: Role;
  /** True for a `Q_PRIVATE_SLOT`, which is a function of another class. */
  private?: boolean;
}

const MAY_END_SECTION = /\b(?:public|protected|private|(?!QT?_)[A-Z]+_[A-Z_]+)\b/;

function sectionUnder(label: Label, reading: Reading): Member["section"] {
  const word = label.word?.text;
  if (word === undefined) return undefined;
  return SECTION_WORDS.get(word) ?? SECTION_WORDS.get(reading.macro(word)?.body ?? "") ?? "unknown";
}

/** Of Qt's own macros, none starts a section of signals or slots. */
function sectionAfter(
  { name }: MacroStatement,
  section: Member["section"],
  reading: Reading,
): Member["section"] {
  const body = reading.macro(name.text)?.body;
  if (/\b(?:signals|slots|Q_SIGNALS|Q_SLOTS)\b/.test(body ?? "")) return "unknown";
  if (!section || isQtMacro(name.text)) return section;
  return body === undefined || MAY_END_SECTION.test(body) ? "unknown" : section;
}

/** The entries of a class, each with its section. */
export function membersOf(outline: readonly Entry[], reading: Reading): Member[] {
  const members: Member[] = [];
  let label: Label | undefined;
  let section: Member["section"];
  for (const entry of outline) {
    const active = reading.active[entry.branch] ?? UNKNOWN;
    if (active === NO) continue;
    members.push({ entry, active, label, section });
    if (entry.kind === "macro") section = sectionAfter(entry, section, reading);
    if (entry.kind !== "label") continue;
    const next = sectionUnder(entry, reading);
    const sure = active === YES || active === reading.active[outline[0]?.branch ?? 0];
    section = sure || next === section ? next : "unknown";
    label = entry;
  }
  return members;
}

export function methodsOf(members: readonly Member[]): Method[] {
  const methods: Method[] = [];
  for (const { entry, active, label, section } of members) {
    if (entry.kind === "macro" && entry.slot) {
      const name = entry.slot.names[0]?.text ?? "";
      methods.push({ entry: entry.slot, active, label, name, role: "slot", private: true });
    }
    if (entry.kind !== "function") continue;
    const name = entry.names[0]?.text ?? "";
    // moc passes over an operator.
    const role = section === "unknown" || name === "operator" ? undefined : (section ?? entry.role);
    methods.push({ entry, active, label, section, role, name });
  }
  return methods;
}

export function macrosOf(members: readonly Member[]): Member<MacroStatement>[] {
  return members.filter(
    (member): member is Member<MacroStatement> => member.entry.kind === "macro",
  );
}

export function propertiesOf(members: readonly Member[]): (Property & { active: Truth })[] {
  const properties = [];
  for (const { entry, active } of macrosOf(members)) {
    const property = entry.arguments && readProperty(entry.name.text, entry.arguments);
    if (property) properties.push(Object.assign(property, { active }));
  }
  return properties;
}
