import { expect, test } from "vitest";
import { pathOf, uriOf } from "../../server/src/lsp/uris";

test.each([
  ["file:///c%3A/My%20Work/main.cpp", "C:/My Work/main.cpp"],
  ["file:///C:/My%20Work/main.cpp", "C:/My Work/main.cpp"],
  ["file:///c:/", "C:/"],
  ["file://server/share/a.h", "//server/share/a.h"],
  ["file://localhost/home/a.h", "/home/a.h"],
  ["file:///home/z%C3%A4hler%23%3F%25/a.h", "/home/zähler#?%/a.h"],
])("%s names %s, and the path survives the way back", (uri, path) => {
  expect(pathOf(uri)).toBe(path);
  expect(pathOf(uriOf(path))).toBe(path);
});

test("a document that is no file has no path", () => {
  expect(pathOf("untitled:Untitled-1")).toBeUndefined();
  expect(pathOf("git:/home/a.h?ref")).toBeUndefined();
});
