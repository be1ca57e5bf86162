import { buffer } from "node:stream/consumers";
import { explain, type Explanation } from "../../explain/explain";
import { decode } from "../../files/encoding";
import type { Reader } from "../../files/reader";
import { UsageError, type Command } from "../command";
import { excerpt } from "../formats/excerpt";
import { diagnosticOf } from "../formats/json";
import { linkTo, locate } from "../formats/location";
import { Session } from "../session";
import { colors, print, printable, printJson, printProblem } from "../terminal";

type Cause = Explanation["causes"][number];

/** In bytes. The first errors tell the most, so the rest of a longer log is passed over. */
const LONGEST_LOG = 128 * 2 ** 20;
const LONGEST_EVIDENCE = 240;

const LABELS: Record<Cause["kind"], [string, (text: string) => string]> = {
  finding: ["cause:", colors.red],
  likely: ["likely cause:", colors.yellow],
  other: ["unrelated:", colors.blue],
};

/** Reads to the end, so that the build that writes the log is not cut off. */
async function* firstPart(input: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let length = 0;
  for await (const chunk of input) if ((length += chunk.length) <= LONGEST_LOG) yield chunk;
  if (length > LONGEST_LOG)
    printProblem(`Only the first ${LONGEST_LOG / 2 ** 20} MB of the log were read.`);
}

/** PowerShell writes UTF-16, and MSVC the console's code page. A log may also mix encodings. */
function textOf(bytes: Buffer): string {
  try {
    return decode(bytes).text;
  } catch {
    return bytes.toString();
  }
}

function causeLines(reader: Reader, cause: Cause): string[] {
  const { kind, at, message, evidence, related = [], advice, finding } = cause;
  const [label, paint] = LABELS[kind];
  const head = colors.bold(`${at ? `${linkTo(reader, at)}: ` : ""}${paint(label)}`);
  const shortened = (line: string): string =>
    line.length > LONGEST_EVIDENCE ? `${line.slice(0, LONGEST_EVIDENCE)}…` : line;
  return [
    ...evidence.map((line) => colors.dim(`> ${printable(shortened(line))}`)),
    `${head} ${printable(message)}${finding ? ` ${colors.dim(`[${finding.code}]`)}` : ""}`,
    ...(at && at.end > at.start ? excerpt(reader, at, paint) : []),
    ...related.map(
      (one) => `  ${linkTo(reader, one.place)}: ${colors.cyan("note:")} ${printable(one.message)}`,
    ),
    ...(advice ? [`  ${colors.green("fix:")} ${printable(advice)}`] : []),
    "",
  ];
}

function causeJson(reader: Reader, cause: Cause): object {
  const { kind, at, message, className, evidence, related = [], advice, finding } = cause;
  return {
    kind,
    ...(at && locate(reader, at)),
    code: finding?.code,
    className,
    message,
    advice,
    related: related.map((one) => ({ ...locate(reader, one.place), message: one.message })),
    evidence,
  };
}

export const explainCommand: Command = {
  name: "explain",
  summary: "Read a build log from standard input, and name the causes of its errors",
  formats: ["text", "json"],
  async run(paths, flags) {
    if (process.stdin.isTTY) {
      throw new UsageError(
        "Give the log on standard input: cmake --build build 2>&1 | moclens explain",
      );
    }
    // The build may still be running, and the project is read as it leaves it.
    const log = textOf(await buffer(firstPart(process.stdin)));
    const session = await Session.forChecking(paths, flags);
    const noProject = session.noProject();
    if (noProject) printProblem(`${noProject} The log is explained without one.`);
    const { reader } = session.workspace;
    const { summary, causes } = explain(session.workspace, log, flags.target);
    if (flags.format === "json") {
      printJson({
        summary,
        causes: causes.map((cause) => causeJson(reader, cause)),
        diagnostics: causes.flatMap(({ finding }) =>
          finding ? [diagnosticOf(reader, finding)] : [],
        ),
      });
    } else print([...causes.flatMap((cause) => causeLines(reader, cause)), colors.bold(summary)]);
    return causes.length > 0 ? 1 : 0;
  },
};
