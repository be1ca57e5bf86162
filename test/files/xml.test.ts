import fc from "fast-check";
import { expect, test } from "vitest";
import { escapeXml, parseXml } from "../../server/src/files/xml";

test("elements and attributes know where they stand, also with CRLF and astral characters", () => {
  const text = "<a>\r\n<!-- 😀 -->\r\n<b x='1 &amp; 2' >t</b ><c/></a>";
  const [b, c] = parseXml(text).root.children;
  const slice = ({ start, end }) => text.slice(start, end);
  expect([b, b.content, b.attributes.get("x"), c].map(slice)).toEqual([
    "<b x='1 &amp; 2' >t</b >",
    "t",
    "1 &amp; 2",
    "<c/>",
  ]);
  expect(b.attributes.get("x").value).toBe("1 & 2");
});

test("declared entities are not expanded", () => {
  const { error } = parseXml('<!DOCTYPE a [<!ENTITY e "ee"><!ENTITY f "&e;&e;">]><a>&f;</a>');
  expect(error.message).toMatch(/undefined entity/);
});

test("nesting has a limit", () => {
  expect(parseXml("<a>".repeat(100_000)).error.message).toMatch(/limit of 200/);
});

test("escaped text comes back, and a cut-off file gives an error inside the text", () => {
  fc.assert(
    fc.property(fc.string(), fc.nat(), (value, cut) => {
      const text = `<a b="${escapeXml(value)}">${escapeXml(value)}</a>`;
      const { root } = parseXml(text);
      expect([root.text, root.attributes.get("b").value]).toEqual([value, value]);
      const prefix = text.slice(0, cut % text.length);
      expect(parseXml(prefix).error.end).toBeLessThanOrEqual(prefix.length);
    }),
    { seed: 1 },
  );
});
