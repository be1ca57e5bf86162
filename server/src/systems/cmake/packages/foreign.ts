/**
 * Other packages' commands that are common in Qt projects. What they generate holds no meta class, so
 * it counts as lying outside the project, and the targets that they are handed stay fully known.
 */
import { after, ignored, named } from "../commands/define";
import { addLibrary } from "../commands/targets";
import { OUTSIDE } from "../configured";
import type { Builtins, Machine } from "../language/machine";
import { valueOf, type Value } from "../language/value";

function setGenerated(m: Machine, variables: Value): void {
  for (const { text } of variables) m.set(text, [m.unknown(OUTSIDE)]);
}

const PYBIND_FLAGS =
  /^(?:MODULE|SHARED|EXCLUDE_FROM_ALL|NO_EXTRAS|THIN_LTO|OPT_SIZE|WITHOUT_SOABI|SYSTEM)$/;

export const foreignCommands: Builtins = {
  protobuf_generate_cpp: (m, args) => setGenerated(m, args.slice(0, 2)),
  protobuf_generate: (m, args) => setGenerated(m, [after(args, "OUT_VAR") ?? []].flat()),
  pybind11_add_module: named((m, name, args) =>
    addLibrary(m, name, [
      ...valueOf("MODULE"),
      ...args.filter(({ text }) => !PYBIND_FLAGS.test(text)),
    ]),
  ),
  ...ignored(`
    add_backward add_sanitizers catch_discover_tests doctest_discover_tests
    add_flex_bison_dependency kpackage_install_package update_xdg_mimetypes
  `),
};
