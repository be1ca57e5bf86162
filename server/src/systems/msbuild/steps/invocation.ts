import { basename } from "../../../files/paths";
import type { Span } from "../../../model/place";
import type { Tool } from "../../../model/plan";
import { splitCommands, type Word } from "./command-line";

/** A call of moc, uic or rcc in a batch script. Paths are as written. */
export interface Invocation {
  tool: Tool;
  program: Word;
  /** The folders that earlier commands changed to, in order. */
  folders: string[];
  input?: Word;
  /** Where it is joined to `-o`, the span covers both. */
  output?: Word;
  defines: string[];
  includeDirs: string[];
  forcedIncludes: string[];
  /** The other arguments. */
  options: string[];
  /** False where a response file or an unknown word may hold more. */
  complete: boolean;
  span: Span;
}

interface Script {
  invocations: Invocation[];
  /** Whether it also runs programs that may write files. */
  runsOthers: boolean;
}

/** Options that take the next word, by name without dashes. */
const VALUED: Record<Tool, RegExp> = {
  moc: /^(?:[oDUIFMpfbnA]|include|compiler-flavor|dep-file-path|dep-file-rule-name)$/,
  uic: /^(?:o|output|tr|translate|include|postfix|g|generator|c|connections)$/,
  rcc: /^(?:o|output|t|temp|name|root|compress|compress-algo|threshold|pass|g|generator|d|depfile|format-version)$/,
};

const HARMLESS =
  /^@?(?:echo\W?|rem|:.*|set|setlocal|endlocal|if|goto|exit|md|mkdir|popd|del|title|path|\))$/i;
const PREFIX = /^@?(?:if|call|cmd|cmd\.exe|start|\()$/i;

/** Also a property or variable that is named after the tool, as in `$(QtMocPath)` and `%MOC%`. */
function toolOf(program: string): Tool | undefined {
  const name = basename(program)
    .replace(/^[@(]+/, "")
    .toLowerCase();
  const match =
    /^(?:\W\(?\w+\W)?(moc|uic|rcc)(?:-?qt\d|\d)?(?:\.exe)?$/.exec(name) ??
    /^\W\(?(?:qt\d?_?)?(moc|uic|rcc)_?(?:exe|executable|path|bin|tool|cmd|command|compiler)?\W$/.exec(
      name,
    );
  return match?.[1] as Tool | undefined;
}

export function parseScript(text: string): Script {
  const script: Script = { invocations: [], runsOthers: false };
  const folders: string[] = [];
  for (const words of splitCommands(text)) {
    const first = words[0]?.text ?? "";
    if (/^@?(?:cd|chdir|pushd)$/i.test(first)) {
      folders.push(words.at(-1)?.text ?? ".");
      continue;
    }
    if (/^@?popd$/i.test(first)) folders.pop();
    const start = PREFIX.test(first)
      ? words.findIndex(
          (word, index) =>
            toolOf(word.text) && !/^(?:exist|md|mkdir|echo)$/i.test(words[index - 1]?.text ?? ""),
        )
      : 0;
    const program = words[start];
    const tool = program && toolOf(program.text);
    if (tool)
      script.invocations.push(parseCall(tool, program, words.slice(start + 1), [...folders]));
    else if (!HARMLESS.test(first) && !/^[a-z]:$/i.test(first)) script.runsOthers = true;
  }
  return script;
}

function parseCall(tool: Tool, program: Word, words: Word[], folders: string[]): Invocation {
  const call: Invocation = {
    tool,
    program,
    folders,
    defines: [],
    includeDirs: [],
    forcedIncludes: [],
    options: [],
    complete: true,
    span: { start: program.start, end: (words.at(-1) ?? program).end },
  };
  const positional: Word[] = [];
  for (let index = 0, word = words[0]; word; word = words[++index]) {
    if (/^\d?>/.test(word.text)) {
      const file = word.text.includes("&") ? undefined : words[++index];
      if (file && !word.text.startsWith("2") && !/^nul$/i.test(file.text)) call.output ??= file;
    } else if (word.text.startsWith("@")) call.complete = false;
    else if (!word.text.startsWith("-")) positional.push(word);
    else {
      const [name, joined] = splitOption(tool, word.text);
      const separate = joined === undefined && VALUED[tool].test(name);
      const value = separate ? words[++index] : { ...word, text: joined ?? "" };
      if (value) takeOption(call, name, value, separate ? [word.text, value.text] : [word.text]);
    }
  }
  const files = positional.filter((word) => /\.[\w+]+$/.test(word.text));
  call.input = files.at(-1) ?? positional.at(-1);
  if (positional.some((word) => word !== call.input && word.text !== ")")) call.complete = false;
  return call;
}

function splitOption(tool: Tool, text: string): [name: string, value?: string] {
  const short = tool === "moc" && /^-([oDUIFMpfbA])(.+)$/s.exec(text);
  const match = short || /^--?([\w-]*)(?:=(.*))?$/s.exec(text);
  return [match?.[1] ?? "", match?.[2]];
}

function takeOption(call: Invocation, name: string, value: Word, written: string[]): void {
  const forMoc = call.tool === "moc";
  if (name === "o" || name === "output") call.output = value;
  else if (forMoc && name === "D") call.defines.push(value.text);
  else if (forMoc && name === "I") call.includeDirs.push(value.text);
  else if (forMoc && name === "include") call.forcedIncludes.push(value.text);
  // These would have the tool write a second file, at a path that is in no plan.
  else if (!/^(?:d|depfile|output-json|.*dep-file.*)$/.test(name)) call.options.push(...written);
}
