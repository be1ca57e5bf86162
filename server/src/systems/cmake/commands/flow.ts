/** Leaving loops and functions, `cmake_language()`, policies and messages. */
import { HOLE } from "../configured";
import { expandArguments } from "../language/expand";
import { NEVER } from "../language/guards";
import { invoke, propagate, runBody } from "../language/interpreter";
import type { Builtins, Exits, Machine } from "../language/machine";
import { isNew, withPolicy } from "../language/policies";
import { compileProgram } from "../language/program";
import { compareVersions } from "../language/text";
import { assumeAnything } from "../language/unread";
import { isUnknown, textOf, type Value } from "../language/value";
import { inSource } from "../language/disk";
import { after, ignore, named, subcommands, unknownAt } from "./define";
import { setCMakeVersion } from "./platform";

export function leave(m: Machine, exit: keyof Exits): void {
  m.exits[exit] = m.guards.or(m.exits[exit], m.path);
  m.path = NEVER;
}

function returnFrom(m: Machine, args: Value): void {
  const { scope } = m;
  if (args[0]?.text === "PROPAGATE") {
    for (let left = m.blocks.filter(Boolean).length; left >= 0; left--) {
      propagate(m, args.slice(1));
      m.scope = m.scope.parent ?? m.scope;
    }
  }
  m.scope = scope;
  leave(m, "return");
}

function setPolicyVersion(m: Machine, range: string): void {
  const [least = "", most = least] = range.split("...");
  if (isUnknown(range)) {
    m.policies = { version: undefined, chosen: new Map() };
    return;
  }
  if (compareVersions(least, m.text("CMAKE_VERSION")) > 0) setCMakeVersion(m, least);
  const running = m.text("CMAKE_VERSION");
  const chosen = new Map<string, boolean>();
  const version = compareVersions(most, running) > 0 ? running : most;
  for (const id of ["CMP0071", "CMP0077", "CMP0100", "CMP0126"])
    if (m.text(`CMAKE_POLICY_DEFAULT_${id}`) === "NEW") chosen.set(id, true);
  m.policies = { version, chosen };
}

function call(m: Machine, name: string, args: Value): void {
  m.command = name;
  invoke(m, name.toLowerCase(), args);
}

function evaluateCode(m: Machine, [, ...code]: Value): void {
  const text = textOf(code, " ");
  m.spend(text.length / 16);
  const program = compileProgram(text, m.call.place.file, m.call.place);
  if (program.error || text.includes(HOLE))
    assumeAnything(m, m.doubt("The code that is evaluated here is known only to CMake."));
  else runBody(m, program.statements);
}

/** CMake expands a deferred call's arguments when it runs. */
function defer(m: Machine, args: Value): void {
  const at = args.findIndex(({ text }) => text === "CALL");
  const name = args[at + 1];
  const { statement, macroArguments } = m;
  if (at < 0 || !name || !statement) return;
  const folder = inSource(m, after(args.slice(0, at), "DIRECTORY")?.text ?? ".");
  const directory = m.model.directories.find(({ sourceDir }) => sourceDir === folder);
  const { path, call: origin } = m;
  (directory ?? m.directory).deferred.push(() => {
    m.call = origin;
    m.spend(1);
    m.when(path, () => {
      m.macroArguments = macroArguments;
      const late = expandArguments(m, statement);
      m.macroArguments = undefined;
      call(m, name.text, late.slice(late.findIndex(({ text }) => text === "CALL") + 2));
    });
  });
}

function message(m: Machine, mode: string): void {
  if ((mode !== "FATAL_ERROR" && mode !== "SEND_ERROR") || m.fail()) return;
  m.model.stops = true;
  m.doubts.push(
    m.doubt("CMake seems to stop with this error. The rest was read as though it did not."),
  );
}

export const flowCommands: Builtins = {
  return: returnFrom,
  break: (m) => leave(m, "break"),
  continue: (m) => leave(m, "continue"),
  message: named(message),
  cmake_minimum_required(m, args) {
    const range = after(args, "VERSION")?.text ?? "2.4";
    m.set("CMAKE_MINIMUM_REQUIRED_VERSION", range.split("...")[0]);
    setPolicyVersion(m, range);
  },
  cmake_policy: subcommands({
    VERSION: named(setPolicyVersion),
    SET(m, [id, value]) {
      const chosen = value?.text === "NEW";
      const sure = m.isUnconditional() || isNew(m.policies, id?.text ?? "") === chosen;
      if (id) m.policies = withPolicy(m.policies, id.text, sure ? chosen : undefined);
    },
    GET: (m, [id, variable]) =>
      id && variable && m.set(variable.text, m.policy(id.text) ? "NEW" : ""),
    PUSH: (m) => m.pushedPolicies.push(m.policies),
    POP(m) {
      m.policies = m.pushedPolicies.pop() ?? m.policies;
    },
  }),
  cmake_language: subcommands({
    CALL: named(call),
    EVAL: evaluateCode,
    DEFER: { fixed: 0, run: defer },
    GET_MESSAGE_LOG_LEVEL: unknownAt(0),
    SET_DEPENDENCY_PROVIDER: ignore,
  }),
};
