import { compareVersions } from "./text";

export interface Policies {
  /** Every policy of this CMake version and older ones is NEW. Absent where it is unknown. */
  version: string | undefined;
  /** Those that were set one by one. An absent value is unknown. */
  chosen: ReadonlyMap<string, boolean | undefined>;
}

/** Each CMake version, with the number of the last policy that it brought. */
// prettier-ignore
const LAST_POLICIES: [string, number][] = [
  ["2.6", 11], ["2.8", 23], ["3.0", 50], ["3.1", 54], ["3.2", 56], ["3.3", 63], ["3.4", 65],
  ["3.7", 66], ["3.8", 67], ["3.9", 69], ["3.10", 71], ["3.11", 72], ["3.12", 75], ["3.13", 81],
  ["3.14", 88], ["3.15", 94], ["3.16", 97], ["3.17", 102], ["3.18", 108], ["3.19", 114],
  ["3.20", 120], ["3.21", 126], ["3.22", 128], ["3.23", 129], ["3.24", 139], ["3.25", 142],
  ["3.26", 143], ["3.27", 151], ["3.28", 155], ["3.29", 161], ["3.30", 170], ["3.31", 180],
  ["4.0", 185], ["4.1", 197],
];

export function hasPolicy(version: string, id: string): boolean {
  const number = Number(/^CMP(\d{4})$/.exec(id)?.[1]);
  if (Number.isNaN(number)) return false;
  const since = LAST_POLICIES.find(([, last]) => number <= last)?.[0] ?? "4.2";
  return compareVersions(version, since) >= 0;
}

export function isNew({ version, chosen }: Policies, id: string): boolean | undefined {
  if (chosen.has(id)) return chosen.get(id);
  return version === undefined ? undefined : hasPolicy(version, id);
}

export function withPolicy(policies: Policies, id: string, value: boolean | undefined): Policies {
  return { version: policies.version, chosen: new Map(policies.chosen).set(id, value) };
}
