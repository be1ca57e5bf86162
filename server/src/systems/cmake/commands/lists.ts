import { basename } from "../../../files/paths";
import { HOLE } from "../configured";
import { forEachCase } from "../language/cases";
import { cannotBe } from "../language/condition";
import { ALWAYS, NEVER, type Guard } from "../language/guards";
import type { Builtin, Builtins, Machine } from "../language/machine";
import { replaceMatches, search, searchAll } from "../language/matching";
import {
  flatten,
  isUnknown,
  split,
  unknownFrom,
  valueOf,
  withGuard,
  type Element,
  type Value,
} from "../language/value";
import { after, compute, named, subcommands, texts } from "./define";
import { stripGenerators } from "./strings";

/** The first `sure` arguments after the list's name are decided; the list itself is not. */
function onList(
  sure: number,
  run: (m: Machine, list: Element[], args: Value, name: string) => void,
): Builtin {
  return {
    fixed: sure + 1,
    run(m, [name, ...args]) {
      if (name)
        run(m, isUnknown(name.text) ? [name] : split(m.read(name.text), true), args, name.text);
    },
  };
}

/** Changes a list that is defined. */
function edit(sure: number, change: (m: Machine, list: Element[], args: Value) => Value): Builtin {
  return onList(sure, (m, list, args, name) => {
    if (list.length > 0) m.set(name, change(m, list, args));
  });
}

/** Asks something that depends on the positions of the elements. */
function query(answer: (list: string[], args: string[]) => string | undefined): Builtin {
  return onList(Infinity, (m, open, args) =>
    forEachCase(m, open, (list) =>
      compute(m, args.at(-1), [...list, ...args.slice(0, -1)], (all) =>
        answer(all.slice(0, list.length), all.slice(list.length)),
      ),
    ),
  );
}

const findInOpenList = query((list, [wanted = ""]) => String(list.indexOf(wanted)));

/** Most searches are decided without going through the ways in which the list can turn out. */
function find(m: Machine, args: Value): void {
  const [name, wanted, variable] = args;
  if (!name || !wanted || !variable) return;
  if (isUnknown(name.text)) return findInOpenList.run(m, args);
  const list = split(m.read(name.text), true);
  // Hand-written argument parsers seek each argument among keywords, and a package's value is none.
  const mayBe = ({ text }: Element): boolean =>
    wanted.text.includes(HOLE) || !/^[A-Z][A-Z\d_]+$/.test(text);
  if (isUnknown(wanted.text) && list.some(mayBe)) return findInOpenList.run(m, args);
  const index = list.findIndex(({ text }) => text === wanted.text || isUnknown(text));
  const isDecided = list
    .slice(0, index + 1)
    .every(({ text, guard }) => guard === ALWAYS && !isUnknown(text));
  if (isDecided) m.set(variable.text, String(index));
  else findInOpenList.run(m, args);
}

/** An element that is wholly unknown may be any number of elements. */
function hasUnknownLength(list: Value): boolean {
  return list.some(({ text }) => text.length === 1 && isUnknown(text));
}

function select(pick: (list: Value, indices: number[]) => Value): Builtin {
  return onList(Infinity, (m, open, args) =>
    forEachCase(m, open, (list) => {
      const indices = args.slice(0, -1);
      const unknown = unknownFrom(hasUnknownLength(list) ? [...list, ...indices] : indices);
      const variable = args.at(-1)?.text ?? "";
      m.set(variable, unknown ? [unknown] : pick(list, texts(indices).map(Number)));
    }),
  );
}

function keepWhere(m: Machine, list: Value, keeps: (item: Element) => Guard): Value {
  return list
    .map((item) => withGuard(item, m.guards.and(item.guard, keeps(item))))
    .filter((item) => item.guard !== NEVER);
}

function perhaps(m: Machine, unknown: Element, item: Element): Guard {
  return item.text === HOLE ? ALWAYS : m.ask(`keeps ${item.text}`, unknown.doubt);
}

function removeItems(m: Machine, list: Value, args: Value): Value {
  const { guards } = m;
  const unwanted = split(args);
  const unknown = unwanted.filter(({ text }) => text.includes(HOLE));
  const removed = new Map<string, Guard>(
    args.some(({ text }) => text === "") ? [["", ALWAYS]] : [],
  );
  for (const { text, guard } of unwanted)
    if (!isUnknown(text)) removed.set(text, guards.or(removed.get(text) ?? NEVER, guard));
  return keepWhere(m, list, (item) => {
    const rival = unknown.find(({ text }) => !cannotBe(text, item.text));
    return guards.without(
      rival ? perhaps(m, rival, item) : ALWAYS,
      removed.get(item.text) ?? NEVER,
    );
  });
}

function removeDuplicates(m: Machine, list: Value): Value {
  const seen = new Map<string, Guard>();
  return keepWhere(m, list, ({ text, guard }) => {
    const before = seen.get(text) ?? NEVER;
    seen.set(text, m.guards.or(before, guard));
    return m.guards.not(before);
  });
}

function filter(m: Machine, list: Value, [mode, , pattern]: Value): Value {
  return keepWhere(m, list, (item) => {
    if (!pattern || isUnknown(item.text)) return ALWAYS;
    if (isUnknown(pattern.text)) return perhaps(m, pattern, item);
    const found = search(m, pattern.text, item.text) !== undefined;
    return found === (mode?.text === "INCLUDE") ? ALWAYS : NEVER;
  });
}

function positionIn(list: Value, index: number): number {
  return index < 0 ? index + list.length : index;
}

