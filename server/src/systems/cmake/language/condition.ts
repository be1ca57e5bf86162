/** The conditions of `if()` and `while()`. */
import { isAbsolute } from "../../../files/paths";
import { LIMITS } from "../../../model/limits";
import { HOLE, OUTSIDE } from "../configured";
import { casesOf, textsOf } from "./cases";
import { exists, inSource, isDirectory } from "./disk";
import { expandOperand, readEnvironment } from "./expand";
import { ALWAYS, NEVER, type Guard } from "./guards";
import type { Machine } from "./machine";
import { recordMatch, search } from "./matching";
import { findTarget } from "./model";
import { hasPolicy } from "./policies";
import { operandsOf, type Statement } from "./program";
import { compareVersions, isOff, isOn } from "./text";
import { element, isUnknown, split, unknownFrom, type Element, type Value } from "./value";

function bare({ text, guard, origin, doubt }: Element): Element {
  return { text, guard, origin, doubt, parts: undefined, bare: true };
}

/** An argument, or the result of a part of the condition. */
type Token = Element | Guard;

function guardOf(value: boolean): Guard {
  return value ? ALWAYS : NEVER;
}

function anyOf(m: Machine, items: Value, test: (item: Element) => Guard): Guard {
  const { guards } = m;
  return items.reduce((sum, item) => guards.or(sum, guards.and(item.guard, test(item))), NEVER);
}

function isTrueText(m: Machine, item: Element): Guard {
  if (!isUnknown(item.text)) return guardOf(!isOff(item.text));
  // No false constant has a separator or a dot in it.
  return /[/. ;]/.test(item.text) ? ALWAYS : m.ask(`true ${item.text}`, item.doubt);
}

/** Whether a variable with this value is true. */
export function isTrue(m: Machine, value: Value): Guard {
  if (value.length > 4)
    return anyOf(m, value, (item) => (item.guard === ALWAYS ? ALWAYS : isTrueText(m, item)));
  return anyOf(m, textsOf(m, value), (item) => isTrueText(m, item));
}

function truth(m: Machine, token: Token): Guard {
  if (typeof token === "number") return token;
  const { text } = token;
  if (isUnknown(text)) return m.ask(`true ${text}`, token.doubt);
  if (isOn(text)) return ALWAYS;
  if (isOff(text)) return NEVER;
  if (/^\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i.test(text))
    return guardOf(Number(text) !== 0);
  return token.bare || !m.policy("CMP0054") ? isTrue(m, m.read(text)) : NEVER;
}

/** The texts that an operand can stand for. Only one on the left is taken for an unseen variable. */
function operand(m: Machine, token: Token, left: boolean): Value {
  if (typeof token === "number") return m.either(token, "1", "0");
  if ((!token.bare && m.policy("CMP0054")) || isUnknown(token.text)) return [token];
  const guessed = left && token.bare && /^[A-Za-z_]\w*$/.test(token.text);
  const binding = guessed ? m.lookup(token.text) : m.declared(token.text);
  const defined = m.settle(binding?.defined ?? NEVER);
  if (defined === NEVER) return [token];
  const texts = textsOf(m, m.contents(binding));
  if (defined === ALWAYS) return texts;
  return [
    ...texts.map((item) => ({ ...item, guard: m.guards.and(item.guard, defined) })),
    { ...token, guard: m.guards.not(defined) },
  ];
}

function isDefined(m: Machine, name: string): Guard {
  const [, store, key = ""] = /^(ENV|CACHE)\{(.*)\}$/.exec(name) ?? [];
  if (store === "ENV") return guardOf(readEnvironment(m, key) !== undefined);
  return (store ? m.cache.get(key) : m.lookup(name))?.defined ?? NEVER;
}

export function isTarget(m: Machine, name: string): Guard {
  const { model } = m;
  const known = findTarget(model, name)?.guard;
  if (known !== undefined) return known;
  if (/^Qt\d?::/.test(name)) return NEVER;
  const source = m.packageOf(`${name}_`);
  if (source) return m.guards.and(source.guard, m.ask(`target ${name}`, source.doubt));
  const anyPackage = name.includes("::") ? [...model.packages.values()].at(-1)?.doubt : undefined;
  const doubt = model.possibleTargets.get(name) ?? model.absentPart ?? anyPackage;
  return doubt ? m.ask(`target ${name}`, doubt) : NEVER;
}

function isCommand(m: Machine, name: string): Guard {
  if (m.builtin(m, name)) return ALWAYS;
  const defined = m.definitions.get(name);
  if (defined) return defined.reduce((sum, { guard }) => m.guards.or(sum, guard), NEVER);
  const source = m.packageOf(name) ?? m.scope.unread;
  return source ? m.ask(`command ${name}`, source.doubt) : NEVER;
}

