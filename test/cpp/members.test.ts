import { Tree } from "web-tree-sitter";
import { expect, test, vi } from "vitest";
import { readFacts } from "../../server/src/cpp/facts";
import { loadParser, membersOf, methodsOf, propertiesOf } from "../../server/src/cpp/members";
import { outlineOf } from "../../server/src/cpp/outline";
import { withTree } from "../../server/src/cpp/parser";
import { signatureOf } from "../../server/src/cpp/signature";
import { YES } from "../../server/src/model/truth";

await loadParser();

function read(body: string) {
  const text = `class C {\n${body}\n};`;
  const facts = readFacts(text);
  const reading = { active: facts.branches.map(() => YES), macro: () => undefined };
  return { text, members: membersOf(outlineOf(text, facts, facts.scopes[0]), reading) };
}

test.each([
  ["int a = f(1, 2), *b[2], c{3}; unsigned d : 1;", ["data a,b,c", "data d"]],
  ["QMap<int, std::function<void(int)>> a; int (C::*b)();", ["data a", "data b"]],
  ["C() : a{1}, b(2), D<int>{} {} ~C() override;", ["function C", "function ~C"]],
  [
    "bool operator()(int) const; explicit operator bool();",
    ["function operator", "function operator"],
  ],
  ["struct S { int a; } s; enum class E : int { A }; class F;", ["data s", "type ", "type "]],
  ['static Q_DECL_DEPRECATED_X("a") APP_EXPORT QUrl URL();', ["function URL"]],
  [
    "template <class T = D<int>> decltype(auto) f(T) requires(true) { return T{}; } int a;",
    ["function f", "data a"],
  ],
  ["#if A\nvoid f(int) {\n#else\nvoid f(long) {\n#endif\n} int a;", ["function f", "data a"]],
  ["#if 0\nprose {\n#else\nint a;\n#endif", ["data a"]],
  ["void typing\nprivate:\nint a;", ["other ", "label ", "data a"]],
])("the outline of %j", (body, expected) => {
  const described = read(body).members.map(
    ({ entry }) => `${entry.kind} ${(entry.names ?? []).map(({ text }) => text)}`,
  );
  expect(described).toEqual(expected);
});

test("roles come from sections and from macros", () => {
  const { members } = read(
    "Q_INVOKABLE void a(); Q_SIGNAL void b(); Q_PRIVATE_SLOT(d_func(), void c(int))\n" +
      "Q_SIGNALS: Q_REVISION(2, 1) void d(); protected slots: void e(); public: void f();",
  );
  expect(methodsOf(members).map(({ name, role }) => `${name} ${role}`)).toEqual([
    "a invokable",
    "b signal",
    "c slot",
    "d signal",
    "e slot",
    "f undefined",
  ]);
});

test("a property has its type, its name and the members that it names", () => {
  const { members } = read(
    "Q_PROPERTY(QMap<int, n::T *> /* c */ a READ a WRITE default STORED false CONSTANT)",
  );
  const [{ type, name, accessors }] = propertiesOf(members);
  expect([type.text, name.text]).toEqual(["QMap<int, n::T *>", "a"]);
  expect(accessors.map(({ keyword, member }) => [keyword, member?.text])).toEqual([
    ["READ", "a"],
    ["WRITE", undefined],
    ["STORED", undefined],
    ["CONSTANT", undefined],
  ]);
});

test("a signature has its types without names, defaults and macros", () => {
  const { text, members } = read(
    'virtual Q_INVOKABLE auto f(const QString &s = ")", QObject * = nullptr, void (*g)(int) = {}) const Q_DECL_NOTHROW -> QList<int> override;',
  );
  const { returnType, parameters, qualifiers } = signatureOf(text, members[0].entry);
  expect(returnType).toBe("QList<int>");
  expect(parameters.map(({ type }) => type)).toEqual([
    "const QString &",
    "QObject *",
    "void (*)(int)",
  ]);
  expect(parameters.every(({ optional }) => optional)).toBe(true);
  expect(qualifiers).toEqual(["const", "noexcept"]);
});

test("every tree is freed, also where its reader throws", () => {
  const freed = vi.spyOn(Tree.prototype, "delete");
  const { text, members } = read("void f(int);");
  for (let round = 0; round < 100; round++) signatureOf(text, members[0].entry);
  const failing = () => {
    throw new Error("reader");
  };
  expect(() => withTree("int a;", failing)).toThrow("reader");
  expect(freed).toHaveBeenCalledTimes(101);
  freed.mockRestore();
});
