/** Which targets could supply a class's meta object, and which of them ought to. */
import { isInside } from "../files/paths";
import type { Analysis, MetaClass } from "./analysis";
import { definesMembersOf } from "./uses";

export function moccedFiles({ plan, reader }: Analysis): Set<string> {
  return new Set(
    plan.jobs.filter((job) => job.tool === "moc").map((job) => reader.real(job.input)),
  );
}

export function runsMocOn(analysis: Analysis, file: string): boolean {
  return analysis.keep(moccedFiles).has(analysis.reader.real(file));
}

/** A library's symbols may also come from whatever links it, and from what that links. */
export function linkMates(analysis: Analysis): Analysis[] {
  const users = analysis.target.kind === "executable" ? [] : analysis.linkedBy();
  const mates = [...analysis.linked(), ...users, ...users.flatMap((user) => user.linked())];
  return [...new Set(mates)].filter((mate) => mate !== analysis);
}

/** Whether a target that we do not fully know might run moc on the file. */
export function mayRunMocOn(analysis: Analysis, file: string): boolean {
  const { target, plan } = analysis;
  if (target.filesComplete && plan.complete) return false;
  const near = [target.sourceDir, ...target.compiler.includeDirs];
  return near.some((directory) => isInside(directory, file)) || analysis.reached.has(file);
}

export function implementsClass(analysis: Analysis, meta: MetaClass): boolean {
  const units = analysis.reached.get(meta.file)?.units ?? [];
  return units.some(({ root }) => root.path === meta.file || definesMembersOf(root, meta.scope));
}

function listsFile({ target }: Analysis, file: string): boolean {
  return target.files.some(({ path }) => path === file);
}

/** Of a target and its libraries, the one that implements the class, or else lists its header. */
export function ownerOf(analysis: Analysis, meta: MetaClass): Analysis | undefined {
  const candidates = [analysis, ...analysis.linked()].filter(
    (one) => one.target.kind !== "interface",
  );
  return (
    candidates.find((one) => implementsClass(one, meta)) ??
    candidates.find((one) => listsFile(one, meta.file))
  );
}
