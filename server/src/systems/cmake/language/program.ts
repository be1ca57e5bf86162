/** A listfile's commands, nested into blocks and made ready to run many times. */
import { LIMITS } from "../../../model/limits";
import { placeIn, type Place } from "../../../model/place";
import { parseListfile, type Argument, type Command, type SyntaxFault } from "./parser";
import { parseTemplate, type Template } from "./template";
import { element, split, type Value } from "./value";

export interface Operand {
  quoted: boolean;
  place: Place;
  /** Absent where it cannot be read. */
  template: Template | undefined;
  /** Its arguments, where it names no variable. */
  constant: Value | undefined;
}

export interface Statement {
  command: Command;
  place: Place;
  /** Filled in by `operandsOf`, since most branches and functions never run. */
  operands: Operand[] | undefined;
  /** Of a block: what follows the opening command, and what follows each `elseif` and `else`. */
  clauses: Clause[] | undefined;
}

export interface Clause {
  head: Statement;
  body: Statement[];
}

export interface Program {
  file: string;
  text: string;
  statements: Statement[];
  /** The first thing that CMake would refuse. */
  error: SyntaxFault | undefined;
}

const OPENERS = new Set(["if", "foreach", "while", "function", "macro", "block"]);

/** Given a place inside another file, the text is evaluated code, and all of it lies there. */
export function compileProgram(text: string, file: string, within?: Place): Program {
  const { commands, errors } = parseListfile(text);
  const statements: Statement[] = [];
  const open: { name: string; clauses: Clause[] }[] = [];
  let error = errors[0];
  const fail = ({ start, open: end }: Command, message: string): void => {
    error ??= { start, end, message };
  };
  const body = (): Statement[] => open.at(-1)?.clauses.at(-1)?.body ?? statements;

  /** The commands of a block that has no end run as though there were no block. */
  function dissolve(): void {
    const clauses = open.pop()?.clauses ?? [];
    const into = body();
    const opener = into.pop()?.command;
    if (opener) fail(opener, `This \`${opener.name}()\` has no \`end${opener.name}()\`.`);
    for (const clause of clauses) for (const statement of clause.body) into.push(statement);
  }

  for (const command of commands) {
    const { name } = command;
    const place = within ?? placeIn(file, command);
    const statement: Statement = { command, place, operands: undefined, clauses: undefined };
    if (within) statement.operands = command.args.map((arg) => toOperand(arg, within));
    if (name === "else" || name === "elseif") {
      const block = open.at(-1);
      if (block?.name === "if") block.clauses.push({ head: statement, body: [] });
      else fail(command, `This \`${name}()\` has no \`if()\`.`);
    } else if (name.startsWith("end") && OPENERS.has(name.slice(3))) {
      const depth = open.findLastIndex((block) => block.name === name.slice(3));
      if (depth < 0) fail(command, `This \`${name}()\` has no \`${name.slice(3)}()\`.`);
      while (depth >= 0 && open.length > depth + 1) dissolve();
      if (depth >= 0) open.pop();
    } else if (!OPENERS.has(name)) {
      body().push(statement);
    } else if (open.length < LIMITS.nesting) {
      statement.clauses = [{ head: statement, body: [] }];
      body().push(statement);
      open.push({ name, clauses: statement.clauses });
    } else {
      fail(command, `Blocks are nested deeper than the limit of ${LIMITS.nesting}.`);
    }
  }
  while (open.length > 0) dissolve();
  return { file, text, statements, error };
}

function toOperand({ quoting, text }: Argument, place: Place): Operand {
  const quoted = quoting !== "unquoted";
  const template = quoting === "bracket" ? [text.replaceAll("\r\n", "\n")] : parseTemplate(text);
  const [first = ""] = template ?? [];
  if (!template || template.length > 1 || typeof first !== "string")
    return { quoted, place, template, constant: undefined };
  const whole = [element(first, place)];
  return { quoted, place, template, constant: quoted ? whole : split(whole) };
}

export function operandsOf(statement: Statement): Operand[] {
  const { command, place } = statement;
  return (statement.operands ??= command.args.map((arg) =>
    toOperand(arg, placeIn(place.file, arg)),
  ));
}
