/** Projects, folders and fetched content. */
import { isInside, relative } from "../../../files/paths";
import { isUnfetched } from "../../../files/submodules";
import type { Doubt } from "../../../model/project";
import { HOLE, OUTSIDE } from "../configured";
import { below, inBuild, inSource } from "../language/disk";
import { NEVER } from "../language/guards";
import { includeFile, loadProgram, runDirectory } from "../language/listfiles";
import type { Builtins, Machine } from "../language/machine";
import { newDirectory } from "../language/model";
import { Scope } from "../language/scope";
import { assumeAnything, assumeLists } from "../language/unread";
import { element, isUnknown, split, type Element, type Value } from "../language/value";
import { after, ignored, named } from "./define";
import { leave } from "./flow";
import { setToolchainVariables, setVersion } from "./platform";

const INHERITED = [
  "INCLUDE_DIRECTORIES",
  "COMPILE_DEFINITIONS",
  "COMPILE_OPTIONS",
  "LINK_LIBRARIES",
];

function project(m: Machine, [name, ...args]: Value): void {
  if (!name) return;
  const { sourceDir, buildDir, parent } = m.directory;
  if (m.model.name === undefined) setToolchainVariables(m);
  m.model.name ??= name.text;
  m.set("PROJECT_NAME", [name]);
  const prefixes = ["PROJECT", name.text, ...(parent ? [] : ["CMAKE_PROJECT"])];
  if (!parent) m.set("CMAKE_PROJECT_NAME", [name]);
  const facts = {
    SOURCE_DIR: sourceDir,
    BINARY_DIR: buildDir,
    IS_TOP_LEVEL: parent ? "OFF" : "ON",
  };
  for (const [suffix, value] of Object.entries(facts)) {
    m.set(`PROJECT_${suffix}`, value);
    m.store(m.cache, `${name.text}_${suffix}`, value);
  }
  const version = after(args, "VERSION");
  for (const prefix of prefixes) {
    if (version && isUnknown(version.text))
      for (const suffix of ["", "_MAJOR", "_MINOR", "_PATCH", "_TWEAK"])
        m.set(`${prefix}_VERSION${suffix}`, [
          element(HOLE, undefined, version.doubt && { ...version.doubt }),
        ]);
    else if (version) setVersion(m, `${prefix}_VERSION`, version.text);
    for (const keyword of ["DESCRIPTION", "HOMEPAGE_URL"])
      m.set(`${prefix}_${keyword}`, after(args, keyword)?.text ?? "");
  }
  for (const variable of ["CMAKE_PROJECT_INCLUDE", `CMAKE_PROJECT_${name.text}_INCLUDE`])
    for (const { text } of split(m.contents(m.declared(variable))))
      includeFile(m, inSource(m, text));
}

/** It may define any target and hand up lists, but it leaves our own targets and lists alone. */
function noteForeignProject(m: Machine, doubt: Doubt): void {
  m.doubts.push(doubt);
  m.model.absentPart ??= doubt;
  assumeLists(m, doubt);
}

function isFetched(m: Machine, folder: string): boolean {
  return isInside(m.options.buildDir, folder) || folder.includes(OUTSIDE);
}

function addAbsent(m: Machine, folder: string): void {
  const name = isUnknown(folder) ? "This folder" : `\`${relative(m.options.sourceDir, folder)}\``;
  const doubt = m.doubt(
    `${name} has no \`CMakeLists.txt\` that can be read, so what it adds is unknown.`,
  );
  if (isUnfetched(m.reader, folder) || isFetched(m, folder)) noteForeignProject(m, doubt);
  else assumeAnything(m, doubt);
}

