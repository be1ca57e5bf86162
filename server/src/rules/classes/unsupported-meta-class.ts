import { MOC_STATEMENTS } from "../../cpp/keywords";
import type { Facts, Scope } from "../../model/facts";
import type { Report } from "../../model/finding";
import { placeIn, type Span } from "../../model/place";
import { YES } from "../../model/truth";
import type { Analysis, MetaClass } from "../../plan/analysis";
import { fatalUse } from "../../plan/linking";
import { defineRule } from "../rule";
import { exampleWith } from "./example";
import {
  enclosingClass,
  isReadByMoc,
  mocSupports,
  severityOnceMocRuns,
  type Subject,
  subjectsOf,
} from "./subjects";

/** moc may take these for the outer class's, and its output still compiles. */
const HARMLESS_OUTSIDE =
  /^Q_(?:OBJECT|GADGET|CLASSINFO|DECLARE_FLAGS|INTERFACES|PLUGIN_METADATA|ENUMS|FLAGS)/;

/** From the class itself outwards. */
function nestingOf(facts: Facts, scope: Scope): Scope[] {
  const outer = enclosingClass(facts, scope);
  return outer ? [scope, ...nestingOf(facts, outer)] : [scope];
}

/** moc rejects its words in a nested `class`. Those in a nested `struct` it takes for the outer class's. */
function isRejected({ facts, scope, text }: Subject): boolean {
  return nestingOf(facts, scope)
    .slice(0, -1)
    .some(({ start }) => text.startsWith("class", start));
}

/** The first of moc's words in the class, other than its meta macro. */
function firstFeature({ members }: Subject, ignored = /^Q_(?:OBJECT|GADGET)/): Span | undefined {
  for (const { entry, active } of members) {
    if (active !== YES) continue;
    if (
      entry.kind === "label" &&
      /^(?:signals|slots|Q_SIGNALS|Q_SLOTS)$/.test(entry.word?.text ?? "")
    )
      return entry;
    if (entry.kind === "function" && entry.role) return entry.names[0];
    if (entry.kind !== "macro" || ignored.test(entry.name.text)) continue;
    if (MOC_STATEMENTS.has(entry.name.text)) return entry.name;
  }
  return undefined;
}

/** The meta macro of the outermost class around it. */
function hostOf(analysis: Analysis, { facts, scope }: Subject): MetaClass | undefined {
  const outermost = nestingOf(facts, scope).at(-1);
  return analysis.keep(subjectsOf).find((one) => one.scope === outermost)?.meta;
}

function stopsTheBuild(analysis: Analysis, subject: Subject, meta: MetaClass): boolean {
  const { facts, scope, text } = subject;
  const needed = meta.macro === "Q_OBJECT" && (analysis.loose || !!fatalUse(analysis, meta));
  if (needed || !isReadByMoc(analysis, subject)) return needed;
  // moc passes over a specialization.
  if (!enclosingClass(facts, scope))
    return !/^\s*</.test(text.slice(scope.nameSpan.end, scope.bodyStart));
  const host = hostOf(analysis, subject);
  const harmless = host?.macro === "Q_OBJECT" || (host && meta.macro !== "Q_OBJECT");
  const feature = firstFeature(subject, HARMLESS_OUTSIDE);
  return isRejected(subject) || !harmless || feature !== undefined;
}

function reportOn(analysis: Analysis, subject: Subject, meta: MetaClass): Report {
  const { path, facts, scope } = subject;
  const { name } = meta.use;
  const common = { at: placeIn(path, meta.use), className: scope.qualifiedName };
  if (scope.inFunction) {
    const message = `\`${scope.name}\` will not compile: a class inside a function cannot have the static members that ${name} declares.`;
    return { ...common, message };
  }
  const outer = enclosingClass(facts, scope);
  const kind = outer
    ? `a class that is defined inside another, here \`${outer.name}\``
    : "a class template";
  const stops = stopsTheBuild(analysis, subject, meta);
  return {
    ...common,
    severity: stops ? severityOnceMocRuns(subject) : "warning",
    message: `\`${scope.name}\` ${stops ? "will not build" : "gets no meta object"}: moc does not support ${name} in ${kind}.`,
  };
}

export const unsupportedMetaClass = defineRule({
  code: "unsupported-meta-class",
  severity: "error",
  summary: "A meta class is a template, or is defined inside another class or a function.",
  page: {
    details:
      "moc also stops at signals, slots, `Q_ENUM` and its other words in a nested `class` that has no meta macro.\n\nIt is a warning where the build passes and the class merely has no meta object, as for a bare gadget in a `struct` inside another meta class. A nested class that is only declared in its outer class, and defined as `class Outer::Inner`, is fine.",
    prevents: "```text\nError: Template classes not supported by Q_OBJECT\n```",
    fix: "Move the signals, slots and properties of a template to a base class that is no template. Define a nested or local class at namespace scope.",
    example: exampleWith(
      "template <typename T>\nclass Counter : public QObject\n{\n    Q_OBJECT\n};",
    ),
  },
  *check(analysis) {
    for (const subject of analysis.keep(subjectsOf)) {
      if (mocSupports(subject)) continue;
      const { path, facts, scope, meta, job } = subject;
      const outer = enclosingClass(facts, scope);
      // Below a class whose closing brace is missing, every class seems nested.
      if (nestingOf(facts, scope).some(({ closed }) => !closed)) continue;
      if (meta?.active === YES) yield reportOn(analysis, subject, meta);
      if (meta || !job || !outer?.name) continue;
      const rejected = isRejected(subject);
      const feature = firstFeature(subject, rejected ? undefined : HARMLESS_OUTSIDE);
      if (!feature) continue;
      yield {
        at: placeIn(path, feature),
        severity:
          rejected || scope.qtSections || hostOf(analysis, subject)
            ? severityOnceMocRuns(subject)
            : "warning",
        message: `moc supports none of its words in \`${scope.name}\`, because it is defined inside \`${outer.name}\`.`,
      };
    }
  },
});
