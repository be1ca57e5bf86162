import type { Span } from "../../../model/place";

/** Its span includes the quotes or brackets. An inner parenthesis is an unquoted argument. */
export interface Argument extends Span {
  quoting: "unquoted" | "quoted" | "bracket";
  /** As written, without the quotes or brackets: escapes and `${}` are not evaluated. */
  text: string;
}

/** Its span runs from the name to after the closing parenthesis. */
export interface Command extends Span {
  /** In lower case, since commands ignore case. */
  name: string;
  written: string;
  /** The offset of the opening parenthesis. */
  open: number;
  args: Argument[];
  /** False for a half-typed command, which ends where the next one seems to start. */
  closed: boolean;
}

export interface SyntaxFault extends Span {
  message: string;
}

interface Listfile {
  commands: Command[];
  /** In order. Those after the first may be its consequences. */
  errors: SyntaxFault[];
}

/** Each unclosed command is scanned to the end of the file, so their number is bounded. */
const MOST_ERRORS = 20;

const NAME = /[A-Za-z_]\w*/y;
const OPENING = /[ \t]*\(/y;
const BRACKET = /\[(=*)\[/y;
const PLAIN = /[^ \t\r\n()#\\"$]*/y;
const MAKE_VARIABLE = /\$\(\w*\)/y;
const QUOTE_OR_ESCAPE = /["\\]/g;
const COMMAND_LINE = /\n([ \t]*)[A-Za-z_]\w*[ \t]*\(/g;

function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

function lineEnd(text: string, at: number): number {
  const end = text.indexOf("\n", at);
  return end < 0 ? text.length : end;
}

function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13;
}

/** `end` is -1 where the bracket is never closed. */
function bracketAt(text: string, at: number): { width: number; end: number } | undefined {
  const inside = endOf(BRACKET, text, at);
  if (inside < 0) return undefined;
  const width = inside - at;
  const close = text.indexOf(`]${"=".repeat(width - 2)}]`, inside);
  return { width, end: close < 0 ? -1 : close + width };
}

function commentEnd(text: string, at: number): number {
  return bracketAt(text, at + 1)?.end ?? lineEnd(text, at);
}

function quotedEnd(text: string, at: number): number {
  for (let next = at + 1; ; next++) {
    next = endOf(QUOTE_OR_ESCAPE, text, next);
    if (next < 0 || text[next - 1] === '"') return next;
  }
}

/** CMake keeps the quotes of `-Da="b c"` inside one unquoted argument. */
function innerQuoteEnd(text: string, at: number): number {
  for (let next = at + 1; next < text.length; next++) {
    const char = text.charAt(next);
    if (char === '"') return next + 1;
    if (char === "\\") next++;
    else if (char === "$") next = Math.max(next, endOf(MAKE_VARIABLE, text, next) - 1);
    else if ("\r\n()#".includes(char)) break;
  }
  return -1;
}

function unquotedEnd(text: string, start: number): number {
  for (let at = start; ;) {
    at = endOf(PLAIN, text, at);
    const char = text[at];
    let next = -1;
    if (char === "$") next = Math.max(at + 1, endOf(MAKE_VARIABLE, text, at));
    else if (char === '"') next = innerQuoteEnd(text, at);
    else if (char === "\\" && at + 1 < text.length && text[at + 1] !== "\n") next = at + 2;
    if (next < 0) return at;
    at = next;
  }
}

function argumentAt(text: string, start: number): Argument | SyntaxFault {
  if (text[start] === '"') {
    const end = quotedEnd(text, start);
    if (end < 0) return { start, end: start + 1, message: "This quotation mark is never closed." };
    return { quoting: "quoted", text: text.slice(start + 1, end - 1), start, end };
  }
  const bracket = text[start] === "[" ? bracketAt(text, start) : undefined;
  if (bracket) {
    const { width, end } = bracket;
    if (end < 0) return { start, end: start + width, message: "This bracket is never closed." };
    const inside = text.slice(start + width, end - width).replace(/^\r?\n/, "");
    return { quoting: "bracket", text: inside, start, end };
  }
  const end = unquotedEnd(text, start);
  if (end === start) return { start, end: start + 1, message: "This `\\` escapes nothing." };
  return { quoting: "unquoted", text: text.slice(start, end), start, end };
}

function unclosedComment(start: number): SyntaxFault {
  return { start, end: start + 2, message: "This bracket comment is never closed." };
}

/** Fills in the command's arguments and its end. */
function readArguments(text: string, command: Command): SyntaxFault | undefined {
  let depth = 0;
  for (let at = command.open + 1; at < text.length;) {
    const code = text.charCodeAt(at);
    if (isSpace(code)) {
      at++;
    } else if (code === 35) {
      const end = commentEnd(text, at);
      if (end < 0) return unclosedComment(at);
      at = end;
    } else if (code === 41 && depth === 0) {
      command.end = at + 1;
      return undefined;
    } else if (code === 40 || code === 41) {
      depth += code === 40 ? 1 : -1;
      command.args.push({ quoting: "unquoted", text: text.charAt(at), start: at, end: ++at });
    } else {
      const argument = argumentAt(text, at);
      if ("message" in argument) return argument;
      command.args.push(argument);
      at = argument.end;
    }
  }
  const message = `\`${command.written}(\` lacks its closing parenthesis.`;
  return { start: command.start, end: command.open + 1, message };
}

/** The next line that starts like a command and is indented no deeper than this one. */
function likelyEnd(text: string, command: Command): number {
  const indent = command.start - text.lastIndexOf("\n", command.start) - 1;
  COMMAND_LINE.lastIndex = command.open;
  for (let line = COMMAND_LINE.exec(text); line; line = COMMAND_LINE.exec(text))
    if ((line[1] ?? "").length <= indent) return line.index;
  return text.length;
}

/** Reads a command; a broken one is read again without what follows it, to find its own fault. */
function readCommand(text: string, command: Command): SyntaxFault | undefined {
  const fault = readArguments(text, command);
  if (!fault) return undefined;
  const end = likelyEnd(text, command);
  command.args = [];
  const own = readArguments(text.slice(0, end), command);
  command.end = end;
  command.closed = false;
  return own ?? fault;
}

export function parseListfile(text: string): Listfile {
  const commands: Command[] = [];
  const errors: SyntaxFault[] = [];
  let lineHasCommand = false;
  for (let at = 0; at < text.length && errors.length < MOST_ERRORS;) {
    const code = text.charCodeAt(at);
    if (isSpace(code)) {
      if (code === 10) lineHasCommand = false;
      at++;
      continue;
    }
    if (code === 35) {
      const end = commentEnd(text, at);
      if (end < 0) errors.push(unclosedComment(at));
      at = end < 0 ? text.length : end;
      continue;
    }
    const nameEnd = endOf(NAME, text, at);
    const inside = nameEnd < 0 ? -1 : endOf(OPENING, text, nameEnd);
    if (inside < 0) {
      const message =
        nameEnd < 0
          ? "A command's name is expected here."
          : `\`(\` is expected after \`${text.slice(at, Math.min(nameEnd, at + 80))}\`.`;
      errors.push({ start: at, end: Math.max(nameEnd, at + 1), message });
      at = lineEnd(text, at);
      continue;
    }
    const written = text.slice(at, nameEnd);
    if (lineHasCommand)
      errors.push({ start: at, end: nameEnd, message: "A command must start on a new line." });
    const command: Command = {
      name: written.toLowerCase(),
      written,
      start: at,
      end: inside,
      open: inside - 1,
      args: [],
      closed: true,
    };
    const fault = readCommand(text, command);
    if (fault) errors.push(fault);
    commands.push(command);
    lineHasCommand = true;
    at = command.end;
  }
  return { commands, errors };
}
