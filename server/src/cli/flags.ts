import { closest, distance } from "fastest-levenshtein";
import { resolve } from "../files/paths";
import type { Settings } from "../model/settings";
import type { OpenProject } from "../workspace/views";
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

/** Throws where a flag names what none of the projects has. The engine would fall back in silence. */
export function requireKnownNames(flags: ProjectFlags, open: readonly OpenProject[]): void {
  const { target, config, preset } = flags;
  const namesOf = (list: (one: OpenProject) => string[]): string[] => [
    ...new Set(open.flatMap(list)),
  ];

  const refusals = open.map(({ build }) => build.faults.find((one) => one.setting === "preset"));
  if (preset !== undefined && refusals[0] && refusals.every(Boolean)) {
    throw new UsageError(refusals[0].message);
  }
  const configurations = namesOf(({ project }) =>
    [...project.configurations, project.configuration].filter(Boolean),
  );
  const matches = (name: string): boolean =>
    name.toLowerCase().includes(config?.toLowerCase() ?? "");
  if (config && configurations.length > 0 && !configurations.some(matches)) {
    throw unknownName("configuration", config, configurations);
  }
  const targets = namesOf(({ project }) => project.targets.map(({ name }) => name));
  if (target !== undefined && !targets.includes(target))
    throw unknownName("target", target, targets);
}
