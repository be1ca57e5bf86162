import { basename } from "../../files/paths";
import { YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { defineRule } from "../rule";
import { exampleProject } from "./example";

/** Whether the sources need what is generated from this file, and no include brings it in. */
function isNeeded(analysis: Analysis, input: string): boolean {
  if (/\.qrc$/i.test(input)) return true;
  const open = analysis.units.flatMap((unit) => unit.openIncludes);
  if (/\.ui$/i.test(input)) {
    const header = `ui_${basename(input).slice(0, -3)}.h`.toLowerCase();
    return open.some(
      ({ include, active }) => active === YES && basename(include.name).toLowerCase() === header,
    );
  }
  const outputs = analysis.mocJobs(input).map(({ output }) => basename(output).toLowerCase());
  if (open.some(({ include }) => outputs.includes(basename(include.name).toLowerCase())))
    return false;
  return (analysis.reached.get(input)?.units ?? []).some((unit) => {
    const file = unit.files.get(input);
    return file && analysis.metaClasses(file, unit).some(({ active }) => active === YES);
  });
}

export const configDrift = defineRule({
  code: "config-drift",
  severity: "error",
  summary:
    "A Visual Studio step or output is missing from a configuration, or is compiled in the wrong one.",
  page: {
    details: `Each configuration of a project is compared with the others. The rule fires where a file has a
moc, uic or rcc step in some configurations only, where only some compile its output, where one compiles
what another one writes, and where an item is left over from a step that is gone.

It is quiet where the configuration does not need the class, or a source includes the output. It is a
warning where only resources are lost, and where a file from an earlier build lets this one pass.`,
    prevents:
      "`LNK2001: unresolved external symbol … metaObject`, or `C1083: Cannot open source file`, in a configuration that is seldom built.",
    fix: `Add the step, the item or the exclusion. The quick fix gives each configuration a step and its own
output, and excludes the outputs of the others.`,
    example: exampleProject(`    <CustomBuild Include="counter.h">
      <Command Condition="'$(Configuration)'=='Debug'">moc counter.h -o moc_counter.cpp</Command>
      <Outputs>moc_counter.cpp</Outputs>
    </CustomBuild>
    <ClCompile Include="moc_counter.cpp" />`),
  },
  check: (analysis) =>
    analysis
      .faults("config-drift")
      .filter(({ ifNeeded }) => !ifNeeded || isNeeded(analysis, ifNeeded)),
});
