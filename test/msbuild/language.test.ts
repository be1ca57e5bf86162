import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { NO, UNKNOWN, YES } from "../../server/src/model/truth";
import { matchesWildcard } from "../../server/src/systems/msbuild/formats/wildcards";
import { evaluateCondition } from "../../server/src/systems/msbuild/language/conditions";
import { expand } from "../../server/src/systems/msbuild/language/expansion";
import { escape, shown, unescape, unknown } from "../../server/src/systems/msbuild/language/values";
import { parseScript } from "../../server/src/systems/msbuild/steps/invocation";
import { load } from "./projects";

const properties = { configuration: "Debug", platform: "x64", empty: "", dir: "a\\b\\" };
const scope = {
  reader: load({ "top.props": "", "src/a.h": "" }).workspace.reader,
  directory: "/project/src",
  thisDirectory: "/project/src",
  property: (name) => properties[name.toLowerCase()] ?? unknown(name),
};
const SEEDED = { seed: 6, numRuns: 300 };
const soup = (...parts: string[]) =>
  fc.array(fc.constantFrom(...parts), { maxLength: 30 }).map((all) => all.join(""));

describe("conditions", () => {
  test.each([
    ["'$(Configuration)|$(Platform)'=='DEBUG|X64'", YES],
    [" $(Configuration) != Debug ", NO],
    ["'$(Empty)'=='' And ('a'=='b' OR !false)", YES],
    ["'a'=='a' or 'a'=='b' and 'a'=='b'", YES],
    ["'$(Env)'=='1'", UNKNOWN],
    ["'$(Env)'=='1' and '$(Platform)'=='Win32'", NO],
    ["'$(Configuration)|$(Env)'=='Release|v143'", NO],
    ["Exists('A.H') and !Exists('b.h') and !exists('')", YES],
    ["Exists('$(Env)\\a.h')", UNKNOWN],
    ["Exists('C:\\Qt')", UNKNOWN],
    ["HasTrailingSlash('$(Dir)')", YES],
    ["$(Configuration.Contains('bug'))", YES],
    ["'$(Configuration.StartsWith('Rel'))' == 'true'", NO],
    ["'16.0' >= '9' and 2 < 3 and 'on' == 'true'", YES],
    ["'a' == ", UNKNOWN],
  ])("%s", (text, truth) => expect(evaluateCondition(text, scope)).toBe(truth));

  test("any text has a truth", () => {
    const text = soup(
      "'",
      "(",
      ")",
      "$(",
      "Dir",
      "==",
      "!",
      " and ",
      "Exists",
      ".Trim",
      "`",
      ",",
      "<",
      "@(",
      "%(",
    );
    fc.assert(
      fc.property(text, (one) => [NO, UNKNOWN, YES].includes(evaluateCondition(one, scope))),
      SEEDED,
    );
  });
});

describe("expansion", () => {
  test.each([
    ["$(dir)x$(Empty)", "a\\b\\x"],
    ["$(Configuration.ToLower().Replace('de', `$(Platform)`))", "x64bug"],
    ["$(Dir.TrimEnd('\\'))", "a\\b"],
    ["$([MSBuild]::GetDirectoryNameOfFileAbove('.', top.props))", "/project"],
    ["$([System.IO.Path]::Combine('$(Dir)', 'c', 'd'))", "a\\b\\c\\d"],
    ["$([MSBuild]::NormalizeDirectory('..', 'x'))", "\\project\\x\\"],
    ["$(Env)\\bin", "$(Env)\\bin"],
    ["100%25 $(open", "100% $(open"],
  ])("%s", (text, value) => expect(shown(expand(text, scope))).toBe(value));

  test("escaped text comes through unchanged", () => {
    const text = soup("$(Dir)", "%", "41", ";", "@(", "'", ")", "a");
    fc.assert(
      fc.property(text, (one) => unescape(expand(escape(one), scope)) === one),
      SEEDED,
    );
  });
});

test.each([
  ["/a/*.h", "/A/x.H", true],
  ["/a/*.h", "/a/b/x.h", false],
  ["/a/**/x?.h", "/a/x1.h", true],
  ["/a/**/x?.h", "/a/b/c/x1.h", true],
  ["/a/*.*", "/a/Makefile", true],
  [`/${"*a".repeat(40)}b`, `/${"a".repeat(200)}`, false],
])("the wildcard %s on %s", (pattern, path, matches) =>
  expect(matchesWildcard(pattern, path)).toBe(matches),
);

describe("commands", () => {
  const calls = (text) =>
    parseScript(text).invocations.map(
      ({ tool, input, output }) => `${tool} ${input?.text} ${output?.text}`,
    );

  test.each([
    ['"C:\\My Qt\\bin\\MOC.EXE" "a b.h" -o "x y.cpp"', ["moc a b.h x y.cpp"]],
    ['moc -ox.cpp -I inc -DV=\\"1\\" a.h', ["moc a.h x.cpp"]],
    ['moc "-I.\\gen\\" a.h -o x.cpp', ["moc a.h x.cpp"]],
    ["%QTDIR%\\bin\\moc a.h > x.cpp 2>NUL", ["moc a.h x.cpp"]],
    ["$(QtMocPath) a.h -o x.cpp", ["moc a.h x.cpp"]],
    ["if not exist moc mkdir moc\r\n@call moc.exe a.h -o moc\\x.cpp", ["moc a.h moc\\x.cpp"]],
    [
      "rcc -name a -compress 9 a.qrc -o q.cpp && uic -o u.h a.ui",
      ["rcc a.qrc q.cpp", "uic a.ui u.h"],
    ],
    ["echo moc a.h -o x.cpp\nrem moc a.h\nmock a.h", []],
  ])("%s", (text, expected) => expect(calls(text)).toEqual(expected));

  test("each word lies inside the script", () => {
    const text = soup(
      "moc",
      " ",
      '"',
      "\\",
      "-o",
      "-D",
      ">",
      "2",
      "&",
      "|",
      "\n",
      "if",
      "cd",
      "a.h",
      "@",
    );
    const inside = (one) =>
      parseScript(one).invocations.every(
        ({ program }) => program.start < program.end && program.end <= one.length,
      );
    fc.assert(fc.property(text, inside), SEEDED);
  });
});
