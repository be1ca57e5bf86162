import { basename, stem } from "../../files/paths";
import type { Severity } from "../../model/finding";
import { YES } from "../../model/truth";
import type { Analysis } from "../../plan/analysis";
import { worstOf } from "../../plan/gaps";
import { compiledClasses } from "../../plan/meta-classes";
import { intendedInput, mocIncludes } from "../../plan/moc-includes";
import { linkMates, runsMocOn } from "../../plan/providers";
import { defineRule } from "../rule";
import { exampleProject } from "./example";

function includesForm({ units }: Analysis, form: string): boolean {
  const header = `ui_${stem(form)}.h`.toLowerCase();
  return units.some(({ openIncludes }) =>
    openIncludes.some(
      ({ include, active }) => active === YES && basename(include.name).toLowerCase() === header,
    ),
  );
}

/** What it costs this configuration to go without the file's output; absent where it needs none. */
function lossOf(analysis: Analysis, input: string): Severity | undefined {
  if (/\.qrc$/i.test(input)) return "warning";
  if (/\.ui$/i.test(input)) return includesForm(analysis, input) ? "error" : undefined;
  const included = mocIncludes(analysis).find((moc) => intendedInput(moc)?.path === input);
  if (included) return !runsMocOn(analysis, input) && included.active === YES ? "error" : undefined;
  if (linkMates(analysis).some((mate) => mate !== analysis && runsMocOn(mate, input)))
    return undefined;
  const worst = worstOf(analysis, compiledClasses(analysis).get(input) ?? []);
  return worst && (worst.use ? "error" : "warning");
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
warning where nothing uses the class, where only resources are lost, and where a file from an earlier build lets this one pass.`,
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
  *check(analysis) {
    for (const fault of analysis.faults("config-drift")) {
      const severity = fault.ifNeeded
        ? lossOf(analysis, fault.ifNeeded)
        : (fault.severity ?? "error");
      if (severity) yield { ...fault, severity };
    }
  },
});
