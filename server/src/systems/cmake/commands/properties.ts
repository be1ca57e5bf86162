import { TARGET_TYPES } from "../configured";
import { HOLE, OUTSIDE } from "../configured";
import { forEachCase } from "../language/cases";
import { isTarget } from "../language/condition";
import { inSource, locateSource } from "../language/disk";
import { concatenate } from "../language/expand";
import { ALWAYS, NEVER } from "../language/guards";
import { keywords, Sections } from "../language/keywords";
import type { Builtins, Machine } from "../language/machine";
import { findTarget, sourceProperties, type Bindings, type Directory } from "../language/model";
import {
  flatten,
  isUnknown,
  unknownFrom,
  valueOf,
  type Binding,
  type Element,
  type Value,
} from "../language/value";
import { after, has, named, unknownAt } from "./define";
import { targetToChange } from "./targets";
import { onTarget } from "./usage";

const SOURCE_SCOPES = keywords({
  flag: "APPEND APPEND_STRING",
  many: "DIRECTORY TARGET_DIRECTORY",
});

/** An owner of properties, as `set_property()` and `get_property()` name it. */
type Owner = (m: Machine, name: Element, sections: Sections) => Bindings[];

function findDirectory(m: Machine, name: string | undefined): Directory | undefined {
  if (!name) return m.directory;
  const path = inSource(m, name);
  return m.model.directories.find((one) => one.sourceDir === path || one.buildDir === path);
}

const source: Owner = (m, { text }, sections) => {
  const directories = [
    ...sections.list("DIRECTORY").map((one) => findDirectory(m, one.text)),
    ...sections.list("TARGET_DIRECTORY").map((one) => findTarget(m.model, one.text)?.directory),
  ];
  const path = locateSource(m, text);
  return (directories.length > 0 ? directories : [m.directory]).flatMap((directory) =>
    directory ? sourceProperties(directory, path) : [],
  );
};

const OWNERS = new Map<string, Owner>([
  ["GLOBAL", (m) => [m.model.globalProperties]],
  ["DIRECTORY", (m, { text }) => [findDirectory(m, text)?.properties ?? []].flat()],
  ["TARGET", (m, name) => [targetToChange(m, name)?.properties ?? []].flat()],
  ["SOURCE", source],
]);

function put(
  m: Machine,
  into: Bindings,
  name: string,
  value: Value | undefined,
  how: Sections,
): void {
  if (how.has("APPEND"))
    m.storeMore(
      into,
      name,
      (value ?? []).filter(({ text }) => text !== ""),
    );
  else if (!how.has("APPEND_STRING")) m.store(into, name, value);
  else m.store(into, name, concatenate(m, m.contents(into.get(name)), value ?? [], m.call.place));
}

function setOnAll(
  m: Machine,
  kind: string,
  head: Value,
  pairs: [string, Value | undefined][],
): void {
  const sections = new Sections(m.guards, head, SOURCE_SCOPES);
  const names = sections.list();
  const unnamed = names.length === 0 && (kind === "GLOBAL" || kind === "DIRECTORY");
  for (const name of unnamed ? valueOf("") : names)
    m.when(name.guard, () => {
      for (const owner of OWNERS.get(kind)?.(m, name, sections) ?? [])
        for (const [property, value] of pairs) put(m, owner, property, value, sections);
    });
}

function setProperty(m: Machine, kind: string, args: Value): void {
  const at = args.findIndex(({ text }) => text === "PROPERTY");
  const [name, ...values] = args.slice(at + 1);
  if (at < 0 || !name) return;
  const value = values.length > 0 ? flatten(values) : undefined;
  if (kind !== "CACHE") setOnAll(m, kind, args.slice(0, at), [[name.text, value]]);
  else if (name.text === "VALUE" && args[0]) m.store(m.cache, args[0].text, value ?? []);
}

function setProperties(kind: string): Builtins[string] {
  function run(m: Machine, args: Value): void {
    const at = args.findIndex(({ text }) => text === "PROPERTIES");
    const apply = (sure: Value): void => {
      const pairs = sure.flatMap(({ text }, index): [string, Value][] =>
        index % 2 === 0 ? [[text, flatten(sure.slice(index + 1, index + 2))]] : [],
      );
      setOnAll(m, kind, args.slice(0, at), pairs);
    };
    if (at >= 0) forEachCase(m, args.slice(at + 1), apply, Infinity, false);
  }
  return { fixed: 0, run };
}

function constant(value: string | readonly string[] | Value | undefined): Binding | undefined {
  if (value === undefined) return undefined;
  const elements =
    typeof value === "string"
      ? valueOf(value)
      : value.flatMap((item) => (typeof item === "string" ? valueOf(item) : item));
  return { elements, defined: ALWAYS, place: undefined };
}

function targetProperty(m: Machine, name: string, property: string): Binding | undefined {
  const target = findTarget(m.model, name);
  if (!target)
    return isTarget(m, name) === NEVER
      ? undefined
      : constant([m.unknown(m.packageOf(`${name}_`) ? OUTSIDE : HOLE)]);
  const computed = new Map([
    ["NAME", target.name],
    ["TYPE", TARGET_TYPES[target.kind]],
    ["IMPORTED", target.imported ? "TRUE" : "FALSE"],
    ["SOURCE_DIR", target.directory.sourceDir],
    ["BINARY_DIR", target.directory.buildDir],
    ["ALIASED_TARGET", target.name === name ? undefined : target.name],
  ]);
  const location = /LOCATION/.test(property) ? "IMPORTED_LOCATION" : property;
  const stored = target.properties.get(property) ?? target.properties.get(location);
  const outside =
    target.imported && !computed.has(property) && /^Qt|LOCATION/.test(name + property);
  return stored ?? constant(outside ? [m.unknown(OUTSIDE)] : computed.get(property));
}

