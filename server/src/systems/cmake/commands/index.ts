/** Every command that we understand, by its name in lower case. */
import { customCommands } from "./custom";
import { directoryCommands } from "./directories";
import { fileCommands } from "./files";
import { flowCommands } from "./flow";
import { listCommands } from "./lists";
import { mathCommands } from "./math";
import { pathCommands } from "./paths";
import { propertyCommands } from "./properties";
import { stringCommands } from "./strings";
import { targetCommands } from "./targets";
import { usageCommands } from "./usage";
import { variableCommands } from "./variables";
import type { Builtins, Machine } from "../language/machine";
import { ecmCommands } from "../packages/ecm";
import { packageCommands } from "../packages/find";
import { foreignCommands } from "../packages/foreign";
import { searchCommands } from "../packages/search";
import { standardCommands } from "../packages/standard";
import { generatorCommands } from "../qt/generators";
import { mocCommands } from "../qt/moc";
import { qtOfCommand } from "../qt/package";
import { qt6Commands, setupCommands } from "../qt/targets";

const COMMANDS = new Map(
  Object.entries({
    ...customCommands,
    ...directoryCommands,
    ...ecmCommands,
    ...fileCommands,
    ...flowCommands,
    ...foreignCommands,
    ...listCommands,
    ...mathCommands,
    ...packageCommands,
    ...pathCommands,
    ...propertyCommands,
    ...searchCommands,
    ...standardCommands,
    ...stringCommands,
    ...targetCommands,
    ...usageCommands,
    ...variableCommands,
  }),
);

/** Without `qt_`, `qt5_` or `qt6_`. */
const QT_COMMANDS = new Map(
  Object.entries({ ...generatorCommands, ...mocCommands, ...qt6Commands, ...setupCommands }),
);

/** Qt's commands exist once their Qt has been found. */
export function findBuiltin(m: Machine, name: string): Builtins[string] | undefined {
  const bare = name.startsWith("qt") ? /^qt[56]?_(\w+)/.exec(name)?.[1] : undefined;
  if (bare === undefined) return COMMANDS.get(name);
  const major = qtOfCommand(m, name)?.version.major;
  if (major === undefined || (major === 5 && Object.hasOwn(qt6Commands, bare))) return undefined;
  return QT_COMMANDS.get(bare);
}
