import { describe, expect, test } from "vitest";
import { codeOf } from "../../server/src/cpp/code";
import { readFacts } from "../../server/src/cpp/facts";

const scopes = (text: string) => readFacts(text).scopes.map((scope) => scope.qualifiedName);
const uses = (text: string) => {
  const facts = readFacts(text);
  return facts.macroUses.map((use) => `${facts.scopes[use.scope]?.name ?? ""}:${use.name}`);
};

describe("what is not code", () => {
  test.each([
    ["a line comment", "// class A { Q_OBJECT };"],
    ["a continued line comment", "// one \\\r\nclass A { Q_OBJECT };"],
    ["a block comment", "/* class A {\n Q_OBJECT }; */"],
    ["a string", 'auto s = "\\" class A { Q_OBJECT };";'],
    ["a raw string", 'auto s = u8R"x(\n)" class A { Q_OBJECT };\n#if 0\n)x";'],
    ["a raw string in a function", 'void f() { g(R"(}")", \'}\', "}"); }'],
    ["digit separators", "void f() { int a = 1'000; { a = 0xF'F'F; } char c = u8'{'; }"],
    ["a macro's body", "#define A class A { \\\n Q_OBJECT /* \n */ }"],
    ["an apostrophe in prose", "#if 0\nit's prose\n#endif\n#error don't"],
    ["a comment mark in an include", "#include <a/*b.h>"],
  ])("%s hides nothing after it", (_, text) => {
    const facts = readFacts(`${text}\nclass B { Q_OBJECT };`);
    expect(facts.scopes).toMatchObject([{ name: "B", closed: true, inFunction: false, branch: 0 }]);
    expect(facts.macroUses).toMatchObject([{ name: "Q_OBJECT", scope: 0 }]);
  });

  test("codeOf keeps offsets, line ends and quotes", () => {
    const text = '#define A \\\r\n 1\r\nf("a\\"b", \'c\'); // d\r\n/* e */ g';
    expect(codeOf(text)).toBe("           \r\n  \r\nf(\"    \", ' ');     \r\n        g");
  });
});

describe("directives", () => {
  test("includes have their form, span and surroundings", () => {
    const text =
      '# include /* */ "a.h" // b\nnamespace n {\n#include <b>\n}\nextern "C" {\n#import C\n}\nvoid f() {\n#include "d"\n}';
    const { includes } = readFacts(text);
    expect(
      includes.map((one) => [
        one.name,
        one.form,
        one.scope,
        text.slice(one.nameSpan.start, one.nameSpan.end),
      ]),
    ).toEqual([
      ["a.h", "quotes", "file", '"a.h"'],
      ["b", "angles", "namespace", "<b>"],
      ["C", "macro", "file", "C"],
      ["d", "quotes", "other", '"d"'],
    ]);
  });

  test("definitions lose comments and continuations", () => {
    expect(
      readFacts("#define A(x, ...) x /* c */+\\\n1 // d\n#define B (x)\n").directives,
    ).toMatchObject([
      { name: "A", parameters: ["x", "..."], body: "x  +1" },
      { name: "B", body: "(x)" },
    ]);
  });

  test("arms know their chain and their parent, and a stray one is ignored", () => {
    const facts = readFacts(
      "#endif\n#ifndef A\n#if B // c\n#endif\n#elifdef C\n#else\n#endif\n#else\n",
    );
    expect(facts.directives.flatMap((one) => one.condition ?? [])).toEqual([
      "!defined(A)",
      "B",
      "defined(C)",
      "1",
    ]);
    expect(facts.branches.map(({ parent, chain }) => [parent, chain])).toEqual([
      [-1, 0],
      [0, 1],
      [1, 2],
      [0, 1],
      [0, 1],
    ]);
  });

  test.each([
    ["// c\n#ifndef A\n#define A\nint a;\n#endif // A\n", "A"],
    ["#pragma once\n#if !defined(A)\n#define A 1\n#endif", "A"],
    ["int a;\n#ifndef A\n#define A\n#endif", undefined],
    ["#ifndef A\n#define A\n#endif\nint a;", undefined],
    ["#ifndef A\n#define A\n#else\n#endif", undefined],
    ["#ifndef A\n#define B\n#endif", undefined],
  ])("the guard of %j is %s", (text, guard) => expect(readFacts(text).guard).toBe(guard));
});

