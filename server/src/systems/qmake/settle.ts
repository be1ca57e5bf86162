import { isCppHeader, isCppSource, resolve } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { PreprocessorInput } from "../../model/project";
import { YES } from "../../model/truth";
import { valueOf } from "./language/values";
import type { Makefile } from "./makefile";
import { readFlags } from "./preprocessor";
import type { Input, List, QmakeTarget } from "./target";

function listedIn(
  makefile: Makefile,
  target: QmakeTarget,
  reader: Reader,
): Partial<Record<List, string[]>> {
  const paths = (name: string): string[] =>
    makefile.words(name).map((word) => resolve(target.buildDir, word));
  const inputsOf = (tool: string): string[] =>
    [...makefile.rules.values()].filter((rule) => rule.tool === tool).map((rule) => rule.input);
  return {
    HEADERS: paths("DIST").filter(isCppHeader),
    SOURCES: paths("SOURCES").filter((path) => !makefile.rules.has(path) && reader.isFile(path)),
    FORMS: inputsOf("uic"),
    RESOURCES: inputsOf("rcc"),
  };
}

function settledInput(
  own: PreprocessorInput,
  words: string[],
  target: QmakeTarget,
): PreprocessorInput {
  const exact = readFlags(valueOf(words), target.buildDir);
  const installed = target.qt?.install?.includeDir;
  return {
    defines: exact.defines.map((define) => {
      const place = own.defines.find(({ name }) => name === define.name)?.place;
      return { ...define, place };
    }),
    includeDirs: own.includeDirsComplete
      ? own.includeDirs
      : exact.includeDirs.filter((path) => !installed || !path.startsWith(installed)),
    forcedIncludes: own.forcedIncludes,
    definesComplete: true,
    includeDirsComplete: true,
  };
}

/** Fills in what was unknown from a Makefile that is newer than the project's files. */
export function settle(target: QmakeTarget, makefile: Makefile, reader: Reader): void {
  const listed = listedIn(makefile, target, reader);
  const real = new Map(Object.entries(listed).map(([list, paths]) => [list, new Set(paths)]));
  const inputs = target.inputs
    .filter(({ list, path, certain }) => certain || (real.get(list)?.has(path) ?? true))
    .map((input): Input => ({ ...input, certain: input.certain || real.has(input.list) }));
  for (const list of target.openLists) {
    const known = new Set(inputs.map((input) => input.path));
    for (const path of listed[list] ?? []) {
      if (!known.has(path)) inputs.push({ list, path, certain: true, place: target.place });
    }
  }
  target.certain = true;
  target.inputs = inputs;
  target.openLists = [];
  target.files = inputs.map(({ list, path, certain, place }) => {
    return { path, compiled: list === "SOURCES" && isCppSource(path), certain, place };
  });
  for (const [output, { tool }] of makefile.rules) {
    const step = target.steps[tool];
    if (!step.certain && !target.ownSteps) step.directory = resolve(output, "..");
    step.certain ||= !target.ownSteps;
    step.enabled = YES;
  }
  const [defines, flags] = [makefile.words("DEFINES"), makefile.words("CXXFLAGS")];
  const generated = Object.values(target.steps).map((step) => `-I${step.directory}`);
  const search = [...makefile.words("INCPATH"), ...generated];
  const mocArgs = [...makefile.rules.values()].find((rule) => rule.tool === "moc")?.args;
  const predefined = makefile.predefines?.command ?? flags;
  target.compiler = settledInput(target.compiler, [...flags, ...defines, ...search], target);
  if (mocArgs) target.moc = settledInput(target.moc, [...predefined, ...mocArgs], target);
  const { includeDirs } = target.compiler;
  if (!includeDirs.includes(target.steps.moc.directory))
    includeDirs.push(target.steps.moc.directory);
  if (!includeDirs.includes(target.steps.uic.directory) && listed.FORMS?.length) {
    includeDirs.push(target.steps.uic.directory);
  }
}
