/** Runs the generated `.targets` file under Mono's xbuild, with the real moc, uic and rcc. */
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { expect, test } from "vitest";
import { relative } from "../../server/src/files/paths";
import { sealed } from "../../server/src/systems/msbuild/automation/seal";
import { targetsText } from "../../server/src/systems/msbuild/automation/targets-text";
import { writeAutomation } from "../../server/src/workspace/automation";
import { Workspace } from "../../server/src/workspace/workspace";
import { unpack } from "../support/fixture";
import { execute } from "../support/real-build";
import {
  COUNTER,
  expectMended,
  header,
  load,
  MAIN,
  metaClass,
  SOUND,
  vcproj,
  vcxproj,
} from "./projects";

const IMPORT = '<Import Project="moclens.targets" />';
const ODD = "o$x `y`&";

function opened(path: string) {
  const workspace = new Workspace();
  workspace.setRoots([{ path }]);
  return workspace;
}

/** In place of Microsoft's targets, it prints what the compiler would get. */
const PROJECT = `<Project DefaultTargets="Build" ToolsVersion="4.0" xmlns="http://schemas.microsoft.com/developer/msbuild/2003">
  <PropertyGroup>
    <Configuration Condition="'$(Configuration)' == ''">Debug</Configuration>
    <IntDir>obj\\$(Configuration)\\</IntDir>
    <MocLensMacros>MY_OBJECT</MocLensMacros>
  </PropertyGroup>
  <ItemGroup>
    <ClInclude Include="a\\w.h;b\\w.h;..\\up\\u.h;included.h;plain.h;gone.h;wrapped.h;o%24x \`y\`&amp;.h" />
    <ClInclude Include="excluded.h"><ExcludedFromBuild>true</ExcludedFromBuild></ClInclude>
    <ClCompile Include="main.cpp"><PreprocessorDefinitions>FULL;NAME="x y"</PreprocessorDefinitions></ClCompile>
    <None Include="d.ui;r.qrc;data.txt" />
  </ItemGroup>
  <Target Name="ClCompile">
    <Message Importance="high" Text="cl %(ClCompile.FullPath)|%(ClCompile.AdditionalIncludeDirectories)" />
  </Target>
  <Target Name="Build" DependsOnTargets="ClCompile" />
  <Target Name="Clean" />
  ${IMPORT}
</Project>
`;

const SOURCES = {
  "up/u.h": metaClass("Up"),
  "my app/app.vcxproj": PROJECT,
  "my app/a/w.h": metaClass("First"),
  "my app/b/w.h": `#ifdef FULL\n${metaClass("Second")}#endif\n`,
  "my app/included.h": metaClass("Included"),
  "my app/excluded.h": metaClass("Excluded"),
  "my app/plain.h": "// Q_OBJECT\n#define MY_OBJECT Q_OBJECT\n",
  "my app/wrapped.h": `#include "plain.h"\n${metaClass("Wrapped").replace("Q_OBJECT", "MY_OBJECT")}`,
  [`my app/${ODD}.h`]: metaClass("Odd"),
  "my app/main.cpp": `#include "included.h"\n#include "ui_d.h"\n${metaClass("Local")}#include "main.moc"\n#include "moc_included.cpp"\n// #include "moc_u.cpp"\n`,
  "my app/d.ui": '<ui version="4.0"><class>D</class><widget class="QWidget" name="D"/></ui>',
  "my app/r.qrc": '<RCC><qresource><file alias="x">data.txt</file></qresource></RCC>',
  "my app/data.txt": "data",
};

