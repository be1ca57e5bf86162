import { withMadeFiles } from "../../files/overlay";
import { dirname, resolve } from "../../files/paths";
import type { Reader } from "../../files/reader";
import { applyEdits } from "../../files/rewrite";
import type { Edit } from "../../model/finding";
import type { Build, BuildSystem, LoadContext } from "../system";
import { configure } from "./configure";
import { fixFor } from "./edits/changes";
import { Editor } from "./edits/editor";
import { generate, type Generated } from "./generate/generate";
import type { CMakeTarget } from "./generate/target";
import { parseListfile } from "./language/parser";
import { type Situation, whyNot } from "./omissions";
import { planTarget } from "./plan";
import { type Setup, setupOf } from "./setup";
import { unusedResourceFaults } from "./unused-resources";

const LISTFILE = "CMakeLists.txt";

function read(setup: Setup): Generated {
  return generate(configure(setup.options, setup.context), setup);
}

function readEdited(setup: Setup, edits: Edit[]): Generated {
  const { reader } = setup.context;
  const edited = edits.map(({ file }) => {
    const own = edits.filter((edit) => edit.file === file);
    return [file, { text: applyEdits(reader.text(file) ?? "", own) }] as const;
  });
  const context = { ...setup.context, reader: withMadeFiles(reader, new Map(edited)) };
  return read({ ...setup, context, treeAgrees: false });
}

function load(file: string, context: LoadContext): Build<CMakeTarget> {
  const setup = setupOf(file, context);
  const generated = read(setup);
  const { graph, targets, configurations, doubts } = generated;
  const { name, platform, madeFiles, buildFiles, faults } = graph.configured;
  const { sourceDir, buildDir } = setup.options;
  const situation = (target: CMakeTarget, reader: Reader): Situation | undefined => {
    const source = graph.target(target.name);
    return source && { target, source, generated, reader };
  };
  return {
    project: {
      ...{ name, file, sourceDir, buildDir, platform, targets, madeFiles, buildFiles, doubts },
      configured: setup.tree !== undefined,
      configuration: graph.configuration,
      configurations,
    },
    faults: [
      ...setup.faults,
      ...faults,
      ...generated.faults,
      ...unusedResourceFaults(generated, context.reader),
    ],
    plan: planTarget,
    whyNot(target, need, reader) {
      const known = situation(target, reader);
      return known ? whyNot(known, need) : { cause: "unknown", reason: "the target is gone" };
    },
    edit(target, change, reader) {
      const known = situation(target, reader);
      return known && fixFor(new Editor(known, (edits) => readEdited(setup, edits)), change);
    },
  };
}

function calls(file: string, command: string, reader: Reader): boolean {
  const commands = reader.isFile(file) ? reader.derive(file, parseListfile)?.commands : [];
  return commands?.some(({ name }) => name === command) ?? false;
}

function isPart(file: string, reader: Reader): boolean {
  return !calls(file, "project", reader) && !calls(file, "cmake_minimum_required", reader);
}

/** A listfile that names no project is a part of the nearest one above it that has subdirectories. */
function enclosingProject(file: string, reader: Reader): string | undefined {
  if (!isPart(file, reader)) return undefined;
  for (let folder = dirname(file); dirname(folder) !== folder; folder = dirname(folder)) {
    const above = resolve(dirname(folder), LISTFILE);
    if (calls(above, "cmake_minimum_required", reader) && calls(above, "add_subdirectory", reader))
      return above;
  }
  return undefined;
}

export const cmake: BuildSystem = {
  name: "CMake",
  projectFiles: (names) => names.filter((name) => name === LISTFILE),
  isPart,
  enclosingProject,
  load: (file, context) => [load(file, context)],
};
