/** Running statements: blocks, calls, and the way to each built-in command. */
import { dirname } from "../../../files/paths";
import { LIMITS } from "../../../model/limits";
import { blurred, forEachCase } from "./cases";
import { evaluateCondition } from "./condition";
import { expandArguments } from "./expand";
import { ALWAYS, NEVER } from "./guards";
import { keywords, Sections } from "./keywords";
import { runForeach, runWhile } from "./loops";
import type { Definition, Machine } from "./machine";
import type { Clause, Statement } from "./program";
import { Scope } from "./scope";
import { runUnknownCommand } from "./unread";
import { flatten, valueOf, type Value } from "./value";

const BLOCK = keywords({ many: "SCOPE_FOR PROPAGATE" });

function enter(m: Machine, statement: Statement): void {
  const { place, command } = statement;
  m.statement = statement;
  m.call = { place, outermost: m.calls === 0 ? place : m.call.outermost };
  m.command = command.written;
  m.spend(1);
}

function runIf(m: Machine, clauses: Clause[]): void {
  const { guards } = m;
  let ends = NEVER;
  for (const { head, body } of clauses) {
    enter(m, head);
    const holds = head.command.name === "else" ? ALWAYS : evaluateCondition(m, head);
    if (holds === NEVER) continue;
    const rest = guards.without(m.path, holds);
    m.path = guards.and(m.path, holds);
    runBody(m, body);
    ends = guards.or(ends, m.path);
    m.path = rest;
    if (m.given === NEVER) break;
  }
  m.path = guards.or(m.path, ends);
}

/** Copies variables into the parent scope, or unsets them there. */
export function propagate(m: Machine, names: Value): void {
  for (const { text } of names) {
    const binding = m.scope.get(text);
    m.setInParent(text, binding?.defined ? m.contents(binding) : undefined);
  }
}

function runBlock(m: Machine, { head, body }: Clause): void {
  const sections = new Sections(m.guards, expandArguments(m, head), BLOCK);
  const covers = (what: string): boolean =>
    !sections.has("SCOPE_FOR") || sections.list("SCOPE_FOR").some(({ text }) => text === what);
  const { scope, policies, path } = m;
  if (covers("VARIABLES")) m.scope = new Scope(m.clock, path, scope);
  m.blocks.push(m.scope === scope ? undefined : m.scope);
  runBody(m, body);
  m.blocks.pop();
  const end = m.path;
  m.path = path;
  if (m.scope !== scope) propagate(m, sections.list("PROPAGATE"));
  m.path = end;
  m.scope = scope;
  if (covers("POLICIES")) m.policies = policies;
}

function define(m: Machine, { head, body }: Clause): void {
  const [name, ...parameters] = expandArguments(m, head).map(({ text }) => text);
  if (name === undefined) return;
  const key = name.toLowerCase();
  const old = m.definitions.get(key) ?? [];
  // CMake keeps what a definition replaces, under its name with an underscore before it.
  if (old.length > 0) m.definitions.set(`_${key}`, old);
  const definition: Definition = {
    macro: head.command.name === "macro",
    guard: m.path,
    parameters,
    body,
    place: head.place,
    policies: m.policies,
    enclosing: m.macroArguments,
  };
  const kept = old.filter(({ guard }) => m.guards.without(guard, m.path) !== NEVER);
  m.definitions.set(key, [definition, ...kept]);
}

/** After an argument that may be absent, the positions of the others are unknown. */
function bindArguments(m: Machine, { parameters }: Definition, args: Value): Map<string, Value> {
  const open = args.findIndex((arg) => arg.guard !== ALWAYS);
  const unsure = (): Value => [blurred(m, args[open]?.guard ?? ALWAYS)];
  const bound = new Map<string, Value>([
    ["ARGC", open < 0 ? valueOf(String(args.length)) : unsure()],
    ["ARGV", flatten(args)],
    ["ARGN", flatten(args.slice(parameters.length))],
  ]);
  args.forEach((arg, index) =>
    bound.set(`ARGV${index}`, open < 0 || index < open ? flatten([arg]) : unsure()),
  );
  parameters.forEach((name, index) => bound.set(name, flatten(args.slice(index, index + 1))));
  return bound;
}

