/** The classes that the rules of this folder look at in one target. */
import { MOC_STATEMENTS, ROLE_MACROS } from "../../cpp/keywords";
import { type Member, type Method, methodsOf, propertiesOf } from "../../cpp/members";
import type { SeenFile, View } from "../../cpp/view";
import { type Facts, META_MACROS, type Scope } from "../../model/facts";
import type { Severity } from "../../model/finding";
import type { Job } from "../../model/plan";
import { NO, YES } from "../../model/truth";
import type { Analysis, MetaClass } from "../../plan/analysis";
import { classIn, type KnownClass, membersOfClass } from "../../plan/classes";

/** A class that uses any of moc's words, and is certainly switched on. */
export interface Subject extends KnownClass {
  /** Where this target runs moc on the file. The view is then moc's, and else the compiler's. */
  job?: Job;
  /** Its `Q_OBJECT` or `Q_GADGET`, unless that is certainly switched off. */
  meta?: MetaClass;
  members: Member[];
  methods: Method[];
  properties: ReturnType<typeof propertiesOf>;
}

interface Notable {
  /** The classes with any of moc's words, or with a macro that may be a wrapper. */
  all: Scope[];
  /** Those of them that may be at fault even where moc does not read the file. */
  irregular: Scope[];
}

const notables = new WeakMap<Facts, Notable>();

export function enclosingClass(facts: Facts, scope: Scope): Scope | undefined {
  const parent = facts.scopes[scope.parent ?? -1];
  return parent?.kind === "class" ? parent : undefined;
}

/** Whether the class is neither a template nor inside a class or a function. */
export function mocSupports({ facts, scope }: Pick<KnownClass, "facts" | "scope">): boolean {
  return !scope.template && !scope.inFunction && !enclosingClass(facts, scope);
}

function notableIn(facts: Facts): Notable {
  let notable = notables.get(facts);
  if (notable) return notable;
  const withMacros = new Set<Scope | undefined>();
  const withFeatures = new Set<Scope | undefined>();
  const marked = new Set<Scope | undefined>();
  for (const { name, scope: index = -1, branch } of facts.macroUses) {
    const scope = facts.scopes[index];
    withMacros.add(scope);
    if (MOC_STATEMENTS.has(name) || ROLE_MACROS.has(name)) withFeatures.add(scope);
    if (META_MACROS.has(name) && branch === scope?.branch) marked.add(scope);
  }
  const all = facts.scopes.filter(
    (one) => one.kind === "class" && (one.qtSections || withMacros.has(one)),
  );
  const irregular = all.filter(
    (scope) =>
      !mocSupports({ facts, scope }) ||
      (!marked.has(scope) && (scope.qtSections || withFeatures.has(scope))),
  );
  notables.set(facts, (notable = { all, irregular }));
  return notable;
}

export function subjectsIn(
  analysis: Analysis,
  view: View,
  file: SeenFile,
  scopes: Scope[],
  job?: Job,
): Subject[] {
  const metaClasses = new Map<Scope, MetaClass>();
  for (const meta of analysis.metaClasses(file, view)) {
    if (metaClasses.get(meta.scope)?.macro !== "Q_OBJECT") metaClasses.set(meta.scope, meta);
  }
  return scopes
    .filter((scope) => file.active[scope.branch] === YES)
    .map((scope) => {
      const known = classIn(analysis, view, file, scope);
      const members = membersOfClass(known);
      const [methods, properties] = [methodsOf(members), propertiesOf(members)];
      return Object.assign(known, {
        job,
        meta: metaClasses.get(scope),
        members,
        methods,
        properties,
      });
    });
}

/** What moc reads in this target. A file of no project is taken to be read as the compiler reads it. */
export function mocReadings(analysis: Analysis): { view: View; job?: Job }[] {
  if (analysis.loose) return analysis.units.map((view) => ({ view }));
  return analysis.plan.jobs.flatMap((job) => {
    const view = job.tool === "moc" ? analysis.mocView(job) : undefined;
    return view ? [{ view, job }] : [];
  });
}

/** A header that many targets reach is examined in full only by those that run moc on it. */
export function subjectsOf(analysis: Analysis): Subject[] {
  const readings = analysis.keep(mocReadings);
  const subjects = readings.flatMap(({ view, job }) =>
    subjectsIn(analysis, view, view.root, notableIn(view.root.facts).all, job),
  );
  if (!analysis.target.qt || analysis.loose) return subjects;
  const examined = new Set(subjects.map(({ scope }) => scope));
  for (const { path, facts, units } of analysis.reached.values()) {
    for (const scope of notableIn(facts).irregular) {
      if (examined.has(scope)) continue;
      const view = units.find((unit) => unit.files.get(path)?.active[scope.branch] === YES);
      const file = view?.files.get(path);
      if (view && file) subjects.push(...subjectsIn(analysis, view, file, [scope]));
    }
  }
  return subjects;
}

/** Whether moc parses the class, so that whatever it rejects stops the build. */
export function isReadByMoc(analysis: Analysis, { job, meta }: Subject): boolean {
  return job !== undefined || (analysis.loose && meta !== undefined);
}

/** The classes for which moc writes a meta object. Half-typed ones are left out. */
export function metaSubjectsOf(analysis: Analysis): (Subject & { meta: MetaClass })[] {
  return analysis
    .keep(subjectsOf)
    .filter((subject): subject is Subject & { meta: MetaClass } => subject.meta?.active === YES)
    .filter(
      (subject) => isReadByMoc(analysis, subject) && mocSupports(subject) && subject.scope.closed,
    );
}

/** For a fault that stops the build whenever moc runs on the class. */
export function severityOnceMocRuns({ job }: Pick<Subject, "job">): Severity {
  return job?.certain === false ? "warning" : "error";
}

/** Whether the compiler may read this branch of the class's file, whatever moc makes of it. */
export function mayBeCompiled(analysis: Analysis, known: KnownClass, branch: number): boolean {
  return known.active[branch] !== NO || analysis.reached.get(known.path)?.active[branch] !== NO;
}
