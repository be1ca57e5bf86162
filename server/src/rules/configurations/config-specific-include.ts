import { contains } from "../../model/place";
import { YES } from "../../model/truth";
import { defineRule } from "../rule";
import { exampleProject } from "./example";

export const configSpecificInclude = defineRule({
  code: "config-specific-include",
  severity: "error",
  summary: "An include names the generated file of one configuration, so the others do not build.",
  page: {
    details: `The step writes its output into a folder for each configuration, and a source includes one of them.
It is quiet where an \`#if\` keeps the include out of the other configurations, and where all of them
write the same file.`,
    prevents:
      "`C1083: Cannot open include file` in a fresh checkout, and stale generated code in any other.",
    fix: `Compile each configuration's own output. For a header, the quick fix removes the include and adds the
items. For a \`.moc\` file or a form, it includes the bare name and adds each folder to the include path.`,
    example: exampleProject(
      `    <CustomBuild Include="counter.h">
      <Command>moc counter.h -o moc\\$(Configuration)\\moc_counter.cpp</Command>
      <Outputs>moc\\$(Configuration)\\moc_counter.cpp</Outputs>
    </CustomBuild>`,
      '\n#include "moc\\Debug\\moc_counter.cpp"\n',
    ),
  },
  check: (analysis) =>
    analysis.faults("config-specific-include").filter(({ at }) => {
      const file = analysis.reached.get(at.file);
      const include = file?.facts.includes.find((one) => contains(one, at.start));
      return include && file?.active[include.branch] === YES;
    }),
});
