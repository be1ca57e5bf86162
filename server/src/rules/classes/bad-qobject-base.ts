import { codeOf } from "../../cpp/code";
import type { Base } from "../../model/facts";
import type { Fix, Report } from "../../model/finding";
import { placeIn, type Span } from "../../model/place";
import { NO, YES } from "../../model/truth";
import type { Analysis, MetaClass } from "../../plan/analysis";
import { basesOf, lineageOf, lineageOfBase } from "../../plan/classes";
import { defineRule } from "../rule";
import { insert, replace } from "./edits";
import { exampleWith } from "./example";
import { metaSubjectsOf, severityOnceMocRuns, type Subject } from "./subjects";

/** A base with the `public` and `virtual` before it. */
function specifierOf({ text, scope }: Subject, base: Base): Span {
  const before = codeOf(text.slice(scope.start, base.start));
  const words = /(?:\b(?:public|protected|private|virtual)\s*)*$/.exec(before)?.[0] ?? "";
  return { start: base.start - words.length, end: base.end };
}

function moveFirst(subject: Subject, bases: Base[], moved: Base): Fix[] {
  const passed = bases.slice(0, bases.indexOf(moved) + 1);
  if (passed.some(({ branch }) => branch !== moved.branch)) return [];
  const spans = passed.map((base) => specifierOf(subject, base));
  const texts = spans.map(({ start, end }) => subject.text.slice(start, end));
  const edits = spans.map((span, index) => replace(subject, span, texts.at(index - 1) ?? ""));
  return [{ title: `Make ${moved.name} the first base`, safe: false, edits }];
}

function dropVirtual(subject: Subject, base: Base): Fix[] {
  const span = specifierOf(subject, base);
  const text = subject.text.slice(span.start, span.end).replace(/\bvirtual\s*/, "");
  return [
    {
      title: `Inherit ${base.name} without virtual`,
      safe: false,
      edits: [replace(subject, span, text)],
    },
  ];
}

function inheritQObject(subject: Subject, [first]: Base[]): Fix[] {
  const { text, scope } = subject;
  const headEnd = scope.start + codeOf(text.slice(scope.start, scope.bodyStart)).trimEnd().length;
  if (scope.bases.some(({ branch }) => branch !== scope.branch)) return [];
  const edit = first
    ? insert(subject, specifierOf(subject, first).start, "public QObject, ")
    : insert(subject, headEnd, " : public QObject");
  return [{ title: "Inherit from QObject", safe: false, edits: [edit] }];
}

function dropBase(subject: Subject, bases: Base[]): Fix[] {
  const index = bases.findIndex(({ name }) => name === "QObject");
  const [before, base, after] = [bases[index - 1], bases[index], bases[index + 1]];
  if (!base || bases.some(({ branch }) => branch !== base.branch)) return [];
  const span = after
    ? { start: specifierOf(subject, base).start, end: specifierOf(subject, after).start }
    : { start: before?.end ?? base.start, end: base.end };
  return [{ title: "Remove the base QObject", safe: false, edits: [replace(subject, span, "")] }];
}

function faultOf(analysis: Analysis, subject: Subject, meta: MetaClass): Report | undefined {
  const { path, scope } = subject;
  const resolved = basesOf(analysis, subject);
  const bases = resolved.map(({ base }) => base);
  const lineages = resolved.map((one) => ({ base: one.base, ...lineageOfBase(analysis, one) }));
  const [first] = lineages;
  const objects = lineages.filter(({ isQObject }) => isQObject === YES);
  const fails = `\`${scope.name}\` will not compile:`;
  if (lineages.every(({ isQObject }) => isQObject === NO)) {
    return {
      at: placeIn(path, meta.use),
      message: `${fails} it has ${meta.use.name}, and does not inherit from QObject.`,
      fixes: () => inheritQObject(subject, bases),
    };
  }
  if (first?.isQObject === NO) {
    const moved = objects[0]?.base;
    return {
      at: placeIn(path, first.base),
      message: `${fails} moc takes the first base for its QObject, and \`${first.base.name}\` is none.`,
      fixes: () => (moved ? moveFirst(subject, bases, moved) : []),
    };
  }
  const [one, second] = objects;
  const { direct, shared } = second
    ? lineageOf(analysis, subject)
    : { direct: 0, shared: new Set() };
  if (one && second && direct + shared.size > 1) {
    return {
      at: placeIn(path, second.base),
      message: `${fails} it inherits QObject twice, through \`${one.base.name}\` and \`${second.base.name}\`.`,
      fixes: () => dropBase(subject, bases),
    };
  }
  const virtual = objects.find(({ base, shared }) => base.virtual || shared.size > 0)?.base;
  if (!virtual) return undefined;
  const casts =
    subject.methods.some(
      ({ role, active, name }) => role && active === YES && name !== scope.name,
    ) || subject.properties.some(({ active }) => active === YES);
  const how = virtual.name === "QObject" ? "" : `, through \`${virtual.name}\``;
  return {
    at: placeIn(path, virtual),
    ...(!casts && { severity: "warning" }),
    message: casts
      ? `${fails} QObject is a virtual base${how}, and moc's output cannot cast down from one.`
      : `QObject is a virtual base of \`${scope.name}\`${how}: its first signal, slot or property will not compile.`,
    fixes: () => (virtual.virtual && objects.length === 1 ? dropVirtual(subject, virtual) : []),
  };
}

export const badQObjectBase = defineRule({
  code: "bad-qobject-base",
  severity: "error",
  summary: "A class with Q_OBJECT does not inherit QObject first, once and without `virtual`.",
  page: {
    details:
      "Bases are followed through the project and the installed Qt headers. Where one is not found, what depends on it is not reported.\n\nA virtual QObject is a warning for as long as the class has no signal, slot, invokable or property, because it compiles until then.",
    prevents: "```text\nmoc_counter.cpp: error: 'staticMetaObject' is not a member of 'Named'\n```",
    fix: "The quick fixes move the QObject to the front of the bases, add it, remove a second one, or drop `virtual`. Moving a base changes the order in which the bases are constructed.",
    example: exampleWith(
      "struct Named {};\n\nclass Counter : public Named, public QObject\n{\n    Q_OBJECT\n};",
    ),
  },
  *check(analysis) {
    for (const subject of analysis.keep(metaSubjectsOf)) {
      const { meta, scope } = subject;
      if (meta.macro !== "Q_OBJECT" || scope.name === "QObject" || scope.name === "Qt") continue;
      const fault = faultOf(analysis, subject, meta);
      if (fault)
        yield { severity: severityOnceMocRuns(subject), className: scope.qualifiedName, ...fault };
    }
  },
});
