/** What code that we cannot read may have done. */
import { isCppHeader, isCppSource, stem } from "../../../files/paths";
import type { Doubt } from "../../../model/project";
import { HOLE } from "../configured";
import { inBuild, planFile } from "./disk";
import { NEVER } from "./guards";
import { RESERVED, type Machine } from "./machine";
import { findTarget, type Target } from "./model";
import { isOff, isOn } from "./text";
import { element, split, type Value } from "./value";

function hole(doubt: Doubt): Value {
  return [element(HOLE, undefined, { ...doubt })];
}

export function isQtInput(name: string): boolean {
  return isCppHeader(name) || isCppSource(name) || /\.(?:ui|qrc)$/.test(name);
}

export function suspect(m: Machine, target: Target, doubt: Doubt): void {
  if (target.imported) return;
  const guard = m.guards.or(target.suspect?.guard ?? NEVER, m.path);
  target.suspect = { guard, doubt: target.suspect?.doubt ?? doubt };
}

/** Such code may turn on a tool that the project has not chosen to turn off. */
export function blurSwitches(m: Machine, doubt: Doubt): void {
  for (const name of ["CMAKE_AUTOMOC", "CMAKE_AUTOUIC", "CMAKE_AUTORCC"])
    m.when(m.guards.not(m.isDeclared(name)), () => m.set(name, hole(doubt)));
}

/** For code of the project that is absent, broken or cut short. */
export function assumeAnything(m: Machine, doubt: Doubt): void {
  m.doubts.push(doubt);
  m.model.absentPart ??= doubt;
  m.scope.unread = { guard: m.guards.or(m.scope.unread?.guard ?? NEVER, m.path), doubt };
  blurSwitches(m, doubt);
  for (const target of m.directory.targets) suspect(m, target, doubt);
  for (const name of m.scope.names())
    if (!RESERVED.test(name) && m.read(name).some(({ text }) => isQtInput(text)))
      m.append(name, hole(doubt));
}

/** For code that defines a few variables, of which we know no names. Those of lists matter most. */
export function assumeLists(m: Machine, doubt: Doubt, scope = m.scope): void {
  scope.unread ??= {
    guard: m.path,
    doubt,
    names: /SRC|SOURCE|HEADER|HDR|FILES|INCLUDE|LIB|DEFIN|INSTALL/i,
  };
}

function mayBeVariable(text: string): boolean {
  return /^[A-Za-z_][\w-]*$/.test(text) && !RESERVED.test(text) && !isOn(text) && !isOff(text);
}

/** It may change the targets and the variables that it is handed, and make a target of a new name. */
export function runUnknownCommand(m: Machine, args: Value): void {
  const doubt = m.doubt(`The command \`${m.command}()\` is not known, so what it does is unknown.`);
  const items = split(args);
  m.doubts.push(doubt);
  const [first] = items;
  let handed = false;
  for (const { text } of items) {
    const target = findTarget(m.model, text);
    if (target) suspect(m, target, doubt);
    else if (mayBeVariable(text)) m.model.possibleTargets.set(text, doubt);
    if (mayBeVariable(text) && (!target || m.declared(text))) m.append(text, hole(doubt));
    if (text.endsWith(".ui")) planFile(m, inBuild(m, `ui_${stem(text)}.h`));
    handed ||= target ? !target.imported : mayBeVariable(text);
  }
  if (!first) blurSwitches(m, doubt);
  // Files that come with no target and no variable go to one that the command knows by itself.
  if (!handed && items.some(({ text }) => isQtInput(text))) assumeAnything(m, doubt);
}
