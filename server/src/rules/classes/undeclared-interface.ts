import type { Name } from "../../cpp/declaration";
import { bodiesOf } from "../../cpp/expansion";
import { macrosOf } from "../../cpp/members";
import type { SeenFile, View } from "../../cpp/view";
import type { MacroUse } from "../../model/facts";
import type { Fix, Report } from "../../model/finding";
import { placeIn } from "../../model/place";
import { NO, YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { findClass, type KnownClass, lastName } from "../../plan/classes";
import { defineRule } from "../rule";
import { insertLineAfter, replace } from "./edits";
import { exampleWith } from "./example";
import { metaSubjectsOf, severityOnceMocRuns, type Subject } from "./subjects";

const DECLARE = "Q_DECLARE_INTERFACE";

interface Declared {
  file: SeenFile;
  use: MacroUse;
  /** Absent where a macro of the project makes the declaration. */
  name?: string;
}

function declarationsIn(view: View): Declared[] {
  return [...view.files.values()].flatMap((file) =>
    file.facts.macroUses.flatMap((use): Declared[] => {
      if (
        use.name !== DECLARE &&
        use.scope !== undefined &&
        file.facts.scopes[use.scope]?.kind === "class"
      )
        return [];
      if (file.active[use.branch] === NO) return [];
      if (use.name !== DECLARE)
        return bodiesOf(use.name, view)?.includes(DECLARE) ? [{ file, use }] : [];
      const name = use.arguments?.text.split(",")[0]?.replace(/\s+/g, "") ?? "";
      return [
        {
          file,
          use,
          name: view.macro(name) || view.macro(name.split("::")[0] ?? "") ? undefined : name,
        },
      ];
    }),
  );
}

function namesIn({ text, start }: Name): Name[] {
  if (text.includes("/")) return [];
  return [...text.matchAll(/\w+(?:::\w+)*/g)].map(({ 0: name, index }) => ({
    text: name,
    start: start + index,
    end: start + index + name.length,
  }));
}

/** The declaration must stand at file scope, after the interface and before the class that uses it. */
function declare(subject: Subject, found: KnownClass, written: Name): Fix[] {
  const { facts, scope, text } = found;
  const outermost =
    facts.scopes.find((one) => one.start <= scope.start && scope.end <= one.end) ?? scope;
  const tooLate = found.facts === subject.facts && outermost.end > subject.scope.start;
  const seesQt =
    found.facts === subject.facts ||
    facts.includes.some(({ name }) => /^(?:QtCore\/)?(?:QObject|QtPlugin|qobject\.h)$/.test(name));
  if (found.installed || tooLate || !seesQt || !outermost.closed) return [];
  const end = outermost.end + (/^\s*;/.exec(text.slice(outermost.end))?.[0].length ?? 0);
  const name = scope.qualifiedName;
  const edits = [
    insertLineAfter(found, end, `\n${DECLARE}(${name}, "${name.replaceAll("::", ".")}")`),
  ];
  if (name !== written.text) edits.push(replace(subject, written, name));
  return [{ title: `Add ${DECLARE} for ${name}`, safe: false, edits }];
}

function faultOf(
  analysis: Analysis,
  subject: Subject,
  written: Name,
  declared: Declared[],
): Omit<Report, "at"> | undefined {
  const { path, view, job } = subject;
  const stops = `moc will stop at \`${written.text}\`:`;
  const relatedTo = ({ file, use }: Declared): Report["related"] => [
    { place: placeIn(file.path, use), message: "It is declared here." },
  ];
  const exact = declared.filter(({ name }) => name === written.text || name === undefined);
  if (exact.some(({ file, use }) => file.path !== path || use.start < written.start))
    return undefined;
  if (view.macro(written.text.split("::")[0] ?? "")) return undefined;
  if (exact[0]?.name)
    return { message: `${stops} its ${DECLARE} comes too late.`, related: relatedTo(exact[0]) };
  const found = findClass(analysis, subject, written.text);
  const respelled = declared.find(({ name = "" }) => lastName(name) === lastName(written.text));
  if (found && respelled?.name === found.scope.qualifiedName) {
    const { name } = respelled;
    return {
      message: `${stops} moc compares names as they are written, and it is declared as \`${name}\`.`,
      related: relatedTo(respelled),
      fixes: () => [
        { title: `Write ${name}`, safe: true, edits: [replace(subject, written, name)] },
      ],
    };
  }
  if (found) {
    if (found.installed && found.text.includes(DECLARE)) return undefined;
    if (analysis.loose && view.openIncludes.some(({ include }) => include.form !== "angles"))
      return undefined;
    return {
      message: `${stops} no ${DECLARE} that moc can see declares it.`,
      fixes: () => declare(subject, found, written),
    };
  }
  const unit = job?.moc?.includeDirsComplete ? analysis.reached.get(path)?.units[0] : undefined;
  const unseen =
    unit &&
    declarationsIn(unit).find(
      ({ name, file }) => name === written.text && !view.files.has(file.path),
    );
  return (
    unseen && {
      message: `${stops} moc does not find the header with its ${DECLARE}.`,
      related: relatedTo(unseen),
    }
  );
}

export const undeclaredInterface = defineRule({
  code: "undeclared-interface",
  severity: "error",
  summary: "Q_INTERFACES names a class for which moc sees no Q_DECLARE_INTERFACE.",
  page: {
    details:
      "moc needs the declaration before the class, in a header that it can find, and under exactly the same name: it does not look names up in namespaces.\n\nAn interface from an installed library is not checked.",
    prevents: "```text\nError: Undefined interface\n```",
    fix: 'Put `Q_DECLARE_INTERFACE(Tool, "org.example.Tool")` after the interface, outside any namespace, and write the same qualified name in both macros. The quick fix uses the class\'s name as the identifier; choose one that is unique.',
    example: exampleWith(
      "struct Tool { virtual ~Tool() = default; };\n\nclass Counter : public QObject, public Tool\n{\n    Q_OBJECT\n    Q_INTERFACES(Tool)\n};",
    ),
  },
  *check(analysis) {
    for (const subject of analysis.keep(metaSubjectsOf)) {
      const names = macrosOf(subject.members).flatMap(({ entry, active }) =>
        active === YES && entry.name.text === "Q_INTERFACES" && entry.arguments
          ? namesIn(entry.arguments)
          : [],
      );
      const declared = names.length === 0 ? [] : declarationsIn(subject.view);
      for (const written of names) {
        const fault = faultOf(analysis, subject, written, declared);
        if (fault)
          yield {
            ...fault,
            at: placeIn(subject.path, written),
            severity: severityOnceMocRuns(subject),
          };
      }
    }
  },
});
