/** The sources, include directories, definitions, options and links of targets and folders. */
import { isTrue } from "../language/condition";
import { absolute } from "../language/disk";
import { ALWAYS } from "../language/guards";
import { keywords, walkKeywords } from "../language/keywords";
import type { Builtin, Builtins, Machine } from "../language/machine";
import type { Target } from "../language/model";
import { element, isUnknown, split, withText, type Element, type Value } from "../language/value";
import { has, named } from "./define";
import { targetToChange } from "./targets";
import { shellWords } from "./variables";

const SCOPES = keywords({ many: "PUBLIC PRIVATE INTERFACE" });
const LINK_SCOPES = keywords({
  many: "PUBLIC PRIVATE INTERFACE LINK_PUBLIC LINK_PRIVATE LINK_INTERFACE_LIBRARIES",
});
const FILE_SET = new Set(["FILE_SET", "TYPE", "BASE_DIRS", "FILES"]);

/** A generator expression with a `;` in it spans several items, so each is told if it is at an end. */
function mapParts(
  items: Value,
  change: (item: Element, starts: boolean, ends: boolean) => Element,
): Value {
  let depth = 0;
  return items.map((item) => {
    const inside = depth > 0;
    if (inside || item.text.includes("$<"))
      depth = Math.max(0, depth + item.text.split("$<").length - item.text.split(">").length);
    return change(item, !inside, depth === 0);
  });
}

function absoluteAll(m: Machine, items: Value): Value {
  return mapParts(items, (item, starts) => (starts ? absolute(m, item) : item));
}

/** The runs of items under each scope keyword, in order. */
function scoped(m: Machine, args: Value, known = SCOPES): [string, Element[]][] {
  const runs: [string, Element[]][] = [];
  walkKeywords(m.guards, split(args), known, (scope, item) => {
    const last = runs.at(-1);
    if (last?.[0] === scope) last[1].push(item);
    else runs.push([scope, [item]]);
  });
  return runs;
}

export function addUsage(
  m: Machine,
  { properties }: Target,
  property: string,
  scope: string,
  items: Value,
  before = false,
): void {
  if (scope !== "INTERFACE") m.storeMore(properties, property, items, before);
  if (scope !== "PRIVATE") m.storeMore(properties, `INTERFACE_${property}`, items, before);
}

export function onTarget(run: (m: Machine, target: Target, args: Value) => void): Builtin {
  return named((m, _, args, name) => {
    const target = targetToChange(m, name);
    if (target) run(m, target, args);
  });
}

function usage(property: string, prepare: (m: Machine, items: Value) => Value): Builtin {
  return onTarget((m, target, args) => {
    for (const [scope, items] of scoped(m, args))
      if (scope) addUsage(m, target, property, scope, prepare(m, items), has(args, "BEFORE"));
  });
}

function withoutDashD(_: Machine, items: Value): Value {
  return items.map((item) => withText(item, item.text.replace(/^-D/, "")));
}

/** The files of a set belong to the target alone, and its base folders are include directories. */
function addFileSets(m: Machine, target: Target, scope: string, items: Value): void {
  const files: Element[] = [];
  const bases: Element[] = [];
  let keyword = "";
  for (const item of items) {
    if (FILE_SET.has(item.text)) keyword = item.text;
    else if (keyword === "BASE_DIRS") bases.push(item);
    else if (keyword === "FILES" || keyword === "") files.push(item);
  }
  if (bases.length === 0) bases.push(element(m.directory.sourceDir));
  addUsage(m, target, "INCLUDE_DIRECTORIES", scope, absoluteAll(m, bases));
  if (scope !== "INTERFACE") m.storeMore(target.properties, "SOURCES", absoluteAll(m, files));
}

function targetSources(m: Machine, target: Target, args: Value): void {
  for (const [scope, items] of scoped(m, args)) {
    if (has(items, "FILE_SET")) {
      addFileSets(m, target, scope, items);
      continue;
    }
    const paths = (): Value => (m.policy("CMP0076") ? absoluteAll(m, items) : items);
    const { properties, directory } = target;
    if (scope !== "INTERFACE")
      m.storeMore(properties, "SOURCES", directory === m.directory ? items : paths());
    if (scope === "INTERFACE" || scope === "PUBLIC")
      m.storeMore(properties, "INTERFACE_SOURCES", paths());
  }
}

function wrapped(item: Element, expression: string): Element {
  return withText(item, `$<${expression}:${item.text}>`);
}

/** `debug` and `optimized` limit the next item to those configurations. */
function perConfiguration(items: Value): Value {
  return items.flatMap((item, index) => {
    if (/^(?:debug|optimized|general)$/.test(item.text)) return [];
    const limit = items[index - 1]?.text;
    if (limit === "debug") return wrapped(item, "$<CONFIG:DEBUG>");
    return limit === "optimized" ? wrapped(item, "$<NOT:$<CONFIG:DEBUG>>") : item;
  });
}

