import { readFacts } from "../../cpp/facts";
import { basename, dirname, resolve } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { Include } from "../../model/facts";
import { keyOf } from "./language/values";
import type { TargetStep, VsTarget } from "./target";

/** An include that leads to what another configuration generates, and not to this one's output. */
export interface ConfigInclude {
  file: string;
  include: Include;
  step: TargetStep;
  /** The configuration that writes the included file. */
  owner: string;
}

export function configIncludes(target: VsTarget, reader: Reader): ConfigInclude[] {
  const steps = new Map<string, TargetStep[]>();
  for (const step of target.steps) {
    if (
      step.elsewhere.length === 0 ||
      (step.compilation.kind === "alone" && step.mechanism === "CustomBuild")
    )
      continue;
    for (const name of new Set(step.elsewhere.map(({ output }) => keyOf(basename(output))))) {
      steps.set(name, [...(steps.get(name) ?? []), step]);
    }
  }
  if (steps.size === 0) return [];
  const found: ConfigInclude[] = [];
  for (const { path: file, compiled } of target.files) {
    for (const include of compiled ? (reader.derive(file, readFacts)?.includes ?? []) : []) {
      const candidates = steps.get(keyOf(basename(include.name)));
      if (!candidates) continue;
      const folders = [dirname(file), ...target.compiler.includeDirs];
      const paths = new Set(folders.map((folder) => keyOf(resolve(folder, include.name))));
      if (candidates.some(({ output }) => paths.has(keyOf(output)))) continue;
      for (const step of candidates) {
        const owner = step.elsewhere.find(({ output }) => paths.has(keyOf(output)))?.configuration;
        if (owner) found.push({ file, include, step, owner });
      }
    }
  }
  return found;
}