test("a first build, nothing to do, a deleted output, a changed resource, and a clean", async () => {
  const root = `${unpack(SOURCES)}/my app`;
  const workspace = opened(root);
  expect(writeAutomation(workspace)).toMatchObject([{ outcome: "created", imports: [] }]);
  const [{ plan, target }] = workspace.projects()[0].targets;
  expect(workspace.findings().map(({ message }) => message)).toEqual([]);
  const { moc, uic, rcc } = target.qt.install.tools;

  const xbuild = async (...args: string[]) => {
    const tools = [`/p:MocLensMoc=${moc}`, `/p:MocLensUic=${uic}`, `/p:MocLensRcc=${rcc}`];
    const { ok, log } = await execute(
      "xbuild",
      ["/nologo", "/v:m", "app.vcxproj", ...tools, ...args],
      root,
    );
    expect(ok, log).toBe(true);
    const after = (word: RegExp) =>
      log.split("\n").flatMap((line) => word.exec(line.trim())?.[1] ?? []);
    return {
      ran: after(/^(?:moc|uic|rcc) (.*)/).map((path) => relative(root, path)),
      compiled: after(/^cl (.*)/),
    };
  };
  const folder = `${root}/obj/Debug/moclens`;
  const present = () =>
    readdirSync(folder, { recursive: true })
      .filter((name) => /\.(?:cpp|h|moc)$/.test(name))
      .map((name) => `${folder}/${name}`)
      .sort();

  const first = await xbuild();
  expect(first.ran).toHaveLength(9);
  expect(present()).toEqual(plan.jobs.map(({ output }) => output).sort());
  expect(readFileSync(`${folder}/b/moc_w.cpp`, "utf8")).toContain("Second::staticMetaObject");
  const alone = plan.jobs
    .filter(({ compilation }) => compilation.kind === "alone")
    .map(({ output }) => output);
  expect(first.compiled.map((line) => line.split("|")[0]).sort()).toEqual(
    [`${root}/main.cpp`, ...alone].sort(),
  );
  expect(alone).toHaveLength(6);
  expect(first.compiled[0].split("|")[1].split(";")[0]).toBe(folder);

  expect(await xbuild()).toEqual({ ran: [], compiled: first.compiled });

  rmSync(`${folder}/a/moc_w.cpp`);
  const later = new Date(Date.now() + 60_000);
  utimesSync(`${root}/data.txt`, later, later);
  // xbuild cannot write UTF-16, which is all that keeps the tracking records from working here.
  const text = readFileSync(`${root}/moclens.targets`, "utf8");
  writeFileSync(`${root}/moclens.targets`, text.replaceAll(' Encoding="Unicode"', ""));
  expect((await xbuild("/p:TLogLocation=tlog")).ran).toEqual(["a/w.h", "r.qrc"]);
  const record = (kind: string) => readFileSync(`${root}/tlog/moclens.${kind}.1u.tlog`, "utf8");
  expect(record("write")).toContain(`^${root}/a/w.h\n${folder}/a/moc_w.cpp\n`);
  expect(record("read")).toContain(`^${root}/r.qrc\n${root}/r.qrc\n${root}/data.txt\n`);

  writeFileSync(`${folder}/moc_mine.cpp`, "// by hand\n");
  await xbuild("/t:Clean", "/p:TLogLocation=tlog");
  expect(present()).toEqual([`${folder}/moc_mine.cpp`]);
  expect(readdirSync(`${root}/tlog`)).toEqual([]);
});

test("the file is written once, names the import, and is never written over an edit", () => {
  const root = unpack({
    ...COUNTER,
    "R&D/app.vcxproj": vcxproj(SOUND),
    "old.vcproj": vcproj(""),
    "all.slnx": '<Solution><Project Path="R&amp;D/app.vcxproj"/></Solution>',
  });
  const file = `${root}/moclens.targets`;
  const write = () => writeAutomation(opened(root))[0];
  expect(write()).toMatchObject({
    outcome: "created",
    message: expect.stringContaining('<Import Project="..\\moclens.targets" />'),
  });
  const text = readFileSync(file, "utf8");

  writeFileSync(file, text.replaceAll("\n", "\r\n"));
  expect(write().outcome).toBe("unchanged");
  writeFileSync(file, sealed('<?xml version="1.0"?>\n<Project />\n'));
  expect(write().outcome).toBe("updated");
  expect(readFileSync(file, "utf8")).toBe(text);

  for (const [other, reason] of [
    [text.replace("high", "low"), "it has been edited"],
    [text.replace("format 1", "format 2"), "a newer Moc Lens wrote it"],
    ["<Project />", "Moc Lens did not write it"],
  ]) {
    writeFileSync(file, other);
    expect(write()).toMatchObject({ outcome: "kept", message: expect.stringContaining(reason) });
    expect(readFileSync(file, "utf8")).toBe(other);
  }

  writeFileSync(file, sealed('<?xml version="1.0"?>\n<Project />\n'));
  chmodSync(file, 0o444);
  expect(write()).toMatchObject({
    outcome: "failed",
    message: expect.stringContaining("read-only"),
  });
});

test("other kinds of project get no such file", () => {
  const root = unpack({ "app.pro": "SOURCES = main.cpp\n", "main.cpp": "" });
  expect(writeAutomation(opened(root))).toEqual([]);
  expect(existsSync(`${root}/moclens.targets`)).toBe(false);
});

test("a project that imports it is planned; an unlisted header is listed; an edited file is not followed", () => {
  const files = (items: string[], text = sealed(targetsText())) => ({
    ...COUNTER,
    "moclens.targets": text,
    "app.vcxproj": vcxproj(items, { after: IMPORT }),
  });
  const listed = files([MAIN, header("counter.h")]);
  expect(load(listed).plan()).toEqual(["counter.h > x64/Debug/moclens/moc_counter.cpp"]);
  expect(expectMended(files([MAIN]), ["counter.h not-mocced error"])).toEqual(listed);
  const edited = load(files([MAIN], sealed(targetsText()).replace("high", "low")));
  expect([edited.plan(), edited.faults()]).toEqual([[], []]);
});
