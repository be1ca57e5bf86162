import { basename, isCppSource, resolve, stem } from "../../files/paths";
import type { BuildFault } from "../../model/finding";
import type { Doubt, PreprocessorInput, TargetKind } from "../../model/project";
import { NO, YES } from "../../model/truth";
import { listingOf } from "./inputs";
import { HOLE, valueOf, type Item } from "./language/values";
import { generatesCode, ownToolStep } from "./made-files";
import type { QtModules } from "./modules";
import { defineFlags, includeFlags, readFlags } from "./preprocessor";
import { affixesOf, flagsIn, knownArguments, stepsOf, usedModules, wantedModules } from "./steps";
import type { QmakeTarget } from "./target";
import type { Variables } from "./variables";

export interface Description {
  target: QmakeTarget;
  faults: BuildFault[];
  doubts: Doubt[];
}

type Preprocessing = Pick<QmakeTarget, "compiler" | "moc" | "searchDirs" | "predefines">;

function kindOf(variables: Variables): TargetKind {
  if (!variables.texts("TEMPLATE").some((template) => template.endsWith("lib")))
    return "executable";
  const linkage = variables.texts("CONFIG").findLast((it) => /^(?:static|shared|dll)$/.test(it));
  if (linkage === "static" || variables.config("staticlib") !== NO) return "static";
  return variables.config("plugin") === NO ? "shared" : "module";
}

function predefinesOf(
  variables: Variables,
  modules: QtModules,
  mocDir: string,
): QmakeTarget["predefines"] {
  const mkspecs = modules.qt.install?.mkspecsDir;
  if (!mkspecs || variables.config("gcc") !== YES || variables.config("no_moc_predefs") !== NO) {
    return undefined;
  }
  const file = resolve(mocDir, "moc_predefs.h");
  const standard = variables.texts("CONFIG").findLast((it) => /^c\+\+(?:1[147z]|2[0ab])$/.test(it));
  const outdated = modules.qt.version.major >= 6 && /1[14]/.test(standard ?? "");
  const args = [
    ...knownArguments(flagsIn(variables, "QMAKE_CXXFLAGS")).filter((flag) =>
      /^-(?:[DUm]|std=)/.test(flag),
    ),
    variables.pass.type === "debug" ? "-g" : "-O2",
    ...(standard && !outdated ? [`-std=gnu${standard.slice(1)}`] : []),
    ...["-fPIC", "-dM", "-E", "-o", file, `${mkspecs}/features/data/dummy.cpp`],
  ];
  return { file, program: variables.config("clang") === YES ? "clang++" : "g++", args };
}

/** What the compiler and moc are given. It also completes moc's step with its arguments. */
function preprocessing(
  variables: Variables,
  modules: QtModules,
  steps: QmakeTarget["steps"],
): Preprocessing {
  const { sourceDir, pass } = variables;
  const { buildDir } = pass;
  const used = usedModules(wantedModules(variables), modules);
  const defines = defineFlags(variables, used);
  const folders = (paths: string[]): readonly Item[] => valueOf(paths.map((path) => `-I${path}`));
  const own = variables.config("no_include_pwd") === YES ? [] : [sourceDir, buildDir];
  const generated = [steps.moc.directory];
  if (variables.list("FORMS").length > 0) generated.push(steps.uic.directory);
  const cxxFlags = ["QMAKE_CXXFLAGS", `QMAKE_CXXFLAGS_${pass.type.toUpperCase()}`].flatMap((name) =>
    flagsIn(variables, name),
  );
  const search = [
    ...folders(own),
    ...includeFlags(variables),
    ...folders([...generated, buildDir]),
  ];
  const compiler = readFlags([...cxxFlags, ...defines, ...search], buildDir);
  const [precompiled] = variables.files(variables.list("PRECOMPILED_HEADER"));
  if (precompiled?.exists) compiler.forcedIncludes.push(precompiled.path);

  const mocDirs = variables.texts("INCLUDEPATH").map((path) => resolve(sourceDir, path));
  const mocSearch = folders([sourceDir, ...mocDirs]);
  const options = flagsIn(variables, "QMAKE_MOC_OPTIONS");
  const predefines = predefinesOf(variables, modules, steps.moc.directory);
  // moc_predefs.h is made with the compiler's flags, so moc learns their defines from it.
  const header = valueOf([`--include=${resolve(steps.moc.directory, "moc_predefs.h")}`]);
  const withPredefines = variables.config("no_moc_predefs") !== YES;
  const predefined = readFlags(withPredefines ? [...cxxFlags, ...header] : [], buildDir);
  const given = readFlags([...defines, ...mocSearch, ...folders([buildDir]), ...options], buildDir);
  const moc: PreprocessorInput = {
    ...given,
    defines: [...predefined.defines, ...given.defines],
    forcedIncludes: [...predefined.forcedIncludes, ...given.forcedIncludes],
    definesComplete: predefined.definesComplete && given.definesComplete,
    includeDirsComplete: given.includeDirsComplete && !variables.isOpen("INCLUDEPATH"),
  };
  if (variables.list("PKGCONFIG").length > 0)
    compiler.definesComplete = moc.definesComplete = false;

  const mkspecs = modules.qt.install?.mkspecsDir;
  const [spec] = pass.machine.surroundings.specs;
  steps.moc.args = [
    ...knownArguments(defines),
    ...(variables.config("msvc") === YES ? ["--compiler-flavor=msvc"] : []),
    ...(predefines ? ["--include", predefines.file] : []),
    ...(mkspecs ? [`-I${mkspecs}/${spec}`] : []),
    ...knownArguments(mocSearch),
    ...knownArguments(folders([...new Set(used.flatMap((module) => module.includeDirs)), "."])),
    ...knownArguments(options),
    ...(["metatypes", "qmltypes"].some((it) => variables.config(it) === YES)
      ? ["--output-json"]
      : []),
  ];
  const dependDirs = variables.texts("DEPENDPATH").map((path) => resolve(sourceDir, path));
  const searchDirs = [...new Set([...dependDirs, ...compiler.includeDirs])];
  return { compiler, moc, searchDirs, predefines };
}