describe("scopes", () => {
  test.each([
    ["class APP_EXPORT A final : public B {};", ["A"]],
    ['class [[deprecated("}")]] alignas(8) DEPRECATED(1, "x") API A Q_DECL_FINAL {};', ["A"]],
    ["class __declspec(dllexport) URL {};", ["URL"]],
    [
      "namespace a::inline b { inline namespace c { namespace { struct D {}; } } }",
      ["a::b", "a::b::c", "a::b::c", "a::b::c::D"],
    ],
    ["class A::B : C {};", ["A::B"]],
    ["class A; enum class B : int { C }; struct D d{}; struct E f() {} namespace g = h;", []],
    ["template <class T, class U = V<T>> void f(class W *w) { enum class X { Y }; }", []],
  ])("%s", (text, expected) => expect(scopes(text)).toEqual(expected));

  test("bases lose their access and their template arguments", () => {
    const [scope] = readFacts(
      "class A : public ::n::B<C<(1 > 2)>, D>, virtual protected E {};",
    ).scopes;
    expect(scope.bases).toMatchObject([
      { name: "::n::B", virtual: false },
      { name: "E", virtual: true },
    ]);
  });

  test("templates, nested and local classes are told apart", () => {
    const facts = readFacts(
      "template <class T> class A { struct B {}; void f() { class C {}; } };\nclass D {};",
    );
    expect(
      facts.scopes.map(({ name, template, parent, inFunction }) => [
        name,
        template,
        parent,
        inFunction,
      ]),
    ).toEqual([
      ["A", true, undefined, false],
      ["B", false, 0, false],
      ["C", false, 0, true],
      ["D", false, undefined, false],
    ]);
  });

  test.each([
    "#if X\nclass A : B {\n#else\nclass A : C {\n#endif\nQ_OBJECT };",
    "#if X\nclass A : B\n#else\nclass A : C\n#endif\n{ Q_OBJECT };",
    "class A :\n#if X\nB\n#else\nC\n#endif\n{ Q_OBJECT };",
  ])("two heads for one body: %j", (text) => {
    const facts = readFacts(text);
    const scope = facts.scopes[facts.macroUses[0].scope];
    expect(scope).toMatchObject({ name: "A", branch: 0, closed: true });
    expect(scope.bases).toMatchObject([
      { name: "B", branch: 1 },
      { name: "C", branch: 2 },
    ]);
  });

  test.each([
    "void f() {\n#if A\nif (a) {\n#else\nif (b) {\n#endif\n} }",
    "#if 0\nvoid f() {\n#endif",
    "#if 0\n} }\n#else\n#endif",
    "#if A\nnamespace n {\n#endif\n#if A\n}\n#endif",
  ])("braces that balance only by arm: %j", (text) => {
    expect(readFacts(`${text}\nclass B {};`).scopes.at(-1)).toMatchObject({
      qualifiedName: "B",
      inFunction: false,
    });
  });

  test("a half-typed class keeps its macros", () => {
    const text =
      "class A : B {\n  int x\n  Q_OBJECT\n  Q_PROPERTY(int a READ\n  void f();\n  Q_ENUM(E)";
    expect(uses(text)).toEqual(["A:Q_OBJECT", "A:Q_PROPERTY", "A:Q_ENUM"]);
    expect(readFacts(text).scopes).toMatchObject([{ closed: false, end: text.length }]);
  });
});

test("wrappers are candidates in any spelling, and constructors are not", () => {
  const text =
    "class URL {\n  APP_OBJECT(URL)\n  appObject(URL);\n  AppGadget\npublic:\n  URL();\n  static Q_INVOKABLE QString f();\n};";
  expect(uses(text)).toEqual([
    "URL:APP_OBJECT",
    "URL:appObject",
    "URL:AppGadget",
    "URL:Q_INVOKABLE",
  ]);
  expect(readFacts(text).macroUses[0].arguments?.text).toBe("URL");
});

test("definitions are the qualified names that get a body", () => {
  const facts = readFacts(
    "A::A() : n::B(1), c{2} {}\nnamespace n { std::vector<int>\nm::A::f(int = B::g()) { A::h(); } }\nint A::i = B::j();\nvoid A::k();\nclass Later;",
  );
  expect(facts.definitions.map(({ owner, name, scope }) => [owner, name, scope])).toEqual([
    ["A", "A", undefined],
    ["m::A", "f", 0],
  ]);
  expect(facts.forwardClasses).toEqual(["Later"]);
});
