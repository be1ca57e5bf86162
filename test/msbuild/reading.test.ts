import { describe, expect, test } from "vitest";
import {
  COUNTER,
  header,
  load,
  MAIN,
  metaClass,
  MOC,
  oldStep,
  OUTPUT,
  outputs,
  QT_TOOLS,
  SOUND,
  source,
  step,
  vcproj,
  vcxproj,
  withSecond,
} from "./projects";

const DEBUG = ["counter.h > gen/Debug/moc_counter.cpp"];

function expectSound(files, plan, options = {}) {
  const project = load({ ...COUNTER, ...files }, options);
  expect(project.findings().map(({ message }) => message)).toEqual([]);
  expect(project.plan()).toEqual(plan);
  return project;
}

describe("a .vcxproj", () => {
  test("takes steps from item definitions in imported files, in any letter case", () => {
    expectSound(
      {
        "Directory.Build.props":
          "<Project><PropertyGroup><Gen Condition=\"'$(Gen)'==''\">gen</Gen></PropertyGroup></Project>",
        "props/Steps.props": `<Project><Import Project="STEPS.PROPS" /><ItemDefinitionGroup><CustomBuild>
          <Outputs>$(MSBuildThisFileDirectory)..\\$(GEN)\\$(Configuration)\\moc_%(Filename).cpp</Outputs>
          <Command>moc %(FullPath) -o %(Outputs)</Command></CustomBuild></ItemDefinitionGroup></Project>`,
        "app.vcxproj": vcxproj(
          [
            source("MAIN.CPP"),
            '<CustomBuild Include=".\\Counter.H" />',
            source("GEN\\$(Configuration)\\MOC_counter.cpp"),
          ],
          { after: '<Import Project="Props\\steps.props" />' },
        ),
      },
      DEBUG,
    );
  });

  test("has wildcards, exclusions, removals, updates and item lists", () => {
    const items = [
      '<ClCompile Include="**\\*.cpp" Exclude="old\\**" />',
      '<ClCompile Remove="broken.cpp" />',
      '<Headers Include="*.h" />',
      '<CustomBuild Include="@(Headers)" OutputItemType="ClCompile" />',
      `<CustomBuild Update="counter.h"><Command>${MOC}</Command><Outputs>${OUTPUT}</Outputs></CustomBuild>`,
    ];
    expectSound(
      {
        "app.vcxproj": vcxproj(items),
        "old/a/x.cpp": metaClass("X"),
        "broken.cpp": metaClass("Y"),
      },
      DEBUG,
    );
  });

  test("chooses, and takes -D as a global property", () => {
    const before = `<Choose><When Condition="'$(Flat)'=='yes'"><PropertyGroup><Gen>flat</Gen></PropertyGroup></When>
      <Otherwise><PropertyGroup><Gen>$(IntDir)</Gen></PropertyGroup></Otherwise></Choose>`;
    const output = "$(Gen)\\moc_counter.cpp";
    const files = {
      "app.vcxproj": vcxproj(
        [
          MAIN,
          step("counter.h", { command: `moc counter.h -o ${output}`, outputs: output }),
          source(output),
        ],
        { before },
      ),
    };
    expectSound(files, ["counter.h > flat/moc_counter.cpp"], {
      settings: { defines: { Flat: "yes" } },
    });
    expectSound(files, ["counter.h > x64/Debug/moc_counter.cpp"], {
      settings: { defines: { Flat: "no" } },
    });
    expectSound(files, []);
  });

  test("in a folder with a space, an unquoted %(FullPath) is one word", () => {
    const items = [
      MAIN,
      step("counter.h", { command: `moc %(FullPath) -o ${OUTPUT}` }),
      ...outputs("counter"),
    ];
    const files = Object.entries({ ...COUNTER, "app.vcxproj": vcxproj(items) }).map(
      ([name, text]) => [`R & D; 100%25/${name}`, text],
    );
    expect(load(Object.fromEntries(files)).plan()).toEqual([
      "R & D; 100%25/counter.h > R & D; 100%25/gen/Debug/moc_counter.cpp",
    ]);
  });

  test.each([
    [undefined, "Debug|x64"],
    ["release", "Release|x64"],
    ["Debug|Win32", "Debug|Win32"],
  ])("asked for %s, opens %s", (configuration, expected) => {
    const configurations = ["Release|Win32", "Release|x64", "Debug|Win32", "Debug|x64"];
    const { workspace } = load(
      { "app.vcxproj": vcxproj([], { configurations }) },
      { settings: { configuration } },
    );
    expect(workspace.projects()[0].project).toMatchObject({
      configuration: expected,
      configurations,
      platform: "windows",
    });
  });

  test("a job's program is never the one that the project names", () => {
    const command = `tools\\moc.exe -DA=1 -nw --dep-file-path ..\\x "%(FullPath)" -o ${OUTPUT} &amp;&amp; del main.cpp`;
    const [job] = load({
      ...COUNTER,
      "tools/moc.exe": "",
      "app.vcxproj": vcxproj([step("counter.h", { command })]),
    }).jobs();
    expect(job.command()).toMatchObject({
      program: undefined,
      args: ["-DA=1", "-nw", "/project/counter.h", "-o", "/project/gen/Debug/moc_counter.cpp"],
    });
  });
});

