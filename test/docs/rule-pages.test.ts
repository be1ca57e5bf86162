// `npm run docs` writes the pages; `npm test` fails where they differ from the rules.
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { rules } from "../../server/src/rules";
import type { Rule } from "../../server/src/rules/rule";

const FOLDER = new URL("../../docs/rules/", import.meta.url);
const LANGUAGES: [RegExp, string][] = [
  [/CMakeLists\.txt$|\.cmake$/, "cmake"],
  [/\.(cpp|h)$/, "cpp"],
  [/\.json$/, "json"],
  [/proj$|\.(qrc|ui)$/, "xml"],
];

const severityOf = (rule: Rule) => (rule.optIn ? "off" : rule.severity);

function listing([name, text]: [string, string]) {
  const language = LANGUAGES.find(([pattern]) => pattern.test(name))?.[1] ?? "text";
  return `\`${name}\`\n\n\`\`\`${language}\n${text.replaceAll("\0", "\\0").trimEnd()}\n\`\`\``;
}

function pageOf(rule: Rule) {
  const { details, prevents, fix, example } = rule.page;
  const listings = Object.entries(example).map(listing);
  const parts = [
    "<!-- Generated from the rule's source by `npm run docs`. -->",
    `# ${rule.code}`,
    rule.summary,
    `Default severity: **${severityOf(rule)}**`,
    details,
    ...(listings.length > 0 ? ["## Example", ...listings] : []),
    "## What it prevents",
    prevents,
    "## Fix",
    fix,
  ];
  return `${parts.join("\n\n")}\n`;
}

test.each(rules.map((rule) => [rule.code, rule] as const))(
  "the page of %s is current",
  (code, rule) => expect(pageOf(rule)).toMatchFileSnapshot(`../../docs/rules/${code}.md`),
);

test("the list of rules is current", async () => {
  const rows = rules.map(
    (rule) => `| [${rule.code}](${rule.code}.md) | ${severityOf(rule)} | ${rule.summary} |`,
  );
  const page = [
    "<!-- Generated from the rules' sources by `npm run docs`. -->\n",
    "# Rules\n",
    "An **error** means that the target fails whenever it is built. A **warning** means that it builds and misbehaves, or builds by luck. The table gives each rule's worst form. A **safe** fix has one right answer and cannot change a working program. [Configuration](../configuration.md) shows how to change a severity or suppress a finding.\n",
    "| Rule | Severity | When |",
    "| --- | --- | --- |",
    ...rows,
  ];
  await expect(`${page.join("\n")}\n`).toMatchFileSnapshot("../../docs/rules/README.md");
});

test("no page outlives its rule", () => {
  const codes = ["README", ...rules.map((rule) => rule.code)];
  expect(readdirSync(FOLDER).filter((name) => !codes.includes(name.replace(/\.md$/, "")))).toEqual(
    [],
  );
});
