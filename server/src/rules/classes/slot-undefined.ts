import { type Method } from "../../cpp/members";
import { signatureOf } from "../../cpp/signature";
import { indentAt } from "../../files/lines";
import { isCppSource } from "../../files/paths";
import type { Fix, Report } from "../../model/finding";
import { placeIn } from "../../model/place";
import { NO, YES } from "../../model/truth";
import type { Analysis, MetaClass } from "../../plan/analysis";
import { type Defined, definitionsOf, readDefinition } from "../../plan/definitions";
import { fatalUse, resolvesSymbols } from "../../plan/linking";
import { defineRule } from "../rule";
import { insertLineAfter, remove, replace } from "./edits";
import { exampleWith } from "./example";
import { isFullyKnown, mayDefineUnseen } from "./hidden-definitions";
import { overloadsDefinedBy } from "./overloads";
import { metaSubjectsOf, type Subject } from "./subjects";

function needsBody({ entry, role, private: foreign }: Method): boolean {
  if (foreign) return false;
  return (
    role !== "signal" && !entry.body && !entry.assigned && !entry.specifiers.includes("template")
  );
}

/** The functions that moc's output calls, and that have no body in the class. */
function calledByMoc(analysis: Analysis, subject: Subject): Method[] {
  const accessors = new Set(
    subject.properties
      .filter((property) => !property.private && property.active === YES)
      .flatMap((property) =>
        property.accessors.filter(({ keyword }) => /^(?:READ|WRITE|RESET)$/.test(keyword)),
      )
      .map(({ member }) => member?.text),
  );
  const { methods, scope, text } = subject;
  const compiled = analysis.reached.get(subject.path)?.active;
  return methods.filter((method) => {
    const { name, role, active, entry, label, section } = method;
    if (active !== YES || section === "unknown" || !needsBody(method)) return false;
    // A declaration that only moc sees makes a slot of an inherited function.
    if (entry.branch !== scope.branch && compiled?.[entry.branch] !== YES) return false;
    if (text[entry.end - 1] !== ";" || subject.view.macro(name)) return false;
    if (name === scope.name) return role === "invokable" && label?.access?.text === "public";
    return (
      role !== undefined ||
      (accessors.has(name) && methods.filter((one) => one.name === name).length === 1)
    );
  });
}

function isAmong(
  analysis: Analysis,
  subject: Subject,
  method: Method,
  definitions: Defined[],
): boolean {
  const namesakes = definitions.filter(
    (one) => one.definition.name === method.name && one.certainty !== NO,
  );
  if (namesakes.length === 0) return false;
  const overloads = subject.methods.filter((one) => one.name === method.name && needsBody(one));
  if (namesakes.length >= overloads.length) return true;
  return namesakes.some((one) => overloadsDefinedBy(analysis, subject, one).includes(method));
}

/** The other targets whose code may end up in one program with this one's. */
function partnersOf(analysis: Analysis): Analysis[] {
  const linkers = analysis.target.kind === "executable" ? [] : analysis.linkedBy();
  return [
    ...new Set([...analysis.linked(), ...linkers.flatMap((one) => [one, ...one.linked()])]),
  ].filter((one) => one !== analysis);
}

/** The functions that are certainly defined nowhere, and the definitions that the class does have. */
function undefinedIn(
  analysis: Analysis,
  subject: Subject,
): { methods: Method[]; definitions: Defined[] } {
  const none = { methods: [], definitions: [] };
  const called = calledByMoc(analysis, subject);
  const own = called.length === 0 ? [] : definitionsOf(analysis, subject);
  const suspects = called.filter((method) => !isAmong(analysis, subject, method, own));
  if (suspects.length === 0 || !analysis.target.filesComplete) return none;
  const partners = partnersOf(analysis);
  const holders = partners.filter(({ reached }) => reached.has(subject.path));
  const definitions = [...own, ...partners.flatMap((one) => definitionsOf(one, subject))];
  // A class is implemented in one place, so unknown code matters only while none of it is found.
  const mayBeElsewhere =
    subject.methods.some((one) => needsBody(one) && !called.includes(one)) ||
    ![analysis, ...partners].every((one) => one.target.linksComplete && isFullyKnown(one));
  if (definitions.length === 0 && mayBeElsewhere) return none;
  if (own.length === 0 && ![analysis, ...holders].every(isFullyKnown)) return none;
  const methods = suspects
    .filter((method) => !isAmong(analysis, subject, method, definitions))
    .filter(
      ({ name }) => ![analysis, ...holders].some((one) => mayDefineUnseen(one, subject, name)),
    );
  return { methods, definitions };
}

