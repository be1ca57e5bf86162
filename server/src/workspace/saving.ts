import { rewrite } from "../files/rewrite";
import { causeOf, deleteFile } from "../files/writing";
import type { AppliedFix, FileChange, Fixing } from "./fixing";

export interface Saving {
  saved: FileChange[];
  applied: AppliedFix[];
  /** Each with a clause that says why. The files that share a fix with it were left alone too. */
  refused: { path: string; cause: string }[];
}

/** Files that one fix edits together belong to one group. */
function groupsOf({ changes, applied }: Fixing): Set<FileChange[]> {
  const groups = new Map(changes.map((change) => [change.path, [change]]));
  for (const { edited } of applied) {
    const parts = new Set(edited.map((path) => groups.get(path) ?? []));
    const joined = parts.size > 1 ? [...parts].flat() : [];
    for (const { path } of joined) groups.set(path, joined);
  }
  return new Set(groups.values());
}

/** Writes the fixed files, each in one step. A fix is saved in all of its files or in none. */
export function saveFixes(fixing: Fixing): Saving {
  const saved = new Set<FileChange>();
  const refused: Saving["refused"] = [];
  const attempt = (path: string, write: () => void): boolean => {
    try {
      write();
      return true;
    } catch (error) {
      refused.push({ path, cause: causeOf(error) });
      return false;
    }
  };
  for (const group of groupsOf(fixing)) {
    const failed = group.findIndex(
      ({ path, before, after }) => !attempt(path, () => rewrite(path, before, after)),
    );
    if (failed < 0) group.forEach((change) => saved.add(change));
    for (const { path, before, after } of group.slice(0, Math.max(failed, 0))) {
      attempt(path, () => (before === undefined ? deleteFile(path) : rewrite(path, after, before)));
    }
  }
  const paths = new Set([...saved].map((change) => change.path));
  const applied = fixing.applied.filter(({ edited }) => edited.some((path) => paths.has(path)));
  return { saved: [...saved], applied, refused };
}
