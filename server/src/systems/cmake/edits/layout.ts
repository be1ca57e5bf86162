/** Edits of a listfile that keep to its layout. */
import { indentAt, lineEnd, lineStart, nextLineStart } from "../../../files/lines";
import type { Reader } from "../../../files/reader";
import type { Edit } from "../../../model/finding";
import { contains, type Place, type Span } from "../../../model/place";
import { type Argument, type Command, parseListfile } from "../language/parser";

const OPENERS = new Set(["if", "foreach", "while", "function", "macro", "block"]);

/** Text that CMake reads back as it is, inside quotes. */
export function escaped(text: string): string {
  return text.replace(/[\\"$;]/g, "\\$&");
}

/** Quotes an argument, which is already escaped, where it needs that. */
export function argument(text: string, quoted = false): string {
  return quoted || /[\s()#"\\]|^\[|^$/.test(text) ? `"${text}"` : text;
}

/** A command's name and its arguments as they are to be written. */
export type Statement = [name: string, ...args: string[]];

/** One command where it stands in its file. */
export class Site {
  private constructor(
    readonly file: string,
    readonly text: string,
    readonly command: Command,
    private readonly commands: readonly Command[],
  ) {}

  static at(place: Place | undefined, reader: Reader): Site | undefined {
    if (!place) return undefined;
    const text = reader.text(place.file);
    const commands = reader.derive(place.file, parseListfile)?.commands ?? [];
    const command = commands.find((each) => contains(each, place.start));
    return text && command?.closed ? new Site(place.file, text, command, commands) : undefined;
  }

  argumentAt(span: Span): Argument | undefined {
    return this.command.args.find((arg) => contains(arg, span.start));
  }

  keyword(word: string): Argument | undefined {
    return this.command.args.find((arg) => arg.text === word);
  }

  written(span: Span): string {
    return this.text.slice(span.start, span.end);
  }

  /** The commands that open the blocks around this one, outermost first. */
  blocks(): Command[] {
    const open: Command[] = [];
    for (const command of this.commands) {
      if (command === this.command) break;
      if (OPENERS.has(command.name)) open.push(command);
      else if (command.name.startsWith("end") && OPENERS.has(command.name.slice(3))) open.pop();
    }
    return open;
  }

  /** This command, or the end of the outermost loop around it. */
  outsideLoops(): Site {
    const loop = this.blocks().find(({ name }) => name === "foreach" || name === "while");
    if (!loop) return this;
    let depth = 0;
    const end = this.commands.slice(this.commands.indexOf(loop)).find(({ name }) => {
      depth += Number(name === loop.name) - Number(name === `end${loop.name}`);
      return depth === 0;
    });
    return end ? new Site(this.file, this.text, end, this.commands) : this;
  }

  replace({ start, end }: Span, text: string): Edit {
    return { file: this.file, start, end, text };
  }

  /** On a line of its own where the neighbour has one, or is followed by one. */
  addArgument(neighbour: Argument, text: string, side: "before" | "after" = "after"): Edit {
    const { args } = this.command;
    const index = args.indexOf(neighbour);
    const next = args[index + 1];
    const endsLine = !next || lineEnd(this.text, neighbour.end) < next.start;
    const model = this.startsLine(neighbour) ? neighbour : index > 0 ? next : undefined;
    const ownLine = endsLine && model !== undefined && this.startsLine(model);
    const separator = ownLine ? `\n${indentAt(this.text, model.start)}` : " ";
    if (side === "before") return this.insert(neighbour.start, text + separator);
    const end = lineEnd(this.text, neighbour.end);
    const pastComment = ownLine && /^\s*#(?!\[)/.test(this.text.slice(neighbour.end, end));
    return this.insert(pastComment ? end : neighbour.end, separator + text);
  }

  appendArgument(text: string): Edit {
    const last = this.command.args.at(-1);
    return last ? this.addArgument(last, text) : this.insert(this.command.end - 1, text);
  }

  removeArgument(arg: Argument): Edit {
    const rest = this.text.slice(arg.end, lineEnd(this.text, arg.end));
    if (this.startsLine(arg) && rest.trim() === "") return this.removeLines(arg);
    const { args } = this.command;
    const [before, after] = [args[args.indexOf(arg) - 1], args[args.indexOf(arg) + 1]];
    const adjoins = (from: number, to: number): boolean => this.text.slice(from, to).trim() === "";
    if (after && this.startsLine(arg) && adjoins(arg.end, after.start)) {
      return this.replace({ start: arg.start, end: after.start }, "");
    }
    const start = before && adjoins(before.end, arg.start) ? before.end : arg.start;
    return this.replace({ start, end: arg.end }, "");
  }

  remove(): Edit {
    const rest = this.text.slice(this.command.end, lineEnd(this.text, this.command.end));
    const alone = this.startsLine(this.command) && rest.trim() === "";
    return alone ? this.removeLines(this.command) : this.replace(this.command, "");
  }

  /** The statements as lines at this command's depth, in its letter case. */
  lines(statements: readonly Statement[]): string {
    const { written } = this.command;
    const upper = written === written.toUpperCase();
    return statements
      .map(([name, ...args]) => `${upper ? name.toUpperCase() : name}(${args.join(" ")})`)
      .join(`\n${this.indent()}`);
  }

  addAfter(...statements: Statement[]): Edit {
    const end = lineEnd(this.text, this.command.end);
    const at = this.text.slice(this.command.end, end).includes("#[") ? this.command.end : end;
    return this.insert(at, `\n${this.indent()}${this.lines(statements)}`);
  }

  addBefore(...statements: Statement[]): Edit {
    return this.insert(this.command.start, `${this.lines(statements)}\n${this.indent()}`);
  }

  private indent(): string {
    return indentAt(this.text, this.command.start);
  }

  private insert(at: number, text: string): Edit {
    return this.replace({ start: at, end: at }, text);
  }

  private startsLine({ start }: Span): boolean {
    return this.text.slice(lineStart(this.text, start), start).trim() === "";
  }

  private removeLines({ start, end }: Span): Edit {
    const lines = { start: lineStart(this.text, start), end: nextLineStart(this.text, end) };
    return this.replace(lines, "");
  }
}
