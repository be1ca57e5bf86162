import { expect, test } from "vitest";
import {
  dirname,
  isInside,
  normalize,
  relative,
  resolve,
  stem,
} from "../../server/src/files/paths";

test.each([
  ["c:\\Qt\\.\\app\\..\\src\\", "C:/Qt/src"],
  ["c:", "C:/"],
  ["\\\\server\\share\\a\\..\\..\\b", "//server/share/b"],
  ["/a//b/../../..", "/"],
  ["../a/./b", "../a/b"],
])("%s is %s", (path, expected) => expect(normalize(path)).toBe(expected));

test("a root is its own parent", () => {
  expect(["/a", "/", "C:/a", "C:/", "//s/share/a"].map(dirname)).toEqual([
    "/",
    "/",
    "C:/",
    "C:/",
    "//s/share/",
  ]);
});

test("relative paths", () => {
  expect(resolve("C:/app", "..\\lib\\a b.h")).toBe("C:/lib/a b.h");
  expect(relative("/a/b", "/a/c/d")).toBe("../c/d");
  expect(relative("C:/a", "D:/a")).toBe("D:/a");
  expect([isInside("/a", "/a/b"), isInside("/a", "/ab")]).toEqual([true, false]);
  expect(stem("gen\\a.b.cpp")).toBe("a.b");
});
