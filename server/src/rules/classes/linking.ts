import { hasWord } from "../../cpp/expansion";
import type { Severity } from "../../model/finding";
import type { Analysis } from "../../plan/analysis";
import type { KnownClass } from "../../plan/classes";

function namesClass(analysis: Analysis, { path, scope }: KnownClass): boolean {
  const units = analysis.reached.get(path)?.units ?? [];
  return units.some(({ root }) => hasWord(analysis.reader.text(root.path) ?? "", scope.name));
}

/**
 * For a symbol that the class's code leaves undefined. A library's fault shows only in a program
 * that links it, and an archive gives up only the objects that are used.
 */
export function severityOfUndefined(analysis: Analysis, known: KnownClass): Severity {
  const { kind, name } = analysis.target;
  const dynamic = kind === "shared" || kind === "module";
  if (kind === "executable" || (dynamic && analysis.project.platform !== "linux")) return "error";
  const fails = analysis.linkedBy().some((linker) => {
    const link = linker.target.links.find(({ target }) => target === name);
    if (linker.target.kind !== "executable" || !link?.certain || !link.code) return false;
    return kind === "object" || namesClass(linker, known);
  });
  return fails ? "error" : "warning";
}
