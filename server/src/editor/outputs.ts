import { basename, isInside, relative } from "../files/paths";
import type { Analysis } from "../plan/analysis";
import type { PlannedOutput } from "../workspace/views";

/** Relative to the project's source folder, where it lies below it. */
export function labelOf({ project }: Analysis, path: string): string {
  return isInside(project.sourceDir, path) ? relative(project.sourceDir, path) : path;
}

export function whyGenerated({ job, certain }: PlannedOutput): string {
  return `It is ${certain ? "" : "probably "}generated because ${job.reason}.`;
}

export function compiledBy(analysis: Analysis, { job, includedAt }: PlannedOutput): string {
  const includers = [...new Set(includedAt.map(({ file }) => `\`${labelOf(analysis, file)}\``))];
  const more = includers.length > 3 ? ` and ${includers.length - 3} more files` : "";
  const included = `included by ${includers.slice(0, 3).join(", ")}${more}`;
  const { compilation } = job;
  if (compilation.kind === "none" || compilation.kind === "unknown") {
    if (includers.length > 0) return `It is ${included}.`;
    return compilation.kind === "none"
      ? "Nothing includes or compiles it."
      : "What compiles it is unknown.";
  }
  const how =
    compilation.kind === "bundled"
      ? `through \`${basename(compilation.file)}\``
      : `as a source of \`${job.target}\``;
  return `It is compiled ${how}${includers.length > 0 ? `, and also ${included}` : ""}.`;
}
