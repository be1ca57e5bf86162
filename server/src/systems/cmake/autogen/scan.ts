/** How AUTOMOC and AUTOUIC read a file: by lines, blind to comments and to `#if`. */
import { basename, stem } from "../../../files/paths";
import type { Span } from "../../../model/place";

/** The span is the name's, with its quotes. */
export interface CountedInclude extends Span {
  kind: "header-moc" | "source-moc" | "form";
  name: string;
  /** The name's folder, with its slash, or empty. */
  folder: string;
  /** The base name of the input that it asks for. */
  base: string;
}

const INCLUDE = /#[ \t]*include[ \t]+["<]([^ ">\n]+(?:\.cpp|\.moc|\.h))[">]/g;

function skipBlanksBack(text: string, from: number): number {
  let at = from;
  while (text[at] === " " || text[at] === "\t") at--;
  return at;
}

function kindOf(name: string): CountedInclude["kind"] | undefined {
  if (/(?:^|\/)moc_[^/]+\.(?:cpp|moc)$/.test(name)) return "header-moc";
  if (/(?:^|\/)ui_[^/]+\.h$/.test(name)) return "form";
  return name.endsWith(".moc") ? "source-moc" : undefined;
}

export function countedIncludes(text: string): CountedInclude[] {
  const includes: CountedInclude[] = [];
  for (const match of text.matchAll(INCLUDE)) {
    const name = match[1] ?? "";
    const kind = kindOf(name);
    if (!kind || (text[skipBlanksBack(text, match.index - 1)] ?? "\n") !== "\n") continue;
    const end = match.index + match[0].length;
    const base = kind === "source-moc" ? stem(name) : stem(name).replace(/^(?:moc|ui)_/, "");
    const folder = name.slice(0, name.length - basename(name).length);
    includes.push({ kind, name, folder, base, start: end - name.length - 2, end });
  }
  return includes;
}

/** Only blanks and one `{` may stand before a macro, and its line must not be the file's first. */
export function startsLine(text: string, offset: number): boolean {
  const before = skipBlanksBack(text, offset - 1);
  return text[text[before] === "{" ? skipBlanksBack(text, before - 1) : before] === "\n";
}

/** The first place where AUTOMOC counts this macro. */
export function countedMacro(text: string, name: string): Span | undefined {
  for (let start = text.indexOf(name); start >= 0; start = text.indexOf(name, start + 1)) {
    const end = start + name.length;
    if (/\W/.test(text.charAt(end)) && startsLine(text, start)) return { start, end };
  }
  return undefined;
}
