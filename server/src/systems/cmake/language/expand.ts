/** From a command's arguments as written to their values. */
import type { Place } from "../../../model/place";
import { HOLE } from "../configured";
import { blurred, quote, textsOf } from "./cases";
import { ALWAYS, NEVER } from "./guards";
import type { Machine } from "./machine";
import { operandsOf, type Operand, type Statement } from "./program";
import { parseTemplate, type Reference, type Template } from "./template";
import {
  element,
  isUnknown,
  restrict,
  split,
  unknownFrom,
  valueOf,
  type Element,
  type Value,
} from "./value";

const MOST_COMBINATIONS = 16;

export function readEnvironment(m: Machine, name: string): Value | undefined {
  const inherited = m.context.host.env[name];
  const outer =
    typeof inherited === "string"
      ? { elements: valueOf(inherited), defined: ALWAYS, place: undefined }
      : undefined;
  const binding = m.environment.get(name) ?? outer;
  return binding && m.settle(binding.defined) !== NEVER ? m.contents(binding) : undefined;
}

function lineOf(m: Machine, { file, start }: Place): string {
  return String((m.reader.text(file) ?? "").slice(0, start).split("\n").length);
}

function readStore(m: Machine, store: Reference["store"], name: string): Value {
  if (store === "ENV") return readEnvironment(m, name) ?? [];
  if (store === "CACHE") return m.contents(m.cache.get(name));
  return name === "CMAKE_CURRENT_LIST_LINE" ? valueOf(lineOf(m, m.call.place)) : m.read(name);
}

/** A macro's arguments are pasted into its body, so escapes and `${}` in them are evaluated again. */
function evaluateAgain(m: Machine, value: Value, place: Place): Value {
  if (!value.some(({ text }) => text.includes("\\") || text.includes("${"))) return value;
  const { macroArguments } = m;
  m.macroArguments = undefined;
  const result = value.flatMap((item) => {
    const template = parseTemplate(item.text);
    if (!template || isUnknown(item.text)) return item;
    return restrict(m.guards, evaluate(m, template, item.origin ?? place), item.guard);
  });
  m.macroArguments = macroArguments;
  return result;
}

function dereference(m: Machine, { store, name }: Reference, place: Place): Value {
  const [first] = name;
  if (name.length === 1 && typeof first === "string") {
    const argument = store === "" ? m.macroArguments?.get(first) : undefined;
    if (!argument) return readStore(m, store, first);
    return evaluateAgain(m, m.present(argument), place);
  }
  const values = textsOf(m, evaluate(m, name, place)).map((one) => {
    const unknown = unknownFrom([one]);
    return restrict(m.guards, unknown ? [unknown] : readStore(m, store, one.text), one.guard);
  });
  // `flatMap` copies a long list several times slower.
  return values.reduce((all, value) => all.concat(value), []);
}

/** A file's name that is put behind a folder was still spelled where the name was. */
function glue(m: Machine, left: Element, right: Element, place: Place): Element {
  m.allow(left.text.length + right.text.length);
  const guard = m.guards.and(left.guard, right.guard);
  const doubt = left.doubt && right.doubt ? { ...left.doubt } : (left.doubt ?? right.doubt);
  const keepsRight = left.text === "" || left.text.endsWith("/");
  const origin = right.text === "" ? left.origin : keepsRight ? right.origin : place;
  return { text: left.text + right.text, guard, origin: origin ?? place, doubt };
}

/** The ends that meet: one element where it is certain, and else each text that the value can have. */
export function concatenate(m: Machine, left: Value, right: Value, place: Place): Value {
  const last = left.at(-1);
  const [first] = right;
  if (!last || !first) return last ? left : right;
  if (first.text.startsWith(";") && first.guard === ALWAYS)
    return [...left, { ...first, text: first.text.slice(1) }, ...right.slice(1)];
  if (last.text.endsWith(";") && !last.text.endsWith("\\;") && last.guard === ALWAYS)
    return [...left.slice(0, -1), { ...last, text: last.text.slice(0, -1) }, ...right];
  const ends = last.guard === ALWAYS ? [last] : textsOf(m, left);
  const starts = first.guard === ALWAYS ? [first] : textsOf(m, right);
  const middle =
    ends.length * starts.length > MOST_COMBINATIONS
      ? [blurred(m, last.guard)]
      : ends.flatMap((end) => starts.map((start) => glue(m, end, start, place)));
  const possible = middle.filter((item) => m.settle(item.guard) !== NEVER);
  if (left.length === 1 && right.length === 1) return possible;
  const before = last.guard === ALWAYS ? left.slice(0, -1) : [];
  return [...before, ...possible, ...(first.guard === ALWAYS ? right.slice(1) : [])];
}

function evaluate(m: Machine, template: Template, place: Place): Value {
  let value: Value = [];
  for (const piece of template) {
    const next = typeof piece === "string" ? [element(piece, place)] : dereference(m, piece, place);
    value = concatenate(m, value, next, place);
  }
  return value;
}

function unreadable(m: Machine, place: Place): Element {
  const message = "A `${` in this argument is never closed.";
  const severity = m.isCertain() ? "error" : "warning";
  if (!m.broken) m.report({ code: "build-file-error", at: place, message, severity });
  return element(HOLE, place, { place, message });
}

export function expandOperand(m: Machine, { constant, template, quoted, place }: Operand): Value {
  if (constant) return constant;
  if (!template) return [unreadable(m, place)];
  const value = evaluate(m, template, place);
  return quoted ? [quote(m, value)] : split(value);
}

/** A half-typed command may be about to get any arguments. */
export function expandArguments(m: Machine, statement: Statement): Value {
  const args: Element[] = [];
  for (const operand of operandsOf(statement))
    for (const arg of expandOperand(m, operand)) args.push(arg);
  if (!statement.command.closed) args.push(element(HOLE, undefined, m.broken));
  m.spend(args.length / 16);
  return args;
}
