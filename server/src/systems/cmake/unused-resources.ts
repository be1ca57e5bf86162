/** Calls of `qt_add_resources` whose variable no target lists. */
import { basename } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { BuildFault, Fix } from "../../model/finding";
import type { ToolStep } from "./configured";
import { afterTarget } from "./edits/statements";
import type { Generated } from "./generate/generate";
import type { CMakeTarget } from "./generate/target";

/** Offered for the target that lists the `.qrc`, or else for the only one of the folder. */
function fixesFor(
  step: ToolStep,
  beside: CMakeTarget[],
  { graph }: Generated,
  reader: Reader,
): Fix[] {
  const lister = beside.find(({ files }) => files.some(({ path }) => path === step.input.text));
  const target = graph.target(
    (lister ?? (beside.length === 1 ? beside[0] : undefined))?.name ?? "",
  );
  const { place, outermost } = step.call;
  if (!target || place.file !== outermost.file || place.start !== outermost.start) return [];
  const list = `\${${step.variable}}`;
  const edit = afterTarget(
    target,
    reader,
    (name) => [["target_sources", name, "PRIVATE", list]],
    place,
  );
  return edit
    ? [{ title: `Add ${list} to target ${target.name}`, safe: false, edits: [edit] }]
    : [];
}

export function unusedResourceFaults(generated: Generated, reader: Reader): BuildFault[] {
  return [...generated.unused].flatMap((step) => {
    const { tool, variable, certain, input, directory } = step;
    if (tool !== "rcc" || !variable || !certain || !input.certain) return [];
    const beside = generated.targets.filter(({ buildDir }) => buildDir === directory.buildDir);
    const compiles = ({ steps, autogen }: CMakeTarget): boolean =>
      steps.some((each) => each.input === input.text) ||
      (autogen?.rcc?.resources.some(({ path }) => path === input.text) ?? false);
    if (beside.length === 0 || generated.targets.some(compiles)) return [];
    return {
      code: "resource-not-compiled",
      at: input.origin ?? step.call.place,
      message: `The files of \`${basename(input.text)}\` are missing when the program runs, because no target lists \`\${${variable}}\`.`,
      fixes: () => fixesFor(step, beside, generated, reader),
    };
  });
}