function doubtsOf(variables: Variables, { openLists }: QmakeTarget, ownStep?: Item): Doubt[] {
  const doubts = [...variables.pass.machine.doubts];
  const add = ({ place = variables.start }: Item, message: string): void => {
    const known = doubts.some(
      (it) => it.place.file === place.file && it.place.start === place.start,
    );
    if (!known) doubts.push({ place, message });
  };
  for (const name of [...openLists, "MOC_DIR", "UI_DIR", "RCC_DIR"]) {
    const hole = variables.list(name).find((item) => item.text.includes(HOLE));
    if (hole) add(hole, `A part of \`${name}\` is unknown until qmake runs.`);
  }
  if (ownStep) add(ownStep, "This step may run moc, uic or rcc in a way that is not followed.");
  return doubts;
}

/** The target of an `app` or `lib` project, as yet without its links. */
export function describeTarget(
  variables: Variables,
  modules: QtModules,
  certain: boolean,
): Description {
  const { pass, sourceDir } = variables;
  const steps = stepsOf(variables, modules);
  const { inputs, openLists, removed, faults, ...listing } = listingOf(
    variables,
    steps.rcc.directory,
  );
  const ownStep = ownToolStep(variables);
  const name = variables.single("TARGET", stem(pass.file));
  const depends = (step: string): string[] =>
    variables.texts(`${step}.depends`).map((path) => resolve(pass.buildDir, path));
  const target: QmakeTarget = {
    name: basename(name.text),
    kind: kindOf(variables),
    certain,
    place: name.place?.file === pass.file ? name.place : variables.start,
    sourceDir,
    buildDir: pass.buildDir,
    qt: steps.moc.enabled === NO && !variables.isOpen("INCLUDEPATH") ? undefined : modules.qt,
    files: inputs.map(({ list, path, certain, place }) => {
      return { path, compiled: list === "SOURCES" && isCppSource(path), certain, place };
    }),
    filesComplete:
      !openLists.some((list) => list === "SOURCES" || list === "HEADERS") &&
      !listing.lacksSource &&
      !generatesCode(variables),
    links: [],
    linksComplete: true,
    projectFile: pass.file,
    inputs,
    openLists,
    removed,
    listedOutputs: listing.listedOutputs,
    listedForOtherQt: [],
    steps,
    affixes: affixesOf(variables),
    mocDepends: { HEADERS: depends("moc_header"), SOURCES: depends("moc_source") },
    ...preprocessing(variables, modules, steps),
    bigResources: variables.config("resources_big") === YES && variables.config("ltcg") === NO,
    ownSteps: ownStep !== undefined,
  };
  return { target, faults: certain ? faults : [], doubts: doubtsOf(variables, target, ownStep) };
}
