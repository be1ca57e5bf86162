import { homedir } from "node:os";
import { resolve } from "node:path";

/**
 * The paths in the official Qt extension's `qt-core.qtInstallationRoot` and
 * `qt-core.additionalQtPaths`. An entry of the latter is a path, or an object with one.
 */
export function qtExtensionPaths(root: unknown, additional: unknown, folder: string): string[] {
  const entries: unknown[] = Array.isArray(additional) ? additional : [];
  return [...entries, root]
    .map((entry) => (entry && typeof entry === "object" && "path" in entry ? entry.path : entry))
    .filter((path): path is string => typeof path === "string" && path !== "")
    .map((path) =>
      path
        .replace(/^~(?=$|[\\/])|\$\{userHome\}/g, homedir)
        .replaceAll("${workspaceFolder}", () => folder),
    )
    .map((path) => resolve(folder, path));
}
