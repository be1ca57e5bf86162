import type { View } from "../../cpp/view";
import { placeIn } from "../../model/place";
import { NO, YES } from "../../model/truth";
import { isUnconditional, nameOf } from "../../plan/meta-classes";
import { classesOf } from "../../plan/moc-includes";
import { listfile, metaClass } from "../examples";
import { defineRule } from "../rule";

export const hiddenFromCompiler = defineRule({
  code: "hidden-from-compiler",
  severity: "error",
  summary: "moc writes a meta object for a class that the compiler does not see.",
  page: {
    details:
      "The `#if` around the class is true for moc and false where the output is compiled: moc has a definition of its own, or lacks one that switches the class off.",
    prevents: "`moc_counter.cpp: error: 'Counter' has not been declared`",
    fix: "Give moc and the compiler the same definitions, for instance with `target_compile_definitions`.",
    example: {
      "CMakeLists.txt": listfile(
        "set(CMAKE_AUTOMOC ON)",
        'string(APPEND CMAKE_CXX_FLAGS " -DNO_COUNTER")',
        "add_executable(app main.cpp counter.h)",
      ),
      "counter.h": `#pragma once\n#include <QObject>\n\n#ifndef NO_COUNTER\n${metaClass("Counter")}#endif\n`,
      "main.cpp": "int main() {}\n",
    },
  },
  *check(analysis) {
    for (const job of analysis.plan.jobs) {
      const facts = job.tool === "moc" && job.certain ? analysis.facts(job.input) : undefined;
      if (!facts || facts.branches.length <= (facts.guard === undefined ? 1 : 2)) continue;
      for (const meta of classesOf(analysis, job)) {
        if (meta.active !== YES || isUnconditional(meta, analysis)) continue;
        const lacksClass = ({ files }: View): boolean =>
          files.get(job.input)?.active[0] === YES &&
          [...files.values()].every(({ facts, active }) =>
            facts.scopes.every(
              ({ name, branch }) => name !== meta.scope.name || active[branch] === NO,
            ),
          );
        const units = analysis.unitsCompiling(job);
        if (units.length === 0 || !units.every(lacksClass)) continue;
        yield {
          at: placeIn(meta.file, meta.use),
          message: `moc's output will not compile: moc sees ${nameOf(meta)}, but for the compiler of target \`${job.target}\` the \`#if\` around it is false.`,
          related: [{ place: job.place, message: `${job.mechanism} runs moc here.` }],
          className: meta.scope.qualifiedName,
        };
      }
    }
  },
});
