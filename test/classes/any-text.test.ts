import fc from "fast-check";
import { expect, test } from "vitest";
import { codeOf } from "../../server/src/cpp/code";
import { readFacts } from "../../server/src/cpp/facts";
import { open, ROOT } from "../support/workspace";
import { fixtureOf } from "./forms";

const VALID = `#ifndef C_H
#define C_H
#include <QObject>
#define GETTER(name) int name() const { return 1'0; }
class Zone;
struct Tool { virtual ~Tool() = default; };
Q_DECLARE_INTERFACE(Tool, "tool")
namespace n {
Q_NAMESPACE
enum class Step { One };
Q_ENUM_NS(Step)
class Q_DECL_EXPORT C final : public QObject, public Tool
{
    Q_OBJECT
    Q_INTERFACES(Tool)
    Q_PROPERTY(int value READ value WRITE set NOTIFY changed)
public:
    explicit C(QObject *parent = nullptr) : QObject{parent}, m_zone(nullptr) {}
    GETTER(value)
    template <class T> T as() const { return T(R"x(}")x"); } // it's fine
public slots:
    void set(int value);
#if defined(Q_OS_WIN)
    void set(long);
#else
    void set(const QString &text = "{") { emit changed(); }
#endif
signals:
    void changed();
private:
    struct Part { int (*call)(int); } m_part;
    Zone *m_zone; /* last */
};
inline void C::set(int) {}
}
#endif
`;
const PIECES = [
  ...new Set(VALID.match(/#\w+|\w+|::|\S|\n/g)),
  "\\",
  "\r\n",
  "\n#elif 0\n",
  "Q_GADGET",
  "Q_PRIVATE_SLOT",
  "operator",
  "é",
];
const junk = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 60, size: "max" })
  .map((pieces) => pieces.join(" "));
const offset = fc.nat(VALID.length);
const project = open(fixtureOf({}, ""));

/** No rule may throw, and every finding and edit must lie inside its file. */
function analyse(text: string) {
  const { workspace } = project;
  workspace.setBuffer(`${ROOT}/c.h`, text);
  const findings = workspace.findings();
  expect(findings.filter(({ code }) => code === "internal-error")).toEqual([]);
  const edits = findings.flatMap(({ fixes }) => fixes?.() ?? []).flatMap((fix) => fix.edits);
  for (const { file, start, end } of [...findings.map(({ at }) => at), ...edits]) {
    expect(0 <= start && start <= end && end <= workspace.reader.text(file).length).toBe(true);
  }
  expect(codeOf(text)).toHaveLength(text.length);
  return findings;
}

test("the valid file has no finding", () => expect(analyse(VALID)).toEqual([]));

test("every prefix of it is analysed", () => {
  for (let length = 0; length < VALID.length; length++) analyse(VALID.slice(0, length));
});

test("junk is analysed, alone or in place of any part of the file", () => {
  fc.assert(
    fc.property(junk, offset, fc.nat(80), (text, at, cut) => {
      analyse(text);
      analyse(VALID.slice(0, at) + text + VALID.slice(at + cut));
    }),
    { seed: 4, numRuns: 200 },
  );
});

test("scopes nest, and branches come after their parents, in any text", () => {
  fc.assert(
    fc.property(fc.oneof(junk, fc.string({ unit: "binary" })), (text) => {
      const { scopes, branches } = readFacts(text);
      scopes.forEach(({ start, bodyStart, end, parent = -1 }, index) => {
        expect(start < bodyStart && bodyStart < end && end <= text.length && parent < index).toBe(
          true,
        );
      });
      branches.forEach(({ parent }, index) => expect(parent).toBeLessThan(index));
    }),
    { seed: 4, numRuns: 1000 },
  );
});

test.each([
  "{",
  "(",
  "<",
  "class A {",
  "namespace a {",
  "A(;",
  "#if 1\n",
  "class A : ",
  "'",
  "/*",
  "signals:",
  "a::",
  "int a;",
  "Q_PROPERTY(",
])("a long run of %j is analysed", (piece) => {
  analyse(`class C : public QObject {\nQ_OBJECT\npublic slots:\n${piece.repeat(20_000)}\n};`);
});
