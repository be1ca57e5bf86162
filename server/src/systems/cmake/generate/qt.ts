/** Which Qt a target builds with, if any. */
import { basename, dirname, isInside } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import type { Qt } from "../../../model/project";
import type { LoadContext } from "../../system";
import type { Configured, ConfiguredDirectory, ConfiguredTarget } from "../configured";
import type { Graph } from "./graph";
import type { CMakeTarget } from "./target";

const VERSION_NAMES = ["Qt6Core_VERSION_MAJOR", "Qt5Core_VERSION_MAJOR", "QT_VERSION_MAJOR"];

function linkedNames(target: ConfiguredTarget, graph: Graph): string[] {
  const { reached, others } = graph.closure(target);
  return [...reached.map((each) => each.target.name), ...others.map((item) => item.text)];
}

/** The Qt that the target links, or else the one that the project found. */
export function qtOf(target: ConfiguredTarget, graph: Graph, context: LoadContext): Qt {
  const linked = linkedNames(target, graph).find((name) => /^(?:Qt|KF)[56]::/.test(name));
  const found = graph.configured.qt;
  const major = linked ? Number(linked[2]) : Math.max(0, ...found.keys());
  const known = found.get(major);
  if (known) return known;
  const install = context.findQt().find(({ version }) => major === 0 || version.major === major);
  return install ? { version: install.version, install } : { version: { major: major || 6 } };
}

/** Whether nothing that it links or includes can bring Qt with it. */
export function lacksQt(target: CMakeTarget, source: ConfiguredTarget, graph: Graph): boolean {
  const { autogen, steps, compiler } = target;
  if (autogen || steps.length > 0) return false;
  if (!compiler.definesComplete || !compiler.includeDirsComplete) return false;
  const names = [...linkedNames(source, graph), ...compiler.includeDirs];
  return !names.some((name) => /Qt|\/qt\d?\b/.test(name));
}

/**
 * CMake turns AUTOMOC and its like off in a folder where it cannot tell Qt's version. Any package may
 * bring Qt with it, so this is certain only where every `find_package` is out of the folder's sight.
 */
export function isQtOutOfSight(
  directory: ConfiguredDirectory,
  configured: Configured,
  reader: Reader,
): boolean {
  if (VERSION_NAMES.some((name) => directory.variable(name) ?? directory.properties.get(name)))
    return false;
  if (configured.qt.size === 0 || configured.doubts.length > 0) return false;
  const above = configured.directories.filter(({ buildDir }) =>
    isInside(buildDir, directory.buildDir),
  );
  return configured.buildFiles.every((file) => {
    const text = reader.text(file) ?? "";
    const aside =
      basename(file) === "CMakeLists.txt" &&
      !above.some(({ sourceDir }) => sourceDir === dirname(file));
    const reachesOut = /GLOBAL|\b(?:function|macro)\s*\(/i.test(text);
    return !/find_(?:package|dependency)/i.test(text) || (aside && !reachesOut);
  });
}