function onDisk(test: (m: Machine, path: string) => Guard): (m: Machine, text: string) => Guard {
  return (m, text) => (text === "" ? NEVER : test(m, inSource(m, text)));
}

const UNARY = new Map<string, (m: Machine, text: string) => Guard>([
  ["DEFINED", isDefined],
  ["TARGET", isTarget],
  ["COMMAND", (m, name) => isCommand(m, name.toLowerCase())],
  ["POLICY", (m, id) => guardOf(hasPolicy(m.text("CMAKE_VERSION"), id))],
  ["TEST", (m, name) => m.ask(`test ${name}`)],
  ["EXISTS", onDisk(exists)],
  ["IS_READABLE", onDisk(exists)],
  ["IS_WRITABLE", onDisk(exists)],
  ["IS_EXECUTABLE", onDisk(exists)],
  ["IS_DIRECTORY", onDisk(isDirectory)],
  ["IS_SYMLINK", onDisk((m, path) => guardOf(m.reader.real(path) !== path))],
  ["IS_ABSOLUTE", (_, path) => guardOf(isAbsolute(path) || path.startsWith("~"))],
]);

function unary(m: Machine, name: string, token: Token): Guard {
  if (typeof token === "number") return NEVER;
  const { text, doubt } = token;
  const settled = !isUnknown(text) || (name === "IS_ABSOLUTE" && !isUnknown(text.charAt(0)));
  return settled ? (UNARY.get(name)?.(m, text) ?? NEVER) : m.ask(`${name} ${text}`, doubt);
}

const ORDERS: Record<string, (order: number) => boolean> = {
  LESS: (order) => order < 0,
  GREATER: (order) => order > 0,
  EQUAL: (order) => order === 0,
  LESS_EQUAL: (order) => order <= 0,
  GREATER_EQUAL: (order) => order >= 0,
};

const SCALES: Record<string, (left: string, right: string) => number> = {
  "": (left, right) => parseFloat(left) - parseFloat(right),
  STR: (left, right) => (left < right ? -1 : Number(left > right)),
  VERSION_: compareVersions,
};

export const COMPARISONS = new Map<string, (left: string, right: string) => boolean>([
  ...Object.entries(SCALES).flatMap(([prefix, scale]) =>
    Object.entries(ORDERS).map(
      ([name, holds]) => [prefix + name, (a: string, b: string) => holds(scale(a, b))] as const,
    ),
  ),
  ["PATH_EQUAL", (left, right) => left.replace(/\/+/g, "/") === right.replace(/\/+/g, "/")],
]);

/** Whether the known start and end of a partly unknown text rule out that it is `known`. */
export function cannotBe(partial: string, known: string): boolean {
  const pieces = partial.replaceAll(OUTSIDE, HOLE).split(HOLE);
  const fits = known.startsWith(pieces[0] ?? "") && known.endsWith(pieces.at(-1) ?? "");
  return !isUnknown(known) && !(fits && pieces.every((piece) => known.includes(piece)));
}

function compare(m: Machine, name: string, left: Element, right: Element): Guard {
  const unknown = [left, right].filter((item) => isUnknown(item.text));
  const [subject] = unknown;
  if (!subject) return guardOf(COMPARISONS.get(name)?.(left.text, right.text) ?? false);
  if (name === "STREQUAL" && cannotBe(subject.text, (subject === left ? right : left).text))
    return NEVER;
  if (/^VERSION_[LG]/.test(name) && unknown.length === 1 && /^\d+\./.test(subject.text)) {
    const [low, high] = ["0", "9999"].map((rest) => {
      const filled = element(subject.text.replace(/[^\d.].*/s, rest));
      return subject === left ? compare(m, name, filled, right) : compare(m, name, left, filled);
    });
    if (low === high && low !== undefined) return low;
  }
  const doubt = unknown.length > 1 ? unknownFrom(unknown)?.doubt : subject.doubt;
  return m.ask(`${left.text} ${name} ${right.text}`, doubt);
}

function matches(m: Machine, subject: Element, pattern: Element): Guard {
  const unknown = unknownFrom([subject, pattern]);
  const match = unknown ? undefined : search(m, pattern.text, subject.text);
  m.when(subject.guard, () => recordMatch(m, subject.text, unknown ?? match));
  if (!unknown) return guardOf(match !== undefined);
  const doubt = isUnknown(pattern.text) ? unknown.doubt : subject.doubt;
  return m.ask(`${subject.text} MATCHES ${pattern.text}`, doubt);
}

