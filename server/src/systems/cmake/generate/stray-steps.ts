/** CMake runs a step only for targets of the folder in which it was made. */
import { basename } from "../../../files/paths";
import type { BuildFault } from "../../../model/finding";
import type { Configured, ToolStep } from "../configured";
import type { CMakeTarget } from "./target";

/** A custom target or unread code in the step's folder may ask for its output. */
function mayBeTaken({ directory, call }: ToolStep, { targets, doubts }: Configured): boolean {
  return (
    [...targets.values()].some((one) => one.directory === directory && one.kind === "custom") ||
    doubts.some(({ place }) => place.file === call.outermost.file)
  );
}

/** `strays` are the steps whose outputs only targets of other folders list. One call gives one fault. */
export function strayStepFaults(
  strays: readonly ToolStep[],
  targets: readonly CMakeTarget[],
  configured: Configured,
): BuildFault[] {
  const faults = new Map<string, BuildFault>();
  for (const step of strays) {
    if (step.tool !== "moc" || !step.variable || !step.certain || mayBeTaken(step, configured))
      continue;
    const taker = targets.find(
      ({ certain, steps }) =>
        certain &&
        steps.some(
          (one) => one.output === step.output && one.certain && one.compilation.kind === "alone",
        ),
    );
    const at = step.call.outermost;
    if (!taker || faults.has(`${at.start} ${at.file}`)) continue;
    faults.set(`${at.start} ${at.file}`, {
      code: "wrap-cpp-misuse",
      at,
      message: `Nothing will generate \`${basename(step.output)}\`: \`${step.mechanism}\` works only for targets of its own folder, and target \`${taker.name}\` is made in another. Move the call there, or use AUTOMOC.`,
      related: [{ place: taker.place, message: "The target is made here." }],
    });
  }
  return [...faults.values()];
}
