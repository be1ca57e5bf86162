import { bodiesOf } from "../../cpp/expansion";
import { MOC_STATEMENTS, SECTION_WORDS } from "../../cpp/keywords";
import type { Member } from "../../cpp/members";
import type { Label } from "../../cpp/outline";
import { indentAt } from "../../files/lines";
import type { Edit, Report } from "../../model/finding";
import { placeIn } from "../../model/place";
import { YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { defineRule } from "../rule";
import { insert, insertLineAfter, insertLineBefore, replace } from "./edits";
import { exampleWith } from "./example";
import {
  isReadByMoc,
  mocSupports,
  severityOnceMocRuns,
  type Subject,
  subjectsOf,
} from "./subjects";

const KEYWORD_SWITCHES = ["QT_NO_KEYWORDS", "QT_NO_SIGNALS_SLOTS_KEYWORDS"];
const KINDS = new Map([
  ["data", "a data member"],
  ["type", "a type"],
  ["using", "a using-declaration"],
]);

/** Only the build's definition counts: one in a file may come after Qt's headers. */
function keywordSwitch({ target }: Analysis, { view }: Subject): string | undefined {
  return KEYWORD_SWITCHES.find(
    (name) =>
      view.defined(name) === YES && target.compiler.defines.some((one) => one.name === name),
  );
}

function labelFault(
  analysis: Analysis,
  subject: Subject,
  label: Label,
  above?: Label,
): Report | undefined {
  const { access, word, colon } = label;
  const section = SECTION_WORDS.get(word?.text ?? "");
  if (!word || !section || subject.view.macro(word.text)) return undefined;
  const report = (message: string, title: string, edit: Edit, safe = true): Report => ({
    at: placeIn(subject.path, label),
    message,
    fixes: () => [{ title, safe, edits: [edit] }],
  });
  const off = word.text.startsWith("Q_") ? undefined : keywordSwitch(analysis, subject);
  if (off) {
    const macro = `Q_${word.text.toUpperCase()}`;
    const message = `\`${word.text}\` is no keyword in target \`${analysis.target.name}\`, which defines ${off}.`;
    return colon || access
      ? report(message, `Write ${macro}`, replace(subject, word, macro))
      : undefined;
  }
  if (section === "signal" && access) {
    const message = `\`${word.text}\` takes no access word: signals are always public.`;
    const edit = replace(subject, { start: access.start, end: word.start }, "");
    return report(message, `Remove ${access.text}`, edit);
  }
  if (section === "slot" && !access) {
    const meant = above?.access && !above.word ? above.access.text : "public";
    const message = `\`${word.text}\` needs an access word, as in \`${meant} ${word.text}:\`.`;
    return report(
      message,
      `Write ${meant} ${word.text}`,
      insert(subject, word.start, `${meant} `),
      false,
    );
  }
  if (colon) return undefined;
  return report(
    `\`${word.text}\` needs a colon after it.`,
    "Add the colon",
    insert(subject, word.end, ":"),
  );
}

/** What the member is, where moc does not allow it among signals or slots. */
function strayKind(
  { text, view, scope }: Subject,
  { entry, section, active }: Member,
): string | undefined {
  if (active !== YES || (section !== "signal" && section !== "slot")) return undefined;
  if (entry.kind === "label") return undefined;
  if (entry.kind === "macro") {
    const name = entry.name.text;
    return MOC_STATEMENTS.has(name) || name.startsWith("Q_DISABLE_COPY") ? name : undefined;
  }
  if (entry.kind === "function") {
    const name = entry.names[0]?.text ?? "";
    if (entry.specifiers.includes("template")) return "a function template";
    if (name === "operator") return "an operator";
    if (name === scope.name) return "a constructor";
    return name.startsWith("~") ? "a destructor" : undefined;
  }
  const written = KINDS.has(entry.kind) ? text.slice(entry.start, entry.end) : "";
  // A half-typed function looks like a variable, and a macro may turn one into a function.
  if (!written.endsWith(";")) return undefined;
  const head = written.replace(/[={][^]*/, "");
  const disguised = head.match(/\w+/g)?.some((word) => bodiesOf(word, view)?.includes("("));
  return disguised ? undefined : KINDS.get(entry.kind);
}

/** Ends the section before a run of members, and opens it again for those after them. */
function splitSection(subject: Subject, first: Member, last: Member, label: Label): Edit[] {
  const { text, members } = subject;
  const indent = indentAt(text, label.start);
  const plain = `${label.access?.text ?? "public"}:`;
  const leads = members[members.indexOf(first) - 1]?.entry === label;
  const edits = [
    leads
      ? replace(subject, label, plain)
      : insertLineBefore(subject, first.entry.start, indent + plain),
  ];
  const following = subject.members[members.indexOf(last) + 1];
  if (following?.entry.kind === "label" && following.entry.branch === last.entry.branch)
    return edits;
  const reopened = indent + text.slice(label.start, label.end);
  const conditional = first.entry.branch !== label.branch;
  return following || conditional
    ? [...edits, insertLineAfter(subject, last.entry.end, reopened)]
    : edits;
}

function* strayFaults(subject: Subject): Generator<Report> {
  const { members } = subject;
  const kinds = members.map((member) => strayKind(subject, member));
  const continues = (index: number): boolean =>
    !!kinds[index] &&
    !!kinds[index - 1] &&
    members[index]?.entry.branch === members[index - 1]?.entry.branch;
  for (const [index, first] of members.entries()) {
    const { entry, label, section } = first;
    if (!kinds[index] || continues(index) || !label || entry.kind === "label") continue;
    let end = index;
    while (continues(end + 1)) end++;
    const last = members[end] ?? first;
    const name = entry.kind === "macro" ? entry.name : (entry.names[0] ?? entry);
    const title = `End the ${section}s section before it`;
    yield {
      at: placeIn(subject.path, name),
      severity: severityOnceMocRuns(subject),
      message: `This will not build: a ${section}s section holds only plain functions, and this is ${kinds[index]}.`,
      related: [{ place: placeIn(subject.path, label), message: "The section starts here." }],
      fixes: () => [{ title, safe: true, edits: splitSection(subject, first, last, label) }],
    };
  }
}

export const badSection = defineRule({
  code: "bad-section",
  severity: "error",
  summary:
    "A `signals` or `slots` section has a wrong label, or holds something other than functions.",
  page: {
    details:
      "`slots` needs an access word, and `signals` takes none. With `QT_NO_KEYWORDS`, both must be spelled `Q_SLOTS` and `Q_SIGNALS`.\n\nA section runs to the next label. moc stops at a data member, a type, a template, an operator, a destructor or a macro such as `Q_PROPERTY` in it.",
    prevents: "```text\nError: Missing access specifier for slots\n```",
    fix: "The quick fixes correct the label, or put a plain label of the same access before the member and open the section again after it.",
    example: exampleWith(
      "class Counter : public QObject\n{\n    Q_OBJECT\nslots:\n    void reset() {}\n};",
    ),
  },
  *check(analysis) {
    for (const subject of analysis.keep(subjectsOf)) {
      if (!subject.members.some(({ entry }) => entry.kind === "label" && entry.word)) continue;
      let above: Label | undefined;
      for (const { entry, active } of subject.members) {
        const isLabel = entry.kind === "label";
        const fault = isLabel && active === YES && labelFault(analysis, subject, entry, above);
        if (fault) yield fault;
        above = isLabel ? entry : undefined;
      }
      const parsed = isReadByMoc(analysis, subject) && mocSupports(subject);
      if (parsed && subject.scope.closed) yield* strayFaults(subject);
    }
  },
});
