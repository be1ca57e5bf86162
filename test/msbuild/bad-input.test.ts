import { readFileSync } from "node:fs";
import iconv from "@vscode/iconv-lite-umd";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { applyEdits, rewrite } from "../../server/src/files/rewrite";
import { Workspace } from "../../server/src/workspace/workspace";
import { unpack } from "../support/fixture";
import {
  COUNTER,
  header,
  load,
  MAIN,
  metaClass,
  oldStep,
  SOUND,
  source,
  step,
  vcproj,
  vcxproj,
} from "./projects";

describe("as people save them", () => {
  test.each([
    ["utf-8", "utf8", true, "zähler"],
    ["utf-16", "utf16le", true, "计数"],
    ["utf-16", "utf16be", true, "计数"],
    ["Windows-1252", "windows1252", false, "zähler"],
    ["windows-1251", "windows1251", false, "счёт"],
    ["gb2312", "gbk", false, "计数"],
    ["shift_jis", "shiftjis", false, "表示"],
  ])("%s (%s)", (declared, encoding, addBOM, folder) => {
    const saved = (text: string) =>
      Buffer.from(iconv.encode(text.replaceAll("\n", "\r\n"), encoding, { addBOM }));
    const text = vcxproj([MAIN, header(`${folder}\\counter.h`)]).replace("utf-8", declared);
    const root = unpack({
      "app.vcxproj": saved(text),
      [`${folder}/counter.h`]: metaClass("Counter"),
      "main.cpp": COUNTER["main.cpp"].replace("counter.h", `${folder}/counter.h`),
    });
    const file = `${root}/app.vcxproj`;
    const workspace = new Workspace();
    workspace.setRoots([{ path: root }]);
    const [finding] = workspace.findings();
    const before = workspace.reader.text(file);
    const { start, end } = finding.related[0].place;
    expect(before.slice(start, end)).toBe(`${folder}\\counter.h`);

    const after = applyEdits(before, finding.fixes()[0].edits);
    rewrite(file, before, after);
    workspace.changed([file]);
    expect(workspace.findings()).toEqual([]);
    expect(readFileSync(file)).toEqual(saved(after.replaceAll("\r\n", "\n")));
  });
});

describe("bad project files", () => {
  const messageOf = (files) => {
    const found = load({ ...COUNTER, ...files }).findings();
    expect(found.map(({ code }) => code)).toEqual(["build-file-error"]);
    return found[0].message;
  };
  const withProperties = (text) => ({
    "app.vcxproj": vcxproj([MAIN], { before: `<PropertyGroup>${text}</PropertyGroup>` }),
  });

  test.each([
    ["an unclosed tag", { "app.vcxproj": "<Project><ItemGroup></Project>" }, "not well-formed"],
    ["an empty file", { "app.vcproj": "" }, "not well-formed"],
    ["another kind of XML", { "app.vcxproj": "<html/>" }, "not a Visual Studio project"],
    [
      "an entity",
      { "app.vcxproj": '<!DOCTYPE a [<!ENTITY e SYSTEM "counter.h">]><Project>&e;</Project>' },
      "entity",
    ],
    [
      "a malformed import",
      {
        "app.vcxproj": vcxproj([MAIN], { after: '<Import Project="a.props" />' }),
        "a.props": "<Project>",
      },
      "not well-formed",
    ],
    ["no solution", { "all.sln": "hello" }, "not a solution"],
    [
      "a cut project line",
      { "all.sln": 'Microsoft Visual Studio Solution File\nProject("{A}") = "app' },
      "needs a name",
    ],
    [
      "a value that doubles",
      withProperties(`<A>xxxxxxxx</A>${"<A>$(A)$(A)</A>".repeat(60)}`),
      "grows beyond",
    ],
    [
      "a replacement that squares",
      withProperties(`<A>xxxx</A>${"<A>$(A.Replace('x', $(A)))</A>".repeat(9)}`),
      "grows beyond",
    ],
    [
      "deep functions",
      withProperties(`<B/><A>${"$(B.Trim(".repeat(300)}${"))".repeat(300)}</A>`),
      "nest more",
    ],
  ])("%s", (_, files, cause) => expect(messageOf(files)).toContain(cause));

  test("a missing source is named, unless a step may write it", () => {
    const faults = (...more) =>
      load({
        ...COUNTER,
        "app.vcxproj": vcxproj([...SOUND, source("gone.cpp"), ...more]),
      }).faults();
    expect(faults()).toEqual(["app.vcxproj build-file-error warning"]);
    expect(faults(step("a.y", { command: "bison a.y", outputs: "gone.cpp" }))).toEqual([]);
  });

  test("an item list that doubles", () => {
    const items = [MAIN, '<A Include="a" />', ...Array(40).fill('<A Include="@(A)" />')];
    expect(
      messageOf({ "app.vcxproj": vcxproj(items, { configurations: ["Debug|x64"] }) }),
    ).toContain("steps");
  });

  test("cycles of imports, references and macros end", () => {
    const project = load({
      ...COUNTER,
      "app.vcxproj": vcxproj(
        [...SOUND, '<ProjectReference Include="app.vcxproj;lib/old.vcproj" />'],
        { after: '<Import Project="a.props" />' },
      ),
      "a.props": '<Project><Import Project="app.vcxproj;a.props" /></Project>',
      "lib/old.vcproj": vcproj(
        '<File RelativePath="$(A)"/>',
        'InheritedPropertySheets="a.vsprops"',
      ),
      "lib/main.cpp": "",
      "lib/a.vsprops":
        '<Sheet InheritedPropertySheets="a.vsprops"><UserMacro Name="A" Value="$(A)$(A)"/></Sheet>',
    });
    expect([project.faults(), project.plan()]).toEqual([
      [],
      ["counter.h > gen/Debug/moc_counter.cpp"],
    ]);
  });

  const output = "moc_$(InputName).cpp";
  test.each([
    ["app.vcxproj", vcxproj(SOUND)],
    ["app.vcproj", vcproj(oldStep("counter.h", `moc $(InputPath) -o ${output}`, output))],
    [
      "app.slnx",
      '<Solution><Configurations><Platform Name="x64" /></Configurations><Project Path="a/app.vcxproj" /></Solution>',
    ],
    [
      "app.sln",
      'Microsoft Visual Studio Solution File\nProject("{A}") = "app", "a\\app.vcxproj", "{B}"\nGlobalSection(ProjectConfigurationPlatforms)\n{B}.Debug|x64.Build.0 = Debug|x64\n',
    ],
  ])("no damage to %s makes reading or fixing fail", (name, text) => {
    const junk = fc.constantFrom(
      "",
      "$(",
      "%(",
      "@(",
      ")",
      "'",
      ";",
      "*",
      "\\",
      "..\\",
      "|",
      " ",
      "%",
      "&amp;",
      "\n",
      "=",
    );
    const damage = fc.array(fc.tuple(fc.nat(text.length), fc.nat(6), junk), {
      minLength: 1,
      maxLength: 3,
    });
    const project = load({ ...COUNTER, "a/app.vcxproj": vcxproj([]), [name]: text });
    fc.assert(
      fc.property(damage, (changes) => {
        project.write(
          name,
          changes.reduce(
            (all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut),
            text,
          ),
        );
        for (const finding of project.findings()) {
          expect(finding.code, finding.message).not.toBe("internal-error");
          for (const { edits } of finding.fixes?.() ?? []) {
            applyEdits(
              project.workspace.reader.text(edits[0].file) ?? "",
              edits.filter(({ file }) => file === edits[0].file),
            );
          }
        }
      }),
      { seed: 6, numRuns: 150 },
    );
  });
});
