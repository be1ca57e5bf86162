import { createColors } from "picocolors";
import { normalize, relative } from "../files/paths";
import { printable } from "../model/wording";

export { counted, printable } from "../model/wording";

export const cwd = normalize(process.cwd());

function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : process.stdout.isTTY === true && TERM !== "dumb";
}

export const colors = createColors(wantsColor());

/** A reader such as `head` may leave early. What is left to do is still done, in silence. */
export function ignoreClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", ({ code, message }: NodeJS.ErrnoException) => {
      if (code === "EPIPE" || stream === process.stderr) return;
      printProblem(`The output cannot be written: ${message}`);
      process.once("exit", () => (process.exitCode = 2));
    });
  }
}

/** Relative to the working directory, with `/`. */
export function shown(path: string): string {
  return relative(cwd, path) || ".";
}

export function print(lines: readonly string[]): void {
  if (lines.length > 0) process.stdout.write(`${lines.join("\n")}\n`);
}

export function printJson(value: object): void {
  print([JSON.stringify(value, undefined, 2)]);
}

/** On standard error, so that what a program reads stays as it is. */
export function printProblem(message: string): void {
  process.stderr.write(`moclens: ${message.split("\n").map(printable).join("\n")}\n`);
}
