import type { Name } from "../../cpp/declaration";
import { dirname, relative } from "../../files/paths";
import type { Edit, Fix } from "../../model/finding";
import { placeIn } from "../../model/place";
import { YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { defineRule } from "../rule";
import { type Incomplete, incompleteAt, onlyDeclared } from "./completeness";
import { indentInside, insertLineAfter, insertLineBefore } from "./edits";
import { exampleWith } from "./example";
import { metaSubjectsOf, severityOnceMocRuns, type Subject } from "./subjects";

/** A class by value or by one pointer, alone or in one of the Qt templates that look at it. */
const HELD =
  /^(?:const\s+)?(?:(Q(?:List|Vector|Set|Map|Hash|(?:Shared|Weak)?Pointer))\s*<\s*(?:\w+\s*,\s*)?(?:const\s+)?)?((?:::)?[A-Za-z_][\w:]*)(?:\s+const)?\s*(\*?)\s*>?$/d;

/** The class that must be complete for a property of this type. Qt 5 looks through no pointer. */
function heldClass(type: Name, major: number): Name | undefined {
  const match = HELD.exec(type.text);
  const [start, end] = match?.indices?.[2] ?? [];
  const [, holder = "", text, star] = match ?? [];
  if (text === undefined || start === undefined || end === undefined) return undefined;
  if (major < 6 && (star || holder)) return undefined;
  return { text, start: type.start + start, end: type.start + end };
}

/** Whether including the header from the class's own would make a cycle. */
function leadsBack(analysis: Analysis, subject: Subject, header: string): boolean {
  const name = subject.path.slice(subject.path.lastIndexOf("/"));
  return analysis.facts(header)?.includes.some((one) => `/${one.name}`.endsWith(name)) ?? false;
}

function addInclude(subject: Subject, spelling: string): Edit {
  const { facts, scope } = subject;
  const line = `#include ${spelling}`;
  const last = facts.includes.findLast(
    (one) => one.start < scope.start && one.scope === "file" && one.branch <= Number(!!facts.guard),
  );
  const outermost =
    facts.scopes.find((one) => one.start <= scope.start && scope.end <= one.end) ?? scope;
  return last
    ? insertLineAfter(subject, last.end, line)
    : insertLineBefore(subject, outermost.start, line);
}

function fixesFor(
  analysis: Analysis,
  subject: Subject,
  after: number,
  { header, portable }: Incomplete,
): Fix[] {
  if (header === undefined) return [];
  const fixes: Fix[] = [];
  if (portable && (analysis.target.qt?.version.major ?? 0) >= 6) {
    const macro = `Q_MOC_INCLUDE(${portable})`;
    const edit = insertLineAfter(subject, after, indentInside(subject.text, subject.scope) + macro);
    fixes.push({ title: `Add ${macro}`, safe: true, edits: [edit] });
  }
  const spelling = portable ?? `"${relative(dirname(subject.path), header)}"`;
  if (leadsBack(analysis, subject, header)) return fixes;
  return [
    ...fixes,
    { title: `Include ${spelling}`, safe: false, edits: [addInclude(subject, spelling)] },
  ];
}

export const propertyIncompleteType = defineRule({
  code: "property-incomplete-type",
  severity: "error",
  summary: "A property's type is only declared where moc's output is compiled.",
  page: {
    details:
      "Qt 6 needs the full class even behind a pointer, or in a `QList` or `QSharedPointer`. Qt 5 needs it for a property by value.\n\nThe type counts as complete where anything that is read before the output defines it: the header, the source that includes the output, a `Q_MOC_INCLUDE`, or an earlier header in `mocs_compilation.cpp`.",
    prevents:
      "```text\nqmetatype.h: error: invalid application of 'sizeof' to incomplete type 'Zone'\n```",
    fix: "**Add Q_MOC_INCLUDE** makes moc's output include the header, and leaves the class's own header light. The output lies in the build tree, so this needs an include directory that leads to the header. The other fix includes it in the ordinary way.",
    example: exampleWith(
      "class Zone;\n\nclass Counter : public QObject\n{\n    Q_OBJECT\n    Q_PROPERTY(Zone *zone MEMBER m_zone)\n    Zone *m_zone;\n};",
      { "zone.h": "class Zone {};\n" },
    ),
  },
  *check(analysis) {
    const { qt } = analysis.target;
    if (!qt) return;
    for (const subject of analysis.keep(metaSubjectsOf)) {
      const { job, meta } = subject;
      const asked = new Set<string>();
      for (const { type, active, name } of subject.properties) {
        const held =
          active === YES ? heldClass(type, qt.guessed ? 5 : qt.version.major) : undefined;
        const declared = held && onlyDeclared(subject, held.text);
        if (!job || !held || !declared || asked.has(declared)) continue;
        asked.add(declared);
        const incomplete = incompleteAt(analysis, job, declared);
        if (!incomplete) continue;
        const after = meta.use.arguments ? meta.use.arguments.end + 1 : meta.use.end;
        yield {
          at: placeIn(subject.path, held),
          severity: severityOnceMocRuns(subject),
          className: subject.scope.qualifiedName,
          message: `moc's output will not compile: the property \`${name.text}\` needs the full class \`${declared}\`, which is only declared there.`,
          fixes: () => fixesFor(analysis, subject, after, incomplete),
        };
      }
    }
  },
});
