/** From guarded values to plain data, in which each item is certain or not, relative to its owner. */
import type { Doubt } from "../../../model/project";
import {
  HOLE,
  OUTSIDE,
  type Configured,
  type ConfiguredDirectory,
  type ConfiguredTarget,
  type Item,
  type Properties,
  type Property,
  type ToolStep,
} from "../configured";
import { below } from "./disk";
import { ALWAYS, NEVER, type Guard } from "./guards";
import type { Machine } from "./machine";
import { findTarget, type Bindings, type Directory, type Step, type Target } from "./model";
import { isNew } from "./policies";
import { isOn } from "./text";
import {
  element,
  isUnknown,
  split,
  textOf,
  withGuard,
  type Binding,
  type Element,
  type Value,
} from "./value";

const SWITCHES = ["AUTOMOC", "AUTOUIC", "AUTORCC"];
const LISTS = ["SOURCES", "LINK_LIBRARIES", "INCLUDE_DIRECTORIES", "COMPILE_DEFINITIONS"];
/** The properties in which an unknown item makes us less sure of anything. */
const TELLING = [...SWITCHES, ...LISTS, "AUTOMOC_MACRO_NAMES", "INTERFACE_SOURCES"];

/** An item that every branch adds for itself is there once, and for certain. */
function unite(m: Machine, items: Value, given: Guard): Value {
  const { guards } = m;
  const sums = new Map<string, Guard>();
  const isOpen = ({ guard, text }: Element): boolean =>
    guards.settle(guard, given) > ALWAYS && !isUnknown(text);
  for (const { text, guard } of items.filter(isOpen))
    sums.set(text, guards.or(sums.get(text) ?? NEVER, guard));
  if (sums.size === 0) return items;
  const united = new Set<string>();
  return items.flatMap((item) => {
    if (!isOpen(item) || guards.settle(sums.get(item.text) ?? NEVER, given) !== ALWAYS) return item;
    if (united.has(item.text)) return [];
    united.add(item.text);
    return withGuard(item, ALWAYS);
  });
}

function itemsOf(m: Machine, value: Value, given: Guard): Item[] {
  const items: Item[] = [];
  for (const { text, guard, origin, doubt } of unite(m, split(value), given)) {
    const settled = m.guards.settle(guard, given);
    const certain = settled === ALWAYS;
    // CMake stops where a library or a folder that was not found is used.
    if (settled === NEVER || (!certain && text.endsWith("-NOTFOUND"))) continue;
    const reason = text.includes(HOLE) ? doubt : undefined;
    items.push({
      text,
      certain,
      origin,
      doubt:
        reason ?? (certain || text.includes(OUTSIDE) ? undefined : m.guards.reason(guard, given)),
    });
  }
  return items;
}

function propertyOf(m: Machine, binding: Binding | undefined, given: Guard): Property | undefined {
  if (!binding || m.guards.settle(binding.defined, given) === NEVER) return undefined;
  return { items: itemsOf(m, binding.elements, given), place: binding.place };
}

function propertiesOf(m: Machine, bindings: Bindings, given: Guard): Properties {
  const properties: Properties = new Map();
  for (const [name, binding] of bindings) {
    const property = propertyOf(m, binding, given);
    if (property) properties.set(name, property);
  }
  return properties;
}

function directoryOf(m: Machine, directory: Directory): ConfiguredDirectory {
  const { sourceDir, buildDir, scope, ended } = directory;
  const given = m.guards.and(scope.entry, m.alive);
  return {
    sourceDir,
    buildDir,
    properties: propertiesOf(m, directory.properties, given),
    sourceProperties: new Map(
      [...directory.sourceProperties].map(([path, own]) => [path, propertiesOf(m, own, given)]),
    ),
    variable: (name) =>
      propertyOf(m, scope.get(name, ended), given) ?? propertyOf(m, m.cache.get(name), given),
    policy: (id) => directory.policies && isNew(directory.policies, id),
  };
}

/** Anything may have been added to a target that unread code has had its hands on. */
function blurSuspect(m: Machine, { suspect, properties, directory }: Target): void {
  if (!suspect) return;
  const hole = [element(HOLE, undefined, suspect.doubt)];
  m.when(suspect.guard, () => {
    const sources = properties.get("SOURCES");
    // A name that is being typed is not a missing file.
    if (sources && m.faults.some(({ at }) => at === suspect.doubt.place))
      sources.elements = split(sources.elements).filter(({ text }) => {
        const paths = [directory.sourceDir, directory.buildDir].map((folder) =>
          below(folder, text),
        );
        return (
          /[$>]/.test(text) ||
          paths.some((path) => m.reader.isFile(path) || m.model.madeFiles.has(path))
        );
      });
    for (const name of LISTS)
      for (const side of [name, `INTERFACE_${name}`]) m.storeMore(properties, side, hole);
    for (const name of SWITCHES)
      if (!isOn(textOf(m.contents(properties.get(name))))) m.store(properties, name, hole);
  });
}

