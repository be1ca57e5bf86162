import { setFlagsFromString } from "node:v8";
import { isMainThread } from "node:worker_threads";
import { Command as Parser, CommanderError, Option } from "commander";
import { version } from "../../../package.json";
import { repeatable, UsageError, type Command } from "./command";
import { commands } from "./commands";
import { help } from "./helper";
import { type Call, Session } from "./session";
import { ignoreClosedPipes, printProblem } from "./terminal";

const EPILOGUE = `
PATH is a folder (default: .), a project file, or a source file in a project.
Exit status: 0 with no errors, 1 with errors found, 2 when the call was wrong.`;

/** One pass over a project ends before inlining, or optimising tree-sitter, repays its cost. */
const FOR_ONE_PASS = "--no-turbo-inlining --no-wasm-dynamic-tiering --no-wasm-tier-up";

function projectOptions(formats: readonly string[]): Option[] {
  return [
    new Option("--target <NAME>", "only this target"),
    new Option("--config <NAME>", "the configuration, such as Debug"),
    new Option("--build-dir <DIR>", "the build folder, which need not exist"),
    new Option("--preset <NAME>", "a CMake configure preset"),
    repeatable(new Option("-D, --define <NAME=VALUE>", "set a variable of the build system")),
    repeatable(new Option("--qt <PATH>", "a Qt installation, or its qmake")),
    new Option("--format <FORMAT>", "how to print").choices(formats).default(formats[0]),
  ];
}

function declare(program: Parser, command: Command<never>): void {
  const { name, summary, formats, options = [] } = command;
  const parser = program.command(name).description(summary);
  if (formats) parser.argument("[PATH...]");
  for (const option of [...options, ...(formats ? projectOptions(formats) : [])]) {
    parser.addOption(option);
  }
  parser.showHelpAfterError(`Run "moclens ${name} --help" for its options.`);
  parser.action(async () => {
    if (formats) setFlagsFromString(FOR_ONE_PASS);
    process.exitCode = await command.run(parser.args, parser.opts<never>());
  });
}

async function main(): Promise<void> {
  ignoreClosedPipes();
  const program = new Parser("moclens")
    .description("Predicts what a Qt build does with moc, uic and rcc, and reports its faults.")
    .version(version)
    .addHelpText("afterAll", EPILOGUE)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .exitOverride();
  for (const command of commands) declare(program, command);
  try {
    await program.parseAsync();
  } catch (error) {
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
    if (error instanceof UsageError) printProblem(error.message);
    else if (!(error instanceof CommanderError)) {
      printProblem(`Moc Lens itself failed: ${(error as Error).stack}`);
    }
  }
}

if (isMainThread) void main();
else void help(async (call: Call) => (await Session.forChecking(...call)).workspace);
