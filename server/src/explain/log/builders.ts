import type { Tool } from "../../model/plan";
import { firstError } from "./compilers";
import { following, type Mention, type MessageReader } from "./symptom";

const END_OF_BLOCK = /^(?:ninja:|g?make(?:\[\d+\])?:|FAILED:|\[ *\d|Auto(?:Moc|Uic|Rcc) |CMake )/;

/** AUTOMOC shortens the source and build folders to `SRC:` and `BIN:`. */
function quotedFiles(text: string): Mention[] {
  return [...text.matchAll(/"((?:SRC:|BIN:|[A-Za-z]:)?\/[^"]*\.\w+)"/g)].map(([, path = ""]) => ({
    path: path.replace(/^(?:SRC|BIN):\//, ""),
  }));
}

const readAutogen: MessageReader = (lines, at) => {
  const line = lines[at] ?? "";
  const head = /^\s*Auto(Moc|Uic|Rcc) (subprocess )?error\b:?(.*)/.exec(line);
  if (!head?.[1]) return undefined;
  const tool = head[1].toLowerCase() as Tool;
  const block = following(lines, at, (next) => !END_OF_BLOCK.test(next.trim()));
  const body = [head[3] ?? "", ...block]
    .map((each) => each.trim())
    .filter((each) => !/^-+$/.test(each));
  const words = body.filter(Boolean);
  const output = body.indexOf("Output");
  if (!head[2]) {
    // A blank line ends the text, and what follows it belongs to other messages.
    const end = block.findIndex((each) => each.trim() === "");
    const length = end < 0 ? block.length : end;
    const message = words.slice(0, Math.max(1, length - 1)).join(" ");
    const evidence = [line, ...block.slice(0, length)];
    const mentions = quotedFiles(message);
    return { symptom: { kind: "scanner", tool, message, evidence, mentions }, length: length + 1 };
  }
  const printed = output < 0 ? [] : body.slice(output + 1).filter(Boolean);
  const error = firstError(printed);
  const said = error?.evidence ?? printed[0];
  return {
    symptom: {
      kind: "tool",
      tool,
      message: error?.message ?? said ?? "it failed without a message",
      evidence: said === undefined ? [line] : [line, said],
      mentions: [...(error ? [error.mention] : []), ...quotedFiles(words.join(" ")).slice(0, 1)],
    },
    length: 1 + Math.max(0, block.findIndex((each) => each.trim() === said) + 1),
  };
};

const readRcc: MessageReader = (lines, at) => {
  const line = lines[at] ?? "";
  const match = /RCC(?:: Error in| Parse Error:) '([^']+)'(?::| Line: (\d+) Column: \d+) (.*)/.exec(
    line,
  );
  if (!match?.[1]) return undefined;
  const mentions = [{ path: match[1], line: match[2] ? Number(match[2]) : undefined }];
  const message = match[3] ?? "";
  return { symptom: { kind: "tool", tool: "rcc", message, evidence: [line], mentions }, length: 1 };
};

const readUic: MessageReader = (lines, at) => {
  const line = lines[at] ?? "";
  const match = /^\s*uic: Error in line (\d+), column \d+ : (.*)/.exec(line);
  if (!match) return undefined;
  const path = /File '(.+)' is not valid/.exec(lines[at + 1] ?? "")?.[1];
  const mentions = path ? [{ path, line: Number(match[1]) }] : [];
  const message = match[2] ?? "";
  return { symptom: { kind: "tool", tool: "uic", message, evidence: [line], mentions }, length: 1 };
};

/** make, Ninja, NMAKE and jom. The second group is the file that needed the missing one. */
const NO_RULE = [
  /No rule to make target [`'‘]([^'’]+)['’](?:, needed by [`'‘]([^'’]+)['’])?/,
  /ninja: error: '([^']+)', needed by '([^']+)', missing/,
  /U1073: [^']*(?:'t [^']*)?'([^']+)'/,
  /Error: dependent '([^']+)' does not exist/,
];

const readNoRule: MessageReader = (lines, at) => {
  const line = lines[at] ?? "";
  const [, name, needer] = NO_RULE.map((pattern) => pattern.exec(line)).find(Boolean) ?? [];
  if (name === undefined) return undefined;
  const mentions = needer ? [{ path: needer }] : [];
  return { symptom: { kind: "missing-file", name, evidence: [line], mentions }, length: 1 };
};

const readCMake: MessageReader = (lines, at) => {
  const line = lines[at] ?? "";
  const head = /^CMake Error(?: (?:at|in) (.+?)(?::(\d+))?(?: \(\w+\))?:$|: (.*))/.exec(line);
  if (!head) return undefined;
  const body = following(lines, at, (next) => /^$|^ |^Call Stack/.test(next));
  const stack = body.findIndex((each) => each.startsWith("Call Stack"));
  const text = [head[3] ?? "", ...(stack < 0 ? body : body.slice(0, stack))];
  const callers = body.flatMap((each) => {
    const [, path, number] = /^ {2}(\S.*):(\d+) \(\w+\)$/.exec(each) ?? [];
    return path ? [{ path, line: Number(number) }] : [];
  });
  const own = head[1] ? [{ path: head[1], line: head[2] ? Number(head[2]) : undefined }] : [];
  return {
    symptom: {
      kind: "configure",
      message: text.join(" ").replace(/\s+/g, " ").trim(),
      evidence: [line, ...body.filter(Boolean).slice(0, 2)],
      mentions: [...own, ...callers],
    },
    length: 1 + body.length,
  };
};

const readOtherConfigureError: MessageReader = (lines, at) => {
  const line = lines[at] ?? "";
  const match = /^Project ERROR: (.*)|^ninja: error: .*?(multiple rules generate .*)/.exec(line);
  const message = match?.[1] ?? match?.[2];
  if (message === undefined) return undefined;
  return { symptom: { kind: "configure", message, evidence: [line], mentions: [] }, length: 1 };
};

export const BUILDER_READERS = [
  readAutogen,
  readRcc,
  readUic,
  readNoRule,
  readCMake,
  readOtherConfigureError,
];
