import { indentAt, lineEnd, lineStart, nextLineStart } from "../../files/lines";
import type { Reader } from "../../files/reader";
import type { Edit } from "../../model/finding";
import type { Place } from "../../model/place";
import { parse } from "./language/parser";
import type { Assignment, Statement, Word } from "./language/syntax";

/** A word of an assignment, where it stands in its file. */
export interface Site {
  file: string;
  text: string;
  assignment: Assignment;
  word: Word;
  /** The statements that the assignment stands among. */
  block: readonly Statement[];
  /** Under no condition, in no loop and in no function. */
  topLevel: boolean;
  /** In a loop or a function, so run any number of times. */
  repeated: boolean;
}

type Position = Pick<Site, "assignment" | "word" | "block" | "topLevel" | "repeated">;

/** By the offset of each word. */
function positionsIn(text: string): Map<number, Position> {
  const positions = new Map<number, Position>();
  const visit = (block: readonly Statement[], topLevel: boolean, repeated: boolean): void => {
    for (const statement of block) {
      if (statement.kind === "assignment") {
        for (const word of statement.words) {
          positions.set(word.start, { assignment: statement, word, block, topLevel, repeated });
        }
      } else if (statement.kind === "condition") {
        visit(statement.body ?? [], false, repeated);
        visit(statement.otherwise ?? [], false, repeated);
      } else visit(statement.body, false, true);
    }
  };
  visit(parse(text).statements, true, false);
  return positions;
}

export function siteOf({ file, start }: Place, reader: Reader): Site | undefined {
  const position = reader.derive(file, positionsIn)?.get(start);
  return position && { ...position, file, text: reader.text(file) ?? "" };
}

/** A string as one word of qmake. */
export function quoted(text: string): string {
  const escaped = text.replace(/[\\"'{}$]/g, "\\$&").replaceAll("#", () => "$${LITERAL_HASH}");
  return /\s/.test(escaped) ? `"${escaped}"` : escaped;
}

function insertion(file: string, at: number, text: string): Edit {
  return { file, start: at, end: at, text };
}

function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStart(text, offset), offset).trim() === "";
}

/** Where the words are in alphabetical order, the first that must follow the new one. */
function successor({ text, assignment: { words } }: Site, added: string): Word | undefined {
  const names = words.map((word) => text.slice(word.start, word.end).toLowerCase());
  const sorted = names.length > 1 && names.every((name, at) => (names[at - 1] ?? "") <= name);
  return sorted ? words[names.findIndex((name) => name > added.toLowerCase())] : undefined;
}

/** Adds a word to a list: on its line, or on a line of its own where the others have theirs. */
export function addWord(site: Site, added: string): Edit {
  const { file, text, assignment, word } = site;
  const next = successor(site, added);
  const last = assignment.words.at(-1) ?? word;
  const ownLine = assignment.words.findLast((each) => startsLine(text, each.start));
  if (!ownLine) {
    return next ? insertion(file, next.start, `${added} `) : insertion(file, last.end, ` ${added}`);
  }
  const indent = indentAt(text, (next && startsLine(text, next.start) ? next : ownLine).start);
  const gap = /(\s?)\\\s*$/.exec(text.slice(assignment.start, lineEnd(text, assignment.start)));
  const joint = `${gap?.[1] ?? " "}\\`;
  // A comment stays with the word that it follows.
  const commented = /^\s*#/.test(text.slice(last.end, lineEnd(text, last.end)));
  const before = next ?? (commented ? last : undefined);
  if (before) return insertion(file, before.start, `${added}${joint}\n${indent}`);
  return insertion(file, last.end, `${joint}\n${indent}${added}`);
}

/** Takes a word out of its list, with its line or its whole statement where nothing else is on it. */
export function removeWord({ file, text, assignment, word }: Site): Edit {
  const { words } = assignment;
  const index = words.indexOf(word);
  const rest = text.slice(word.end, lineEnd(text, word.end));
  const wholeLines = (from: number): Edit => {
    return { file, start: lineStart(text, from), end: nextLineStart(text, word.end), text: "" };
  };
  const alone = words.length === 1 && assignment.operator !== "=" && rest.trim() === "";
  if (alone && startsLine(text, assignment.start)) return wholeLines(assignment.start);
  if (startsLine(text, word.start) && /^\s*\\\s*(?:#.*)?$/.test(rest))
    return wholeLines(word.start);
  const next = words[index + 1];
  if (next && next.start < lineEnd(text, word.end)) {
    return { file, start: word.start, end: next.start, text: "" };
  }
  const before = words[index - 1]?.end ?? text.indexOf("=", assignment.name.end) + 1;
  const start = text.slice(before, word.start).includes("#") ? word.start : before;
  return { file, start, end: word.end, text: "" };
}

/** A new statement at the end of a file, where no later one can undo it. */
export function append(file: string, text: string, statement: string): Edit {
  const lastCode = text.split("\n").findLast((line, at, all) => {
    return !line.trim().startsWith("#") && (line !== "" || at < all.length - 1);
  });
  const continued = /\\\s*(?:#.*)?$/.test(lastCode ?? "");
  const lead = (text === "" || text.endsWith("\n") ? "" : "\n") + (continued ? "\n" : "");
  return insertion(file, text.length, `${lead}${statement}\n`);
}