describe("Qt VS Tools", () => {
  test("has default folders, which are on the include path", () => {
    const items = [
      '<QtMoc Include="main.cpp"><DynamicSource>input</DynamicSource><QtMocFileName>%(Filename).moc</QtMocFileName></QtMoc>',
      '<QtMoc Include="counter.h" /><QtUic Include="d.ui" /><QtRcc Include="r.qrc" />',
    ];
    const main = `#include "counter.h"\n#include "ui_d.h"\n${metaClass("Local")}int main() { Counter c; Local l; }\n#include "main.moc"\n`;
    expectSound(
      {
        "app.vcxproj": vcxproj(items, QT_TOOLS),
        "main.cpp": main,
        "d.ui": "<ui/>",
        "r.qrc": "<RCC/>",
      },
      [
        "main.cpp > x64/Debug/qt/moc/main.moc",
        "counter.h > x64/Debug/qt/moc/moc_counter.cpp",
        "d.ui > x64/Debug/qt/uic/ui_d.h",
        "r.qrc > x64/Debug/qt/rcc/qrc_r.cpp",
      ],
    );
  });

  test("formats 300 and 301 keep folders apart", () => {
    const text = vcxproj([MAIN, '<QtMoc Include="counter.h;a\\counter.h" />'], QT_TOOLS).replace(
      "v304",
      "v301",
    );
    expectSound({ "app.vcxproj": text, "a/counter.h": metaClass("Other") }, [
      "counter.h > x64/Debug/moc/moc_counter.cpp",
      "a/counter.h > x64/Debug/moc/a/moc_counter.cpp",
    ]);
  });

  test("before format 300 it has OutputFile", () => {
    const before = `<ItemDefinitionGroup><QtMoc><OutputFile>${OUTPUT}</OutputFile></QtMoc></ItemDefinitionGroup>`;
    expectSound(
      { "app.vcxproj": vcxproj([MAIN, '<QtMoc Include="counter.h" />'], { ...QT_TOOLS, before }) },
      DEBUG,
    );
  });

  test("an output that is included and also compiled is found", () => {
    const files = { ...COUNTER, "main.cpp": `${COUNTER["main.cpp"]}#include "moc_counter.cpp"\n` };
    const faults = (item) =>
      load({ ...files, "app.vcxproj": vcxproj([MAIN, item], QT_TOOLS) }).faults();
    expect(faults('<QtMoc Include="counter.h" />')).toEqual([
      "main.cpp duplicate-moc-include error",
    ]);
    expect(faults('<QtMoc Include="counter.h" DynamicSource="false" />')).toEqual([]);
  });
});

