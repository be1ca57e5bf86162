import { rawStringHiding } from "../../cpp/raw-strings";
import type { View } from "../../cpp/view";
import type { Facts } from "../../model/facts";
import type { Fix, Report } from "../../model/finding";
import { placeIn } from "../../model/place";
import type { Job } from "../../model/plan";
import { atLeast } from "../../model/project";
import { NO, YES } from "../../model/truth";
import type { Analysis, MetaClass } from "../../plan/analysis";
import { fatalUse } from "../../plan/linking";
import { compiledClasses, isUnconditional } from "../../plan/meta-classes";
import { runsMocOn } from "../../plan/providers";
import { COUNTER_MAIN, listfile, metaClass } from "../examples";
import { branchChain } from "../includes/placement";
import { defineRule } from "../rule";
import { missingMetaObject } from "../wording";

/** The names that the `#if`s around a branch test, those of earlier arms included. */
function testedNames(facts: Facts, branch: number): string[] {
  const chains = branchChain(facts, branch).map((arm) => facts.branches[arm]?.chain);
  return facts.directives.flatMap((directive) =>
    "opens" in directive && chains.includes(facts.branches[directive.opens]?.chain)
      ? (directive.condition.match(/\b[A-Za-z_]\w*/g) ?? [])
      : [],
  );
}

function fixesFor(provider: Analysis, job: Job, name: string, compiler: View): Fix[] {
  const macro = compiler.macro(name);
  if (macro?.parameters || /^(?:_|Q_|QT_VERSION)/.test(name)) return [];
  const given = provider.target.compiler.defines.find((define) => define.name === name);
  const define = given ?? { name, value: macro?.body.trim(), certain: true };
  return [provider.edit({ kind: "define-for-moc", job, define }) ?? []].flat();
}

function hidden(analysis: Analysis, provider: Analysis, meta: MetaClass): Report | undefined {
  const [job, ...others] = provider.mocJobs(meta.file);
  const moc = job?.certain && others.length === 0 ? provider.mocView(job) : undefined;
  if (!job || !moc) return undefined;
  const { use } = meta;
  const isWrapper = use.name !== meta.macro;
  const switchedOff = moc.root.active[use.branch] === NO;
  if (!switchedOff && !(isWrapper && moc.defined(use.name) === NO)) return undefined;
  // moc may be shown the same class in another branch.
  const seen = provider.metaClasses(moc.root, moc);
  if (seen.some(({ scope }) => scope.qualifiedName === meta.scope.qualifiedName)) return undefined;
  const units = analysis.reached.get(meta.file)?.units ?? [];
  const compiler = units.find(({ files }) => files.get(meta.file)?.active[use.branch] === YES);
  if (!compiler) return undefined;

  const names = switchedOff ? testedNames(moc.root.facts, use.branch) : [use.name];
  const lacked = names.find((name) => compiler.defined(name) === YES && moc.defined(name) === NO);
  const definition = lacked === undefined ? undefined : compiler.macro(lacked);
  const place = definition
    ? placeIn(definition.file, definition)
    : analysis.target.compiler.defines.find(({ name }) => name === lacked)?.place;
  const why = definition
    ? `\`${lacked}\` is defined in a file that this one does not include, and moc reads this one alone`
    : lacked !== undefined
      ? `the compiler has \`${lacked}\` defined, and ${job.mechanism} does not hand it to moc`
      : names.includes("Q_MOC_RUN")
        ? "`Q_MOC_RUN` hides it"
        : "the `#if` around it is false for moc";
  const related = [
    { place: place ?? job.place, message: place ? "Defined here." : "moc is run here." },
  ];
  const reason = `the compiler sees the class and moc does not, because ${why}`;
  return {
    ...missingMetaObject(meta, fatalUse(analysis, meta), reason, related),
    fixes: () => (lacked && switchedOff ? fixesFor(provider, job, lacked, compiler) : []),
  };
}

/** Only for the versions of moc that were seen to misread them. */
function behindRawString(analysis: Analysis, meta: MetaClass): Report | undefined {
  const { qt } = analysis.target;
  const [job] = analysis.mocJobs(meta.file);
  if (!job?.certain || !qt || qt.guessed || atLeast(qt.version, 6, 5)) return undefined;
  const span = rawStringHiding(analysis.reader.text(meta.file) ?? "", meta.use.start);
  if (!span || (qt.version.major >= 6 && qt.version.minor === undefined)) return undefined;
  const reason =
    "moc does not know raw strings, and takes a quote in one for the start of a string that hides the class";
  const related = [
    {
      place: placeIn(meta.file, span),
      message: "Move this string to a source file, or below the class.",
    },
  ];
  return missingMetaObject(meta, fatalUse(analysis, meta), reason, related);
}

export const hiddenFromMoc = defineRule({
  code: "hidden-from-moc",
  severity: "error",
  summary: "The compiler sees a meta class, and moc does not.",
  page: {
    details:
      "moc reads a file alone, with only the definitions that the build hands it. A definition in `CMAKE_CXX_FLAGS`, in the including source or in a precompiled header does not reach it, nor do a target's definitions where `qt_wrap_cpp` lacks `TARGET`. Up to Qt 6.4 at least, a raw string with an odd number of quotes also hides the class after it. A class that is off for both is no fault. It is a warning while nothing uses the class.",
    prevents:
      "`note: No relevant classes found`, and then `undefined reference to vtable for Counter`.",
    fix: "The quick fix hands moc the definition.",
    example: {
      "CMakeLists.txt": listfile(
        "set(CMAKE_AUTOMOC ON)",
        'string(APPEND CMAKE_CXX_FLAGS " -DWITH_COUNTER")',
        "add_executable(app main.cpp counter.h)",
      ),
      "counter.h": `#pragma once\n#include <QObject>\n\n#ifdef WITH_COUNTER\n${metaClass("Counter")}#endif\n`,
      "main.cpp": COUNTER_MAIN,
    },
  },
  *check(analysis) {
    for (const [file, classes] of compiledClasses(analysis)) {
      for (const meta of classes) {
        const report = behindRawString(analysis, meta);
        if (report) yield report;
      }
      const doubtful = classes.filter((meta) => !isUnconditional(meta, analysis));
      if (doubtful.length === 0) continue;
      const providers = [analysis, ...analysis.linked()].filter((one) => runsMocOn(one, file));
      for (const meta of doubtful) {
        const reports = providers.map((provider) => hidden(analysis, provider, meta));
        if (reports[0] && reports.every(Boolean)) yield reports[0];
      }
    }
  },
});
