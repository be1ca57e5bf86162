import { basename, isCppSource } from "../../files/paths";
import { gapsOf, worstOf } from "../../plan/gaps";
import { compiledClasses } from "../../plan/meta-classes";
import { intendedInput, mocIncludes } from "../../plan/moc-includes";
import { linkMates, runsMocOn } from "../../plan/providers";
import { COUNTER_HEADER, COUNTER_MAIN, listfile } from "../examples";
import { defineRule } from "../rule";
import { missingMetaObject } from "../wording";

export const outputNotCompiled = defineRule({
  code: "output-not-compiled",
  severity: "error",
  summary: "A step makes a moc output, and nothing compiles or includes it.",
  page: {
    details:
      "The variable of a `qt_wrap_cpp` never reaches a target, or a Visual Studio step has no item for its output. It is a warning while nothing uses the class.",
    prevents: "`undefined reference to vtable for Counter`, or `LNK2001`.",
    fix: "The quick fix adds the output to the target, in every configuration.",
    example: {
      "CMakeLists.txt": listfile("qt_wrap_cpp(MOCS counter.h)", "add_executable(app main.cpp)"),
      "counter.h": COUNTER_HEADER,
      "main.cpp": COUNTER_MAIN,
    },
  },
  *check(analysis) {
    for (const { meta, use, omission, owner, need } of gapsOf(analysis)) {
      if (omission.cause !== "output-unused") continue;
      const related = omission.place && [{ place: omission.place, message: "The step." }];
      yield {
        ...missingMetaObject(meta, use, omission.reason, related),
        fixes: () => [owner.edit({ kind: "generate", needs: [need] }) ?? []].flat(),
      };
    }
    const { plan, target } = analysis;
    if (!plan.complete || !target.filesComplete) return;
    for (const job of plan.jobs) {
      if (job.tool !== "moc" || job.compilation.kind !== "none" || !job.certain) continue;
      const isIncluded = job.countedIncludes.some(({ file }) => analysis.reached.has(file));
      if (isIncluded || isCppSource(job.input)) continue;
      const isTaken =
        mocIncludes(analysis).some(
          (moc) => intendedInput(moc)?.path === job.input || moc.jobs.includes(job),
        ) ||
        analysis.mocJobs(job.input).some((other) => other.compilation.kind !== "none") ||
        analysis.keep(linkMates).some((mate) => runsMocOn(mate, job.input));
      const worst = !isTaken && worstOf(analysis, compiledClasses(analysis).get(job.input) ?? []);
      if (!worst) continue;
      const reason = `moc writes \`${basename(job.output)}\`, but target \`${target.name}\` neither compiles nor includes it`;
      yield {
        ...missingMetaObject(worst.meta, worst.use, reason, [
          { place: job.place, message: "The step." },
        ]),
        fixes: () => [analysis.edit({ kind: "compile-output", job }) ?? []].flat(),
      };
    }
  },
});