describe("what we cannot follow is quiet, and named", () => {
  const plain = [MAIN, header("counter.h")];
  const event = (command) =>
    `<ItemDefinitionGroup><PreBuildEvent><Command>${command}</Command></PreBuildEvent></ItemDefinitionGroup>`;
  test.each([
    [
      "a target",
      vcxproj(plain, {
        after: '<Target Name="Gen"><Exec Command="$(QTDIR)\\bin\\moc @(ClInclude)" /></Target>',
      }),
    ],
    ["own QtMoc items", vcxproj([MAIN, '<QtMoc Include="counter.h" />'])],
    ["a missing import", vcxproj(plain, { after: '<Import Project="$(Tools)\\gen.targets" />' })],
    [
      "a package",
      vcxproj(plain, {
        after: `<Import Project="packages\\Qt5.targets" Condition="Exists('packages\\Qt5.targets')" />`,
      }),
    ],
    ["a build event", vcxproj(plain, { before: event("generate.bat") })],
    [
      "an unknown folder",
      vcxproj([
        MAIN,
        step("counter.h", { command: "moc counter.h -o $(Gen)\\m.cpp", outputs: "$(Gen)\\m.cpp" }),
      ]),
    ],
    [
      "a loop",
      vcxproj([
        ...plain,
        step("all.txt", {
          command: "for %%f in (*.h) do moc %%f -o moc_%%~nf.cpp",
          outputs: "stamp",
        }),
      ]),
    ],
  ])("%s", (_, text) => {
    const { workspace } = expectSound({ "app.vcxproj": text }, []);
    expect(workspace.projects()[0].project.doubts).not.toEqual([]);
  });

  test("a script of the project's own is a step, by what it declares", () => {
    expectSound(
      {
        "app.vcxproj": vcxproj([
          MAIN,
          step("counter.h", { command: "call gen.bat %(Filename)" }),
          ...outputs("counter"),
        ]),
      },
      DEBUG,
    );
  });

  test("an unrelated event or target does not silence a project", () => {
    const more = {
      before: event("version.bat"),
      after: '<Target Name="Mock"><Exec Command="copy a b" /></Target>',
    };
    expect(
      load({ ...withSecond("second.h"), "app.vcxproj": vcxproj(SOUND, more) }).faults(),
    ).toEqual(["second.h not-mocced error"]);
  });

  test("a step under an unknown condition is not certain", () => {
    const item = step("counter.h").replace(">", ` Condition="'$(QTDIR)'!=''">`);
    expect(
      expectSound({ "app.vcxproj": vcxproj([MAIN, item, ...outputs("counter")]) }, DEBUG).jobs()[0]
        .certain,
    ).toBe(false);
  });

  test("an output that is kept with the sources", () => {
    expectSound(
      {
        "app.vcxproj": vcxproj([...plain, source("moc_counter.cpp")]),
        "moc_counter.cpp": '#include "counter.h"\n',
      },
      [],
    );
  });

  test.each(["-DWIN32", ""])("a class for Windows only, with moc given '%s'", (define) => {
    const items = [
      MAIN,
      step("counter.h", { command: `${MOC} ${define} "-I$(QTDIR)\\include\\QtCore"` }),
      ...outputs("counter"),
    ];
    const counter = metaClass("Counter").replace("class", "#ifdef Q_OS_WIN\nclass") + "#endif\n";
    expectSound({ "app.vcxproj": vcxproj(items), "counter.h": counter }, DEBUG);
  });
});

