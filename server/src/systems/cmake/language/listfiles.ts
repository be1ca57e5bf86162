/** Running whole files, and carrying on after one that is broken or exceeds a limit. */
import { dirname } from "../../../files/paths";
import { LIMITS } from "../../../model/limits";
import { placeIn } from "../../../model/place";
import type { Doubt } from "../../../model/project";
import { HOLE } from "../configured";
import { isTrue } from "./condition";
import { ALWAYS, NEVER } from "./guards";
import { nested, runBody, runReturning, runStatement } from "./interpreter";
import { LimitExceeded, RESERVED, type Machine } from "./machine";
import { findTarget, type Directory } from "./model";
import { compileProgram, type Program } from "./program";
import { assumeAnything, suspect } from "./unread";
import { element, valueOf } from "./value";

/** After this many exceeded limits, nothing more is read. */
const MOST_RECOVERIES = 5;
/** The steps that the rest of the project gets after the limit was reached. */
const RESERVE = LIMITS.steps / 10;

function compileFile(text: string, file: string): Program {
  return compileProgram(text, file);
}

export function loadProgram(m: Machine, file: string): Program | undefined {
  const made = m.model.written.has(file) ? m.model.madeFiles.get(file) : undefined;
  if (made)
    return made.text === undefined ? undefined : compileProgram(made.text, file, m.call.place);
  const program = m.reader.derive(file, compileFile);
  if (program) m.model.buildFiles.add(file);
  return program;
}

function setCurrentFile(m: Machine, file: string): void {
  m.set("CMAKE_CURRENT_LIST_FILE", file);
  m.set("CMAKE_CURRENT_LIST_DIR", dirname(file));
}

/** Runs the action; where it exceeds a limit, says so and leaves the machine able to go on. */
function withinLimits(m: Machine, action: () => void): void {
  const { path, scope, policies, macroArguments, functionArguments, blocks, assigned } = m;
  const { calls, depth, directory, broken, exits } = m;
  const before = { ...exits };
  try {
    action();
  } catch (error) {
    // The stack can run out before our own limit does, which JavaScript reports as a RangeError.
    if (!(error instanceof LimitExceeded || error instanceof RangeError)) throw error;
    if (++m.recoveries > MOST_RECOVERIES) throw error;
    const ours = error instanceof LimitExceeded;
    const at = ours ? error.place : m.call.place;
    const cause = ours ? error.message : "This is too large or too deeply nested to evaluate";
    const message = `${cause}, so it is not read to its end.`;
    m.steps = Math.min(m.steps, LIMITS.steps - RESERVE);
    const cut = m.directory;
    Object.assign(m, { path, scope, policies, macroArguments, functionArguments, blocks });
    Object.assign(m, { assigned, calls, depth, directory, broken, exits });
    Object.assign(exits, before);
    setCurrentFile(m, `${directory.sourceDir}/CMakeLists.txt`);
    if (!broken) m.report({ code: "build-file-error", at, message, severity: "warning" });
    const doubt = { place: at, message };
    for (const target of cut.targets) suspect(m, target, doubt);
    assumeAnything(m, doubt);
  }
}

function runStatements(m: Machine, { statements }: Program): void {
  if (m.calls > 0) return runBody(m, statements);
  nested(m, () => {
    for (const statement of statements)
      if (m.given !== NEVER) withinLimits(m, () => runStatement(m, statement));
  });
}

/** The variables that a broken folder may have set in its parent, had it been whole. */
function blurHandedUp(m: Machine, { text, statements }: Program, doubt: Doubt): void {
  const named = text.includes("PARENT_SCOPE")
    ? [...text.matchAll(/\bset[ \t(]+(\w+)/gi)].map((match) => match[1])
    : [];
  const unclosed = statements.filter(({ command }) => command.name === "set" && !command.closed);
  for (const name of new Set([...named, ...unclosed.map(({ command }) => command.args[0]?.text)]))
    if (name && !RESERVED.test(name))
      m.setInParent(name, [
        ...m.contents(m.scope.parent?.get(name)),
        element(HOLE, undefined, { ...doubt }),
      ]);
}

/** What can be read of the file runs, and whatever it names or touches counts as incomplete. */
function runBroken(m: Machine, program: Program, error: NonNullable<Program["error"]>): void {
  const { broken, path } = m;
  const at = m.model.buildFiles.has(program.file) ? placeIn(program.file, error) : m.call.place;
  const doubt = { place: at, message: error.message };
  const stops = m.isCertain() && !error.message.includes("limit");
  m.report({
    code: "build-file-error",
    at,
    message: error.message,
    severity: stops ? "error" : "warning",
  });
  m.broken = doubt;
  assumeAnything(m, doubt);
  runStatements(m, program);
  m.path = path;
  assumeAnything(m, doubt);
  for (const word of new Set(program.text.match(/[\w.+-]+/g))) {
    const target = findTarget(m.model, word);
    if (target) suspect(m, target, doubt);
  }
  if (m.calls === 0) blurHandedUp(m, program, doubt);
  m.broken = broken;
}

function runProgram(m: Machine, program: Program): void {
  const { call, command } = m;
  const file = m.text("CMAKE_CURRENT_LIST_FILE");
  setCurrentFile(m, program.file);
  runReturning(m, () =>
    program.error ? runBroken(m, program, program.error) : runStatements(m, program),
  );
  if (m.calls > 0) setCurrentFile(m, file);
  m.call = call;
  m.command = command;
}

/** Runs a file in the current scope. False where it cannot be read. */
export function includeFile(m: Machine, file: string, ownPolicies = true): boolean {
  const program = loadProgram(m, file);
  if (!program) return false;
  const { policies } = m;
  m.calls++;
  runProgram(m, program);
  m.calls--;
  if (ownPolicies) m.policies = policies;
  return true;
}

function exportCurrentFolders(m: Machine): void {
  const { sourceDir, buildDir, targets } = m.directory;
  m.when(isTrue(m, m.read("CMAKE_INCLUDE_CURRENT_DIR_IN_INTERFACE")), () => {
    for (const { properties } of targets)
      m.storeMore(properties, "INTERFACE_INCLUDE_DIRECTORIES", valueOf([buildDir, sourceDir]));
  });
}

export function runDirectory(m: Machine, entered: Directory, program: Program): void {
  const { directory, scope, policies, calls, broken } = m;
  Object.assign(m, { directory: entered, scope: entered.scope, calls: 0, broken: undefined });
  m.model.directories.push(entered);
  m.set("CMAKE_CURRENT_SOURCE_DIR", entered.sourceDir);
  m.set("CMAKE_CURRENT_BINARY_DIR", entered.buildDir);
  runProgram(m, program);
  withinLimits(m, () => {
    for (const action of entered.deferred) runReturning(m, action);
  });
  exportCurrentFolders(m);
  entered.ended = m.clock.now++;
  entered.policies = m.policies;
  Object.assign(m, { directory, scope, policies, calls, broken });
}

export function runProject(m: Machine): void {
  const { directory, call } = m;
  const program = loadProgram(m, call.place.file);
  try {
    runDirectory(m, directory, program ?? compileProgram("", call.place.file));
  } catch (error) {
    if (!(error instanceof LimitExceeded || error instanceof RangeError)) throw error;
    const doubt = m.doubt("Too many limits were exceeded, so the rest of the project is not read.");
    m.steps = -Infinity;
    m.path = ALWAYS;
    for (const target of m.model.targets.values()) suspect(m, target, doubt);
  }
  m.steps = -Infinity;
  for (const action of m.afterwards) action();
}
