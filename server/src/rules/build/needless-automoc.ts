import type { Analysis, ReachedFile } from "../../plan/analysis";
import { compiledClasses } from "../../plan/meta-classes";
import { runsMocOn } from "../../plan/providers";
import { automocProgram } from "../examples";
import { defineRule } from "../rule";

/** Whether the file has, or looks as if it ought to have, a meta class that nothing generates. */
function wantsMoc(analysis: Analysis, { path, facts }: ReachedFile): boolean {
  const looksSo =
    compiledClasses(analysis).has(path) ||
    facts.scopes.some((scope) => scope.qtSections) ||
    facts.macroUses.some(({ name }) =>
      /^Q_(?:PROPERTY|INVOKABLE|ENUM|FLAG|SIGNAL|SLOT)/.test(name),
    );
  return looksSo && ![analysis, ...analysis.linked()].some((each) => runsMocOn(each, path));
}

export const needlessAutomoc = defineRule({
  code: "needless-automoc",
  severity: "info",
  summary: "AUTOMOC is on for a target that has nothing to moc.",
  page: {
    details:
      "Nothing is reported where some of the target's files are unknown or generated, or where a class that it compiles still lacks its moc run.",
    prevents:
      "Nothing fails. Each build scans the target's files, and compiles an empty `mocs_compilation.cpp`.",
    fix: "The quick fix turns AUTOMOC off for that target.",
    example: { "CMakeLists.txt": automocProgram("main.cpp"), "main.cpp": "int main() {}\n" },
  },
  *check(analysis) {
    const { plan, target, project } = analysis;
    const { scanner } = plan;
    if (scanner?.mechanism !== "AUTOMOC" || !plan.complete || plan.refusals.length > 0) return;
    if (plan.jobs.some(({ mechanism }) => mechanism === scanner.mechanism)) return;
    const open = target.files.some(({ path, certain }) => !certain || project.madeFiles.has(path));
    if (open || [...analysis.reached.values()].some((file) => wantsMoc(analysis, file))) return;
    yield {
      at: target.place,
      message: `AUTOMOC scans target \`${target.name}\` in every build, and finds nothing to moc.`,
      related: [{ place: scanner.place, message: "AUTOMOC is turned on here." }],
      fixes: () => [analysis.edit({ kind: "stop-scanning" }) ?? []].flat(),
    };
  },
});
