import { following, type Mention, type MessageReader } from "./symptom";

interface Located extends Mention {
  text: string;
}

/** `a.h:5:1: …` of GCC, Clang and moc; `a.h(5,1): …` of MSVC; `a.h(5:1): …` of moc on Windows. */
function located(line: string): Located | undefined {
  const match =
    /^(?:In file included from |\s+from |\s*)((?:[A-Za-z]:)?[^:\s][^:]*?)(?::(\d+)(?::\d+)?[:,]|\((\d+)(?:[,:]\d+)?\) ?:)(.*)/.exec(
      line,
    );
  if (!match?.[1]) return undefined;
  return { path: match[1], line: Number(match[2] ?? match[3]), text: (match[4] ?? "").trim() };
}

const ERROR = /^(?:(?:fatal )?error(?: C\d+)?|[^:]{1,30} C[123]\d{3}) ?: (.*)/i;

/** Without a block of AUTOMOC's around it, only its wording tells moc from the compiler. */
const MOC_WORDING = [
  /^Parse error at "/,
  /^Meta object features not supported/,
  /^Template classes not supported by Q_/,
  /^Class (?:contains|declaration lacks) Q_OBJECT/,
  /^Namespace declaration lacks Q_NAMESPACE/,
  /^Not a signal or slot declaration/,
  /^Missing access specifier for slots/,
  /^Signals cannot have access specifier/,
  /^Undefined interface/,
  /^Plugin Metadata file/,
  /^NOTIFY signal '/,
];

const MISSING_FILE = [
  /^(.+): No such file or directory$/,
  /^'(.+)' file not found/,
  /^no such file or directory: '(.+)'$/,
];

function isError(line: string): boolean {
  return ERROR.test(located(line)?.text ?? "");
}

function isTrace(line: string): boolean {
  return /^In file included from |^\s+from |: In |: At global|: {2,}(?:recursively )?required /.test(
    line,
  );
}

/** GCC prints how it came to an error before the error; Clang and MSVC print notes after it. */
function traceAround(lines: readonly string[], at: number): string[] {
  const before = lines.slice(Math.max(0, at - 60), at).reverse();
  const start = before.findIndex((line) => !isTrace(line) && !/^\s+\d* *\|/.test(line));
  const after = following(
    lines,
    at,
    (line) => !isError(line) && (/^\s/.test(line) || /^note/.test(located(line)?.text ?? "")),
  );
  return [...(start < 0 ? before : before.slice(0, start)), ...after];
}

function missingFile(line: string, message: string): string | undefined {
  if (/\bC1083\b/.test(line)) return /['"“]([^'"”]+)['"”]/.exec(message)?.[1];
  return MISSING_FILE.map((pattern) => pattern.exec(message)?.[1]).find(Boolean);
}

const readLocatedError: MessageReader = (lines, at) => {
  const line = lines[at] ?? "";
  const place = located(line);
  const message = ERROR.exec(place?.text ?? "")?.[1]?.replace(/ \[[^[\]]*proj\]$/, "");
  if (!place || message === undefined) return undefined;
  const own = { path: place.path, line: place.line };
  const evidence = [line];
  if (place.text.startsWith("Error:") || MOC_WORDING.some((wording) => wording.test(message))) {
    return {
      symptom: { kind: "tool", tool: "moc", message, evidence, mentions: [own] },
      length: 1,
    };
  }
  const name = missingFile(line, message);
  if (name)
    return { symptom: { kind: "missing-file", name, evidence, mentions: [own] }, length: 1 };
  const trace = traceAround(lines, at);
  const mentions = trace.flatMap((each) => located(each) ?? []);
  const instantiations = trace.filter((each) => /instantiation/.test(each));
  return {
    symptom: {
      kind: "compiler",
      message,
      evidence: [line, ...instantiations.slice(0, 3)],
      mentions: [own, ...mentions.map(({ path, line }) => ({ path, line }))],
    },
    length: 1,
  };
};

/** The compiler's driver was handed a source that is not there. */
const readMissingSource: MessageReader = (lines, at) => {
  const line = lines[at] ?? "";
  const message = /^\s*[\w+.-]+ ?: (?:fatal )?error(?: C1083)?: (.*)/.exec(line)?.[1];
  const name = message === undefined ? undefined : missingFile(line, message);
  if (name === undefined) return undefined;
  return { symptom: { kind: "missing-file", name, evidence: [line], mentions: [] }, length: 1 };
};

export const COMPILER_READERS = [readLocatedError, readMissingSource];

/** The first error that a tool printed among these lines. */
export function firstError(
  lines: readonly string[],
): { mention: Mention; message: string; evidence: string } | undefined {
  for (const evidence of lines) {
    const place = located(evidence);
    const message = ERROR.exec(place?.text ?? "")?.[1];
    if (place && message)
      return { mention: { path: place.path, line: place.line }, message, evidence };
  }
  return undefined;
}
