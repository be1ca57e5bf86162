import { codeOf } from "../../cpp/code";
import type { Method } from "../../cpp/members";
import { signatureOf } from "../../cpp/signature";
import { placeIn } from "../../model/place";
import { YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { lastName } from "../../plan/classes";
import { defineRule } from "../rule";
import { incompleteAt, onlyDeclared } from "./completeness";
import { exampleWith } from "./example";
import { metaSubjectsOf, severityOnceMocRuns, type Subject } from "./subjects";

/** Spares the parser every list of parameters in which none of the faults can be. */
const SUSPECT = /&&|unique_ptr|.\(\s*\*/s;
const BY_VALUE = /^(?:const )?([\w:]+)$/;

function mayTakeDeclaredClass({ facts }: Subject, list: string): boolean {
  return facts.forwardClasses.some((declared) => {
    const name = lastName(declared);
    const at = list.indexOf(name);
    return at >= 0 && /^\s*[^\s*&]/.test(list.slice(at + name.length));
  });
}

/** moc's output calls a function by its name, so another of that name may take the call. */
function isOverloaded({ text, scope }: Subject, { name }: Method): boolean {
  const words: string[] = codeOf(text.slice(scope.bodyStart, scope.end)).match(/\w+/g) ?? [];
  return words.indexOf(name) !== words.lastIndexOf(name);
}

function typeFault(
  analysis: Analysis,
  subject: Subject,
  method: Method,
  type: string,
): string | undefined {
  if (/^(?!const\b).*&&$/.test(type) && !isOverloaded(subject, method)) {
    return `moc cannot pass the rvalue reference \`${type}\``;
  }
  if (/^(?:const )?std::unique_ptr\s*<.*>$/.test(type)) {
    return `moc copies its arguments, and \`${type}\` cannot be copied`;
  }
  // Outside a section, moc passes over a function that it cannot read.
  if (method.section && /^[^<]*\(\s*\*\s*\)\s*\(/.test(type)) {
    return "moc cannot read a pointer to a function, unless its type has a name";
  }
  const declared = onlyDeclared(subject, BY_VALUE.exec(type)?.[1] ?? "int");
  const incomplete = declared && subject.job && incompleteAt(analysis, subject.job, declared);
  return incomplete
    ? `it takes \`${declared}\` by value, which is only declared where moc's output is compiled`
    : undefined;
}

function faultOf(analysis: Analysis, subject: Subject, method: Method): string | undefined {
  const { entry, role } = method;
  if (role === "signal" && entry.specifiers.includes("static")) return "a signal cannot be static";
  if (entry.assigned === "delete") return "it is deleted, and moc's output calls it";
  const { start = 0, end = 0 } = entry.parameters ?? {};
  const list = subject.text.slice(start, end);
  if (!SUSPECT.test(list) && !mayTakeDeclaredClass(subject, list)) return undefined;
  // A directive or a macro may show moc other parameters.
  const words = codeOf(list).match(/\w+/g) ?? [];
  if (list.includes("#") || words.some((word) => subject.view.macro(word))) return undefined;
  for (const { type } of signatureOf(subject.text, entry)?.parameters ?? []) {
    const fault = typeFault(analysis, subject, method, type);
    if (fault) return fault;
  }
  return undefined;
}

export const unsupportedSignature = defineRule({
  code: "unsupported-signature",
  severity: "error",
  summary: "A signal, slot or invokable is declared in a way that moc's output cannot call.",
  page: {
    details:
      "It fires for a parameter that is an rvalue reference (unless an overload takes the call), a `std::unique_ptr` by value, a class by value that is only declared, or a pointer to a function whose type has no name. It also fires for a static signal and a deleted slot.",
    prevents:
      "```text\nmoc_counter.cpp: error: cannot bind rvalue reference of type 'QString&&' to lvalue\n```",
    fix: "Take the parameter by `const` reference or by pointer, include its class, or name the pointer's type with `using`. A function that is connected only by its address need not be a slot.",
    example: exampleWith(
      "class Counter : public QObject\n{\n    Q_OBJECT\nsignals:\n    void renamed(QString &&name);\n};",
    ),
  },
  *check(analysis) {
    for (const subject of analysis.keep(metaSubjectsOf)) {
      for (const method of subject.methods) {
        const { role, active, name, entry } = method;
        const isPlain = name !== subject.scope.name && !entry.specifiers.includes("template");
        if (!role || active !== YES || !isPlain || method.private) continue;
        // A gadget's output has no signals.
        if (role === "signal" && subject.meta.macro !== "Q_OBJECT") continue;
        const fault = faultOf(analysis, subject, method);
        if (!fault) continue;
        yield {
          at: placeIn(subject.path, entry.names[0] ?? entry),
          severity: severityOnceMocRuns(subject),
          className: subject.scope.qualifiedName,
          message: `The ${role} \`${name}\` will not build: ${fault}.`,
        };
      }
    }
  },
});
