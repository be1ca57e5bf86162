/** Builders for small Visual Studio projects, and views of what Moc Lens makes of them. */
import { expect } from "vitest";
import { relative } from "../../server/src/files/paths";
import { parseXml } from "../../server/src/files/xml";
import type { FileSet } from "../support/fixture";
import { open, ROOT, type OpenOptions } from "../support/workspace";

export const BOTH = ["Debug|x64", "Release|x64"];

export const when = (configuration: string) =>
  `Condition="'$(Configuration)|$(Platform)'=='${configuration}'"`;

const indented = (lines: string[], by: string) =>
  lines
    .flatMap((text) => text.split("\n"))
    .map((line) => `${by}${line}\n`)
    .join("");

export function vcxproj(items: string[], { before = "", after = "", configurations = BOTH } = {}) {
  const declared = configurations.map((name) => `<ProjectConfiguration Include="${name}" />`);
  return `<?xml version="1.0" encoding="utf-8"?>
<Project xmlns="http://schemas.microsoft.com/developer/msbuild/2003">
  <ItemGroup Label="ProjectConfigurations">
${indented(declared, "    ")}  </ItemGroup>
  <Import Project="$(VCTargetsPath)\\Microsoft.Cpp.props" />
${before && indented([before], "  ")}  <ItemGroup>
${indented(items, "    ")}  </ItemGroup>
  <Import Project="$(VCTargetsPath)\\Microsoft.Cpp.targets" />
${after && indented([after], "  ")}</Project>
`;
}

export const OUTPUT = "gen\\$(Configuration)\\moc_%(Filename).cpp";
export const MOC = `"$(QTDIR)\\bin\\moc.exe" "%(FullPath)" -o "${OUTPUT}"`;

export function step(
  file: string,
  { command = MOC, outputs = OUTPUT, only = BOTH, more = "" } = {},
) {
  const settings = only.flatMap((name) => [
    `<Command ${when(name)}>${command}</Command>`,
    `<Outputs ${when(name)}>${outputs}</Outputs>`,
  ]);
  return `<CustomBuild Include="${file}">\n${indented(more ? [...settings, more] : settings, "  ")}</CustomBuild>`;
}

export const excludedFrom = (name: string) =>
  `<ExcludedFromBuild ${when(name)}>true</ExcludedFromBuild>`;

export function source(file: string, ...excluded: string[]) {
  if (excluded.length === 0) return `<ClCompile Include="${file}" />`;
  return `<ClCompile Include="${file}">\n${indented(excluded.map(excludedFrom), "  ")}</ClCompile>`;
}

export const header = (file: string) => `<ClInclude Include="${file}" />`;

export const outputs = (name: string) => [
  source(`gen\\Debug\\moc_${name}.cpp`, "Release|x64"),
  source(`gen\\Release\\moc_${name}.cpp`, "Debug|x64"),
];

export const metaClass = (name: string) =>
  `#pragma once\n#include <QObject>\nclass ${name} : public QObject {\n    Q_OBJECT\n};\n`;

export const COUNTER = {
  "counter.h": metaClass("Counter"),
  "main.cpp": '#include "counter.h"\nint main() { Counter counter; }\n',
};

export const MAIN = source("main.cpp");
export const SOUND = [MAIN, step("counter.h"), ...outputs("counter")];

/** `counter.h`, and a second class in `file` that `main.cpp` also creates. */
export const withSecond = (file: string) => ({
  ...COUNTER,
  [file]: metaClass("Second"),
  "main.cpp": `#include "counter.h"\n#include "${file}"\nint main() { Counter c; Second s; }\n`,
});

export const QT_TOOLS = {
  before: "<PropertyGroup>\n  <Keyword>QtVS_v304</Keyword>\n</PropertyGroup>",
  after: `<Import Project="$(QtMsBuild)\\qt.targets" Condition="Exists('$(QtMsBuild)\\qt.targets')" />`,
};

export function vcproj(files: string, settings = "") {
  const configurations = ["Debug", "Release"].map(
    (name) => `\t\t<Configuration Name="${name}|Win32" ConfigurationType="1" ${settings}/>\n`,
  );
  return `<?xml version="1.0" encoding="Windows-1252"?>
<VisualStudioProject Version="9.00" Name="app">
\t<Configurations>
${configurations.join("")}\t</Configurations>
\t<Files>
\t\t<File RelativePath=".\\main.cpp"/>
${indented([files], "\t\t")}\t</Files>
</VisualStudioProject>
`;
}

export function oldStep(
  file: string,
  command: string,
  output: string,
  only = ["Debug", "Release"],
) {
  const tool = `<Tool Name="VCCustomBuildTool" CommandLine="${command}" Outputs="${output}"/>`;
  const each = only.map(
    (name) => `\t<FileConfiguration Name="${name}|Win32">\n\t\t${tool}\n\t</FileConfiguration>\n`,
  );
  return `<File RelativePath="${file}">\n${each.join("")}</File>`;
}

export function load(files: FileSet, options: OpenOptions = {}) {
  const project = open(files, { installed: false, ...options });
  const { workspace } = project;
  const targets = () => workspace.projects().flatMap((one) => one.targets);
  const jobs = () => targets().flatMap(({ plan }) => plan.jobs);
  const findings = () => workspace.findings().filter(({ code }) => code !== "qt-not-found");
  return {
    ...project,
    targets,
    jobs,
    findings,
    /** As `input > output`. */
    plan: () => jobs().map((job) => `${relative(ROOT, job.input)} > ${relative(ROOT, job.output)}`),
    /** As `file code severity`. */
    faults: () =>
      findings().map(({ at, code, severity }) => `${relative(ROOT, at.file)} ${code} ${severity}`),
  };
}

/** Expects these findings, and that their first fixes leave none and well-formed XML. Gives the files. */
export function expectMended(files: FileSet, expected: string[], options: OpenOptions = {}) {
  const project = load(files, options);
  expect(project.faults().sort()).toEqual(expected.toSorted());
  for (let round = 0; round < 10; round++) {
    const [fix] = project.findings().flatMap((finding) => finding.fixes?.() ?? []);
    if (!fix) break;
    project.apply(fix);
  }
  const fixed = project.files() as Record<string, string>;
  const shown = Object.entries(fixed).filter(([name]) => /proj|filters/.test(name));
  expect(
    project.findings().map(({ message }) => message),
    shown.join("\n"),
  ).toEqual([]);
  for (const [, text] of shown) expect(parseXml(String(text)).error).toBeUndefined();
  return fixed;
}
