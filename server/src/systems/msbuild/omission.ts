import { basename, dirname, isCppHeader, isInside, stem } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { Omission } from "../../model/plan";
import type { Need } from "../system";
import { keyOf } from "./language/values";
import { outputName } from "./steps/step";
import type { VsTarget } from "./target";

/**
 * Whether the class is this project's to generate. Libraries are often linked by their file names or
 * by `#pragma comment`, and their headers listed for convenience, so an include proves nothing.
 */
function isOwnHeader(target: VsTarget, header: string, reader: Reader): boolean {
  const name = keyOf(stem(header)).replace(/_p$/, "");
  const hasName = (path: string): boolean => keyOf(stem(path)) === name;
  if (target.files.some(({ path, compiled }) => compiled && hasName(path))) return true;
  const folder = dirname(header);
  const hasSource = reader
    .list(folder)
    .some((entry) => hasName(entry.name) && /\.c(?:pp|xx|c)$/i.test(entry.name));
  if (target.linksLibraries && hasSource) return false;
  if (target.files.some(({ path, compiled }) => compiled && dirname(path) === folder)) return true;
  const listed = target.files.some(({ path }) => path === header);
  const inside = isInside(target.sourceDir, header);
  return target.linksLibraries ? listed && inside : listed || inside;
}

export function whyNot(target: VsTarget, need: Need, reader: Reader): Omission {
  const { tool, file, macro } = need;
  const name = `\`${basename(file)}\``;
  const blind = target.blind.find(({ tools }) => tools.includes(tool));
  if (blind)
    return { cause: "unknown", reason: `${blind.what} may run ${tool}`, place: blind.place };
  if (target.unsure.includes(keyOf(file)) || target.supplied.includes(keyOf(outputName(file)))) {
    return {
      cause: "unknown",
      reason: `the output of ${name} is made in a way that Moc Lens cannot follow`,
    };
  }
  const drift = target.faults.find(
    ({ mend }) => mend.kind === "align" && keyOf(mend.file) === keyOf(file),
  );
  if (drift)
    return {
      cause: "reported",
      reason: `${name} has no ${tool} step in this configuration`,
      place: drift.at,
    };
  if (isCppHeader(file) && !isOwnHeader(target, file, reader)) {
    return { cause: "unknown", reason: `${name} may belong to a library` };
  }

  const listed = target.files.find(({ path }) => keyOf(path) === keyOf(file));
  const { automation } = target;
  if (automation?.inputs.some(({ input }) => input === listed?.path)) {
    const reason = `\`${macro?.name ?? "the macro"}\` is not in the property \`MocLensMacros\``;
    // A macro that is yet to be inserted will be found.
    return { cause: macro ? "macro-unknown" : "unknown", reason, place: automation.place };
  }
  if (!listed) {
    return {
      cause: "not-listed",
      reason: `project \`${target.name}\` has no item for ${name}`,
      place: target.place,
    };
  }
  const lacks = target.usesQtTools
    ? `is not a Qt item that runs ${tool}`
    : `has no step that runs ${tool}`;
  return {
    cause: "no-step",
    reason: `${name} ${lacks} in project \`${target.name}\``,
    place: listed.place,
  };
}
