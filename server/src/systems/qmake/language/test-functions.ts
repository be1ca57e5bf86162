import { and, NO, not, or, truthOf, UNKNOWN, YES, type Truth } from "../../../model/truth";
import { CACHED, type TestFunction } from "./machine";
import { matchesWhole } from "./patterns";
import { HOLE, isEmpty, isKnown, joined, knownTexts, lastOf, some } from "./values";

/** A test of the variable that the first argument names, as one string, against the second. */
function comparison(holds: (left: string, right: string) => boolean): TestFunction {
  return (machine, { args: [name = "", right = ""] }) => {
    const left = joined(machine.get(name));
    return isKnown(left + right) ? truthOf(holds(left, right)) : UNKNOWN;
  };
}

/** As whole numbers where both are, else as strings. */
function order(left: string, right: string): number {
  if ([left, right].every((text) => /^[+-]?\d+$/.test(text))) return Number(left) - Number(right);
  return left < right ? -1 : Number(left > right);
}

/** Compares the leading numbers; of two versions that agree as far as one goes, the longer is later. */
function versionOrder(left: string, right: string): number {
  const [ours = [], theirs = []] = [left, right].map((text) =>
    (/^[\d.]*/.exec(text)?.[0] ?? "").split(".").filter(Boolean).map(Number),
  );
  const differs = ours.findIndex((part, index) => index < theirs.length && part !== theirs[index]);
  if (differs < 0) return ours.length - theirs.length;
  return (ours[differs] ?? 0) - (theirs[differs] ?? 0);
}

const COUNTS: Record<string, (size: number, wanted: number) => boolean> = {
  ">": (size, wanted) => size > wanted,
  greaterThan: (size, wanted) => size > wanted,
  ">=": (size, wanted) => size >= wanted,
  "<": (size, wanted) => size < wanted,
  lessThan: (size, wanted) => size < wanted,
  "<=": (size, wanted) => size <= wanted,
};

function rivalsIn(text: string): string[] {
  return text.split("|").map((rival) => rival.trim());
}

const config: TestFunction = (machine, { args: [name = "", rivals] }) => {
  if (rivals === undefined) return machine.isActive(name);
  if (!isKnown(name + rivals)) return UNKNOWN;
  const choices = rivalsIn(rivals);
  if (!choices.includes(name)) return NO;
  // Something unread may add an option, but hardly turns a debug build into a release.
  const chosen = machine.get("CONFIG").filter((item) => isKnown(item.text));
  const latest = lastOf(chosen, choices, (text) => truthOf(text === name));
  const undecided = machine.state.open && !chosen.some((item) => choices.includes(item.text));
  return undecided ? UNKNOWN : latest;
};

const contains: TestFunction = (machine, { args: [name = "", pattern = "", rivals] }) => {
  const value = machine.get(name);
  if (!isKnown(pattern)) return and(UNKNOWN, not(isEmpty(value)));
  const test = (text: string): Truth => matchesWhole(pattern, text);
  return rivals === undefined ? some(value, test) : lastOf(value, rivalsIn(rivals), test);
};

const defined: TestFunction = (machine, { args: [name = "", kind] }) => {
  const perhaps = machine.state.open || !isKnown(name) ? UNKNOWN : NO;
  if (kind === "var") {
    const value = machine.state.find(name) ?? machine.surroundings.preset(name);
    if (!value) return perhaps;
    return isEmpty(value) === UNKNOWN ? UNKNOWN : YES;
  }
  const kinds = (["test", "replace"] as const).filter((each) => each === (kind ?? each));
  return or(perhaps, truthOf(kinds.some((each) => machine.hasFunction(each, name))));
};

function leaving(how: "return" | "break" | "next" | "error"): TestFunction {
  return (machine, call) => {
    machine.leave(how, call);
    return YES;
  };
}

const equals = comparison((left, right) => left === right);
const passes: TestFunction = () => YES;

export const TEST_FUNCTIONS: Record<string, TestFunction> = {
  break: leaving("break"),
  cache: (machine, { args: [name, mode = "", source = name] }) => {
    if (!name || !source || mode.includes("sub")) return YES;
    const before = mode.includes("add") ? machine.get(CACHED + name) : [];
    machine.set(CACHED + name, before.concat(machine.get(source)));
    machine.state.export(CACHED + name);
    return YES;
  },
  clear: (machine, { args: [name = ""] }) => {
    if (!machine.state.find(name)) return NO;
    machine.set(name, []);
    return YES;
  },
  CONFIG: config,
  contains,
  count: (machine, { args: [name = "", wanted = "", relation = ""] }) => {
    const size = knownTexts(machine.get(name))?.length;
    if (size === undefined || !isKnown(wanted)) return UNKNOWN;
    const holds = Object.hasOwn(COUNTS, relation) ? COUNTS[relation] : undefined;
    return truthOf(holds ? holds(size, Number(wanted)) : size === Number(wanted));
  },
  debug: passes,
  defined,
  equals,
  error: leaving("error"),
  eval: (machine, { args, place }) => or(YES, machine.evaluate(args.join(" "), place)),
  export: (machine, { args: [name = ""] }) => {
    machine.state.export(name);
    return YES;
  },
  greaterThan: comparison((left, right) => order(left, right) > 0),
  isActiveConfig: config,
  isEmpty: (machine, { args: [name = ""] }) => isEmpty(machine.get(name)),
  isEqual: equals,
  lessThan: comparison((left, right) => order(left, right) < 0),
  log: passes,
  message: passes,
  mkpath: passes,
  next: leaving("next"),
  option: passes,
  return: leaving("return"),
  system: (machine, { args: [command = ""], place }) => {
    machine.note("commands", { text: command, certain: true, place });
    return UNKNOWN;
  },
  touch: passes,
  unset: (machine, { args: [name = ""] }) => {
    const was = machine.state.find(name);
    machine.state.set(name, machine.state.open ? [] : undefined);
    return name.includes(HOLE) ? UNKNOWN : truthOf(was !== undefined);
  },
  versionAtLeast: comparison((left, right) => versionOrder(left, right) >= 0),
  versionAtMost: comparison((left, right) => versionOrder(left, right) <= 0),
  warning: passes,
};
