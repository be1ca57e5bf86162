import { distance } from "fastest-levenshtein";
import { codeOf } from "../../cpp/code";
import type { Name } from "../../cpp/declaration";
import { bodiesOf, hasWord } from "../../cpp/expansion";
import { isQtMacro } from "../../cpp/keywords";
import { methodsOf } from "../../cpp/members";
import { type Entry, outlineOf } from "../../cpp/outline";
import { META_MACROS } from "../../model/facts";
import type { Fix, Report } from "../../model/finding";
import { contains, placeIn } from "../../model/place";
import { YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { ancestryOf, type KnownClass, membersOfClass } from "../../plan/classes";
import { type NamedMember, namedMembers } from "../../plan/properties";
import { defineRule } from "../rule";
import { replace } from "./edits";
import { exampleWith } from "./example";
import { isUsed } from "./property-use";
import { mayBeCompiled, metaSubjectsOf, severityOnceMocRuns, type Subject } from "./subjects";

const PLAIN_TYPE =
  /^(?:(?:const|static|mutable|unsigned)\s+)*(?:bool|char|short|int|long|float|double|qreal|Q[A-Z]\w*)\b(?![^;]*[<(])/;

/** Through a macro, a using-declaration, an anonymous union, or anything else that we read loosely. */
function mayDeclare({ text, view }: KnownClass, entry: Entry, name: string): boolean {
  if (entry.kind === "label" || entry.kind === "friend") return false;
  if (entry.kind !== "macro") {
    const { start, end, parameters, names } = entry;
    if (names.some((one) => one.text === name)) return false;
    const code = codeOf(text.slice(start, entry.body?.start ?? end));
    const pasted = code.match(/\w+/g)?.some((word) => /##|;/.test(bodiesOf(word, view) ?? ""));
    return (
      !!pasted ||
      (parameters
        ? new RegExp(`\\b${name.replaceAll("$", "\\$")}\\s*\\(`).test(code)
        : hasWord(code, name))
    );
  }
  const macro = entry.name.text;
  if (/^Q_(?:PRIVATE_)?PROPERTY$/.test(macro)) return false;
  if (META_MACROS.has(macro)) return name === "metaObject" || name === "staticMetaObject";
  const bodies = bodiesOf(macro, view);
  if (bodies === undefined && !isQtMacro(macro)) return true;
  return (
    !!bodies?.includes("##") || hasWord(`${entry.arguments?.text ?? ""} ${bodies ?? ""}`, name)
  );
}

function mayHide(known: KnownClass, name: string): boolean {
  const { text, facts, scope } = known;
  if (!scope.closed || facts.includes.some(({ start }) => contains(scope, start))) return true;
  return outlineOf(text, facts, scope).some((entry) => mayDeclare(known, entry, name));
}

function isSignal({ owner, declaration }: NamedMember): boolean {
  const method = methodsOf(membersOfClass(owner)).find(({ entry }) => entry === declaration);
  return !method || method.role === "signal" || method.section === "unknown";
}

function suits(keyword: string, member: NamedMember): boolean {
  const { kind, start, end } = member.declaration;
  if (keyword === "MEMBER") return kind === "data";
  // A variable of a class type may be callable.
  if (kind === "data") return !PLAIN_TYPE.test(member.owner.text.slice(start, end));
  return keyword !== "NOTIFY" || isSignal(member);
}

function nearestName(
  subject: Subject,
  keyword: string,
  written: Name,
  members: NamedMember[],
): Fix[] {
  const wanted = keyword === "MEMBER" ? "data" : "function";
  const bare = (name: string): string => name.toLowerCase().replace(/^m?_/, "");
  const near = members
    .filter(
      ({ declaration, name, owner }) =>
        declaration.kind === wanted && name.text !== owner.scope.name,
    )
    .map((member) => ({ member, gap: distance(bare(member.name.text), bare(written.text)) }))
    .filter(
      ({ member, gap }) => gap <= Math.max(2, written.text.length / 3) && suits(keyword, member),
    )
    .sort((a, b) => a.gap - b.gap);
  return [...new Set(near.map(({ member }) => member.name.text))].slice(0, 3).map((name) => ({
    title: `Change to ${name}`,
    safe: false,
    edits: [replace(subject, written, name)],
  }));
}

function faultOf(
  analysis: Analysis,
  subject: Subject,
  keyword: string,
  written: Name,
): Report | undefined {
  const { classes, complete } = ancestryOf(analysis, subject);
  const members = classes
    .flatMap(namedMembers)
    .filter(({ owner, declaration }) => mayBeCompiled(analysis, owner, declaration.branch));
  const found = members.filter(({ name }) => name.text === written.text);
  if (found.some((member) => suits(keyword, member)) || !complete) return undefined;
  if (subject.view.macro(written.text) || classes.some((one) => mayHide(one, written.text)))
    return undefined;
  const common = {
    at: placeIn(subject.path, written),
    severity: severityOnceMocRuns(subject),
    className: subject.scope.qualifiedName,
    fixes: () => nearestName(subject, keyword, written, members),
  };
  const names = `${keyword} names \`${written.text}\``;
  const [other] = found;
  if (!other) {
    const message = `moc's output will not compile: ${names}, which is no member of \`${subject.scope.name}\` or its bases.`;
    return { ...common, message };
  }
  const { owner, name, declaration } = other;
  const related = owner.path
    ? [{ place: placeIn(owner.path, name), message: "It is declared here." }]
    : [];
  if (keyword === "NOTIFY" && declaration.kind === "function") {
    const message = `${names}, which is not a signal, so no change of the property is ever announced.`;
    return { ...common, severity: "warning", related, message };
  }
  const kind = keyword === "MEMBER" ? "a function, not a variable" : "a variable, not a function";
  return {
    ...common,
    related,
    message: `moc's output will not compile: ${names}, which is ${kind}.`,
  };
}

/** Clears the usual property by its own class alone. */
function isPlainlyDeclared({ members, methods }: Subject, keyword: string, name: string): boolean {
  if (keyword === "MEMBER") {
    return members.some(
      ({ entry }) => entry.kind === "data" && entry.names.some(({ text }) => text === name),
    );
  }
  return methods.some(
    (one) => one.name === name && (keyword !== "NOTIFY" || one.role === "signal"),
  );
}

export const propertyUnknownMember = defineRule({
  code: "property-unknown-member",
  severity: "error",
  summary: "A Q_PROPERTY names a function or variable that neither the class nor its bases have.",
  page: {
    details:
      "It checks `READ`, `WRITE`, `MEMBER`, `RESET`, `NOTIFY` and `BINDABLE`, and that each names the right kind of member. A `NOTIFY` that names a function which is no signal compiles, and is a warning.\n\nNothing is reported where a base is not found, or where a macro in the class may declare the member.",
    prevents: "```text\nmoc_counter.cpp: error: 'class Counter' has no member named 'valeu'\n```",
    fix: "Declare the member, or correct the name. The quick fixes offer the nearest names of the right kind.",
    example: exampleWith(
      "class Counter : public QObject\n{\n    Q_OBJECT\n    Q_PROPERTY(int value READ valeu CONSTANT)\npublic:\n    int value() const { return 0; }\n};",
    ),
  },
  *check(analysis) {
    for (const subject of analysis.keep(metaSubjectsOf)) {
      for (const property of subject.properties) {
        if (property.active !== YES || property.private) continue;
        for (const { keyword, member } of property.accessors) {
          if (!member || !isUsed(keyword, property, subject.meta)) continue;
          if (isPlainlyDeclared(subject, keyword, member.text)) continue;
          const fault = faultOf(analysis, subject, keyword, member);
          if (fault) yield fault;
        }
      }
    }
  },
});
