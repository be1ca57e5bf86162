import { describe, expect, test } from "vitest";
import {
  COUNTER,
  excludedFrom,
  expectMended,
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
  when,
} from "./projects";

const DRIFT = ["app.vcxproj config-drift error"];
const project = (items, more = {}, options = {}) => ({
  ...COUNTER,
  "app.vcxproj": vcxproj(items, options),
  ...more,
});
const debugOnly = step("counter.h", { only: ["Debug|x64"] });
const [debugOutput, releaseOutput] = outputs("counter");

describe("config-drift", () => {
  test.each([
    ["a step is missing", [MAIN, debugOnly, debugOutput, releaseOutput]],
    ["a step and its output are missing", [MAIN, debugOnly, debugOutput]],
    [
      "a step is excluded",
      [MAIN, step("counter.h", { more: excludedFrom("Release|x64") }), debugOutput, releaseOutput],
    ],
    ["an output has no item", [MAIN, step("counter.h"), debugOutput]],
    [
      "an exclusion is missing",
      [MAIN, step("counter.h"), source("gen\\Debug\\moc_counter.cpp"), releaseOutput],
    ],
    [
      "only one output is listed, for all",
      [MAIN, step("counter.h"), source("gen\\Debug\\moc_counter.cpp")],
    ],
    [
      "an output is excluded from its own",
      [
        MAIN,
        step("counter.h"),
        debugOutput,
        source("gen\\Release\\moc_counter.cpp", "Debug|x64", "Release|x64"),
      ],
    ],
  ])("%s: one finding, and the fix gives the sound project", (_, items) => {
    expect(expectMended(project(items), DRIFT)["app.vcxproj"]).toBe(vcxproj(SOUND));
  });

  test("swapped exclusions", () => {
    const items = [
      MAIN,
      step("counter.h"),
      source("gen\\Debug\\moc_counter.cpp", "Debug|x64"),
      source("gen\\Release\\moc_counter.cpp", "Release|x64"),
    ];
    expect(expectMended(project(items), [...DRIFT, ...DRIFT])["app.vcxproj"]).toBe(vcxproj(SOUND));
  });

  test("a new platform without steps is one finding that names both configurations", () => {
    const configurations = ["Debug|x64", "Release|x64", "Debug|Win32", "Release|Win32"];
    const files = project(SOUND, {}, { configurations });
    expect(load(files).findings()[0].message).toContain("`Debug|Win32` and `Release|Win32`");
    expectMended(files, DRIFT);
  });

  test("a copied step names its new configuration", () => {
    const literal = {
      command: "moc counter.h -o gen\\debug\\moc_counter.cpp",
      outputs: "gen\\debug\\moc_counter.cpp",
      only: ["Debug|x64"],
    };
    const fixed = expectMended(
      project([MAIN, step("counter.h", literal), debugOutput, releaseOutput]),
      DRIFT,
    );
    expect(fixed["app.vcxproj"]).toContain(
      `${when("Release|x64")}>moc counter.h -o gen\\release\\moc_counter.cpp<`,
    );
  });

  test("items that are left over from a deleted header", () => {
    const fixed = expectMended(project([...SOUND, ...outputs("gone")]), [...DRIFT, ...DRIFT]);
    expect(fixed["app.vcxproj"]).toBe(vcxproj(SOUND));
  });

  test("a Qt item that is excluded from one configuration", () => {
    expectMended(
      project(
        [MAIN, `<QtMoc Include="counter.h">${excludedFrom("Release|x64")}</QtMoc>`],
        {},
        QT_TOOLS,
      ),
      DRIFT,
    );
  });

  test("a form's step is missing from one configuration", () => {
    const form = step("d.ui", {
      command: "uic d.ui -o ui_d.h",
      outputs: "ui_d.h",
      only: ["Debug|x64"],
    });
    expectMended(
      project([MAIN, form], { "d.ui": "<ui/>", "main.cpp": '#include "ui_d.h"\n' }),
      DRIFT,
    );
  });

  test("resources that one configuration lacks are a warning", () => {
    const rcc = step("r.qrc", { command: "rcc r.qrc -o qrc_r.cpp", outputs: "qrc_r.cpp" });
    expectMended(
      project([...SOUND, rcc, source("qrc_r.cpp", "Release|x64")], { "r.qrc": "<RCC/>" }),
      ["app.vcxproj config-drift warning"],
    );
  });

  test("in a .vcproj", () => {
    const output = "moc\\$(ConfigurationName)\\moc_$(InputName).cpp";
    const items = `${oldStep(".\\counter.h", `moc $(InputPath) -o ${output}`, output, ["Debug"])}\n<File RelativePath="moc\\Debug\\moc_counter.cpp"/>`;
    expectMended({ ...COUNTER, "app.vcproj": vcproj(items) }, ["app.vcproj config-drift error"]);
  });

  test("a class that one configuration leaves out needs nothing there", () => {
    const files = {
      "main.cpp": "int main() {}\n",
      "counter.cpp": '#include "counter.h"\nCounter counter;\n',
    };
    const items = [MAIN, source("counter.cpp", "Release|x64"), debugOnly];
    expect(load(project([...items, debugOutput], files)).faults()).toEqual([]);
    const fixed = expectMended(
      project([...items, source("gen\\Debug\\moc_counter.cpp")], files),
      DRIFT,
    );
    expect(fixed["app.vcxproj"]).toBe(vcxproj([...items, debugOutput]));
  });

  test("nor does one that an #if switches off", () => {
    const before = `<ItemDefinitionGroup ${when("Debug|x64")}><ClCompile><PreprocessorDefinitions>TRACE</PreprocessorDefinitions></ClCompile></ItemDefinitionGroup>`;
    const main = '#ifdef TRACE\n#include "counter.h"\nCounter counter;\n#endif\n';
    expect(
      load(project([MAIN, debugOnly, debugOutput], { "main.cpp": main }, { before })).faults(),
    ).toEqual([]);
  });

  test("a class that nothing uses is a warning", () => {
    const files = project([MAIN, debugOnly, debugOutput], { "main.cpp": '#include "counter.h"\n' });
    expectMended(files, ["app.vcxproj config-drift warning"]);
  });

  test("a step whose output a source includes is missing", () => {
    const beside = {
      command: "moc counter.h -o moc_counter.cpp",
      outputs: "moc_counter.cpp",
      only: ["Debug|x64"],
    };
    const main = `${COUNTER["main.cpp"]}#include "moc_counter.cpp"\n`;
    expectMended(project([MAIN, step("counter.h", beside)], { "main.cpp": main }), DRIFT);
  });

  test("one output for all configurations is sound", () => {
    const shared = step("counter.h", {
      command: "moc counter.h -o moc_counter.cpp",
      outputs: "moc_counter.cpp",
    });
    expect(load(project([MAIN, shared, source("moc_counter.cpp")])).faults()).toEqual([]);
  });
});

