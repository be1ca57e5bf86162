/** `AUTOMOC_DEPEND_FILTERS`: pairs of a keyword and a pattern whose first group names a file. */
import { dirname, resolve } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import type { BuildFault } from "../../../model/finding";
import { type Place, placeIn } from "../../../model/place";
import type { Dependency } from "../../../model/plan";
import type { Item } from "../configured";
import { isSpelled } from "../generate/items";
import type { Automoc, DependFilter } from "../generate/target";
import { compilePattern } from "../language/pattern";

const BUILT_IN: DependFilter = {
  keyword: "Q_PLUGIN_METADATA",
  pattern: '[\n][ \t]*Q_PLUGIN_METADATA[ \t]*\\([^\\)]*FILE[ \t]*"([^"]+)"',
};

function pairs(items: readonly Item[]): [Item, Item][] {
  return items.flatMap((item, index) => {
    const keyword = items[index - 1];
    return index % 2 === 1 && keyword ? [[keyword, item]] : [];
  });
}

export function filtersOf(items: readonly Item[]): DependFilter[] {
  return pairs(items)
    .filter((pair) => pair.every(isSpelled))
    .map(([keyword, pattern]) => ({ keyword: keyword.text, pattern: pattern.text }));
}

function patternFault(keyword: Item, item: Item, at: Place, used: boolean): BuildFault | undefined {
  const pattern = compilePattern(item.text);
  const fault = { code: "depend-filter-invalid", at: item.origin ?? at };
  const subject = `The pattern of depend filter \`${keyword.text}\``;
  if (typeof pattern === "string") {
    const effect = used ? "AUTOMOC stops" : "AUTOMOC would stop with a Qt before 5.15";
    const message = `${subject} is invalid, because ${pattern}: ${effect}.`;
    return { ...fault, severity: used ? "error" : "warning", message };
  }
  if (pattern.groups > 0) return undefined;
  const message = `${subject} has no group in parentheses, so it never names a file.`;
  return { ...fault, severity: "warning", message };
}

/** CMake always counts the list, but compiles the patterns only where moc writes no dependency file. */
export function filterFaults(items: readonly Item[], at: Place, moc: Automoc): BuildFault[] {
  const last = items.at(-1);
  if (!last || !moc.certain || !items.every((item) => item.certain && isSpelled(item))) return [];
  if (items.length % 2 === 1) {
    const message = `\`AUTOMOC_DEPEND_FILTERS\` takes pairs of a keyword and a pattern, and its length is ${items.length}, so CMake stops.`;
    return [{ code: "depend-filter-invalid", at: last.origin ?? at, message }];
  }
  const faults = pairs(items).flatMap((pair) => patternFault(...pair, at, !moc.depfile) ?? []);
  if (faults.length > 0 || !moc.depfile) return faults;
  const message =
    "`AUTOMOC_DEPEND_FILTERS` has no effect from Qt 5.15 on, where moc itself lists the files that it reads.";
  return [{ code: "depend-filter-ignored", at: items[0]?.origin ?? at, message }];
}

export function filteredDependencies(input: string, moc: Automoc, reader: Reader): Dependency[] {
  const text = reader.text(input) ?? "";
  const dependencies: Dependency[] = [];
  for (const { keyword, pattern: source } of [BUILT_IN, ...moc.filters]) {
    const pattern = text.includes(keyword) ? compilePattern(source) : "";
    if (typeof pattern === "string") continue;
    // A match of no width would be found again and again.
    for (let match = pattern.find(text); match && match[0].end > match[0].start;) {
      const [whole, group] = match;
      match = pattern.find(text, whole.end);
      if (!group || group.start === group.end) continue;
      const name = text.slice(group.start, group.end);
      const path = [dirname(input), ...moc.includeDirs]
        .map((directory) => resolve(directory, name))
        .find((candidate) => reader.isFile(candidate));
      const tracked = !moc.depfile || keyword === BUILT_IN.keyword;
      dependencies.push({ name, path, place: placeIn(input, group), filter: keyword, tracked });
    }
  }
  return dependencies;
}
