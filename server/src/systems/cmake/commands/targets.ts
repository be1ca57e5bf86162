/** Making targets. */
import { HOLE } from "../configured";
import { forEachCase } from "../language/cases";
import { isTrue } from "../language/condition";
import { ALWAYS, NEVER } from "../language/guards";
import type { Builtins, Machine } from "../language/machine";
import { findTarget, type Target } from "../language/model";
import { suspect } from "../language/unread";
import { isUnknown, split, type Element, type Value } from "../language/value";
import { after, has, named } from "./define";

/** A new target takes each of these from the variable of that name with `CMAKE_` before it. */
const INITIALISED = `AUTOMOC AUTOMOC_COMPILER_PREDEFINES AUTOMOC_DEPEND_FILTERS AUTOMOC_EXECUTABLE
  AUTOMOC_MACRO_NAMES AUTOMOC_MOC_OPTIONS AUTOMOC_PATH_PREFIX AUTOUIC AUTOUIC_EXECUTABLE
  AUTOUIC_OPTIONS AUTOUIC_SEARCH_PATHS AUTORCC AUTORCC_EXECUTABLE AUTORCC_OPTIONS
  AUTOGEN_BETTER_GRAPH_MULTI_CONFIG CXX_STANDARD CXX_EXTENSIONS DISABLE_PRECOMPILE_HEADERS UNITY_BUILD`
  .split(/\s+/)
  .map((name) => [name, `CMAKE_${name}`] as const);

/** Where a target may be of two kinds, it counts as the earlier one, which gives fewer errors. */
const KINDS: Target["kind"][] = [
  "static",
  "shared",
  "module",
  "object",
  "executable",
  "interface",
  "custom",
];

const LIBRARY_KINDS = new Map<string, Target["kind"]>([
  ["STATIC", "static"],
  ["SHARED", "shared"],
  ["MODULE", "module"],
  ["OBJECT", "object"],
  ["INTERFACE", "interface"],
  ["UNKNOWN", "shared"],
]);

const FLAGS = new Set(["WIN32", "MACOSX_BUNDLE", "EXCLUDE_FROM_ALL", "IMPORTED", "GLOBAL"]);

function initialise(m: Machine, { properties }: Target): void {
  for (const [name, variable] of INITIALISED) {
    const binding = m.declared(variable);
    if (!binding || m.settle(binding.defined) === NEVER) continue;
    m.store(properties, name, m.contents(binding));
    const stored = properties.get(name);
    if (stored) stored.place = binding.place;
  }
  for (const name of ["INCLUDE_DIRECTORIES", "COMPILE_OPTIONS", "LINK_LIBRARIES"])
    m.storeMore(properties, name, m.contents(m.directory.properties.get(name)));
  const links = m.contents(m.directory.properties.get("LINK_LIBRARIES"));
  m.storeMore(properties, "INTERFACE_LINK_LIBRARIES", links);
}

/** Absent where its name is unknown. Each branch of an unknown condition may make the same target. */
export function addTarget(
  m: Machine,
  name: string,
  kind: Target["kind"],
  sources: Value = [],
  imported = false,
): Target | undefined {
  const { model, directory, call, policies, path } = m;
  if (isUnknown(name) || name === "") {
    const doubt = m.doubt("The name of this target is known only to CMake, so it is not checked.");
    if (!imported && kind !== "custom") m.doubts.push((model.absentPart = doubt));
    return undefined;
  }
  const old = model.targets.get(name);
  const made: Target = {
    name,
    kind,
    imported,
    guard: path,
    call,
    directory,
    policies,
    properties: new Map(),
  };
  const target = old ?? made;
  if (old) {
    const guard = m.guards.or(old.guard, path);
    const better =
      old.imported === imported ? KINDS.indexOf(kind) < KINDS.indexOf(old.kind) : old.imported;
    if (better) Object.assign(old, made, { properties: old.properties });
    old.guard = guard;
  }
  model.targets.set(name, target);
  if (imported) return target;
  if (!directory.targets.includes(target)) directory.targets.push(target);
  if (kind !== "interface" && kind !== "custom") initialise(m, target);
  m.storeMore(target.properties, "SOURCES", split(sources));
  if (m.broken) suspect(m, target, m.broken);
  return target;
}

/** The target that a command is about to change. */
export function targetToChange(m: Machine, name: Element): Target | undefined {
  const target = findTarget(m.model, name.text);
  if (target && m.broken) suspect(m, target, m.broken);
  // CMake would stop if it did not exist, so a command that we do not know has made it.
  const { possibleTargets } = m.model;
  if (!target && possibleTargets.size > 0 && !possibleTargets.has(name.text)) {
    const doubt = m.doubt(`No command that is known makes the target \`${name.text}\`.`);
    possibleTargets.set(name.text, doubt);
  }
  if (name.text.includes(HOLE) && name.doubt && !m.model.absentPart)
    for (const candidate of m.directory.targets) suspect(m, candidate, name.doubt);
  return target;
}

function addAlias(m: Machine, name: string, args: Value): boolean {
  const real = after(args, "ALIAS")?.text;
  if (real !== undefined) m.model.aliases.set(name, findTarget(m.model, real)?.name ?? real);
  return real !== undefined;
}

function withoutFlags(args: Value): Value {
  return args.filter(({ text }) => !FLAGS.has(text) && !LIBRARY_KINDS.has(text));
}

export function addExecutable(m: Machine, name: string, args: Value): Target | undefined {
  if (addAlias(m, name, args)) return undefined;
  return addTarget(m, name, "executable", withoutFlags(args), has(args, "IMPORTED"));
}

/** `shared` says when a library of no stated kind is shared. */
export function addLibrary(
  m: Machine,
  name: string,
  args: Value,
  shared = isTrue(m, m.read("BUILD_SHARED_LIBS")),
): Target | undefined {
  if (addAlias(m, name, args)) return undefined;
  const stated = args.filter(({ text }) => LIBRARY_KINDS.has(text));
  const always = stated.some(({ guard }) => guard === ALWAYS);
  const kinds = always ? stated : [...stated, ...m.either(shared, "SHARED", "STATIC")];
  const possible = new Set<Target["kind"] | undefined>();
  forEachCase(m, kinds, ([first]) => possible.add(LIBRARY_KINDS.get(first?.text ?? "")), 1);
  const kind = KINDS.find((one) => possible.has(one)) ?? "static";
  return addTarget(m, name, kind, withoutFlags(args), has(args, "IMPORTED"));
}

export const targetCommands: Builtins = {
  add_executable: named(addExecutable),
  add_library: named((m, name, args) => addLibrary(m, name, args)),
};
