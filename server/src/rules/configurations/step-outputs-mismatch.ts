import { defineRule } from "../rule";
import { exampleProject } from "./example";

export const stepOutputsMismatch = defineRule({
  code: "step-outputs-mismatch",
  severity: "warning",
  summary: "A custom build step declares other outputs than it writes, so it always or never runs.",
  page: {
    details: `Visual Studio decides by \`Outputs\` whether a step must run. The rule compares that list with the file
that the command has moc, uic or rcc write. Where the step also runs other programs, which may write
anything, only an empty list is reported.`,
    prevents: `A step that runs in every build, because its declared output never appears; or one that is skipped,
because it declares nothing or a file that another step keeps fresh.`,
    fix: "Set `Outputs` to the argument of `-o`. The quick fix does so in each configuration.",
    example: exampleProject(`    <CustomBuild Include="counter.h">
      <Command>moc counter.h -o moc_counter.cpp</Command>
      <Outputs>counter.moc</Outputs>
    </CustomBuild>
    <ClCompile Include="moc_counter.cpp" />`),
  },
  check: (analysis) => analysis.faults("step-outputs-mismatch"),
});