/** Runs the body of a function or a file, up to any `return()`. */
export function runReturning(m: Machine, action: () => void): void {
  const { exits, path, macroArguments, blocks } = m;
  m.exits = { return: NEVER, break: NEVER, continue: NEVER };
  m.macroArguments = undefined;
  m.blocks = [];
  try {
    action();
  } finally {
    Object.assign(m, { exits, path, macroArguments, blocks });
  }
}

function callFunction(m: Machine, definition: Definition, args: Value): void {
  const { scope, functionArguments } = m;
  const { file } = definition.place;
  m.scope = new Scope(m.clock, m.path, scope);
  m.functionArguments = args;
  for (const [name, value] of bindArguments(m, definition, args)) m.set(name, value);
  m.set("CMAKE_CURRENT_FUNCTION", m.command);
  m.set("CMAKE_CURRENT_FUNCTION_LIST_FILE", file);
  m.set("CMAKE_CURRENT_FUNCTION_LIST_DIR", dirname(file));
  runReturning(m, () => {
    m.macroArguments = definition.enclosing;
    runBody(m, definition.body);
  });
  m.scope = scope;
  m.functionArguments = functionArguments;
}

function callMacro(m: Machine, definition: Definition, args: Value): void {
  const { macroArguments } = m;
  m.macroArguments = bindArguments(m, definition, args);
  if (definition.enclosing)
    m.macroArguments = new Map([...m.macroArguments, ...definition.enclosing]);
  runBody(m, definition.body);
  m.macroArguments = macroArguments;
}

function callDefinition(m: Machine, definition: Definition, args: Value): void {
  const { call, command, policies } = m;
  m.calls++;
  m.policies = definition.policies;
  (definition.macro ? callMacro : callFunction)(m, definition, args);
  // A policy that the body sets stays in force for its caller.
  m.policies = m.policies === definition.policies ? policies : m.policies;
  m.calls--;
  m.call = call;
  m.command = command;
}

function callBuiltin(m: Machine, name: string, args: Value): void {
  const builtin = m.builtin(m, name) ?? m.builtin(m, name.replace(/^_+/, ""));
  if (!builtin) runUnknownCommand(m, args);
  else if (typeof builtin === "function") forEachCase(m, args, (sure) => builtin(m, sure));
  else forEachCase(m, args, (sure) => builtin.run(m, sure), builtin.fixed);
}

/** Calls a command by its lower-case name. */
export function invoke(m: Machine, name: string, args: Value): void {
  let open = ALWAYS;
  for (const definition of m.definitions.get(name) ?? []) {
    const call = (sure: Value): void => callDefinition(m, definition, sure);
    const defined = m.settle(definition.guard);
    m.when(m.guards.and(open, defined), () =>
      forEachCase(m, args, call, definition.parameters.length, false),
    );
    open = m.guards.without(open, defined);
  }
  if (open === ALWAYS) callBuiltin(m, name, args);
  // CMake stops at a command that is not defined.
  else if (m.builtin(m, name)) m.when(open, () => callBuiltin(m, name, args));
}

export function runStatement(m: Machine, statement: Statement): void {
  const { clauses, command } = statement;
  const clause = clauses?.[0];
  if (clauses && command.name === "if") return runIf(m, clauses);
  enter(m, statement);
  if (!clause) return invoke(m, command.name, expandArguments(m, statement));
  const body = (): void => runBody(m, clause.body);
  if (command.name === "foreach") runForeach(m, statement, body);
  else if (command.name === "while") runWhile(m, statement, body);
  else if (command.name === "block") runBlock(m, clause);
  else define(m, clause);
}

export function nested(m: Machine, action: () => void): void {
  if (++m.depth > LIMITS.nesting)
    m.exceed(`Calls, includes and blocks are nested deeper than the limit of ${LIMITS.nesting}`);
  action();
  m.depth--;
}

export function runBody(m: Machine, statements: Statement[]): void {
  nested(m, () => {
    for (const statement of statements) {
      if (m.given === NEVER) return;
      runStatement(m, statement);
    }
  });
}
