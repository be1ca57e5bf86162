import { isDeepStrictEqual } from "node:util";
import { Cell, untracked } from "../files/cell";
import { withMadeFiles } from "../files/overlay";
import type { Reader } from "../files/reader";
import type { Target } from "../model/project";
import type { Build } from "../systems/system";
import type { Analysis } from "./analysis";
import { TargetAnalysis, type Surroundings } from "./target-analysis";

/** One project in one configuration. Its targets' analyses outlive a reload of the build files. */
export class ProjectAnalysis implements Surroundings {
  private readonly analyses = new Map<string, TargetAnalysis>();

  private readonly settings = new Cell<Analysis["project"]>(() => {
    const { project } = this.build();
    const { name, file, sourceDir, buildDir, configured, platform, madeFiles } = project;
    const { configuration, configurations, mayBuildInSource } = project;
    const where = { name, file, sourceDir, buildDir, configured, mayBuildInSource };
    return { ...where, configuration, configurations, platform, madeFiles };
  }, isDeepStrictEqual);
  private readonly overlay = new Cell(() => withMadeFiles(this.files, this.project().madeFiles));
  private readonly targets = new Cell(
    () => new Map(this.build().project.targets.map((target) => [target.name, target])),
  );
  private readonly names = new Cell(() => [...this.targets.get().keys()], isDeepStrictEqual);
  private readonly linkersByName = new Cell(() => {
    const linkers = new Map<string, string[]>();
    for (const { name } of this.targets.get().values()) linkers.set(name, []);
    for (const { name, links } of this.targets.get().values()) {
      for (const link of links) linkers.get(link.target)?.push(name);
    }
    return linkers;
  });
  private readonly list = new Cell(() => {
    const names = new Set(this.names.get());
    for (const [name, analysis] of this.analyses) {
      if (names.has(name)) continue;
      analysis.dispose();
      this.analyses.delete(name);
    }
    return [...names].flatMap((name) => this.analysis(name) ?? []);
  });

  constructor(
    readonly build: () => Build,
    private readonly files: Reader,
    readonly loose = false,
  ) {}

  project(): Analysis["project"] {
    return this.settings.get();
  }

  reader(): Reader {
    return this.overlay.get();
  }

  target(name: string): Target | undefined {
    return this.targets.get().get(name);
  }

  analysis(name: string): Analysis | undefined {
    const target = untracked(() => this.target(name));
    if (!target) return undefined;
    if (!this.analyses.has(name)) this.analyses.set(name, new TargetAnalysis(target, this));
    return this.analyses.get(name);
  }

  linkers(name: string): readonly string[] {
    return this.linkersByName.get().get(name) ?? [];
  }

  all(): readonly Analysis[] {
    return this.list.get();
  }

  dispose(): void {
    for (const analysis of this.analyses.values()) analysis.dispose();
    const { settings, overlay, targets, names, linkersByName, list } = this;
    for (const cell of [settings, overlay, targets, names, linkersByName, list]) cell.dispose();
  }
}
