import { isQtMacro } from "../../cpp/keywords";
import type { SeenFile, View } from "../../cpp/view";
import type { Facts, MacroUse, Scope } from "../../model/facts";
import type { Fix, Report } from "../../model/finding";
import { placeIn } from "../../model/place";
import type { Job } from "../../model/plan";
import { YES } from "../../model/truth";
import type { Analysis, MetaClass } from "../../plan/analysis";
import { defineRule } from "../rule";
import { withMocRun } from "./add-meta-macro";
import { indentInside, insertLineAfter, remove, replace } from "./edits";
import { exampleWith } from "./example";
import { mocReadings, severityOnceMocRuns } from "./subjects";

const FOR_NAMESPACE = /^Q_(?:ENUM|FLAG)_NS$/;
const FOR_CLASS = /^Q_(?:ENUM|FLAG)$/;

interface Suspect {
  use: MacroUse;
  scope: Scope;
}

const suspectsByFile = new WeakMap<Facts, Suspect[]>();

/** The registrations that are of the wrong kind, or have no plain Q_NAMESPACE above them. */
function suspectsIn(facts: Facts): Suspect[] {
  let suspects = suspectsByFile.get(facts);
  if (suspects) return suspects;
  suspectsByFile.set(facts, (suspects = []));
  const marked = new Set<Scope>();
  for (const use of facts.macroUses) {
    const scope = facts.scopes[use.scope ?? -1];
    if (!scope) continue;
    if (use.name.startsWith("Q_NAMESPACE") && use.branch === scope.branch) marked.add(scope);
    const wrongKind = scope.kind === "namespace" && FOR_CLASS.test(use.name);
    if (wrongKind || (FOR_NAMESPACE.test(use.name) && !marked.has(scope)))
      suspects.push({ use, scope });
  }
  return suspects;
}

function wrongKind(path: string, { use, scope }: Suspect): Report {
  const right = scope.kind === "class" ? use.name.replace("_NS", "") : `${use.name}_NS`;
  return {
    at: placeIn(path, use),
    message: `${use.name} cannot stand in the ${scope.kind} \`${scope.name}\`: that takes ${right}.`,
    fixes: () => [{ title: `Write ${right}`, safe: true, edits: [replace({ path }, use, right)] }],
  };
}

function fixesFor(analysis: Analysis, file: SeenFile, scope: Scope, others: MetaClass[]): Fix[] {
  const source = { path: file.path, text: analysis.reader.text(file.path) ?? "" };
  const indent = indentInside(source.text, scope);
  const late = others.find((meta) => meta.scope === scope)?.use;
  if (late) {
    const span = { start: late.start, end: late.arguments ? late.arguments.end + 1 : late.end };
    const edit = insertLineAfter(
      source,
      scope.bodyStart + 1,
      indent + source.text.slice(span.start, span.end),
    );
    return [
      { title: `Move ${late.name} to the top`, safe: true, edits: [edit, remove(source, span)] },
    ];
  }
  // A second file with Q_NAMESPACE would define the meta object twice.
  const elsewhere = ({ path, facts }: { path: string; facts: Facts }): boolean =>
    path !== file.path &&
    facts.macroUses.some(
      (use) =>
        use.name.startsWith("Q_NAMESPACE") &&
        facts.scopes[use.scope ?? -1]?.qualifiedName === scope.qualifiedName,
    );
  if (!scope.name || [...analysis.reached.values()].some(elsewhere)) return [];
  const edit = insertLineAfter(source, scope.bodyStart + 1, `${indent}Q_NAMESPACE`);
  return [withMocRun(analysis, "Add Q_NAMESPACE", edit, scope.branch)];
}

function faultOf(
  analysis: Analysis,
  view: View,
  file: SeenFile,
  suspect: Suspect,
  job?: Job,
): Report | undefined {
  const { use, scope } = suspect;
  if (scope.kind === "class" || FOR_CLASS.test(use.name)) return wrongKind(file.path, suspect);
  const mayWrap = (other: MacroUse): boolean =>
    other.scope === use.scope &&
    other.start < use.start &&
    !isQtMacro(other.name) &&
    !view.macro(other.name);
  if (file.facts.macroUses.some(mayWrap)) return undefined;
  const metas = [...view.files.values()]
    .flatMap((one) => analysis.metaClasses(one, view))
    .filter((meta) => meta.scope.kind === "namespace");
  const isAbove = (meta: MetaClass): boolean =>
    meta.file !== file.path || meta.use.start < use.start;
  if (metas.some((meta) => meta.scope === scope && isAbove(meta))) return undefined;
  // The macro compiles with the meta object of an earlier block, or of a namespace around it.
  const borrowed = metas.some(
    (meta) =>
      isAbove(meta) && `${scope.qualifiedName}::`.startsWith(`${meta.scope.qualifiedName}::`),
  );
  const fails =
    job !== undefined ||
    !(
      borrowed ||
      scope.qualifiedName === "Qt" ||
      (!analysis.target.compiler.includeDirsComplete &&
        view.openIncludes.some(({ include }) => include.form !== "angles"))
    );
  const where = `this block of namespace \`${scope.name}\``;
  return {
    at: placeIn(file.path, use),
    severity: fails ? severityOnceMocRuns({ job }) : "warning",
    message: `${use.name} needs a Q_NAMESPACE above it in ${where}${fails ? "" : ", or the enum is in no meta object"}.`,
    fixes: () => fixesFor(analysis, file, scope, metas),
  };
}

export const missingQNamespace = defineRule({
  code: "missing-q-namespace",
  severity: "error",
  summary: "Q_ENUM_NS or Q_FLAG_NS stands in a namespace without Q_NAMESPACE.",
  page: {
    details:
      "moc wants `Q_NAMESPACE` in the very block that holds the enum, even where another block of the same namespace has it. If moc never reads the file and the macro compiles with such another block's meta object, it is a warning.\n\n`Q_ENUM` in a namespace and `Q_ENUM_NS` in a class are reported too.",
    prevents: "```text\nError: Namespace declaration lacks Q_NAMESPACE macro.\n```",
    fix: "**Add Q_NAMESPACE** also does what the build then needs. It is not offered where another file has the namespace's `Q_NAMESPACE`: move the enum there.",
    example: exampleWith("namespace Counting {\nenum Step { One, Two };\nQ_ENUM_NS(Step)\n}"),
  },
  *check(analysis) {
    if (!analysis.target.qt && !analysis.loose) return;
    const reported = new Set<Scope | MacroUse>();
    function* faultsIn(view: View, file: SeenFile, job?: Job): Generator<Report> {
      for (const suspect of suspectsIn(file.facts)) {
        const { use, scope } = suspect;
        const cause = scope.kind === "namespace" && FOR_NAMESPACE.test(use.name) ? scope : use;
        if (file.active[use.branch] !== YES || reported.has(cause) || view.macro(use.name))
          continue;
        reported.add(cause);
        const fault = faultOf(analysis, view, file, suspect, job);
        if (fault) yield fault;
      }
    }
    // moc checks the namespaces of the files that its input includes, too.
    const suspect = [...analysis.reached.values()].filter(
      ({ facts }) => suspectsIn(facts).length > 0,
    );
    for (const { view, job } of analysis.keep(mocReadings)) {
      const included = suspect.flatMap(({ path }) => view.files.get(path) ?? []);
      for (const file of [view.root, ...included]) yield* faultsIn(view, file, job);
    }
    for (const { path, units } of suspect) {
      const file = units[0]?.files.get(path);
      if (units[0] && file) yield* faultsIn(units[0], file);
    }
  },
});
