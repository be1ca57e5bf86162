import { indentAt, lineEnd, lineStart, nextLineStart } from "../files/lines";
import { basename } from "../files/paths";
import type { Reader } from "../files/reader";
import type { Finding, Fix } from "../model/finding";
import type { Span } from "../model/place";

interface Syntax {
  open: string;
  close: string;
  /** What may stand directly before the keyword. */
  opener: RegExp;
}

const SLASHES: Syntax = { open: "// ", close: "", opener: /(?:\/\/[/!]?|\/\*+|^\s*\*)\s*$/ };
const HASH: Syntax = { open: "# ", close: "", opener: /#(?:\[=*\[)?\s*$/ };
const XML: Syntax = { open: "<!-- ", close: " -->", opener: /<!--\s*$/ };

const KEYWORD = /moclens-disable-(next-line|line|file)(?![\w-])([^\r\n]{0,1000})/g;

/** The stretch of text in which findings with these codes, or with any code, are silenced. */
interface Suppression extends Span {
  reach: string;
  codes: string[];
  /** Where the list of codes ends, so that one can be added. */
  listEnd: number;
}

function syntaxOf(path: string): Syntax {
  const name = basename(path).replace(/\.in$/, "");
  if (/^CMakeLists\.txt$|\.(?:cmake|pr[oif]|qmake\.conf|sln)$/i.test(name)) return HASH;
  return /\.(?:qrc|ui|vcx?proj|vcxitems|props|targets|filters|slnx)$/i.test(name) ? XML : SLASHES;
}

function suppressionsIn(text: string, path: string): Suppression[] {
  const { opener } = syntaxOf(path);
  return [...text.matchAll(KEYWORD)].flatMap(({ 1: reach = "", 2: rest = "", index }) => {
    const ownLine = lineStart(text, index);
    if (!opener.test(text.slice(Math.max(ownLine, index - 200), index))) return [];
    const list = /^[ \t:]*[a-z][\w-]*\b(?:[ \t,]+[a-z][\w-]*\b)*/i.exec(rest)?.[0] ?? "";
    const codes = list.split(/[ \t,:]+/).filter(Boolean);
    const listEnd = index + "moclens-disable-".length + reach.length + list.length;
    const start = reach === "line" ? ownLine : nextLineStart(text, index);
    const span =
      reach === "file" ? { start: 0, end: text.length } : { start, end: lineEnd(text, start) };
    return [{ ...span, reach, codes, listEnd }];
  });
}

function suppressionsAt(reader: Reader, { at }: Finding): Suppression[] {
  const all = reader.derive(at.file, suppressionsIn) ?? [];
  return all.filter(({ start, end }) => start <= at.start && at.start <= end);
}

export function isSuppressed(reader: Reader, finding: Finding): boolean {
  return suppressionsAt(reader, finding).some(
    ({ codes }) => codes.length === 0 || codes.includes(finding.code),
  );
}

/** Whether a comment line before this line would change the meaning of what is around it. */
function splitsSomething(text: string, start: number, syntax: Syntax): boolean {
  const before = text.slice(0, start);
  if (syntax === XML) {
    const inText = /^\s*[^\s<]/.test(text.slice(start, lineEnd(text, start)));
    return start === 0 || inText || before.lastIndexOf("<") > before.lastIndexOf(">");
  }
  if (syntax === HASH) {
    const code = before.replace(/\\[^]|"(?:\\[^]|[^"\\])*"|#[^\r\n]*|\[(=*)\[[^]*?\]\1\]/g, "");
    return /"|\[=*\[/.test(code);
  }
  return /\\\r?\n$/.test(before.slice(-3));
}

/** After an XML declaration, which must come first. */
function fileCommentOffset(text: string, syntax: Syntax): number {
  if (syntax !== XML || !text.startsWith("<?xml")) return 0;
  const end = text.indexOf("?>") + 2;
  return text.slice(end, lineEnd(text, end)).trim() === "" ? nextLineStart(text, end) : end;
}

/** Comments that silence the finding: for its line, where one can stand there, and for its file. */
export function suppressionFixes(reader: Reader, finding: Finding): Fix[] {
  const { code, at } = finding;
  const text = reader.text(at.file);
  if (text === undefined || /\.(?:json|sln)$/i.test(at.file)) return [];
  const syntax = syntaxOf(at.file);
  const fix = (what: string, reach: string, offset: number, indent: string): Fix => {
    const existing = suppressionsAt(reader, finding).find((other) => other.reach === reach);
    const start = existing?.listEnd ?? offset;
    const comment = `${indent}${syntax.open}moclens-disable-${reach} ${code}${syntax.close}\n`;
    return {
      title: `Suppress ${code} for this ${what}`,
      safe: false,
      edits: [{ file: at.file, start, end: start, text: existing ? `, ${code}` : comment }],
    };
  };
  const start = lineStart(text, at.start);
  const forFile = fix("file", "file", fileCommentOffset(text, syntax), "");
  if (splitsSomething(text, start, syntax)) return [forFile];
  return [fix("line", "next-line", start, indentAt(text, start)), forFile];
}