describe("config-specific-include", () => {
  const FAULT = ["main.cpp config-specific-include error"];
  const including = (text) => ({ "main.cpp": COUNTER["main.cpp"] + text });
  const searching = (folder) => ({
    before: `<ItemDefinitionGroup><ClCompile><AdditionalIncludeDirectories>${folder}</AdditionalIncludeDirectories></ClCompile></ItemDefinitionGroup>`,
  });

  test.each(["gen\\Debug\\moc_counter.cpp", "./GEN/release/moc_counter.cpp"])(
    "%s gives way to items",
    (name) => {
      const fixed = expectMended(
        project([MAIN, step("counter.h")], including(`#include "${name}"\n`)),
        FAULT,
      );
      expect(fixed).toEqual(project([MAIN, ...outputs("counter"), step("counter.h")]));
    },
  );

  test("also where the named file exists", () => {
    const files = {
      ...including('#include "gen/Debug/moc_counter.cpp"\n'),
      "gen/Debug/moc_counter.cpp": "",
    };
    expectMended(project([MAIN, step("counter.h")], files), FAULT);
  });

  test("also where the include path names the configuration", () => {
    expectMended(
      project(
        [MAIN, step("counter.h")],
        including('#include "moc_counter.cpp"\n'),
        searching("gen\\Debug"),
      ),
      FAULT,
    );
  });

  test("a .moc file is then found through the include path", () => {
    const output = "gen\\$(Configuration)\\main.moc";
    const items = [
      MAIN,
      step("main.moc.cbt", { command: `moc main.cpp -o ${output}`, outputs: output }),
    ];
    const fixed = expectMended(
      project(items, {
        "main.cpp": `${metaClass("Local")}Local local;\n#include "gen/Debug/main.moc"\n`,
      }),
      FAULT,
    );
    expect(fixed["main.cpp"]).toContain('#include "main.moc"');
  });

  test("is quiet where each configuration gets its own", () => {
    const chosen =
      '#ifdef _DEBUG\n#include "gen/Debug/moc_counter.cpp"\n#else\n#include "gen/Release/moc_counter.cpp"\n#endif\n';
    expect(load(project([MAIN, step("counter.h")], including(chosen))).faults()).toEqual([]);
    const bare = including('#include "moc_counter.cpp"\n');
    expect(
      load(project([MAIN, step("counter.h")], bare, searching("gen\\$(Configuration)"))).faults(),
    ).toEqual([]);
  });

  test("an include whose folder is not searched is reported", () => {
    const faults = load(
      project([MAIN, step("counter.h")], including('#include "moc_counter.cpp"\n')),
    ).faults();
    expect(faults).toEqual([expect.stringMatching(/^main\.cpp .* error$/)]);
  });
});

describe("step-outputs-mismatch", () => {
  test.each(["moc_%(Filename).cpp", "", `${OUTPUT};other.h`])("Outputs is '%s'", (declared) => {
    const items = [MAIN, step("counter.h", { outputs: declared }), ...outputs("counter")];
    expect(
      expectMended(project(items), ["app.vcxproj step-outputs-mismatch warning"])["app.vcxproj"],
    ).toBe(vcxproj(SOUND));
  });

  test.each([
    [
      "another spelling",
      { outputs: "$(ProjectDir)GEN/$(Configuration)/moc_counter.cpp;%(Outputs)" },
    ],
    ["another program", { command: `${MOC}\ncopy counter.h api.h`, outputs: `${OUTPUT};api.h` }],
    ["an unknown part", { outputs: "$(Gen)\\moc_counter.cpp" }],
  ])("is quiet about %s", (_, settings) => {
    expect(
      load(project([MAIN, step("counter.h", settings), ...outputs("counter")])).faults(),
    ).toEqual([]);
  });
});

test("a header without a step, whose items are waiting, gets a step that writes them", () => {
  const fixed = expectMended(project([MAIN, header("counter.h"), ...outputs("counter")]), [
    "counter.h not-mocced error",
  ]);
  expect(fixed["app.vcxproj"].match(/<ClCompile/g)).toHaveLength(3);
});