function binary(m: Machine, name: string, left: Token, right: Token): Guard {
  const word = typeof right === "number" ? element("") : right;
  if (name === "IS_NEWER_THAN") return m.ask(`newer ${m.steps}`);
  const lefts = operand(m, left, true);
  if (name === "MATCHES") return anyOf(m, lefts, (item) => matches(m, item, word));
  if (name !== "IN_LIST") {
    const rights = operand(m, right, false);
    return anyOf(m, lefts, (a) => anyOf(m, rights, (b) => compare(m, name, a, b)));
  }
  const list = isUnknown(word.text) ? [word] : split(m.read(word.text), true);
  return anyOf(m, lefts, (a) => anyOf(m, list, (b) => compare(m, "STREQUAL", a, b)));
}

function keyword(m: Machine, token: Token | undefined): string {
  return typeof token === "object" && (token.bare || !m.policy("CMP0054")) ? token.text : "";
}

function isBinary(name: string): boolean {
  return COMPARISONS.has(name) || ["MATCHES", "IN_LIST", "IS_NEWER_THAN"].includes(name);
}

/** Replaces each operator that stands before its operand with its result. */
function reducePrefix(
  m: Machine,
  tokens: Token[],
  applies: (name: string) => boolean,
  apply: (name: string, token: Token) => Guard,
): Token[] {
  const result: Token[] = [];
  for (const token of tokens) {
    const name = keyword(m, result.at(-1));
    if (applies(name)) result[result.length - 1] = apply(name, token);
    else result.push(token);
  }
  return result;
}

/** Replaces each operator that stands between its operands with its result, from the left. */
function reduceInfix(
  m: Machine,
  tokens: Token[],
  applies: (name: string) => boolean,
  apply: (name: string, left: Token, right: Token) => Guard,
): Token[] {
  const result: Token[] = [];
  for (const token of tokens) {
    const name = keyword(m, result.at(-1));
    const left = result.at(-2);
    if (left !== undefined && applies(name)) result.splice(-2, 2, apply(name, left, token));
    // An empty variable before MATCHES leaves no argument, which CMake forgives.
    else if (name === "MATCHES") result.splice(-1, 1, NEVER);
    else result.push(token);
  }
  return result;
}

/** CMake gives `AND` and `OR` one precedence, and evaluates both of their sides. */
function evaluateFlat(m: Machine, flat: Token[]): Guard {
  const { guards } = m;
  let tokens = flat;
  if (tokens.length > 1) {
    const has = (name: string): boolean => UNARY.has(name);
    tokens = reducePrefix(m, tokens, has, (name, token) => unary(m, name, token));
    tokens = reduceInfix(m, tokens, isBinary, (name, a, b) => binary(m, name, a, b));
    const isNot = (name: string): boolean => name === "NOT";
    tokens = reducePrefix(m, tokens, isNot, (_, token) => guards.not(truth(m, token)));
    const isLogic = (name: string): boolean => name === "AND" || name === "OR";
    tokens = reduceInfix(m, tokens, isLogic, (name, a, b) =>
      name === "AND" ? guards.and(truth(m, a), truth(m, b)) : guards.or(truth(m, a), truth(m, b)),
    );
  }
  if (tokens.length <= 1) return truth(m, tokens[0] ?? NEVER);
  // CMake stops at a malformed condition, so some value here is not what we took it for.
  return guards.unknown(m.doubt("This condition could not be evaluated."));
}

function evaluateWords(m: Machine, words: Value): Guard {
  const outer: Token[][] = [];
  let tokens: Token[] = [];
  for (const word of words) {
    const enclosing = word.bare && word.text === ")" ? outer.pop() : undefined;
    if (enclosing) {
      enclosing.push(evaluateFlat(m, tokens));
      tokens = enclosing;
    } else if (word.bare && word.text === "(") {
      if (outer.push(tokens) > LIMITS.nesting)
        m.exceed(`Parentheses are nested deeper than the limit of ${LIMITS.nesting}`);
      tokens = [];
    } else {
      tokens.push(word);
    }
  }
  return evaluateFlat(m, tokens);
}

/** Evaluates words that are all unquoted. */
export function evaluateBare(m: Machine, words: Value): Guard {
  return evaluateWords(m, words.map(bare));
}

export function evaluateCondition(m: Machine, statement: Statement): Guard {
  if (!statement.command.closed) return m.guards.unknown(m.broken ?? m.doubt("It is half typed."));
  const words: Element[] = [];
  for (const operand of operandsOf(statement))
    for (const word of expandOperand(m, operand)) words.push(operand.quoted ? word : bare(word));
  let result = NEVER;
  for (const { guard, value } of casesOf(m, words))
    m.when(guard, () => {
      result = m.guards.or(result, m.guards.and(guard, evaluateWords(m, value)));
    });
  return m.guards.tamed(m.settle(result));
}
