import { HOLE, OUTSIDE } from "../configured";
import { evaluateBare } from "../language/condition";
import { ALWAYS, NEVER } from "../language/guards";
import { keywords, Sections } from "../language/keywords";
import type { Builtins, Machine } from "../language/machine";
import { inSource } from "../language/disk";
import { isOff } from "../language/text";
import { assumeLists } from "../language/unread";
import { element, flatten, split, textOf, withText, type Value } from "../language/value";
import { after, compute, has, named, texts } from "./define";

export function setCacheDefault(m: Machine, name: string, value: Value | string): void {
  m.when(m.guards.not(m.cache.get(name)?.defined ?? NEVER), () => m.store(m.cache, name, value));
}

function setCache(m: Machine, name: string, value: Value, type: string, force: boolean): void {
  const given = m.options.cache.get(name);
  const fresh = m.settle(m.cache.get(name)?.defined ?? NEVER) === NEVER;
  if (force || type === "INTERNAL") m.store(m.cache, name, value);
  else setCacheDefault(m, name, value);
  const kept = !force && given && textOf(m.contents(m.cache.get(name))) === given;
  if (kept && type.endsWith("PATH") && !isOff(given) && !given.includes(";"))
    m.store(m.cache, name, inSource(m, given));
  if ((fresh || force || type === "INTERNAL") && !m.policy("CMP0126") && m.scope.get(name))
    m.set(name, undefined);
}

function environmentName(name: string): string | undefined {
  return name.startsWith("ENV{") ? name.slice(4, -1) : undefined;
}

/** Where no argument is present, `set()` unsets. */
function assign(m: Machine, args: Value, to: (value: Value | undefined) => void): void {
  const value = flatten(args);
  if (args.some((arg) => arg.guard === ALWAYS)) return to(value);
  const present = args.reduce((sum, arg) => m.guards.or(sum, arg.guard), NEVER);
  to(value);
  m.when(m.guards.not(present), () => to(undefined));
}

function set(m: Machine, name: string, args: Value): void {
  const variable = environmentName(name);
  if (variable !== undefined)
    return m.store(m.environment, variable, args[0] && flatten([args[0]]));
  const last = args.at(-1)?.text;
  if (name.includes(HOLE)) {
    const doubt = m.doubt("The name of this variable is known only to CMake.");
    return assumeLists(m, doubt, last === "PARENT_SCOPE" ? m.scope.parent : m.scope);
  }
  if (last === "PARENT_SCOPE")
    return assign(m, args.slice(0, -1), (value) => m.setInParent(name, value));
  const cache = args.length - (last === "FORCE" ? 4 : 3);
  if (args[cache]?.text !== "CACHE") return assign(m, args, (value) => m.set(name, value));
  setCache(m, name, flatten(args.slice(0, cache)), args[cache + 1]?.text ?? "", last === "FORCE");
}

function unset(m: Machine, name: string, args: Value): void {
  const variable = environmentName(name);
  if (variable !== undefined) m.store(m.environment, variable, undefined);
  else if (has(args, "CACHE")) m.store(m.cache, name, undefined);
  else if (has(args, "PARENT_SCOPE")) m.setInParent(name, undefined);
  else m.set(name, undefined);
}

export function option(m: Machine, name: string, initial: Value | string): void {
  const shadowed = m.scope.get(name)?.defined ?? NEVER;
  if (m.policy("CMP0077"))
    return m.when(m.guards.not(shadowed), () => setCacheDefault(m, name, initial));
  if (shadowed !== NEVER && !m.cache.has(name)) m.set(name, undefined);
  setCacheDefault(m, name, initial);
}

function dependentOption(m: Machine, [name, , initial, depends, forced]: Value): void {
  if (!name || !initial || !depends || !forced) return;
  const available = split([depends]).reduce((all, condition) => {
    const words = condition.text.match(/"[^"]*"|[()]|[^\s()]+/g) ?? [];
    const bare = words.map((word) => withText(condition, word.replace(/^"(.*)"$/, "$1")));
    return m.guards.and(all, evaluateBare(m, bare));
  }, ALWAYS);
  m.when(available, () => option(m, name.text, [initial]));
  m.when(m.guards.not(available), () => m.set(name.text, [forced]));
}

/** A `;` inside an argument is escaped, so that the argument stays one element of a list. */
function escaped(args: Value): Value {
  return args.flatMap((arg) =>
    arg.parts?.some((part) => part.guard !== ALWAYS)
      ? arg.parts
      : withText(arg, arg.text.replaceAll(";", "\\;")),
  );
}

function parseArguments(m: Machine, args: Value): void {
  const fromCall = args[0]?.text === "PARSE_ARGV";
  const [prefix, ...groups] = args.slice(fromCall ? 2 : 0, fromCall ? 6 : 4);
  const [flag = [], one = [], many = []] = groups.map((group) => texts(split([group])));
  const given = fromCall ? m.functionArguments.slice(Number(args[1]?.text)) : split(args.slice(4));
  const sections = new Sections(m.guards, m.present(given), keywords({ flag, one, many }));
  const put = (keyword: string, value: Value): void =>
    assign(m, value, (result) => m.set(`${prefix?.text}_${keyword}`, result));
  const list = (keyword: string): Value =>
    fromCall ? escaped(sections.given(keyword)) : sections.given(keyword);
  for (const name of flag) m.setTruth(`${prefix?.text}_${name}`, sections.presence(name));
  for (const name of one)
    put(
      name,
      sections.given(name).filter(({ text }) => text !== ""),
    );
  for (const name of many) put(name, list(name));
  put("UNPARSED_ARGUMENTS", list(""));
  const bare = [...one, ...many].filter((name) => sections.given(name).length === 0);
  put(
    "KEYWORDS_MISSING_VALUES",
    bare
      .filter((name) => sections.has(name))
      .sort()
      .map((name) => element(name)),
  );
}

export function shellWords(text: string, escapes = true): string[] {
  const word = escapes ? /(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'\\])+/g : /(?:"[^"]*"|[^\s"])+/g;
  return (text.match(word) ?? []).map((one) =>
    escapes
      ? one.replace(/\\(.)|"((?:\\.|[^"\\])*)"|'([^']*)'/g, unquote)
      : one.replaceAll('"', ""),
  );
}

function unquote(_: string, char?: string, double?: string, single?: string): string {
  return char ?? double?.replace(/\\(.)/g, "$1") ?? single ?? "";
}

function separateArguments(m: Machine, [variable, mode, ...rest]: Value): void {
  if (!variable) return;
  if (!mode) {
    const value = m.read(variable.text).map((e) => withText(e, e.text.replaceAll(" ", ";")));
    return m.set(variable.text, value);
  }
  const windows =
    mode.text === "WINDOWS_COMMAND" ||
    (mode.text === "NATIVE_COMMAND" && m.context.host.platform === "windows");
  compute(m, variable, rest.slice(-1), ([line = ""]) =>
    shellWords(line, !windows).map((word) => word.replaceAll(";", "\\;")),
  );
}

export const variableCommands: Builtins = {
  set: named(set),
  unset: named(unset),
  option: (m, [name, , initial]) => name && option(m, name.text, initial ? [initial] : "OFF"),
  cmake_dependent_option: dependentOption,
  cmake_parse_arguments: { fixed: 4, run: parseArguments },
  separate_arguments: separateArguments,
  site_name: named((m, name) => m.set(name, [m.unknown(OUTSIDE)])),
  cmake_host_system_information(m, args) {
    const variable = after(args, "RESULT");
    if (variable) m.set(variable.text, [m.unknown(OUTSIDE)]);
  },
};
