/** Where a moc include goes, and the edits that put it there or take it away. */
import { lineEnd, lineStart, nextLineStart } from "../../files/lines";
import type { Facts, Include } from "../../model/facts";
import type { Edit } from "../../model/finding";
import type { Place } from "../../model/place";
import type { Analysis } from "../../plan/analysis";

/** The branch and those around it, innermost first, down to the file itself. */
export function branchChain(facts: Facts, branch: number): number[] {
  const chain = [];
  for (let index = branch; index > 0; index = facts.branches[index]?.parent ?? 0) chain.push(index);
  return [...chain, 0];
}

/** The end of the innermost `#if` arm that holds all these branches and ends at file scope. */
function sharedArmEnd(facts: Facts, branches: readonly number[]): number | undefined {
  const chains = branches.map((branch) => branchChain(facts, branch));
  const shared = (chains[0] ?? []).filter((arm) => chains.every((chain) => chain.includes(arm)));
  for (const arm of shared.slice(0, -1)) {
    const end = facts.branches[arm]?.end ?? 0;
    if (!facts.scopes.some((scope) => scope.start < end && end < scope.end)) return end;
  }
  return undefined;
}

/**
 * Adds the include at the end of the file, which is after every class and outside every namespace.
 * Where all the `branches` that need it lie in one `#if` arm, it goes at the end of that arm.
 */
export function addMocInclude(
  analysis: Analysis,
  file: string,
  name: string,
  branches: readonly number[] = [],
): Edit {
  const text = analysis.reader.text(file) ?? "";
  const facts = analysis.facts(file);
  const armEnd = facts && sharedArmEnd(facts, branches);
  const inArm = armEnd !== undefined && armEnd < text.length;
  const start = inArm ? lineStart(text, armEnd) : text.length;
  const before = text.slice(Math.max(0, start - 400), start);
  const ended = before === "" || /[\r\n]$/.test(before);
  const lastLine = before.split(/\r?\n/).at(ended ? -2 : -1) ?? "";
  const snug = /^\s*(?:$|#\s*include\s*["<].*(?:moc_|\.moc))/.test(lastLine);
  const continued = /\\\r?\n?$/.test(before);
  const lead = (ended ? "" : "\n") + (snug && !continued ? "" : "\n");
  return { file, start, end: start, text: `${lead}#include "${name}"${ended ? "\n" : ""}` };
}

/** Takes the whole line where nothing else is on it, and the blank line before a last one. */
export function removeInclude(analysis: Analysis, file: string, include: Include): Edit {
  const text = analysis.reader.text(file) ?? "";
  let start = lineStart(text, include.start);
  const end = nextLineStart(text, include.end);
  const rest = text.slice(include.nameSpan.end, lineEnd(text, include.nameSpan.end));
  const opensComment = rest.lastIndexOf("/*") > rest.lastIndexOf("*/") && !/^\s*\/\//.test(rest);
  if (opensComment || text.slice(start, include.start).trim() !== "") {
    return { file, start: include.start, end: include.nameSpan.end, text: "" };
  }
  const blankAbove = /(?<=\n)[ \t]*\r?\n$/.exec(text.slice(Math.max(0, start - 200), start));
  const blankBelow = text.slice(end, lineEnd(text, end)).trim() === "";
  if (blankAbove && blankBelow) start -= blankAbove[0].length;
  return { file, start, end, text: "" };
}

export function renameInclude(file: string, include: Include, name: string): Edit {
  return { file, start: include.nameSpan.start + 1, end: include.nameSpan.end - 1, text: name };
}

/** Absent where the text at this place only looks like an include, as it does inside a comment. */
export function includeAt(analysis: Analysis, { file, start }: Place): Include | undefined {
  return analysis.facts(file)?.includes.find(({ nameSpan }) => nameSpan.start === start);
}

/** Removes the include whose name stands at this place, also from inside a comment. */
export function removeIncludeAt(analysis: Analysis, place: Place): Edit {
  const include = includeAt(analysis, place);
  if (include) return removeInclude(analysis, place.file, include);
  const text = analysis.reader.text(place.file) ?? "";
  const alone = text.slice(place.end, lineEnd(text, place.end)).trim() === "";
  const end = alone ? nextLineStart(text, place.end) : place.end;
  return { file: place.file, start: lineStart(text, place.start), end, text: "" };
}
