import { type Method, propertiesOf } from "../../cpp/members";
import { signatureOf } from "../../cpp/signature";
import { indentAt } from "../../files/lines";
import { isCppSource } from "../../files/paths";
import type { Fix } from "../../model/finding";
import { placeIn } from "../../model/place";
import { NO, YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { type Defined, definitionsOf, readDefinition } from "../../plan/definitions";
import { defineRule } from "../rule";
import { insertLineAfter, remove, replace } from "./edits";
import { exampleWith } from "./example";
import { isFullyKnown, mayDefineUnseen } from "./hidden-definitions";
import { severityOfUndefined } from "./linking";
import { overloadsDefinedBy } from "./overloads";
import { metaSubjectsOf, type Subject } from "./subjects";

function needsBody({ entry, role, private: foreign }: Method): boolean {
  if (foreign) return false;
  return (
    role !== "signal" && !entry.body && !entry.assigned && !entry.specifiers.includes("template")
  );
}

/** The functions that moc's output calls, and that have no body in the class. */
function calledByMoc(subject: Subject): Method[] {
  const accessors = new Set(
    propertiesOf(subject.members)
      .filter((property) => !property.private && property.active === YES)
      .flatMap((property) =>
        property.accessors.filter(({ keyword }) => /^(?:READ|WRITE|RESET)$/.test(keyword)),
      )
      .map(({ member }) => member?.text),
  );
  const { methods, scope, text } = subject;
  return methods.filter((method) => {
    const { name, role, active, entry, label, section } = method;
    if (active !== YES || section === "unknown" || !needsBody(method)) return false;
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

export const slotUndefined = defineRule({
  code: "slot-undefined",
  severity: "error",
  summary: "A slot, invokable or property accessor is defined nowhere, and moc's output calls it.",
  page: {
    details:
      "Definitions are sought in the target and in the targets that it is linked with. One under an `#if` that is off does not count.\n\nNothing is reported where a source is unknown, where a macro may make the definition, or where the class is implemented outside the project. In a library it is a warning until a program that uses the class links it.",
    prevents: "moc_counter.cpp: undefined reference to `Counter::reset()'",
    fix: "Define the function, or remove its declaration. **Add an empty body** writes it beside the class's other definitions, or else in the class.",
    example: exampleWith(
      "class Counter : public QObject\n{\n    Q_OBJECT\npublic slots:\n    void reset();\n};",
    ),
  },
  *check(analysis) {
    if (analysis.loose) return;
    for (const subject of analysis.keep(metaSubjectsOf)) {
      const called = calledByMoc(subject);
      const own = called.length === 0 ? [] : definitionsOf(analysis, subject);
      const suspects = called.filter((method) => !isAmong(analysis, subject, method, own));
      if (suspects.length === 0) continue;
      const partners = partnersOf(analysis);
      const all = [...own, ...partners.flatMap((one) => definitionsOf(one, subject))];
      const missing = suspects.filter((method) => !isAmong(analysis, subject, method, all));
      const searched = [analysis, ...partners];
      const holders = searched.filter((one) => one === analysis || one.reached.has(subject.path));
      if (missing.length === 0 || !holders.every(isFullyKnown)) continue;
      const constructed = subject.methods.some((one) => needsBody(one) && !called.includes(one));
      const elsewhere =
        constructed || !searched.every((one) => one.target.linksComplete && isFullyKnown(one));
      if (all.length === 0 && elsewhere) continue;
      for (const method of missing) {
        const { name, role = "property accessor", entry } = method;
        if (holders.some((one) => mayDefineUnseen(one, subject, name))) continue;
        const off = all.find((one) => one.definition.name === name && one.certainty === NO);
        const severity = subject.job?.certain ? severityOfUndefined(analysis, subject) : "warning";
        const where = off
          ? "its definition is under an `#if` that is off"
          : "it is defined nowhere";
        yield {
          at: placeIn(subject.path, entry.names[0] ?? entry),
          severity,
          className: subject.scope.qualifiedName,
          message: `\`${subject.scope.name}\` will not link: moc's output calls the ${role} \`${name}\`, and ${where}.`,
          related: off && [
            { place: placeIn(off.file.path, off.definition), message: "This is not compiled." },
          ],
          fixes: () => [
            ...(off ? [] : addBody(analysis, subject, method, all)),
            ...(method.role && !off
              ? [
                  {
                    title: `Remove the declaration of ${name}`,
                    safe: false,
                    edits: [remove(subject, entry)],
                  },
                ]
              : []),
          ],
        };
      }
    }
  },
});
