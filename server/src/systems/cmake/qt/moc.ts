/** `qt_wrap_cpp()` and `qt_generate_moc()`. */
import { dirname, isCppSource, isInside, relative, stem } from "../../../files/paths";
import { atLeast } from "../../../model/project";
import { addStep } from "../commands/custom";
import { after, named } from "../commands/define";
import { platformOf } from "../commands/platform";
import { setSourceProperty } from "../commands/properties";
import { addUsage } from "../commands/usage";
import { isTrue } from "../language/condition";
import { absolute, inBuild } from "../language/disk";
import { ALWAYS } from "../language/guards";
import { keywords, Sections } from "../language/keywords";
import type { Builtins, Machine } from "../language/machine";
import { findTarget, type Step, type Target } from "../language/model";
import {
  element,
  isUnknown,
  split,
  valueOf,
  withText,
  type Element,
  type Value,
} from "../language/value";
import { checkOptions, reportMissingTarget, reportTargetSignature } from "./misuse";
import { qtOfCommand } from "./package";

const WRAP_CPP = keywords({
  one: "TARGET __QT_INTERNAL_OUTPUT_MOC_JSON_FILES",
  many: "OPTIONS DEPENDS",
});

/** What moc is told of the folder, as that stands at the time of the call. */
function folderFlags(m: Machine): Value {
  const { properties, sourceDir, buildDir } = m.directory;
  const current =
    isTrue(m, m.read("CMAKE_INCLUDE_CURRENT_DIR")) === ALWAYS ? valueOf([sourceDir, buildDir]) : [];
  const flags = (flag: string, items: Value): Value =>
    split(items).map((item) => withText(item, flag + item.text));
  return [
    ...flags("-I", [...m.contents(properties.get("INCLUDE_DIRECTORIES")), ...current]),
    ...flags("-D", m.contents(properties.get("COMPILE_DEFINITIONS"))),
    ...valueOf(platformOf(m) === "windows" ? ["-DWIN32"] : []),
    ...valueOf(m.text("MSVC") ? ["--compiler-flavor=msvc"] : []),
  ];
}

function outputFor(m: Machine, input: string, name: string): string {
  const { sourceDir, buildDir } = m.directory;
  const folder = relative(isInside(buildDir, input) ? buildDir : sourceDir, dirname(input));
  return inBuild(m, `./${folder.replace(/^(\w):/, "$1_")}/${name}`.replaceAll("..", "__"));
}

export function addMocStep(
  m: Machine,
  input: Element,
  output: string,
  rest: Partial<Step> = {},
): Step {
  const qt = qtOfCommand(m);
  setSourceProperty(m, input.text, "SKIP_AUTOMOC");
  setSourceProperty(m, output, "SKIP_AUTOMOC", "SKIP_AUTOUIC");
  const depfile = qt !== undefined && atLeast(qt.version, 6, 8);
  const args = [...folderFlags(m), ...(rest.args ?? [])];
  return addStep(m, { tool: "moc", input, output, qt, depfile, ...rest, args });
}

/** From Qt 6.8, a source's output is for that source to include. */
function wrapSource(
  m: Machine,
  input: Element,
  target: Target | undefined,
  rest: Partial<Step>,
): void {
  const output = outputFor(m, input.text, `${stem(input.text)}.moc`);
  addMocStep(m, input, output, {
    ...rest,
    target: target?.name ?? rest.target,
    variable: undefined,
  });
  if (!target) return;
  m.storeMore(target.properties, "SOURCES", valueOf(output));
  addUsage(m, target, "INCLUDE_DIRECTORIES", "PRIVATE", valueOf(m.directory.buildDir));
}

function wrapCpp(m: Machine, name: string, args: Value): void {
  const sections = new Sections(m.guards, args, WRAP_CPP);
  const version = qtOfCommand(m)?.version ?? { major: 6 };
  const named = findTarget(m.model, name);
  const modern = atLeast(version, 6, 8);
  const tooOld = !modern && (version.major < 6 || version.minor !== undefined);
  // A variable may share its name with a target, which shows in that the listfile reads it.
  const isRead =
    m.reader.text(m.call.place.file)?.includes(`\${${name}}`) === true ||
    m.declared(name) !== undefined;
  const owner = named && (modern || !isRead) && (!tooOld || m.calls === 0) ? named : undefined;
  const target = owner?.name ?? sections.text("TARGET");
  const files = sections.list().map((item) => absolute(m, item));
  const options = sections.list("OPTIONS");
  const depends = sections.list("DEPENDS").map((item) => absolute(m, item));
  const rest = { target, args: options, depends, variable: owner ? undefined : name };
  if (owner && tooOld) reportTargetSignature(m, owner, files, version);
  checkOptions(m, options, target, files);
  const outputs: Element[] = [];
  for (const file of files) {
    if (isUnknown(file.text)) outputs.push(file);
    else
      m.when(file.guard, () => {
        if (isCppSource(file.text) && (modern || owner)) {
          if (target === undefined) reportMissingTarget(m, file);
          return wrapSource(m, file, findTarget(m.model, target ?? ""), rest);
        }
        const { output } = addMocStep(
          m,
          file,
          outputFor(m, file.text, `moc_${stem(file.text)}.cpp`),
          rest,
        );
        outputs.push({ ...element(output), guard: file.guard });
      });
  }
  if (owner) m.storeMore(owner.properties, "SOURCES", outputs);
  else m.append(name, outputs);
}

export const mocCommands: Builtins = {
  wrap_cpp: named(wrapCpp),
  generate_moc(m, [input, output, ...args]) {
    if (!input || !output || isUnknown(input.text + output.text)) return;
    addMocStep(m, absolute(m, input), inBuild(m, output.text), {
      target: after(args, "TARGET")?.text,
    });
  },
};
