import { stem } from "../../files/paths";
import type { Link } from "../../model/project";
import type { Configuration } from "./configuration";
import { valueOf } from "./formats/evaluation";
import { isKnown, keyOf, splitList, unescape } from "./language/values";
import { isCertain } from "./steps/step";
import type { VsTarget } from "./target";

export interface Built {
  target: VsTarget;
  configuration: Configuration;
  /** The project files that the solution builds first. */
  dependencies: readonly string[];
}

const QT_OR_WINDOWS =
  /^(?:qt.*|\w+32|shlwapi|winmm|winspool|uuid|version|crypt\w*|iphlpapi|psapi|dbghelp|dwmapi|uxtheme|setupapi|d3d\w*|dxgi|userenv|.*corelibrarydependencies.*)$/;

export function referencesOf({ evaluation }: Configuration): { file: string; certain: boolean }[] {
  return evaluation.items
    .filter(({ type }) => type === "projectreference")
    .map((item) => ({ file: item.path, certain: isCertain(item) }));
}

function librariesOf({ evaluation }: Configuration): string[] {
  const written = ["link", "lib"].map((tool) =>
    valueOf(evaluation.definitions.get(tool), "AdditionalDependencies"),
  );
  const items = evaluation.items.filter(({ type }) => type === "library").map(({ path }) => path);
  // A `.vcproj` separates them with spaces.
  const names = splitList(written.join(";").replace(/(\.lib"?)\s+/gi, "$1;"));
  return [...names, ...items].map((name) => keyOf(stem(name.replaceAll('"', ""))));
}

/** Sets each target's links, from references, the solution's dependencies and library names. */
export function link(all: readonly Built[]): void {
  const byFile = new Map(all.map((one) => [one.target.origin.file, one]));
  const byLibrary = new Map(
    all.flatMap((one) => {
      const names = [
        one.target.name,
        unescape(one.configuration.evaluation.properties.get("targetname") ?? ""),
      ];
      return names
        .filter((name) => name && isKnown(name))
        .map((name) => [keyOf(name), one] as const);
    }),
  );
  const direct = new Map<Built, Map<Built, boolean>>();
  for (const one of all) {
    const linked = new Map<Built, boolean>();
    const add = (other: Built | undefined, certain: boolean): void => {
      if (other && other !== one && other.target.kind !== "executable") {
        linked.set(other, certain || (linked.get(other) ?? false));
      }
    };
    // Only Visual Studio 2008 and earlier link what a project depends on.
    for (const file of one.dependencies) add(byFile.get(file), /\.vcproj$/i.test(file));
    for (const { file, certain } of referencesOf(one.configuration)) {
      add(byFile.get(file), certain);
      if (!byFile.has(file) && /\.vcxproj$/i.test(file)) one.target.linksComplete = false;
    }
    for (const name of librariesOf(one.configuration)) {
      add(byLibrary.get(name), true);
      if (!byLibrary.has(name) && !QT_OR_WINDOWS.test(name)) one.target.linksLibraries = true;
    }
    direct.set(one, linked);
  }
  for (const one of all) {
    const reached = new Map(direct.get(one));
    for (const [other, certain] of reached) {
      // A DLL keeps to itself what it links.
      for (const [next, sure] of direct.get(other) ?? []) {
        if (next !== one && !reached.has(next))
          reached.set(next, certain && sure && other.target.kind === "static");
      }
    }
    one.target.links = [...reached]
      .filter(([{ target }]) => target.qt)
      .map(([{ target }, certain]): Link => ({
        target: target.name,
        certain,
        code: true,
      }));
  }
}
