import { isCppSource } from "../../files/paths";
import { intendedInput, mayNeedMoc, mocIncludes } from "../../plan/moc-includes";
import { automocProgram } from "../examples";
import { defineRule } from "../rule";
import { shown } from "../wording";
import { removeInclude } from "./placement";
import { isMissing } from "./wrong-moc-include";

export const needlessMocInclude = defineRule({
  code: "needless-moc-include",
  severity: "error",
  summary: "A moc include's input has nothing for moc.",
  page: {
    details:
      "Under AUTOMOC it is a warning: moc runs for nothing and writes an empty file. qmake makes no such file, so there it is an error. A macro from an installed library might hold `Q_OBJECT`, so a file that uses one is not reported.",
    prevents:
      '`AutoMoc warning: includes the moc file "main.moc", but does not contain a Q_OBJECT macro`, or `main.moc: No such file or directory`.',
    fix: "The quick fix removes the include.",
    example: {
      "CMakeLists.txt": automocProgram("main.cpp"),
      "main.cpp": 'int main() {}\n\n#include "main.moc"\n',
    },
  },
  *check(analysis) {
    for (const moc of mocIncludes(analysis)) {
      const input = intendedInput(moc);
      if (!input || !isCppSource(moc.file.path) || mayNeedMoc(analysis, input, moc.unit)) continue;
      const { file, start } = moc.place;
      if (
        analysis.plan.refusals.some(({ place }) => place.file === file && place.start === start)
      ) {
        continue;
      }
      const made = analysis.mocJobs(input.path).length > 0;
      const missing = !made && isMissing(analysis, moc);
      if (moc.jobs.length === 0 && !missing && (made || input !== moc.file)) continue;
      const where = input === moc.file ? "This file" : shown(analysis, input.path);
      const { name } = moc.include;
      const result = missing
        ? `\`${name}\` is never made and the compiler stops here`
        : `\`${name}\` is not needed`;
      yield {
        at: moc.place,
        severity: missing ? "error" : "warning",
        message: `${where} has no \`Q_OBJECT\`, \`Q_GADGET\` or \`Q_NAMESPACE\`, so ${result}.`,
        fixes: () => [
          {
            title: `Remove the include of "${name}"`,
            safe: !analysis.loose,
            edits: [removeInclude(analysis, file, moc.include)],
          },
        ],
      };
    }
  },
});
