import { dirname, isInside, normalize, resolve } from "../files/paths";
import type { Settings } from "../model/settings";
import { rules } from "../rules";
import { parseConfig } from "../workspace/config";
import { projectFolderAbove } from "../workspace/discovery";
import type { RootOptions, Workspace } from "../workspace/workspace";
import type { EditorSettings, FolderChoice } from "./protocol";
import { pathOf } from "./uris";

const ENGINE_KEYS = [
  "buildDir",
  "configuration",
  "preset",
  "defines",
  "qtPaths",
  "rules",
  "exclude",
];
const PATH_KEYS = ["buildDir", "qtPaths", "exclude"];

/** The editor's settings mean what they mean in `.moclens.json`, and are checked in the same way. */
function readSettings(
  given: EditorSettings,
  folder: string,
  home: string,
): { settings: Settings; faults: string[] } {
  const expanded = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.filter((item) => item !== "").map(expanded);
    if (typeof value !== "string") return value;
    return value
      .replace(/^\$\{workspaceFolder\}/, ".")
      .replace(/^(?:~|\$\{userHome\})(?=[/\\]|$)/, () => home);
  };
  // Lua, in which Neovim is set up, cannot tell an empty table from an empty list.
  const isSet = (value: unknown): boolean =>
    value !== null && (typeof value !== "object" || Object.keys(value).length > 0);
  const entries = Object.entries(given)
    .filter(([key, value]) => ENGINE_KEYS.includes(key) && isSet(value))
    .map(([key, value]) => [key, PATH_KEYS.includes(key) ? expanded(value) : (value as unknown)]);
  const source = JSON.stringify(Object.fromEntries(entries));
  const codes = rules.map((rule) => rule.code);
  const { settings, faults } = parseConfig(source, resolve(folder, "settings"), { codes, home });
  return { settings, faults: faults.map((fault) => fault.message) };
}

/** The workspace folders, each with the editor's settings and choices. */
export class Folders {
  /** By path, each with its URI. */
  readonly uris = new Map<string, string>();
  choices: FolderChoice[] = [];
  /** For files outside every folder, and for clients that have one set of settings. */
  general: EditorSettings = {};
  readonly own = new Map<string, EditorSettings>();
  private roots: string[] = [];

  constructor(private readonly workspace: Workspace) {}

  add(uri: string): void {
    const path = pathOf(uri);
    if (path !== undefined) this.uris.set(path, uri);
  }

  remove(uri: string): void {
    const path = pathOf(uri) ?? "";
    this.uris.delete(path);
    this.own.delete(path);
  }

  /** The innermost folder that holds a path. */
  holding(path: string): string | undefined {
    const holders = [...this.uris.keys()].filter((folder) => isInside(folder, path));
    return holders.sort((a, b) => b.length - a.length)[0];
  }

  /** The folder that a project was found from: one around it, or else one inside it. */
  uriOfProject(sourceDir: string): string | undefined {
    const inner = [...this.uris.keys()].find((folder) => isInside(sourceDir, folder));
    return this.uris.get(this.holding(sourceDir) ?? inner ?? "");
  }

  /** Whether a folder lies on the way to a root, and in none. */
  isAboveAll(directory: string): boolean {
    const { roots } = this;
    return (
      roots.some((root) => isInside(directory, root)) &&
      !roots.some((root) => isInside(root, directory))
    );
  }

  settingsFor(path: string): EditorSettings {
    return this.own.get(this.holding(path) ?? "") ?? this.general;
  }

  /** Hands the roots to the workspace, and returns what is wrong with the settings. */
  apply(openFiles: readonly string[]): string[] {
    const paths =
      this.uris.size > 0 ? this.uris.keys() : openFiles.map((file) => this.rootOf(file));
    this.roots = [...new Set(paths)];
    const read = this.roots.map((path) => this.root(path));
    this.workspace.setRoots(read);
    return [...new Set(read.flatMap((root) => root.faults))];
  }

  private root(path: string): RootOptions & { faults: string[] } {
    const { reader, host } = this.workspace;
    const folder = reader.isFile(path) ? dirname(path) : path;
    const { settings, faults } = readSettings(this.settingsFor(path), folder, host.home);
    const choice = this.choices.find(({ uri }) => pathOf(uri) === path);
    if (choice?.configuration) settings.configuration = choice.configuration;
    if (choice?.buildDir) settings.buildDir ??= normalize(choice.buildDir);
    settings.qtPaths = [...(settings.qtPaths ?? []), ...(choice?.qtPaths ?? []).map(normalize)];
    return { path, settings, faults };
  }

  /** With no folder open, a file brings the nearest project above it, or else stands alone. */
  private rootOf(file: string): string {
    return projectFolderAbove(this.workspace.reader, file) ?? file;
  }
}