export function addSubdirectory(m: Machine, folder: Element, binary?: string): void {
  const { directory: parent } = m;
  const sourceDir = inSource(m, folder.text);
  const program = isUnknown(sourceDir) ? undefined : loadProgram(m, `${sourceDir}/CMakeLists.txt`);
  if (!program) return addAbsent(m, sourceDir);
  for (let above: typeof parent | undefined = parent; above; above = above.parent)
    if (above.sourceDir === sourceDir && binary === undefined)
      m.exceed("This folder adds itself again and again");
  const inside = isInside(parent.sourceDir, sourceDir)
    ? relative(parent.sourceDir, sourceDir)
    : "_external";
  const buildDir = inBuild(m, binary ?? inside);
  const directory = newDirectory(sourceDir, buildDir, new Scope(m.clock, m.path, m.scope), parent);
  for (const name of INHERITED)
    m.storeMore(directory.properties, name, m.contents(parent.properties.get(name)));
  runDirectory(m, directory, program);
}

function contentKey(name: string): string {
  return `_fetched_${name.toLowerCase()}`;
}

function declareContent(m: Machine, name: string, args: Value): void {
  const { globalProperties } = m.model;
  const downloads = args.some(({ text }) => /^(?:URL|\w+_REPOSITORY)$/.test(text));
  const folder = after(args, "SOURCE_DIR");
  if (folder && !downloads && !globalProperties.has(contentKey(name)))
    m.store(globalProperties, contentKey(name), inSource(m, folder.text));
}

/** Only content that lies among the sources is read. What is downloaded is not the project's own. */
function populate(m: Machine, name: string): { source: Element; binary: string } {
  const lower = name.toLowerCase();
  const base = below(m.options.buildDir, "_deps");
  const [local] = m.contents(m.model.globalProperties.get(contentKey(name)));
  const source = local ?? element(`${base}/${lower}-src`);
  const binary = `${base}/${lower}-build`;
  m.set(`${lower}_SOURCE_DIR`, local ? [local] : [m.unknown(`/${OUTSIDE}`)]);
  m.set(`${lower}_BINARY_DIR`, binary);
  m.set(`${lower}_POPULATED`, "TRUE");
  return { source, binary };
}

function makeAvailable(m: Machine, name: string): void {
  const { source, binary } = populate(m, name);
  if (m.model.directories.some(({ buildDir }) => buildDir === binary)) return;
  if (!isFetched(m, source.text)) return addSubdirectory(m, source, binary);
  noteForeignProject(
    m,
    m.doubt(`\`${name}\` is fetched while configuring, so what it adds is unknown.`),
  );
}

function includeGuard(m: Machine, args: Value): void {
  const file = m.text("CMAKE_CURRENT_LIST_FILE");
  const name = `__guard_${file}`;
  const global = args[0]?.text === "GLOBAL";
  let seen = (global ? m.model.globalProperties.get(name) : m.scope.get(name))?.defined ?? NEVER;
  for (let at: typeof m.directory | undefined = m.directory; at; at = at.parent)
    seen = m.guards.or(seen, at.properties.get(name)?.defined ?? NEVER);
  m.when(seen, () => leave(m, "return"));
  if (m.path === NEVER) return;
  if (args.length === 0) m.set(name, "1");
  else m.store(global ? m.model.globalProperties : m.directory.properties, name, "1");
}

function eachName(run: (m: Machine, name: Element) => void): Builtins[string] {
  return {
    fixed: 0,
    run: (m, args) => args.forEach((name) => m.when(name.guard, () => run(m, name))),
  };
}

export const directoryCommands: Builtins = {
  project,
  add_subdirectory(m, [folder, ...args]) {
    const binary = args.find(({ text }) => text !== "EXCLUDE_FROM_ALL" && text !== "SYSTEM");
    if (folder) addSubdirectory(m, folder, binary?.text);
  },
  subdirs: eachName((m, folder) => {
    if (/^(?:EXCLUDE_FROM_ALL|PREORDER)$/.test(folder.text)) return;
    const { path } = m;
    m.directory.deferred.push(() => m.when(path, () => addSubdirectory(m, folder)));
  }),
  include_guard: includeGuard,
  fetchcontent_declare: named(declareContent),
  fetchcontent_populate: named(populate),
  fetchcontent_makeavailable: eachName((m, { text }) => makeAvailable(m, text)),
  ...ignored("fetchcontent_getproperties"),
};
