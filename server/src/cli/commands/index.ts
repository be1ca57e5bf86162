import type { Command } from "../command";
import { checkCommand } from "./check";
import { cleanCommand } from "./clean";
import { explainCommand } from "./explain";
import { lspCommand } from "./lsp";
import { msbuildTargetsCommand } from "./msbuild-targets";
import { planCommand } from "./plan";
import { runCommand } from "./run";

/** In the order of the help. */
export const commands: readonly Command<never>[] = [
  // These read a project.
  checkCommand,
  planCommand,
  runCommand,
  cleanCommand,
  msbuildTargetsCommand,
  explainCommand,
  lspCommand,
];