function directoryProperty(
  m: Machine,
  name: string | undefined,
  property: string,
): Binding | undefined {
  const directory = findDirectory(m, name);
  if (!directory) return undefined;
  const computed: Record<string, () => string | readonly string[] | Value> = {
    SOURCE_DIR: () => directory.sourceDir,
    BINARY_DIR: () => directory.buildDir,
    PARENT_DIRECTORY: () => directory.parent?.sourceDir ?? "",
    SUBDIRECTORIES: () =>
      m.model.directories
        .filter(({ parent }) => parent === directory)
        .map((one) => ({
          text: one.sourceDir,
          guard: one.scope.entry,
          origin: undefined,
          doubt: undefined,
        })),
    BUILDSYSTEM_TARGETS: () =>
      directory.targets.map(({ name: text, guard }) => ({
        text,
        guard,
        origin: undefined,
        doubt: undefined,
      })),
    VARIABLES: () => [m.unknown(OUTSIDE)],
    CACHE_VARIABLES: () => [...m.cache.keys()],
  };
  return Object.hasOwn(computed, property)
    ? constant(computed[property]?.())
    : directory.properties.get(property);
}

function sourceProperty(m: Machine, args: Value, property: string): Binding | undefined {
  const sections = new Sections(m.guards, args, SOURCE_SCOPES);
  const [name] = sections.given();
  if (!name) return undefined;
  if (property === "LOCATION") return constant(locateSource(m, name.text));
  return source(m, name, sections)[0]?.get(property);
}

function cacheProperty(m: Machine, name: string, property: string): Binding | undefined {
  const entry = m.cache.get(name);
  return property === "VALUE" || !entry ? entry : constant([m.unknown(OUTSIDE)]);
}

/** Sets the variable to the property, and where that is not set, to the fallback. */
function deliver(
  m: Machine,
  variable: string,
  args: Value,
  binding: Binding | undefined,
  fallback?: string,
): void {
  const unknown = unknownFrom(args);
  const present = m.overlay(binding, constant(fallback));
  m.set(variable, unknown ? [unknown] : present && m.contents(present));
}

function getProperty(m: Machine, [variable, kind, ...args]: Value): void {
  const at = args.findIndex(({ text }) => text === "PROPERTY");
  const property = args[at + 1]?.text ?? "";
  const name = at > 0 ? (args[0]?.text ?? "") : "";
  const readers: Record<string, () => Binding | undefined> = {
    GLOBAL: () => m.model.globalProperties.get(property),
    DIRECTORY: () => directoryProperty(m, name, property),
    TARGET: () => targetProperty(m, name, property),
    SOURCE: () => sourceProperty(m, args.slice(0, at), property),
    CACHE: () => cacheProperty(m, name, property),
    VARIABLE: () => m.lookup(property),
  };
  if (!variable || !kind) return;
  const binding = Object.hasOwn(readers, kind.text) ? readers[kind.text]?.() : undefined;
  const asksWhether = has(args.slice(at + 2), "SET") || has(args.slice(at + 2), "DEFINED");
  if (asksWhether) m.setTruth(variable.text, binding?.defined ?? NEVER, "1", "0");
  else deliver(m, variable.text, args, binding);
}

function getDirectoryProperty(m: Machine, [variable, ...args]: Value): void {
  const name = after(args, "DIRECTORY")?.text;
  const last = args.at(-1)?.text ?? "";
  const directory = findDirectory(m, name);
  const binding = has(args, "DEFINITION")
    ? (directory?.scope.get(last, directory.ended) ?? m.cache.get(last))
    : directoryProperty(m, name, last);
  if (variable) deliver(m, variable.text, args, binding, "");
}

export function setSourceProperty(m: Machine, path: string, ...names: string[]): void {
  if (isUnknown(path)) return;
  for (const name of names) m.store(sourceProperties(m.directory, path), name, "ON");
}

function addFileDependencies(m: Machine, file: string, args: Value): void {
  m.storeMore(sourceProperties(m.directory, locateSource(m, file)), "OBJECT_DEPENDS", args);
}

export const propertyCommands: Builtins = {
  set_property: named(setProperty),
  set_target_properties: setProperties("TARGET"),
  set_source_files_properties: setProperties("SOURCE"),
  set_directory_properties: setProperties("DIRECTORY"),
  add_dependencies: onTarget((m, { properties }, args) =>
    m.storeMore(properties, "MANUALLY_ADDED_DEPENDENCIES", args),
  ),
  add_file_dependencies: named(addFileDependencies),
  macro_add_file_dependencies: named(addFileDependencies),
  get_test_property: unknownAt(-1, OUTSIDE),
  get_property: getProperty,
  get_directory_property: getDirectoryProperty,
  get_target_property(m, [variable, ...args]) {
    const [name, property] = args;
    if (!variable || !name || !property) return;
    const binding = targetProperty(m, name.text, property.text);
    deliver(m, variable.text, args, binding, `${variable.text}-NOTFOUND`);
  },
  get_source_file_property(m, [variable, ...args]) {
    const binding = sourceProperty(m, args.slice(0, -1), args.at(-1)?.text ?? "");
    if (variable) deliver(m, variable.text, args, binding, "NOTFOUND");
  },
  get_cmake_property(m, [variable, property]) {
    if (!variable || !property) return;
    const binding =
      m.model.globalProperties.get(property.text) ?? directoryProperty(m, undefined, property.text);
    deliver(m, variable.text, [property], binding, "NOTFOUND");
  },
};
