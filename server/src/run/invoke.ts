import * as fs from "node:fs";
import type { Tool } from "../model/plan";
import { takeOption, withoutDependencyFile } from "./arguments";
import { toolMessages, type ToolMessage } from "./messages";
import { DEFAULT_TIME_LIMIT, execute, type ProcessOptions } from "./process";

/** Windows takes 32,767 characters. */
const LONGEST_COMMAND = 30_000;
/** rcc compresses, which takes long on large resources. */
const PATIENCE: Record<Tool, number> = { moc: 1, uic: 1, rcc: 10 };

export interface Invocation {
  tool: Tool;
  program: string;
  /** Any output that they name is replaced by `output`. */
  args: readonly string[];
  cwd: string;
  input: string;
  output: string;
}

export interface Verdict {
  /** A clause; absent where the tool succeeded. */
  failure?: string;
  messages: ToolMessage[];
}

function messageAbout(file: string, text: string): ToolMessage {
  return { file, line: 1, column: 1, severity: "error", text };
}

/** Runs moc, uic or rcc once. For moc it may write a file of arguments, `<output>.args`. */
export async function invoke(call: Invocation, options: ProcessOptions): Promise<Verdict> {
  const { tool, program, cwd, input, output } = call;
  let args = [
    ...takeOption(withoutDependencyFile(tool, call.args), "o", "output").rest,
    "-o",
    output,
  ];
  if (tool === "moc" && args.join(" ").length > LONGEST_COMMAND) {
    const own = args.filter((arg) => !arg.startsWith("@"));
    fs.writeFileSync(`${output}.args`, own.join("\n"));
    args = [...args.filter((arg) => arg.startsWith("@")), `@${output}.args`];
  }
  const timeLimit = options.timeLimit ?? DEFAULT_TIME_LIMIT * PATIENCE[tool];
  const ran = await execute(program, args, cwd, { ...options, timeLimit });
  const failure = ran.failure ?? (fs.existsSync(output) ? undefined : "wrote no output");
  const messages = toolMessages(ran.stderr, { input, cwd, failed: failure !== undefined });
  if (failure === undefined) return { messages };
  const said = ran.finished && messages.find((message) => message.severity === "error");
  if (said) return { failure: said.text, messages };
  return { failure: `${tool} ${failure}`, messages: [messageAbout(input, failure), ...messages] };
}
