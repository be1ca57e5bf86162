import { distance } from "fastest-levenshtein";
import type { Name } from "../../cpp/declaration";
import { macrosOf } from "../../cpp/members";
import { ATTRIBUTES, type Accessor, topLevelTokens } from "../../cpp/property";
import { signatureOf } from "../../cpp/signature";
import type { Report } from "../../model/finding";
import { placeIn } from "../../model/place";
import { YES } from "../../model/truth";
import { defineRule } from "../rule";
import { replace } from "./edits";
import { exampleWith } from "./example";
import { isUsed } from "./property-use";
import { metaSubjectsOf, severityOnceMocRuns, type Subject } from "./subjects";

/** A type, a name, and keywords in pairs with their members. Most properties need no closer look. */
const REGULAR =
  /^[\w:<>*& ]+?(?:\s+(?:(?:READ|WRITE|MEMBER|RESET|NOTIFY|BINDABLE)\s+\w+|CONSTANT|FINAL))+\s*$/;
const CAPITALS_BEFORE_A_WORD =
  /\s(?!(?:READ|WRITE|MEMBER|RESET|NOTIFY|BINDABLE|CONSTANT|FINAL)\b)[A-Z]{3,}\s+\w/;

function meantKeyword(word: string): string | undefined {
  if (ATTRIBUTES.has(word.toUpperCase())) return word.toUpperCase();
  if (!/^[A-Z]{3,}$/.test(word)) return undefined;
  const near = [...ATTRIBUTES.keys()].filter((keyword) => distance(keyword, word) <= 2);
  return near.sort((a, b) => distance(a, word) - distance(b, word))[0];
}

/** The first token at which moc stops. */
function syntaxFault(subject: Subject, list: Name): Report | undefined {
  if (REGULAR.test(list.text) && !CAPITALS_BEFORE_A_WORD.test(list.text)) return undefined;
  const tokens = topLevelTokens(list);
  if (tokens.some(({ text }) => subject.view.macro(text) || text.startsWith("#"))) return undefined;
  const fault = (token: Name, what: string, title: string, text: string): Report => ({
    at: placeIn(subject.path, token),
    message: `moc will stop here: ${what}.`,
    fixes: () => [{ title, safe: false, edits: [replace(subject, token, text)] }],
  });
  let inAttributes = false;
  for (const [index, token] of tokens.entries()) {
    const [before = "", next = ""] = [tokens[index - 1]?.text, tokens[index + 1]?.text];
    if (token.text === "," && ATTRIBUTES.has(next)) {
      const blank = /\s/.test(subject.text.charAt(token.end)) ? "" : " ";
      return fault(token, "a Q_PROPERTY takes no commas", "Remove the comma", blank);
    }
    if (index < 2 || ATTRIBUTES.get(before) === "value" || before === "::") continue;
    if (ATTRIBUTES.has(token.text)) inAttributes = true;
    else if (
      inAttributes ||
      (/^\w+$/.test(before) && /^\w+$/.test(next) && !ATTRIBUTES.has(next))
    ) {
      const meant = meantKeyword(token.text);
      if (meant)
        return fault(
          token,
          `\`${token.text}\` is no keyword of Q_PROPERTY`,
          `Change to ${meant}`,
          meant,
        );
    }
  }
  return undefined;
}

/** Only where the class itself declares the name, since that hides the functions of its bases. */
function arityFault(subject: Subject, { keyword, member }: Accessor): Report | undefined {
  if (!member || !/^(?:READ|WRITE|RESET)$/.test(keyword)) return undefined;
  const given = keyword === "WRITE" ? 1 : 0;
  const overloads = subject.methods.filter(({ name }) => name === member.text);
  const refuses = ({ entry }: Subject["methods"][number]): boolean => {
    const list = subject.text.slice(entry.parameters?.start, entry.parameters?.end);
    if (given === 0 ? list === "()" : list !== "()" && !list.includes(",")) return false;
    if (/#|\.\.\.|\b[A-Z][A-Z\d_]{2,}\b/.test(list)) return false;
    const { parameters } = signatureOf(subject.text, entry) ?? {};
    const needed = parameters?.filter(({ optional }) => !optional).length ?? 0;
    return !!parameters && (needed > given || parameters.length < given);
  };
  const [first] = overloads;
  if (!first || !overloads.every(refuses) || mayHaveMoreOverloads(subject, member.text))
    return undefined;
  const call = given === 0 ? "no argument" : "one argument";
  return {
    at: placeIn(subject.path, member),
    message: `moc's output will not compile: it calls the ${keyword} function \`${member.text}\` with ${call}.`,
    related: [
      {
        place: placeIn(subject.path, first.entry.names[0] ?? first.entry),
        message: "It is declared here.",
      },
    ],
  };
}

/** Through a using-declaration or a macro, or under an `#if` that only the compiler passes. */
function mayHaveMoreOverloads({ members, facts, scope }: Subject, name: string): boolean {
  const inside = ({ start }: { start: number }): boolean =>
    scope.start < start && start < scope.end;
  return (
    facts.directives.some(inside) ||
    members.some(({ entry }) =>
      entry.kind === "macro"
        ? !entry.name.text.startsWith("Q_") ||
          (entry.name.text !== "Q_PROPERTY" && !!entry.arguments?.text.includes(name))
        : entry.kind === "using",
    )
  );
}

function* faultsOf(
  subject: ReturnType<typeof metaSubjectsOf>[number],
): Generator<Report | undefined> {
  for (const { entry, active } of macrosOf(subject.members)) {
    const isProperty = entry.name.text === "Q_PROPERTY" && active === YES;
    if (isProperty && entry.arguments) yield syntaxFault(subject, entry.arguments);
  }
  for (const property of subject.properties) {
    if (property.active !== YES || property.private) continue;
    for (const accessor of property.accessors) {
      if (isUsed(accessor.keyword, property, subject.meta)) yield arityFault(subject, accessor);
    }
  }
}

export const badProperty = defineRule({
  code: "bad-property",
  severity: "error",
  summary:
    "A Q_PROPERTY has a misspelt keyword or a comma, or names a function with the wrong parameters.",
  page: {
    details:
      "moc's output calls a `READ` or `RESET` function with no argument, and a `WRITE` function with one. Default arguments and overloads count. Nothing is reported where a macro, a using-declaration or an `#if` may add an overload.",
    prevents: '```text\ncounter.h: error: Parse error at "value"\n```',
    fix: "The quick fixes correct the keyword and remove the comma. Give a function the parameters that moc passes.",
    example: exampleWith(
      "class Counter : public QObject\n{\n    Q_OBJECT\n    Q_PROPERTY(int value REED value CONSTANT)\npublic:\n    int value() const { return 0; }\n};",
    ),
  },
  *check(analysis) {
    for (const subject of analysis.keep(metaSubjectsOf)) {
      const common = {
        severity: severityOnceMocRuns(subject),
        className: subject.scope.qualifiedName,
      };
      for (const fault of faultsOf(subject)) if (fault) yield { ...fault, ...common };
    }
  },
});
