import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  BOTH,
  COUNTER,
  expectMended,
  header,
  load,
  MAIN,
  metaClass,
  MOC,
  oldStep,
  outputs,
  QT_TOOLS,
  SOUND,
  source,
  step,
  vcproj,
  vcxproj,
  withSecond,
} from "./projects";

const unmocced = (file) => [`${file} not-mocced error`];

describe("a class without a step", () => {
  test("gets a copy of its neighbour's, its outputs and its filters", () => {
    const entry = (type, file, filter) =>
      `    <${type} Include="${file}">\n      <Filter>${filter}</Filter>\n    </${type}>\n`;
    const filters = (...entries) =>
      `<Project>\n  <ItemGroup>\n${entries.join("")}  </ItemGroup>\n</Project>\n`;
    const generated = (folder, name) =>
      entry("ClCompile", `gen\\${folder}\\moc_${name}.cpp`, `Generated\\${folder}`);
    const fixed = expectMended(
      {
        ...withSecond("second.h"),
        "app.vcxproj": vcxproj([header("second.h"), ...SOUND]),
        "app.vcxproj.filters": filters(
          entry("ClInclude", "second.h", "Headers"),
          generated("Debug", "counter"),
          generated("Release", "counter"),
        ),
      },
      unmocced("second.h"),
    );
    const [old, fresh] = [outputs("counter"), outputs("second")];
    expect(fixed["app.vcxproj"]).toBe(
      vcxproj([step("second.h"), MAIN, step("counter.h"), old[0], fresh[0], old[1], fresh[1]]),
    );
    expect(fixed["app.vcxproj.filters"]).toBe(
      filters(
        entry("CustomBuild", "second.h", "Headers"),
        ...["Debug", "Release"].flatMap((folder) => [
          generated(folder, "counter"),
          generated(folder, "second"),
        ]),
      ),
    );
  });

  test.each([
    [
      "moc counter.h -o gen\\$(Configuration)\\moc_counter.cpp",
      "ui/second.h",
      "moc ui\\second.h -o gen\\$(Configuration)\\moc_second.cpp",
    ],
    [
      "moc counter.h -o gen\\$(Configuration)\\moc_counter.cpp",
      "my ui/a b.h",
      'moc "my ui\\a b.h" -o "gen\\$(Configuration)\\moc_a b.cpp"',
    ],
    [
      `${MOC} "-fstdafx.h" "-f../../counter.h"`,
      "ui/second.h",
      `${MOC} "-fstdafx.h" "-f../../ui/second.h"`,
    ],
    [
      "moc %(Filename).h -o gen\\$(Configuration)\\moc_%(Filename).cpp",
      "ui/second.hpp",
      "moc %(FullPath) -o gen\\$(Configuration)\\moc_%(Filename).cpp",
    ],
    [MOC, "ui/counter.h", MOC.replace("moc_%(Filename)", "moc_ui_counter")],
  ])("the model %s for %s", (command, file, expected) => {
    const items = [
      MAIN,
      step("counter.h", { command }),
      ...outputs("counter"),
      header(file.replace("/", "\\")),
    ];
    const fixed = expectMended(
      { ...withSecond(file), "app.vcxproj": vcxproj(items) },
      unmocced(file),
    );
    expect(fixed["app.vcxproj"]).toContain(`>${expected}</Command>`);
  });

  test("with no model, moc gets the compiler's definitions", () => {
    const before =
      "<ItemDefinitionGroup><ClCompile><PreprocessorDefinitions>A=1;%(PreprocessorDefinitions)</PreprocessorDefinitions></ClCompile></ItemDefinitionGroup>";
    const fixed = expectMended(
      { ...COUNTER, "app.vcxproj": vcxproj([MAIN], { before }) },
      unmocced("counter.h"),
    );
    expect(fixed["app.vcxproj"]).toContain('"$(QTDIR)\\bin\\moc.exe" -DA=1 "%(FullPath)" -o');
  });

  test("an output that a source includes gets no item, and is made findable", () => {
    const files = withSecond("second.h");
    files["main.cpp"] += '#include "moc_second.cpp"\n';
    const project = load({ ...files, "app.vcxproj": vcxproj([header("second.h"), ...SOUND]) });
    const fixed = expectMended(project.files(), project.faults());
    expect(project.faults()).toHaveLength(1);
    expect(fixed["app.vcxproj"]).toContain('<CustomBuild Include="second.h">');
    expect(fixed["app.vcxproj"]).not.toContain("moc_second.cpp");
  });

  test("an output does without the precompiled header, which it does not include", () => {
    const before =
      "<ItemDefinitionGroup><ClCompile><PrecompiledHeader>Use</PrecompiledHeader></ClCompile></ItemDefinitionGroup>";
    const fixed = (name, text) =>
      expectMended({ ...COUNTER, [name]: text }, unmocced("counter.h"))[name];
    expect(fixed("app.vcxproj", vcxproj([MAIN], { before })).match(/>NotUsing</g)).toHaveLength(2);
    const old = vcproj("").replaceAll(
      '"1" />',
      '"1"><Tool Name="VCCLCompilerTool" UsePrecompiledHeader="2"/></Configuration>',
    );
    expect(
      fixed("app.vcproj", old).match(/<Tool Name="VCCLCompilerTool" UsePrecompiledHeader="0"/g),
    ).toHaveLength(2);
  });

  test("all at once", () => {
    const project = load({
      ...withSecond("second.h"),
      "app.vcxproj": vcxproj([MAIN, header("counter.h"), header("second.h")]),
    });
    expect(project.faults()).toHaveLength(2);
    project.apply(
      project
        .findings()[0]
        .fixes()
        .find(({ reach }) => reach === "target"),
    );
    expect(project.faults()).toEqual([]);
  });

  test("becomes a QtMoc item", () => {
    const fixed = expectMended(
      { ...COUNTER, "app.vcxproj": vcxproj([MAIN, header("counter.h")], QT_TOOLS) },
      unmocced("counter.h"),
    );
    expect(fixed["app.vcxproj"]).toBe(vcxproj([MAIN, '<QtMoc Include="counter.h" />'], QT_TOOLS));
  });

  test("in a .vcproj, in its layout and code page", () => {
    const output = "moc\\$(ConfigurationName)\\moc_$(InputName).cpp";
    const items = [
      oldStep(".\\counter.h", `moc $(InputFileName) -o ${output}&#x0D;&#x0A;`, output),
      '<File RelativePath="moc\\$(ConfigurationName)\\moc_counter.cpp"/>',
    ];
    const spread = (text) =>
      text.replace(
        /^(\t+)<(\w+)((?: \w+="[^"]*")+) ?(\/?)>/gm,
        (_, tabs, name, pairs, end) =>
          `${tabs}<${name}${pairs.replace(/ (\w+="[^"]*")/g, `\n${tabs}\t$1`)}\n${tabs}${end || "\t"}>`,
      );
    const fixed = expectMended(
      { ...withSecond("ui/窗.h"), "app.vcproj": spread(vcproj(items.join("\n"))) },
      unmocced("ui/窗.h"),
    );
    const added = oldStep(".\\ui\\&#x7A97;.h", `moc $(InputPath) -o ${output}&#x0D;&#x0A;`, output);
    expect(fixed["app.vcproj"]).toContain(spread(added.replace(/^/gm, "\t\t")));
  });

  test("whatever is missing from a project, the fixes make it whole", () => {
    const some = fc.subarray(BOTH);
    const item = fc.option(some, { nil: undefined });
    const scenario = fc.record({ only: some, debug: item, release: item });
    fc.assert(
      fc.property(scenario, ({ only, debug, release }) => {
        const items = [
          MAIN,
          only.length > 0 ? step("counter.h", { only }) : header("counter.h"),
          ...(debug ? [source("gen\\Debug\\moc_counter.cpp", ...debug)] : []),
          ...(release ? [source("gen\\Release\\moc_counter.cpp", ...release)] : []),
        ];
        const files = { ...COUNTER, "app.vcxproj": vcxproj(items) };
        const faults = load(files).faults();
        expect(faults.length === 0).toBe(files["app.vcxproj"] === vcxproj(SOUND));
        const fixed = expectMended(files, faults);
        for (const configuration of BOTH) {
          const [job] = load(fixed, { settings: { configuration } }).jobs();
          expect(job.compilation.kind).toBe("alone");
        }
      }),
      { seed: 6, numRuns: 30 },
    );
  });
});

describe("a class in a source", () => {
  const main = {
    "main.cpp": `#include "counter.h"\n${metaClass("Local")}int main() { Local local; }\n`,
  };
  const FAULT = ["main.cpp missing-moc-include error"];

  test("gets its step on a file of its own, and stays compiled", () => {
    const fixed = expectMended({ ...COUNTER, ...main, "app.vcxproj": vcxproj(SOUND) }, FAULT);
    expect(fixed["main.cpp"]).toContain('#include "main.moc"');
    expect(fixed["main.moc.cbt"]).toContain("main.cpp");
    expect(fixed["app.vcxproj"]).toContain(MAIN);
    expect(load(fixed).plan()).toContain("main.cpp > gen/Debug/main.moc");
  });

  test("in a .vcproj", () => {
    const fixed = expectMended(
      { ...COUNTER, ...main, "counter.h": "", "app.vcproj": vcproj("") },
      FAULT,
    );
    expect(load(fixed).plan()).toEqual(["main.cpp > GeneratedFiles/Debug/main.moc"]);
  });

  test("becomes a QtMoc item that compiles its input", () => {
    const fixed = expectMended(
      {
        ...COUNTER,
        ...main,
        "app.vcxproj": vcxproj([MAIN, '<QtMoc Include="counter.h" />'], QT_TOOLS),
      },
      FAULT,
    );
    const project = load(fixed);
    expect(project.plan()).toContain("main.cpp > x64/Debug/qt/moc/main.moc");
    expect(project.targets()[0].target.files).toContainEqual(
      expect.objectContaining({ path: "/project/main.cpp", compiled: true }),
    );
  });
});

describe.each([
  ["custom steps", {}],
  ["Qt items", QT_TOOLS],
])("with %s", (_, options) => {
  test("a form gets uic", () => {
    const files = {
      "main.cpp": '#include "ui_d.h"\n',
      "d.ui": "<ui/>",
      "app.vcxproj": vcxproj([MAIN, '<None Include="d.ui" />'], options),
    };
    expectMended(files, ["main.cpp form-not-generated error"]);
  });

  test("a resource file gets rcc, and its output is compiled", () => {
    const files = {
      "main.cpp": "",
      "r.qrc": "<RCC/>",
      "app.vcxproj": vcxproj([MAIN, '<None Include="r.qrc" />'], options),
    };
    const [job] = load(expectMended(files, ["app.vcxproj resource-not-compiled warning"])).jobs();
    expect(job).toMatchObject({ tool: "rcc", compilation: { kind: "alone" } });
  });
});

test("a Qt item whose output nothing compiles", () => {
  const items = [MAIN, '<QtMoc Include="counter.h"><DynamicSource>false</DynamicSource></QtMoc>'];
  expectMended({ ...COUNTER, "app.vcxproj": vcxproj(items, QT_TOOLS) }, [
    "counter.h output-not-compiled error",
  ]);
});

test("moc is handed a definition that it lacks", () => {
  const before =
    "<ItemDefinitionGroup><ClCompile><PreprocessorDefinitions>FULL</PreprocessorDefinitions></ClCompile></ItemDefinitionGroup>";
  const files = {
    ...COUNTER,
    "counter.h": `#ifdef FULL\n${metaClass("Counter")}#endif\n`,
    "app.vcxproj": vcxproj(SOUND, { before }),
  };
  expect(expectMended(files, ["counter.h hidden-from-moc error"])["app.vcxproj"]).toContain(
    'moc.exe" -DFULL "',
  );
});

test("a plugin's metadata becomes an input of the step", () => {
  const plugin = metaClass("Counter").replace(
    "};",
    '    Q_PLUGIN_METADATA(IID "a" FILE "meta.json")\n};',
  );
  const files = {
    ...COUNTER,
    "counter.h": plugin,
    "meta.json": "{}",
    "app.vcxproj": vcxproj(SOUND),
  };
  expect(expectMended(files, ["counter.h depend-untracked warning"])["app.vcxproj"]).toContain(
    ">meta.json</AdditionalInputs>",
  );
});

test("a class that a library also generates loses its step", () => {
  const before =
    "<PropertyGroup><ConfigurationType>DynamicLibrary</ConfigurationType></PropertyGroup>";
  const reference = '<ProjectReference Include="lib\\lib.vcxproj" />';
  const files = {
    ...COUNTER,
    "counter.cpp": '#include "counter.h"\n',
    "app.vcxproj": vcxproj([...SOUND, reference]),
    "lib/lib.vcxproj": vcxproj(
      [source("..\\counter.cpp"), step("..\\counter.h"), ...outputs("counter")],
      { before },
    ),
  };
  const fixed = expectMended(files, [expect.stringContaining("mocced-twice warning")]);
  expect(fixed["app.vcxproj"]).toBe(vcxproj([MAIN, header("counter.h"), reference]));
});
