import { bodiesOf } from "../../cpp/expansion";
import { isQtMacro } from "../../cpp/keywords";
import { macrosOf, type Method } from "../../cpp/members";
import type { Fix, Report } from "../../model/finding";
import { placeIn } from "../../model/place";
import { NO, YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { ancestryOf, basesOf, lineageOf } from "../../plan/classes";
import { definitionsOf } from "../../plan/definitions";
import { namedMembers } from "../../plan/properties";
import { defineRule } from "../rule";
import { withMocRun } from "./add-meta-macro";
import { castClasses } from "./casts";
import { indentInside, insertLineAfter, replace } from "./edits";
import { exampleWith } from "./example";
import {
  enclosingClass,
  mocSupports,
  severityOnceMocRuns,
  type Subject,
  subjectsOf,
} from "./subjects";
import { signalUse } from "./signal-use";

/** moc stops at a class that has one of these and no meta macro. */
const REFUSED_BY_MOC = /^Q_(?:PROPERTY|PRIVATE_PROPERTY|ENUMS?|FLAGS?)$/;
const IGNORED_WITHOUT = /^Q_(?:INTERFACES|PLUGIN_METADATA|CLASSINFO)$/;
const NAMES_THE_META_OBJECT = /^Q_(?:ENUM|FLAG)$/;
const OWN_META_OBJECT = /\b(?:staticMetaObject|qt_metacall|Q_OBJECT\w*|Q_GADGET\w*)\b/;

/** A wrapper that we cannot see into, a hand-written meta object, or a build without Qt. */
function mayHaveMetaObject(analysis: Analysis, subject: Subject): boolean {
  const { view, path, scope, members } = subject;
  if (["signals", "slots", "Q_SIGNALS", "Q_SLOTS", "Q_OBJECT"].some((name) => view.macro(name)))
    return true;
  const wrapped = macrosOf(members).some(({ entry: { name } }) => {
    if (isQtMacro(name.text) && !view.macro(name.text)) return /^Q_OBJECT_FAKE$/.test(name.text);
    return OWN_META_OBJECT.test(bodiesOf(name.text, view) ?? "Q_OBJECT");
  });
  if (wrapped || namedMembers(subject).some(({ name }) => OWN_META_OBJECT.test(name.text)))
    return true;
  if (subject.facts.includes.some(({ start }) => scope.start < start && start < scope.end))
    return true;
  // Where only the compiler sees the macro, the cause is that it is hidden from moc.
  return (analysis.reached.get(path)?.units ?? []).slice(0, 1).some((unit) => {
    const file = unit.files.get(path);
    return file && analysis.metaClasses(file, unit).some((meta) => meta.scope === scope);
  });
}

function withRole({ methods }: Subject, role: Method["role"]): Method[] {
  return methods.filter((method) => method.role === role && method.active === YES);
}

/** Pure virtual signals are how an interface asks for a signal, and need no moc. */
function undefinedSignals(analysis: Analysis, subject: Subject): Method[] {
  const signals = withRole(subject, "signal").filter(({ entry }) => !entry.body && !entry.assigned);
  if (signals.length === 0) return [];
  const defined = definitionsOf(analysis, subject).map(({ definition }) => definition.name);
  return signals.filter(({ name }) => !defined.includes(name));
}

/** One that overrides a virtual function is reached through its base's meta object. */
function newMethods(analysis: Analysis, subject: Subject, role: Method["role"]): Method[] {
  const own = withRole(subject, role).filter(({ entry }) => !entry.specifiers.includes("override"));
  if (own.length === 0) return [];
  const inherited = ancestryOf(analysis, subject).classes.slice(1).flatMap(namedMembers);
  return own.filter((method) => !inherited.some(({ name }) => name.text === method.name));
}

function fixesFor(analysis: Analysis, subject: Subject): Fix[] {
  const { text, scope, members, meta } = subject;
  if (!mocSupports(subject) || !scope.name || !scope.closed) return [];
  const { isQObject, direct, shared } = lineageOf(analysis, subject);
  const [first] = basesOf(analysis, subject);
  const gadget = isQObject === NO;
  if (gadget && subject.methods.some(({ role }) => role === "signal" || role === "slot")) return [];
  const badBases =
    direct > 1 || shared.size > 0 || lineageOf(analysis, first?.found).isQObject === NO;
  if (!gadget && badBases) return [];
  if (meta) {
    const edits = [replace(subject, meta.use, "Q_OBJECT")];
    return meta.use.name === "Q_GADGET"
      ? [{ title: "Replace Q_GADGET with Q_OBJECT", safe: false, edits }]
      : [];
  }
  const macro = gadget ? "Q_GADGET" : "Q_OBJECT";
  // Both macros end in `private:`.
  const wasPublic = !text.startsWith("class", scope.start) && members[0]?.entry.kind !== "label";
  const lines = `${indentInside(text, scope)}${macro}${wasPublic ? "\npublic:" : ""}`;
  const edit = insertLineAfter(subject, scope.bodyStart + 1, lines);
  return [withMocRun(analysis, `Add ${macro}`, edit, scope.branch)];
}

type Fault = Pick<Report, "message" | "severity" | "related">;

function signalFault(analysis: Analysis, subject: Subject): Fault | undefined {
  const signals = undefinedSignals(analysis, subject);
  const [first] = signals;
  if (!first) return undefined;
  const use = signalUse(analysis, subject, signals);
  const { name } = subject.scope;
  const lack = mocSupports(subject) ? "no Q_OBJECT" : "cannot have Q_OBJECT where it stands";
  if (!use) {
    const message = `\`${name}\` has signals and ${lack}, so nothing defines \`${first.name}\`: any use of it will fail to build.`;
    return { severity: "warning", message };
  }
  return {
    message: `\`${name}\` will not build: it has signals and ${lack}, so moc does not define them.`,
    related: [{ place: use, message: "A signal is used here." }],
  };
}

function featureFault(analysis: Analysis, subject: Subject, macros: string[]): Fault | undefined {
  const { name } = subject.scope;
  const { isQObject } = lineageOf(analysis, subject);
  const registered = macros.find((macro) => NAMES_THE_META_OBJECT.test(macro));
  // A gadget among the bases, or a meta object of a scope around it, lets the macro compile.
  const alone = subject.scope.bases.length === 0 && subject.scope.parent === undefined;
  if (registered && alone) {
    return {
      message: `\`${name}\` will not compile: ${registered} needs Q_GADGET or Q_OBJECT in its class.`,
    };
  }
  // A plain class with slots is an interface, which the class that implements it gives to moc.
  const feature =
    macros.find((macro) => (isQObject === NO ? /^Q_(?:PROPERTY|ENUM|FLAG)$/ : /./).test(macro)) ??
    (isQObject === NO || !mocSupports(subject)
      ? undefined
      : [...newMethods(analysis, subject, "slot"), ...newMethods(analysis, subject, "invokable")]
          .map((method) => `the ${method.role} \`${method.name}\``)
          .at(0));
  if (feature === undefined) return undefined;
  const macro = isQObject === NO ? "Q_GADGET" : "Q_OBJECT";
  const message = `\`${name}\` has no ${macro}, so ${feature} is in no meta object and cannot be found by name at run time.`;
  return { severity: "warning", message };
}

function faultOf(analysis: Analysis, subject: Subject): Fault | undefined {
  const { meta, job, facts, scope } = subject;
  if (meta) return meta.macro === "Q_OBJECT" ? undefined : signalFault(analysis, subject);
  const macros = macrosOf(subject.members)
    .filter(({ active }) => active === YES)
    .map(({ entry }) => entry.name.text)
    .filter((name) => REFUSED_BY_MOC.test(name) || IGNORED_WITHOUT.test(name));
  const hasMethods = withRole(subject, "signal").length + withRole(subject, "slot").length > 0;
  if (!hasMethods && macros.length + withRole(subject, "invokable").length === 0) return undefined;
  if (mayHaveMetaObject(analysis, subject)) return undefined;
  // What moc makes of its words in a nested class is the fault of the nesting.
  if (job && enclosingClass(facts, scope)) return undefined;
  if (job && (hasMethods || macros.some((name) => REFUSED_BY_MOC.test(name)))) {
    const what = hasMethods ? "signals or slots" : macros.find((name) => REFUSED_BY_MOC.test(name));
    return {
      severity: severityOnceMocRuns(subject),
      message: `moc will stop at \`${scope.name}\`: it has ${what}, and no Q_OBJECT.`,
    };
  }
  return signalFault(analysis, subject) ?? featureFault(analysis, subject, macros);
}

function* faultsOf(analysis: Analysis): Generator<{ subject: Subject; fault: Fault }> {
  const casts = castClasses(analysis).filter(
    ({ subject }) => !mayHaveMetaObject(analysis, subject),
  );
  for (const { subject, cast } of casts) {
    const message = `\`${subject.scope.name}\` has no Q_OBJECT, so a \`qobject_cast\` to it will not compile.`;
    yield { subject, fault: { message, related: [{ place: cast, message: "The cast." }] } };
  }
  for (const subject of analysis.keep(subjectsOf)) {
    const fault = faultOf(analysis, subject);
    if (fault && !casts.some((one) => one.subject.scope === subject.scope))
      yield { subject, fault };
  }
}

export const missingQObject = defineRule({
  code: "missing-q-object",
  severity: "error",
  summary: "A class has signals, slots, properties or invokables, and no Q_OBJECT.",
  page: {
    details:
      "It is an error where a signal is used, where a source has a `qobject_cast` to the class, and where moc reads the file for another class, because moc then stops. Otherwise the program builds with members that cannot be found by name, and it is a warning.\n\nAny other plain subclass needs no macro. Nor does one whose slots only override those of a base, or an interface whose signals are pure virtual. A class that holds a macro from outside the project is left alone, since that may be a wrapper.",
    prevents: "```text\nundefined reference to `Counter::changed()'\n```",
    fix: "**Add Q_OBJECT** also does what the build then needs: it includes the `.moc` in a source file, and lists a header or turns AUTOMOC on. A class that is no QObject gets `Q_GADGET`. No fix is offered where moc cannot work, as in a template.",
    example: exampleWith("class Counter : public QObject\n{\nsignals:\n    void changed();\n};", {
      "main.cpp":
        '#include "counter.h"\n\nint main()\n{\n    Counter counter;\n    emit counter.changed();\n}\n',
    }),
  },
  *check(analysis) {
    for (const { subject, fault } of faultsOf(analysis)) {
      yield {
        ...fault,
        at: placeIn(subject.path, subject.scope.nameSpan),
        className: subject.scope.qualifiedName,
        fixes: () => fixesFor(analysis, subject),
      };
    }
  },
});
