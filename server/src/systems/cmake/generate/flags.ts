/** Turns definitions and command-line flags into what a preprocessor starts from. */
import { resolve } from "../../../files/paths";
import type { Define, PreprocessorInput } from "../../../model/project";
import { HOLE, type Item, OUTSIDE } from "../configured";
import { hasHole, isSpelled } from "./items";

const FLAG =
  /^(?:[-/]([DUI])|--?(include(?=$|=|\/)=?|isystem|iquote|idirafter|imacros)|\/(FI))(.*)$/s;

/** Splits a string of flags as a shell does. */
export function shellWords(item: Item): Item[] {
  const words = item.text.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'])+/gs) ?? [];
  return words.map((word) => ({
    ...item,
    text: word.replace(/\\(["'\s])|["']/g, (_, escaped?: string) => escaped ?? ""),
  }));
}

/** Gathers a `PreprocessorInput`, in which a later definition replaces an earlier one. */
export class InputBuilder {
  private readonly defines = new Map<string, Define>();
  private readonly includeDirs = new Set<string>();
  private readonly forcedIncludes = new Set<string>();
  definesComplete = true;
  includeDirsComplete = true;

  /** `directory` is where the tool runs. */
  constructor(private readonly directory: string) {}

  define(items: readonly Item[]): this {
    for (const item of items) {
      const [, name = "", value] = /^(?:-D)?([^=]*)(?:=(.*))?$/s.exec(item.text) ?? [];
      if (!isSpelled({ text: name })) this.definesComplete &&= !name.includes(HOLE);
      else if (name) this.setDefine(name, value, item);
    }
    return this;
  }

  include(items: readonly Item[]): this {
    for (const item of items) {
      if (isSpelled(item)) this.includeDirs.add(resolve(this.directory, item.text));
      else this.includeDirsComplete &&= !hasHole(item);
    }
    return this;
  }

  force(items: readonly Item[]): this {
    for (const item of items) {
      if (isSpelled(item)) this.forcedIncludes.add(resolve(this.directory, item.text));
      else this.definesComplete &&= !hasHole(item);
    }
    return this;
  }

  flags(flags: readonly Item[]): this {
    const words = flags.flatMap((flag) =>
      flag.text.startsWith("SHELL:") ? shellWords({ ...flag, text: flag.text.slice(6) }) : flag,
    );
    for (let index = 0; index < words.length; index++) {
      const word = words[index] as Item;
      if (word.text.startsWith(HOLE)) this.definesComplete = false;
      const [, letter, long, forced, joined] = FLAG.exec(word.text) ?? [];
      const text = joined === "" ? words[++index]?.text : joined;
      if (text !== undefined) this.flag(letter ?? long ?? forced ?? "", { ...word, text });
    }
    return this;
  }

  build(): PreprocessorInput {
    return {
      defines: [...this.defines.values()],
      includeDirs: [...this.includeDirs],
      forcedIncludes: [...this.forcedIncludes],
      definesComplete: this.definesComplete,
      includeDirsComplete: this.includeDirsComplete,
    };
  }

  private flag(kind: string, item: Item): void {
    if (kind === "D") this.define([item]);
    else if (kind === "U") this.undefine(item);
    else if (/^(?:include|imacros|FI)/.test(kind)) this.force([item]);
    else this.include([item]);
  }

  private setDefine(name: string, value: string | undefined, item: Item): void {
    const known = value === undefined || !(value.includes(HOLE) || value.includes(OUTSIDE));
    const before = this.defines.get(name);
    if (before?.certain && before.value === value) return;
    this.defines.set(name, {
      name,
      value: known ? value : undefined,
      certain: item.certain && known,
      place: item.origin,
    });
  }

  private undefine(item: Item): void {
    const before = this.defines.get(item.text);
    if (item.certain) this.defines.delete(item.text);
    else if (before) this.defines.set(item.text, { ...before, certain: false });
  }
}
