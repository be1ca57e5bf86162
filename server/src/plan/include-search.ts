import { installedHeaderKind } from "../cpp/predefined";
import type { Included } from "../cpp/preprocess";
import { basename, dirname, isAbsolute, isInside, resolve } from "../files/paths";
import type { Reader } from "../files/reader";
import type { Project, Qt } from "../model/project";

const SYSTEM_FOLDER =
  /^\/(?:usr\/(?:include|lib\w*|local|share)|opt\/(?:homebrew|local)|nix\/store|Library)(?:\/|$)|\/(?:Program Files[^/]*|vcpkg_installed|\.conan2?)\//i;

type Where = Pick<Project, "sourceDir" | "buildDir" | "platform">;

/** Whether a path belongs to Qt or the system, whose headers we neither follow nor report. */
export function isInstalled(path: string, project: Where, qt: Qt | undefined): boolean {
  if (qt?.install && isInside(qt.install.includeDir, path)) return true;
  if (isInside(project.sourceDir, path) || isInside(project.buildDir, path)) return false;
  return SYSTEM_FOLDER.test(path);
}

/** Finds includes as a compiler does, counting planned outputs as files. */
export class IncludeSearch {
  /** By folder, and again by each includer in it. */
  private readonly beside = new Map<string, Map<string, Included>>();
  private readonly inPath = new Map<string, Included>();
  private readonly outputs: ReadonlyMap<string, string>;
  private readonly ignoresCase: boolean;

  /** `recorded` runs each look at the disk, so that its owner learns what the answers depend on. */
  constructor(
    private readonly reader: Reader,
    private readonly directories: readonly string[],
    outputs: readonly string[],
    platform: Where["platform"],
    private readonly recorded: (look: () => Included) => Included,
  ) {
    this.ignoresCase = platform === "windows";
    this.outputs = new Map(outputs.map((path) => [this.fold(path), path]));
  }

  resolve(includer: string, name: string, quoted: boolean): Included {
    if (!quoted) return this.search(name);
    const known = this.beside.get(includer) ?? this.sharedWithFolder(includer);
    return known.get(name) ?? this.lookBeside(includer, name, known);
  }

  private lookBeside(includer: string, name: string, known: Map<string, Included>): Included {
    const found = this.recorded(
      () => this.at(resolve(dirname(includer), name)) ?? this.search(name),
    );
    known.set(name, found);
    return found;
  }

  private sharedWithFolder(includer: string): Map<string, Included> {
    const directory = dirname(includer);
    const known = this.beside.get(directory) ?? new Map<string, Included>();
    this.beside.set(directory, known).set(includer, known);
    return known;
  }

  private search(name: string): Included {
    return this.inPath.get(name) ?? this.lookInPath(name);
  }

  private lookInPath(name: string): Included {
    const found = this.recorded(() => {
      for (const directory of this.directories) {
        const included = this.at(resolve(directory, name));
        if (included) return included;
      }
      if (basename(name) === "moc_predefs.h") return { kind: "standard" };
      return { kind: installedHeaderKind(isAbsolute(name) ? basename(name) : name) };
    });
    this.inPath.set(name, found);
    return found;
  }

  private at(path: string): Included | undefined {
    const output = this.outputs.get(this.fold(path));
    if (output !== undefined) return { kind: "output", path: output };
    if (path.endsWith("/moc_predefs.h")) return undefined;
    if (!this.ignoresCase && !this.reader.isFile(path)) return undefined;
    const exact = !this.ignoresCase && this.reader.real(path) === path;
    const spelled = exact ? path : this.reader.spelling(path);
    return spelled && this.reader.isFile(spelled) ? { kind: "file", path: spelled } : undefined;
  }

  private fold(path: string): string {
    return this.ignoresCase ? path.toLowerCase() : path;
  }
}