function removeAt(m: Machine, name: string, open: Value, indices: Value, variables: Value): void {
  forEachCase(m, open, (list) => {
    const unknown = unknownFrom(hasUnknownLength(list) ? [...list, ...indices] : indices);
    const positions = texts(indices).map((index) => positionIn(list, Number(index)));
    variables.forEach(({ text }, index) => {
      const item = unknown ? unknownFrom([unknown]) : list[positions[index] ?? -1];
      m.set(text, item && [item]);
    });
    if (unknown)
      m.set(
        name,
        keepWhere(m, m.present(open), (item) => perhaps(m, unknown, item)),
      );
    else if (list.length > 0)
      m.set(
        name,
        list.filter((_, index) => !positions.includes(index)),
      );
  });
}

function pop(position: (index: number) => number): Builtin {
  return onList(Infinity, (m, list, variables, name) => {
    const length = Math.max(variables.length, 1);
    const indices = valueOf(Array.from({ length }, (_, index) => String(position(index))));
    removeAt(m, name, list, indices, variables);
  });
}

function sort(_: Machine, list: Element[], args: Value): Value {
  const mode = after(args, "COMPARE")?.text;
  const ignoresCase = after(args, "CASE")?.text === "INSENSITIVE";
  const sign = after(args, "ORDER")?.text === "DESCENDING" ? -1 : 1;
  const keyed = list.map((item) => {
    let key = mode === "FILE_BASENAME" ? basename(item.text) : item.text;
    if (mode === "NATURAL") key = key.replace(/\d+/g, (digits) => digits.padStart(20, "0"));
    return { item, key: ignoresCase ? key.toLowerCase() : key };
  });
  keyed.sort((a, b) => sign * (a.key < b.key ? -1 : Number(a.key > b.key)));
  return keyed.map(({ item }) => item);
}

type Action = [arity: number, apply: (text: string, args: string[], m: Machine) => string];

const ACTIONS = new Map<string, Action>([
  ["APPEND", [1, (text, [suffix = ""]) => text + suffix]],
  ["PREPEND", [1, (text, [prefix = ""]) => prefix + text]],
  ["TOLOWER", [0, (text) => text.toLowerCase()]],
  ["TOUPPER", [0, (text) => text.toUpperCase()]],
  ["STRIP", [0, (text) => text.trim()]],
  ["GENEX_STRIP", [0, stripGenerators]],
  [
    "REPLACE",
    [
      2,
      (text, [pattern = "", replacement = ""], m) =>
        isUnknown(pattern + text)
          ? HOLE
          : replaceMatches(m, text, searchAll(m, pattern, text), replacement),
    ],
  ],
]);

function selector(m: Machine, list: Value, args: Value): (item: Element, index: number) => boolean {
  const [kind, ...rest] = texts(args);
  const positions = rest.map((index) => positionIn(list, Number(index)));
  const [start = 0, stop = 0] = positions;
  if (kind === "AT") return (_, index) => positions.includes(index);
  if (kind === "REGEX") return ({ text }) => search(m, rest[0] ?? "", text) !== undefined;
  if (kind !== "FOR") return () => true;
  return (_, index) =>
    index >= start && index <= stop && (index - start) % (Number(rest[2]) || 1) === 0;
}

function transform(m: Machine, list: Value, [action, ...args]: Value, name: string): void {
  const [arity, apply] = ACTIONS.get(action?.text ?? "") ?? [0, () => HOLE];
  const operands = args.slice(0, arity);
  const chosen = selector(m, list, args.slice(arity));
  const unknown = unknownFrom(operands);
  const result = list.map((item, index) => {
    if (!chosen(item, index)) return item;
    const text = apply(item.text, texts(operands), m);
    m.allow(text.length);
    const doubt = unknown?.doubt ?? item.doubt;
    return { text, guard: item.guard, origin: item.origin, doubt: doubt && { ...doubt } };
  });
  m.set(after(args, "OUTPUT_VARIABLE")?.text ?? name, result);
}

export const listCommands: Builtins = {
  list: subcommands({
    APPEND: named((m, name, args) => args.length > 0 && m.append(name, flatten(args))),
    PREPEND: named((m, name, args) =>
      m.set(name, [...flatten(args), ...m.contents(m.declared(name))]),
    ),
    INSERT: onList(1, (m, list, [index, ...args], name) => {
      const at = positionIn(list, Number(index?.text) || 0);
      m.set(name, [...list.slice(0, at), ...flatten(args), ...list.slice(at)]);
    }),
    LENGTH: onList(1, (m, open, [variable]) =>
      forEachCase(m, open, (list) =>
        compute(m, variable, hasUnknownLength(list) ? list : [], () => String(list.length)),
      ),
    ),
    JOIN: query((list, [glue]) => list.join(glue)),
    FIND: { fixed: Infinity, run: find },
    GET: select((list, indices) =>
      list.length > 0 ? indices.flatMap((index) => list.at(index) ?? []) : valueOf("NOTFOUND"),
    ),
    SUBLIST: select((list, [start = 0, length = -1]) =>
      list.slice(start, length < 0 ? undefined : start + length),
    ),
    FILTER: edit(3, filter),
    REMOVE_ITEM: edit(0, removeItems),
    REMOVE_DUPLICATES: edit(0, removeDuplicates),
    REMOVE_AT: onList(Infinity, (m, list, indices, name) => removeAt(m, name, list, indices, [])),
    POP_FRONT: pop((index) => index),
    POP_BACK: pop((index) => -1 - index),
    REVERSE: edit(0, (_, list) => list.reverse()),
    SORT: edit(Infinity, sort),
    TRANSFORM: onList(Infinity, transform),
  }),
};