/** An archive gives up moc's output only to a program that needs the class. */
function isOutputLinked(analysis: Analysis, meta: MetaClass): boolean {
  if (resolvesSymbols(analysis) || fatalUse(analysis, meta)) return true;
  const { kind, name } = analysis.target;
  return analysis
    .linkedBy()
    .filter(({ target }) =>
      target.links.some((link) => link.target === name && link.certain && link.code),
    )
    .some((one) => resolvesSymbols(one) && (kind === "object" || fatalUse(one, meta)));
}

function addBody(
  analysis: Analysis,
  subject: Subject,
  method: Method,
  definitions: Defined[],
): Fix[] {
  const { name, entry } = method;
  const signature = signatureOf(subject.text, entry);
  if (!signature || signature.returnType.endsWith("&")) return [];
  const { returnType, parameters, qualifiers } = signature;
  const title = `Add an empty body to ${name}`;
  const returns = returnType !== "" && returnType !== "void";
  const neighbour = definitions.findLast(
    ({ file, definition, certainty }) =>
      certainty === YES && definition.branch === 0 && isCppSource(file.path),
  );
  const text = neighbour && analysis.reader.text(neighbour.file.path);
  const end = neighbour && text && readDefinition(text, neighbour).body?.end;
  // Outside the class, a type of the class's own would need its qualifier.
  const portable = /^(?:|void|bool|int|double|qreal|Q[A-Z]\w*(?: \*)?)$/.test(returnType);
  if (!neighbour || !text || !end || !portable || entry.branch !== subject.scope.branch) {
    const body = returns ? " { return {}; }" : " {}";
    return [
      {
        title,
        safe: false,
        edits: [replace(subject, { start: entry.end - 1, end: entry.end }, body)],
      },
    ];
  }
  const list = parameters.map((parameter) => parameter.text).join(", ");
  const head = [returnType, `${neighbour.definition.owner}::${name}(${list})`, ...qualifiers]
    .join(" ")
    .trim();
  const indent = indentAt(text, neighbour.definition.start);
  const lines = [head, "{", ...(returns ? ["    return {};"] : []), "}"].map(
    (line) => `\n${indent}${line}`,
  );
  const edit = insertLineAfter({ path: neighbour.file.path, text }, end, lines.join(""));
  return [{ title, safe: false, edits: [edit] }];
}

function reportOn(
  analysis: Analysis,
  subject: Subject,
  method: Method,
  definitions: Defined[],
): Report {
  const { name, role, entry } = method;
  const off = definitions.find((one) => one.definition.name === name && one.certainty === NO);
  const where = off ? "its definition is under an `#if` that is off" : "it is defined nowhere";
  const report = {
    at: placeIn(subject.path, entry.names[0] ?? entry),
    className: subject.scope.qualifiedName,
    message: `\`${subject.scope.name}\` will not link: moc's output calls the ${role ?? "property accessor"} \`${name}\`, and ${where}.`,
  };
  if (off) {
    const place = placeIn(off.file.path, off.definition);
    return { ...report, related: [{ place, message: "This is not compiled." }] };
  }
  const removal = {
    title: `Remove the declaration of ${name}`,
    safe: false,
    edits: [remove(subject, entry)],
  };
  return {
    ...report,
    fixes: () => [...addBody(analysis, subject, method, definitions), ...(role ? [removal] : [])],
  };
}

export const slotUndefined = defineRule({
  code: "slot-undefined",
  severity: "error",
  summary: "A slot, invokable or property accessor is defined nowhere, and moc's output calls it.",
  page: {
    details:
      "Definitions are sought in the target and in the targets that it is linked with. One under an `#if` that is off does not count.\n\nNothing is reported where a source is unknown, where a macro may make the definition, or where the class is implemented outside the project. It is a warning in a library until a program that uses the class links it, and in a target that also compiles generated sources.",
    prevents: "```text\nmoc_counter.cpp: undefined reference to `Counter::reset()'\n```",
    fix: "Define the function, or remove its declaration. **Add an empty body** writes it beside the class's other definitions, or else in the class.",
    example: exampleWith(
      "class Counter : public QObject\n{\n    Q_OBJECT\npublic slots:\n    void reset();\n};",
    ),
  },
  *check(analysis) {
    if (analysis.loose) return;
    for (const subject of analysis.keep(metaSubjectsOf)) {
      const { methods, definitions } = undefinedIn(analysis, subject);
      const fails =
        methods.length > 0 &&
        subject.job?.certain &&
        isFullyKnown(analysis) &&
        isOutputLinked(analysis, subject.meta);
      for (const method of methods) {
        yield {
          ...reportOn(analysis, subject, method, definitions),
          severity: fails ? "error" : "warning",
        };
      }
    }
  },
});