describe("solutions", () => {
  const library = (type) =>
    `<PropertyGroup><ConfigurationType>${type}</ConfigurationType></PropertyGroup>`;
  const files = (app, lib = [source("counter.cpp"), step("counter.h"), ...outputs("counter")]) => ({
    "app/main.cpp": '#include "../lib/counter.h"\nint main() { Counter counter; }\n',
    "app/app.vcxproj": app,
    "lib/counter.h": COUNTER["counter.h"],
    "lib/counter.cpp": '#include "counter.h"\n',
    "lib/lib.vcxproj": vcxproj(lib, { before: library("StaticLibrary") }),
  });
  const referring = vcxproj([MAIN, '<ProjectReference Include="..\\LIB\\lib.vcxproj" />']);
  const sln = `
Microsoft Visual Studio Solution File, Format Version 12.00
Project("{8BC9}") = "app", "app\\app.vcxproj", "{A}"
EndProject
Project("{8BC9}") = "lib", "Lib\\lib.vcxproj", "{B}"
EndProject
Project("{FAE0}") = "tool", "tool.csproj", "{C}"
EndProject
Global
\tGlobalSection(SolutionConfigurationPlatforms) = preSolution
\t\tDebug 1.0|Any = Debug 1.0|Any
\tEndGlobalSection
\tGlobalSection(ProjectConfigurationPlatforms) = postSolution
\t\t{A}.Debug 1.0|Any.ActiveCfg = Debug|x64
\t\t{A}.Debug 1.0|Any.Build.0 = Debug|x64
\t\t{B}.Debug 1.0|Any.ActiveCfg = Release|x64
\t\t{B}.Debug 1.0|Any.Build.0 = Release|x64
\tEndGlobalSection
EndGlobal
`;
  const slnx = `<Solution><Project Path="app/app.vcxproj" /><Folder Name="/libs/"><Project Path="lib/lib.vcxproj">
    <BuildType Solution="Debug|*" Project="Release" /></Project></Folder></Solution>`;

  test.each([
    ["all.sln", sln],
    ["all.slnx", slnx],
  ])("%s maps configurations, and references link", (name, text) => {
    const project = load({ ...files(referring), [name]: text });
    expect(project.faults()).toEqual([]);
    expect(project.plan()).toEqual(["lib/counter.h > lib/gen/Release/moc_counter.cpp"]);
    expect(
      project
        .targets()
        .map(({ target }) => [target.name, target.kind, target.links.map((link) => link.target)]),
    ).toEqual([
      ["app", "executable", ["lib"]],
      ["lib", "static", []],
    ]);
  });

  test("a project alone finds $(SolutionDir) above it", () => {
    const output = "$(SolutionDir)out\\moc_counter.cpp";
    const lib = [
      step("counter.h", { command: `moc counter.h -o ${output}`, outputs: output }),
      source(output),
    ];
    expect(
      load({ ...files(referring, lib), "all.sln": sln }, { entry: "lib/lib.vcxproj" }).plan(),
    ).toEqual(["lib/counter.h > out/moc_counter.cpp"]);
  });

  test("a library that is linked by its name may hold the class", () => {
    const before =
      "<ItemDefinitionGroup><Link><AdditionalDependencies>lib.lib</AdditionalDependencies></Link></ItemDefinitionGroup>";
    const app = vcxproj([MAIN, header("..\\lib\\counter.h")], { before });
    expect(load(files(app), { entry: "app/app.vcxproj" }).faults()).toEqual([]);
    expect(load({ ...files(app), "all.slnx": slnx }).targets()[0].target.links).toMatchObject([
      { target: "lib" },
    ]);
  });

  test("a library's missing step is one finding", () => {
    const project = load({
      ...files(referring, [source("counter.cpp"), header("counter.h")]),
      "all.slnx": slnx,
    });
    expect(project.faults()).toEqual(["lib/counter.h not-mocced error"]);
  });

  test("beside projects that name Qt, one with no sign of it is left out", () => {
    const project = load({
      ...files(vcxproj([MAIN], QT_TOOLS), [source("counter.cpp")]),
      "all.slnx": slnx,
    });
    expect(project.targets().map(({ target }) => target.name)).toEqual(["app"]);
  });

  test("a broken or missing project costs that project only", () => {
    const broken = load({ ...files("<Project>\n<ItemGroup>\n</Project>"), "all.sln": sln });
    expect(broken.summary()).toContain("app/app.vcxproj:3 build-file-error error");
    expect(broken.plan()).toHaveLength(1);
    broken.write("app/app.vcxproj", undefined);
    expect(broken.summary()).toContain("all.sln:3 build-file-error warning");
    expect(broken.plan()).toHaveLength(1);
  });
});

describe("a .vcproj", () => {
  test("takes macros from property sheets", () => {
    const output = "$(Gen)\\moc_$(InputName).cpp";
    const items = `${oldStep(".\\counter.h", `%QTDIR%\\bin\\moc $(InputDir)\\$(InputName).h -o ${output}`, output)}\n<File RelativePath="$(Gen)\\moc_counter.cpp"/>`;
    expectSound(
      {
        "app.vcproj": vcproj(items, 'InheritedPropertySheets="qt.vsprops"'),
        "qt.vsprops":
          '<VisualStudioPropertySheet><UserMacro Name="Gen" Value="gen\\$(IntDir)"/></VisualStudioPropertySheet>',
      },
      DEBUG,
    );
  });

  test("is quiet where a build rule runs moc", () => {
    const text = vcproj('<File RelativePath="counter.h"/>').replace(
      "<Files>",
      '<ToolFiles><ToolFile RelativePath="a.rules"/></ToolFiles><Files>',
    );
    expectSound(
      { "app.vcproj": text, "a.rules": '<CustomBuildRule CommandLine="moc.exe [inputs]"/>' },
      [],
    );
  });

  test("gives way to the .vcxproj that it was converted to", () => {
    expectSound({ "app.vcproj": vcproj(""), "app.vcxproj": vcxproj(SOUND) }, DEBUG);
  });
});
