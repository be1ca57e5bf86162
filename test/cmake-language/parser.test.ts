import fc from "fast-check";
import { expect, test } from "vitest";
import { parseListfile } from "../../server/src/systems/cmake/language/parser";
import { compilePattern } from "../../server/src/systems/cmake/language/pattern";
import { compileProgram } from "../../server/src/systems/cmake/language/program";

const shape = (text: string) =>
  parseListfile(text).commands.map(
    ({ name, args, closed }) =>
      `${name}(${args.map((arg) => arg.text).join("|")}${closed ? ")" : ""}`,
  );

test("arguments have their quoting and their spans", () => {
  const text = 'SET (a "b c"\r\n  [=[d]=] # e\r\n)';
  const [{ name, written, end, args }] = parseListfile(text).commands;
  expect([name, written, end]).toEqual(["set", "SET", text.length]);
  expect(args.map((arg) => [arg.quoting, arg.text, text.slice(arg.start, arg.end)])).toEqual([
    ["unquoted", "a", "a"],
    ["quoted", "b c", '"b c"'],
    ["bracket", "d", "[=[d]=]"],
  ]);
});

test.each([
  ["a(x\n  y\nb(z)\n", ["a(x|y", "b(z)"], "`a(` lacks its closing parenthesis."],
  ['a(x "y)\nb("z")\n', ["a(x", "b(z)"], "This quotation mark is never closed."],
  ["a([[x)\nb(z)\n", ["a(", "b(z)"], "This bracket is never closed."],
  ["targ\nb(z)\n", ["b(z)"], "`(` is expected after `targ`."],
  ["a(x))\nb(z)\n", ["a(x)", "b(z)"], "A command's name is expected here."],
  ["a(x) b(z)\n", ["a(x)", "b(z)"], "A command must start on a new line."],
  ["a(x)\n#[[ b(z)\n", ["a(x)"], "This bracket comment is never closed."],
])("%j is read as far as it goes", (text, commands, message) => {
  expect(shape(text)).toEqual(commands);
  expect(parseListfile(text).errors[0].message).toBe(message);
});

test.each([
  ["if(a)\nforeach(b)\nendif()\n", "This `foreach()` has no `endforeach()`."],
  ["else()\n", "This `else()` has no `if()`."],
  ["endfunction()\n", "This `endfunction()` has no `function()`."],
])("the blocks of %j do not match", (text, message) => {
  expect(compileProgram(text, "/f").error?.message).toBe(message);
});

test("any text gives commands and arguments that are in order and inside it", () => {
  const pieces = [...'()"\\#[]=$;{} \n\r\ta', "[[", "]]", "f(", "$(", "\0", "é"];
  const text = fc
    .array(fc.constantFrom(...pieces), { maxLength: 60, size: "max" })
    .map((all) => all.join(""));
  const inOrder = (source: string) => {
    const offsets = parseListfile(source).commands.flatMap(({ start, open, args, end }) => [
      start,
      open,
      ...args.flatMap((arg) => [arg.start, arg.end]),
      end,
    ]);
    return [...offsets, source.length].every(
      (offset, index, all) => offset >= (all[index - 1] ?? 0),
    );
  };
  fc.assert(fc.property(text, inOrder), { seed: 1, numRuns: 3000 });
});

test.each(["(a", "a)", "[a", "*a", "a**", "(a*)+", "a\\", "[z-a]", "(|a)*"])(
  "CMake rejects the pattern %s",
  (pattern) => expect(compilePattern(pattern)).toBeTypeOf("string"),
);

test("a pattern that would backtrack for ever is answered", () => {
  const pattern = compilePattern("^(a+)+b");
  expect(pattern.find("a".repeat(5000))).toBeUndefined();
  expect(pattern.find("aaab")).toEqual([
    { start: 0, end: 4 },
    { start: 0, end: 3 },
  ]);
});

test("short and long texts, which go to different engines, match alike", () => {
  const source = fc
    .array(fc.constantFrom(..."ab.*+?|()[]^$-{\\"), { maxLength: 8 })
    .map((all) => all.join(""));
  const text = fc.string({ unit: fc.constantFrom(..."ab{-\n"), maxLength: 6 });
  const agree = (written: string, subject: string) => {
    const plain = compilePattern(written);
    // A repeated group sends any text to the linear engine, and this one never matches.
    const linear = compilePattern(`${written}|(z)+`);
    fc.pre(typeof plain !== "string" && typeof linear !== "string");
    expect(plain.find(subject)?.[0]).toEqual(linear.find(subject)?.[0]);
  };
  fc.assert(fc.property(source, text, agree), { seed: 2, numRuns: 400 });
});