export function link(m: Machine, target: Target, scope: string, items: Value): void {
  addUsage(m, target, "LINK_LIBRARIES", scope, items);
  if (scope !== "PRIVATE" || (target.kind !== "static" && target.kind !== "object")) return;
  const linkOnly = mapParts(items, (item, starts, ends) =>
    withText(item, `${starts ? "$<LINK_ONLY:" : ""}${item.text}${ends ? ">" : ""}`),
  );
  m.storeMore(target.properties, "INTERFACE_LINK_LIBRARIES", linkOnly);
}

function targetLinkLibraries(m: Machine, target: Target, args: Value): void {
  for (const [keyword, items] of scoped(m, args, LINK_SCOPES)) {
    const scope = /PRIVATE|INTERFACE/.exec(keyword)?.[0] ?? "PUBLIC";
    link(m, target, scope, perConfiguration(items));
  }
}

/** The folder's targets get them too, even those that exist already. */
function addEverywhere(m: Machine, property: string, items: Value, before = false): void {
  for (const { properties } of [m.directory, ...m.directory.targets])
    m.storeMore(properties, property, items, before);
}

function includeDirectories(m: Machine, args: Value): void {
  const folders = split(args).filter(({ text }) => !/^(?:AFTER|BEFORE|SYSTEM)$/.test(text));
  const byDefault = isTrue(m, m.read("CMAKE_INCLUDE_DIRECTORIES_BEFORE")) === ALWAYS;
  const before = has(args, "BEFORE") || (byDefault && !has(args, "AFTER"));
  const paths = absoluteAll(m, folders);
  // CMake puts each in front in turn.
  addEverywhere(m, "INCLUDE_DIRECTORIES", before ? paths.toReversed() : paths, before);
}

const DEFINITION = /^[-/]D([A-Za-z_]\w*(?:=.*)?)$/s;

/** Only what looks like exactly one definition reaches moc. The rest is for the compiler alone. */
export function addDefinitions(m: Machine, args: Value): void {
  for (const item of split(args)) {
    const definition = isUnknown(item.text)
      ? /^(?:[-/]D|(?!-))(.*)$/s.exec(item.text)?.[1]
      : DEFINITION.exec(item.text)?.[1];
    if (definition)
      m.storeMore(m.directory.properties, "COMPILE_DEFINITIONS", [withText(item, definition)]);
    else
      addEverywhere(
        m,
        "COMPILE_OPTIONS",
        shellWords(item.text).map((word) => withText(item, word)),
      );
  }
}

function removeDefinitions(m: Machine, args: Value): void {
  const { properties } = m.directory;
  for (const { text, guard } of split(args))
    m.when(guard, () => {
      const all = m.contents(properties.get("COMPILE_DEFINITIONS"));
      m.store(
        properties,
        "COMPILE_DEFINITIONS",
        all.filter((item) => item.text !== text.slice(2)),
      );
    });
}

function onDirectory(
  property: string,
  prepare = (_: Machine, items: Value): Value => items,
): Builtin {
  return {
    fixed: 0,
    run: (m, args) => m.storeMore(m.directory.properties, property, prepare(m, split(args))),
  };
}

function precompileHeaders(m: Machine, items: Value): Value {
  return mapParts(items, (item, starts) =>
    !starts || /^["<]/.test(item.text) ? item : absolute(m, item),
  );
}

export const usageCommands: Builtins = {
  target_sources: onTarget(targetSources),
  target_include_directories: usage("INCLUDE_DIRECTORIES", absoluteAll),
  target_compile_definitions: usage("COMPILE_DEFINITIONS", withoutDashD),
  target_compile_options: usage("COMPILE_OPTIONS", (_, items) => items),
  target_compile_features: usage("COMPILE_FEATURES", (_, items) => items),
  target_link_libraries: onTarget(targetLinkLibraries),
  target_precompile_headers: onTarget((m, target, args) => {
    const donor =
      args[0]?.text === "REUSE_FROM" ? m.model.targets.get(args[1]?.text ?? "") : undefined;
    const reused = m.contents(donor?.properties.get("PRECOMPILE_HEADERS"));
    m.storeMore(target.properties, "PRECOMPILE_HEADERS", reused);
    for (const [scope, items] of scoped(m, args))
      if (scope) addUsage(m, target, "PRECOMPILE_HEADERS", scope, precompileHeaders(m, items));
  }),
  include_directories: { fixed: 0, run: includeDirectories },
  add_definitions: { fixed: 0, run: addDefinitions },
  remove_definitions: { fixed: 0, run: removeDefinitions },
  add_compile_definitions: onDirectory("COMPILE_DEFINITIONS", withoutDashD),
  add_compile_options: onDirectory("COMPILE_OPTIONS"),
  link_libraries: onDirectory("LINK_LIBRARIES", (_, items) => perConfiguration(items)),
};
