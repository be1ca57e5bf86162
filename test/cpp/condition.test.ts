import fc from "fast-check";
import { expect, test } from "vitest";
import { readFacts } from "../../server/src/cpp/facts";
import { macroBase } from "../../server/src/cpp/macros";
import { installedHeaderKind } from "../../server/src/cpp/predefined";
import { preprocess } from "../../server/src/cpp/preprocess";
import { NO, UNKNOWN, YES } from "../../server/src/model/truth";

/** Whether the last branch of the text is read. */
function holds(text: string, { files = {}, version = { major: 6, minor: 4 } } = {}) {
  const all = { ...files, main: text };
  const defines = [
    { name: "TWO", value: "2", certain: true },
    { name: "MAYBE", certain: false },
  ];
  const base = macroBase({ defines, definesComplete: true }, "linux", { version });
  const view = preprocess(
    "main",
    { base, forcedIncludes: [], certainty: YES },
    {
      facts: (path) => readFacts(all[path]),
      resolve: (_, name) =>
        name in all ? { kind: "file", path: name } : { kind: installedHeaderKind(name) },
    },
  );
  return view.root.active.at(-1);
}

test.each([
  ["TWO * 3 + 1 == 7 && !defined NOPE", YES],
  ["NOPE", NO],
  ["0x10 == 020 && 1'000UL > 999", YES],
  ["TWO > 1 ? 0 : 1", NO],
  ["defined(MAYBE)", UNKNOWN],
  ["MAYBE || TWO", YES],
  ["MAYBE and not TWO", NO],
  ["__has_include(<x>) && 0", NO],
  ["1 / 0", UNKNOWN],
  ["(1", UNKNOWN],
  ["defined(_WIN32) || defined(Q_OS_MAC)", NO],
  ["defined(__linux__)", YES],
  ["defined(QT_NO_SSL)", UNKNOWN],
])("#if %s", (condition, truth) => expect(holds(`#if ${condition}\n#endif\n`)).toBe(truth));

test("without an installation, Qt may be any release from the one asked for", () => {
  const atLeast = (version: string) =>
    holds(`#include <QObject>\n#if QT_VERSION >= QT_VERSION_CHECK(${version})\n#endif`);
  expect(["6,0,0", "6,5,0", "7,0,0"].map(atLeast)).toEqual([YES, UNKNOWN, NO]);
});

test("a header that we cannot read may define anything; Qt's and the standard ones do not", () => {
  const after = (name: string) => holds(`#include <${name}>\n#ifdef HAVE_X\n#endif`);
  expect(["zlib.h", "QString", "vector"].map(after)).toEqual([UNKNOWN, NO, NO]);
});

test("macros come from the project's headers, with their parameters", () => {
  const files = { config: "#define ON_a 1\n#define HAS(x) ON_##x\n" };
  expect(holds('#include "config"\n#if HAS(a) && !HAS(b)\n#endif', { files })).toBe(YES);
});

test("an arm after an unknown one is unknown, and one after a true one is not read", () => {
  expect(holds("#if MAYBE\n#else\n#endif")).toBe(UNKNOWN);
  expect(holds("#if MAYBE\n#elif 1\n#else\n#endif")).toBe(NO);
});

test("a guarded header that was read in doubt is read again for certain", () => {
  const files = { h: "#ifndef H\n#define H\n#define INNER\n#endif\n" };
  expect(
    holds('#if MAYBE\n#include "h"\n#endif\n#include "h"\n#ifdef INNER\n#endif', { files }),
  ).toBe(YES);
});

test("include cycles and endless macros end", () => {
  const files = {
    a: '#include "b"\n#include "b"\n',
    b: '#include "a"\n#include "a"\n#define X X+X\n',
  };
  expect(holds('#include "a"\n#if X\n#endif', { files })).toBe(UNKNOWN);
  expect(holds(`#if ${"(".repeat(50_000)}\n#endif`)).toBe(UNKNOWN);
});

test("arithmetic agrees with JavaScript's, and junk is merely unknown", () => {
  const operator = fc.constantFrom("+", "-", "*", "<", ">", "&", "|", "^");
  const sum = fc.array(fc.tuple(operator, fc.nat(9)), { maxLength: 6 });
  fc.assert(
    fc.property(sum, (parts) => {
      const text = `3 ${parts.flat().join(" ")}`;
      return holds(`#if ${text}\n#endif`) === (new Function(`return ${text}`)() ? YES : NO);
    }),
    { seed: 1 },
  );
  const junk = fc.array(fc.constantFrom(..."()!?:,<&1", "defined", "TWO", "constructor", "##"));
  fc.assert(
    fc.property(junk, (parts) =>
      [NO, UNKNOWN, YES].includes(holds(`#if ${parts.join(" ")}\n#endif`)),
    ),
    { seed: 1, numRuns: 500 },
  );
});
