import iconv from "@vscode/iconv-lite-umd";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decode, encode } from "../../server/src/files/encoding";

test.each([
  ["windows1252", "// Zähler für die Größe, “it’s”\n"],
  ["gbk", "// 计数器的说明\n"],
  ["shiftjis", "// カウンタの機能\n// 一覧表\n"],
  ["utf16le", "// no mark\n"],
  ["utf16be", "// no mark\n"],
])("%s is recognised with no mark", (name, text) => {
  expect(decode(Buffer.from(iconv.encode(text, name)))).toEqual({
    text,
    encoding: { name, bom: false },
  });
});

test("a Cyrillic code page keeps one character for each byte", () => {
  const text = "// Это счётчик для примера\n";
  expect(decode(Buffer.from(iconv.encode(text, "windows1251"))).text).toHaveLength(text.length);
});

test("a character that the code page lacks is refused, not replaced", () => {
  expect(() => encode("計", { name: "windows1252", bom: false })).toThrow(/cannot hold/);
});

test("whatever decodes is encoded to the same bytes", () => {
  const marks = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);
  const body = fc.array(
    fc.tuple(fc.integer({ min: 1, max: 255 }), fc.integer({ min: 1, max: 255 })),
  );
  fc.assert(
    fc.property(marks, body, (mark, pairs) => {
      const bytes = Buffer.from([...mark, ...pairs.flat()]);
      const { text, encoding } = decode(bytes);
      expect(encode(text, encoding)).toEqual(bytes);
    }),
    { seed: 1, numRuns: 500 },
  );
});
