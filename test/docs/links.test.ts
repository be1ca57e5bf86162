import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const ROOT = new URL("../../", import.meta.url);
const pages = readdirSync(new URL("docs", ROOT), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name.replaceAll("\\", "/")}`);

test.each(["README.md", ...pages])("every link in %s leads to a file", (name) => {
  const page = new URL(name, ROOT);
  const prose = readFileSync(page, "utf8").replace(/```[^]*?```|`[^`\n]*`/g, "");
  const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map((match) => match[1]);
  expect(targets.filter((target) => !existsSync(new URL(target, page)))).toEqual([]);
});

test("the README lists every page", () => {
  const readme = readFileSync(new URL("README.md", ROOT), "utf8");
  const top = pages.filter((name) => !name.startsWith("docs/rules/"));
  expect(top.filter((name) => !readme.includes(`(${name})`))).toEqual([]);
});