/** A linked name that nothing defines is a system library, unless unread code may have defined it. */
function blurLinks(m: Machine, { properties }: Target): void {
  const { model } = m;
  for (const name of ["LINK_LIBRARIES", "INTERFACE_LINK_LIBRARIES"])
    for (const { text, guard } of split(properties.get(name)?.elements ?? [])) {
      const library = text.replace(/^\$<LINK_ONLY:(.*)>$/, "$1");
      const outside =
        !/^\w[\w.:+-]*$/.test(library) || /^Qt\d?::/.test(library) || m.packageOf(library);
      const doubt =
        outside || findTarget(model, library)
          ? undefined
          : (model.possibleTargets.get(library) ?? model.absentPart);
      if (doubt)
        m.when(guard, () => m.storeMore(properties, name, [element(HOLE, undefined, doubt)]));
    }
}

/** A step is certain where it runs whenever a target that lists its output exists. */
function stepOf(m: Machine, step: Step, directory: ConfiguredDirectory): ToolStep {
  const { guard, input, args, depends, ...rest } = step;
  const given = m.guards.and(guard, m.alive);
  const implies = (condition: Guard): boolean =>
    m.guards.settle(guard, m.guards.and(condition, m.alive)) === ALWAYS;
  const lists = ({ properties }: Target): boolean =>
    properties.get("SOURCES")?.elements.some(({ text }) => text === step.output) === true;
  const certain =
    implies(ALWAYS) ||
    step.directory.targets.some((target) => lists(target) && implies(target.guard));
  const doubt = certain ? undefined : m.guards.reason(guard, m.alive);
  return {
    ...rest,
    directory,
    certain,
    input: { text: input.text, certain, origin: input.origin, doubt },
    args: itemsOf(m, args, given),
    depends: itemsOf(m, depends, given),
  };
}

/** Each reason once, with the targets that it touches. */
function collectDoubts(m: Machine, targets: Map<string, ConfiguredTarget>): Doubt[] {
  const doubts = new Map<string, Doubt>();
  const keyOf = ({ place, message }: Doubt): string => `${place.file} ${place.start} ${message}`;
  for (const { name, kind, properties, certain, imported } of targets.values()) {
    if (imported || kind === "custom") continue;
    const own = certain
      ? undefined
      : m.guards.reason(m.model.targets.get(name)?.guard ?? ALWAYS, m.alive);
    const reasons = TELLING.flatMap(
      (property) => properties.get(property)?.items.filter(({ doubt }) => doubt) ?? [],
    );
    for (const doubt of [own, ...reasons.map((item) => item.doubt)]) {
      if (!doubt) continue;
      const known = doubts.get(keyOf(doubt)) ?? { ...doubt, targets: [] };
      if (known.targets?.at(-1) !== name) known.targets?.push(name);
      doubts.set(keyOf(doubt), known);
    }
  }
  for (const doubt of m.doubts) if (!doubts.has(keyOf(doubt))) doubts.set(keyOf(doubt), doubt);
  return [...doubts.values()];
}

export function outcomeOf(m: Machine): Omit<Configured, "name" | "platform"> {
  const { model, guards } = m;
  const directories = new Map<Directory, ConfiguredDirectory>();
  const configured = (directory: Directory): ConfiguredDirectory => {
    if (!directories.has(directory)) directories.set(directory, directoryOf(m, directory));
    return directories.get(directory) ?? directoryOf(m, directory);
  };
  const targets = new Map<string, ConfiguredTarget>();
  for (const target of model.targets.values()) {
    const { name, kind, imported, call, policies } = target;
    const given = guards.and(target.guard, m.alive);
    if (given === NEVER) continue;
    blurSuspect(m, target);
    if (!imported && (model.absentPart ?? model.possibleTargets.size > 0)) blurLinks(m, target);
    targets.set(name, {
      name,
      kind,
      imported,
      // Whatever links an imported target fails without it.
      certain: imported || given === m.alive,
      call,
      directory: configured(target.directory),
      properties: propertiesOf(m, target.properties, given),
      policy: (id) => isNew(policies, id),
    });
  }
  const possible = (guard: Guard): boolean => guards.and(guard, m.alive) !== NEVER;
  return {
    qt: model.qt,
    directories: model.directories.filter(({ scope }) => possible(scope.entry)).map(configured),
    targets,
    aliases: model.aliases,
    steps: model.steps
      .filter(({ guard }) => possible(guard))
      .map((step) => stepOf(m, step, configured(step.directory))),
    madeFiles: model.madeFiles,
    buildFiles: [...model.buildFiles],
    doubts: collectDoubts(m, targets),
    faults: m.faults,
  };
}
