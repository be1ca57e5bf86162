import { closest, distance } from "fastest-levenshtein";
import { resolve } from "../files/paths";
import type { Settings } from "../model/settings";
import { UsageError, type ProjectFlags } from "./command";
import { cwd } from "./terminal";

const MOST_LISTED = 12;

/** The error for a name that is none of those known. */
export function unknownName(kind: string, name: string, known: readonly string[]): UsageError {
  const nearest = closest(name, known);
  const listed = known.length > 0 && known.length <= MOST_LISTED;
  const others = listed ? ` Choose from: ${known.join(", ")}.` : "";
  const hint = nearest && distance(name, nearest) <= 3 ? ` Did you mean \`${nearest}\`?` : others;
  return new UsageError(`There is no ${kind} \`${name}\`.${hint}`);
}

/** CMake's own form, `NAME:TYPE=VALUE`, is taken too. */
function defineOf(flag: string): [string, string] {
  const [, name, value] = /^([^=:]+)(?::\w+)?=(.*)$/s.exec(flag) ?? [];
  if (name === undefined || value === undefined) {
    throw new UsageError(`-D takes NAME=VALUE, and \`${flag}\` is not of that form.`);
  }
  return [name, value];
}

export function settingsOf(flags: ProjectFlags): Settings {
  return {
    buildDir: flags.buildDir === undefined ? undefined : resolve(cwd, flags.buildDir),
    configuration: flags.config,
    preset: flags.preset,
    defines: Object.fromEntries(flags.define?.map(defineOf) ?? []),
    qtPaths: flags.qt?.map((path) => resolve(cwd, path)),
  };
}
