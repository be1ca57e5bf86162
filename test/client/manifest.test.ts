import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { contributes } from "../../package.json";

function match(matcher: string, line: string) {
  const { pattern } = contributes.problemMatchers.find(({ name }) => name === matcher);
  const groups = new RegExp(pattern.regexp).exec(line);
  return (
    groups && ["file", "line", "column", "severity", "message"].map((key) => groups[pattern[key]])
  );
}

test.each([
  ["/p/a b.h:12:1: error: Bad: very", ["/p/a b.h", "12", "1", "error", "Bad: very"]],
  ["a.h:0: Note: No classes", ["a.h", "0", undefined, "Note", "No classes"]],
  ["C:\\p (x86)\\a.h(12:1): warning: Odd", ["C:\\p (x86)\\a.h", "12", "1", "warning", "Odd"]],
  ["C:/p/a.h(12): Error: Bad", ["C:/p/a.h", "12", undefined, "Error", "Bad"]],
  ["/p/a.h:12:1: error: Is a diagnostic already [moc-failed]", null],
])("$moc reads %s", (line, parts) => expect(match("moc", line)).toEqual(parts));

test("$moclens reads a finding", () => {
  expect(match("moclens", "C:\\a.h:5:7: info: Of `a[1]` [needless-automoc]")).toEqual([
    "C:\\a.h",
    "5",
    "7",
    "info",
    "Of `a[1]`",
  ]);
});

test("menus and links name only declared commands", () => {
  const declared = contributes.commands.map(({ command }) => command);
  const used = JSON.stringify(contributes).match(/(?<=command:|"command":")moclens\.\w+(?=[")])/g);
  expect(new Set(used)).toEqual(new Set(declared));
});

test("the user guide has every command, setting and field of a task", () => {
  const guide = readFileSync("docs/user-guide.md", "utf8");
  const names = [
    ...contributes.commands.map(({ title }) => title),
    ...Object.keys(contributes.configuration.properties).map((name) => `\`${name}\``),
    ...Object.keys(contributes.taskDefinitions[0].properties).map((name) => `\`${name}\``),
  ];
  expect(names.filter((name) => !guide.includes(name))).toEqual([]);
});
