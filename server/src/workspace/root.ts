import { isDeepStrictEqual } from "node:util";
import picomatch from "picomatch";
import { Cell } from "../files/cell";
import { filesBelow, holdsSources } from "../files/glob";
import { isCppHeader, isCppSource } from "../files/paths";
import type { Host, Reader } from "../files/reader";
import type { Finding } from "../model/finding";
import type { Settings } from "../model/settings";
import type { Analysis } from "../plan/analysis";
import { findQt } from "../qt/installs";
import { rules } from "../rules";
import type { LoadContext } from "../systems/system";
import { checkTarget, findingOf } from "./checking";
import { readConfig } from "./config";
import { findProjects, folderOf } from "./discovery";
import { LoadedProject } from "./loaded-project";
import { isSuppressed } from "./suppression";

export function isCpp(path: string): boolean {
  return isCppSource(path) || isCppHeader(path);
}

/** Flags and editor settings overrule `.moclens.json`; lists and tables add up. */
function layered(file: Settings, given: Settings): Settings {
  return {
    buildDir: given.buildDir ?? file.buildDir,
    configuration: given.configuration ?? file.configuration,
    preset: given.preset ?? file.preset,
    defines: { ...file.defines, ...given.defines },
    qtPaths: [...(given.qtPaths ?? []), ...(file.qtPaths ?? [])],
    rules: { ...file.rules, ...given.rules },
    exclude: [...(file.exclude ?? []), ...(given.exclude ?? [])],
  };
}

/** An opened folder or project file, with its settings and the projects in it. */
export class Root {
  private given: Settings = {};
  private readonly loaded = new Map<string, LoadedProject>();
  private readonly lastFindings = new WeakMap<Analysis, readonly Finding[]>();

  private readonly config = new Cell(() =>
    readConfig(this.reader, folderOf(this.reader, this.path), {
      codes: rules.map((rule) => rule.code),
      home: this.host.home,
    }),
  );
  private readonly settingsCell = new Cell(
    () => layered(this.config.get().settings, this.given),
    isDeepStrictEqual,
  );
  /** Without what only filters findings, so that changing that reloads nothing. */
  private readonly buildSettings = new Cell<Settings>(
    () => ({ ...this.settings, rules: undefined, exclude: undefined }),
    isDeepStrictEqual,
  );
  private readonly excludes = new Cell(() => {
    const { exclude = [] } = this.settings;
    const nocase = this.host.platform !== "linux";
    return exclude.length > 0 ? picomatch(exclude, { dot: true, nocase }) : () => false;
  });
  private readonly projectsCell = new Cell(() => this.openProjects());
  private readonly projectless = new Cell(() => {
    if (this.projects.length > 0) return [];
    if (!this.reader.isDirectory(this.path)) return [this.path].filter(isCpp);
    const enters = (path: string): boolean => holdsSources(this.reader, path);
    return [...filesBelow(this.reader, this.path, enters)].filter(isCpp);
  });
  private readonly ownFindings = new Cell(() => {
    const faults = [...this.config.get().faults, ...this.projects.flatMap(({ faults }) => faults)];
    return this.shown(faults.flatMap((fault) => findingOf(fault, this.settings) ?? []));
  });
  private readonly check = (analysis: Analysis): readonly Finding[] => {
    const findings = this.shown(checkTarget(analysis, this.settings));
    this.lastFindings.set(analysis, findings);
    return findings;
  };

  constructor(
    readonly path: string,
    private readonly reader: Reader,
    private readonly host: Host,
  ) {}

  get settings(): Settings {
    return this.settingsCell.get();
  }

  get projects(): readonly LoadedProject[] {
    return this.projectsCell.get();
  }

  configure(settings: Settings): void {
    this.given = settings;
    this.settingsCell.invalidate();
  }

  /** Where there is no project, the C++ files. */
  projectlessFiles(): readonly string[] {
    return this.projectless.get();
  }

  /** The faults of the configuration file and of the build files alone. */
  fileFindings(): readonly Finding[] {
    return this.ownFindings.get();
  }

  findingsOf(analysis: Analysis): readonly Finding[] {
    return analysis.keep(this.check);
  }

  /** However old they are; absent for a target that has not been checked yet. */
  lastFindingsOf(analysis: Analysis): readonly Finding[] | undefined {
    return this.lastFindings.get(analysis);
  }

  shown(findings: readonly Finding[]): Finding[] {
    const excluded = this.excludes.get();
    return findings.filter((one) => !excluded(one.at.file) && !isSuppressed(this.reader, one));
  }

  dispose(): void {
    for (const project of this.loaded.values()) project.dispose();
    const { config, projectsCell, projectless, ownFindings } = this;
    for (const cell of [config, projectsCell, projectless, ownFindings]) cell.dispose();
  }

  private context(): LoadContext {
    const { reader, host } = this;
    const settings = this.buildSettings.get();
    return {
      reader,
      host,
      settings,
      findQt: (hints = []) => findQt(reader, host, settings, hints).installs,
    };
  }

  private openProjects(): LoadedProject[] {
    const projects: LoadedProject[] = [];
    const taken = new Set<string>();
    for (const source of findProjects(this.reader, this.path)) {
      if (taken.has(source.file) || this.excludes.get()(source.file)) continue;
      const project =
        this.loaded.get(source.file) ?? new LoadedProject(source, () => this.context());
      this.loaded.set(source.file, project);
      projects.push(project);
      taken.add(source.file);
      for (const file of project.configurations()[0]?.build().project.buildFiles ?? []) {
        taken.add(file);
      }
    }
    for (const [file, project] of this.loaded) {
      if (projects.includes(project)) continue;
      project.dispose();
      this.loaded.delete(file);
    }
    return projects;
  }
}
