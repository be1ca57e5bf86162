/** CMake's configure step, run in memory. */
import { basename } from "../../files/paths";
import type { LoadContext } from "../system";
import { findBuiltin } from "./commands";
import { platformOf, setStartVariables } from "./commands/platform";
import type { Configured, ConfigureOptions } from "./configured";
import { runProject } from "./language/listfiles";
import { Machine } from "./language/machine";
import { outcomeOf } from "./language/outcome";
import { isUnknown } from "./language/value";
import { importLinkedModules } from "./qt/modules";

function run(options: ConfigureOptions, context: LoadContext, assumeQt: boolean): Machine {
  const m = new Machine(options, context, findBuiltin, assumeQt);
  setStartVariables(m);
  runProject(m);
  return m;
}

export function configure(options: ConfigureOptions, context: LoadContext): Configured {
  let m = run(options, context, false);
  // An optional Qt that is not installed in full counts as found where the project cannot do without.
  const { qt, qtDeclined, stops } = m.model;
  if (qtDeclined && (qt.size === 0 || stops)) {
    const assuming = run(options, context, true);
    if (qt.size === 0 || !assuming.model.stops) m = assuming;
  }
  importLinkedModules(m);
  const { name } = m.model;
  return {
    name: name && !isUnknown(name) ? name : basename(options.sourceDir),
    platform: platformOf(m),
    ...outcomeOf(m),
  };
}
