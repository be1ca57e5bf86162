/** Adds a file to the list that a person would add it to. */
import {
  basename,
  dirname,
  isCppSource,
  extension,
  isInside,
  normalize,
  relative,
  stem,
} from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import type { Edit } from "../../../model/finding";
import type { Place } from "../../../model/place";
import type { Argument } from "../language/parser";
import { argument, escaped, Site } from "./layout";

/** A file that is in the list already, and the argument that put it there. */
export interface Member {
  path: string;
  place?: Place;
}

interface Candidate {
  edit: Edit;
  site: Site;
  /** The member that the new file goes next to. */
  beside: Place;
}

interface Neighbour {
  path: string;
  site: Site;
  arg: Argument;
  /** The new file, written in the way of this one. */
  spelling: string;
  score: number;
}

/** A list may leave out a folder that a variable or a function adds, so the neighbour shows the way. */
function spellLike(arg: Argument, known: string, path: string): string | undefined {
  const cut = arg.text.lastIndexOf("}") + 1;
  const [prefix, tail] = [arg.text.slice(0, cut), arg.text.slice(cut)];
  const plain = arg.quoting !== "bracket" && !/[;*<\\]/.test(arg.text);
  if (!plain || basename(tail) !== basename(known) || (prefix && !tail.startsWith("/")))
    return undefined;
  const step = relative(dirname(known), path);
  const joined = escaped(normalize(`./${dirname(`./${tail}`)}/${step}`));
  if (tail.startsWith("/") && !prefix) return undefined;
  return prefix ? `${prefix}/${joined}` : (tail.startsWith("./") ? "./" : "") + joined;
}

function kindOf(path: string): string {
  if (isCppSource(path)) return "source";
  return /^\.(?:ui|qrc)$/.test(extension(path)) ? extension(path) : "header";
}

function neighboursOf(members: readonly Member[], path: string, reader: Reader): Neighbour[] {
  return members.flatMap(({ path: known, place }) => {
    const site = Site.at(place, reader);
    const arg = place && site?.argumentAt(place);
    const spelling = arg && spellLike(arg, known, path);
    if (!site || !arg || !spelling) return [];
    // A file set takes only files below its base folders.
    if (site.keyword("FILE_SET") && !isInside(dirname(known), path)) return [];
    const climbs = spelling.split("..").length > arg.text.split("..").length;
    const score =
      4 * Number(kindOf(known) === kindOf(path)) +
      2 * Number(dirname(known) === dirname(path)) +
      Number(stem(known) === stem(path)) -
      6 * Number(climbs);
    return [{ path: known, site, arg, spelling, score }];
  });
}

/** In a sorted list the file goes to its place, and else after the last file that is most like it. */
function placeAmong(list: Neighbour[], best: Neighbour): Candidate {
  const alike = list
    .filter((each) => each.score === best.score)
    .sort((a, b) => a.arg.start - b.arg.start);
  const follows = (text: string, other: string): boolean =>
    text.toLowerCase() > other.toLowerCase();
  const sorted = alike.every(
    (each, index) => index === 0 || follows(each.arg.text, alike[index - 1]?.arg.text ?? ""),
  );
  const next =
    sorted && alike.length > 1
      ? alike.find((each) => follows(each.arg.text, each.spelling))
      : undefined;
  const { site, arg, spelling } = next ?? alike.at(-1) ?? best;
  const text = argument(spelling, arg.quoting === "quoted");
  const beside = { file: site.file, start: arg.start, end: arg.end };
  return { edit: site.addArgument(arg, text, next ? "before" : "after"), site, beside };
}

/**
 * One edit for each command that lists members, best first. `home` is the command that always runs
 * for the target: a list under a condition that it is not under would lose the file elsewhere.
 */
export function listCandidates(
  members: readonly Member[],
  path: string,
  home: Site | undefined,
  reader: Reader,
): Candidate[] {
  const lists = new Map<string, Neighbour[]>();
  for (const neighbour of neighboursOf(members, path, reader).sort((a, b) => b.score - a.score)) {
    const key = `${neighbour.site.command.start} ${neighbour.site.file}`;
    lists.set(key, [...(lists.get(key) ?? []), neighbour]);
  }
  const shared = new Set(home?.blocks());
  return [...lists.values()].flatMap((list) => {
    const [best] = list;
    if (!best || best.score < -2) return [];
    const ownSource = list.some((each) => stem(each.path) === stem(path));
    const apart = best.site.blocks().some((block) => !shared.has(block));
    return apart && !ownSource ? [] : [placeAmong(list, best)];
  });
}
