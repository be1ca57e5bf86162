import { Cell } from "../files/cell";
import type { BuildFault } from "../model/finding";
import { ProjectAnalysis } from "../plan/project-analysis";
import type { Build, LoadContext } from "../systems/system";
import { internalFault } from "./checking";
import type { ProjectFile } from "./discovery";

/** A project file, read in each of its configurations. */
export class LoadedProject {
  private readonly loaded: Cell<{ builds: Build[]; faults: BuildFault[] }>;
  private readonly analyses: ProjectAnalysis[] = [];

  constructor(
    readonly source: ProjectFile,
    private readonly context: () => LoadContext,
  ) {
    this.loaded = new Cell(() => {
      try {
        const builds = source.system.load(source.file, context());
        return { builds, faults: builds.flatMap((build) => build.faults) };
      } catch (error) {
        return { builds: [], faults: [internalFault(source.file, "read this project", error)] };
      }
    });
  }

  get faults(): readonly BuildFault[] {
    return this.loaded.get().faults;
  }

  /** The one that was asked for comes first. */
  configurations(): readonly ProjectAnalysis[] {
    const { builds } = this.loaded.get();
    for (const gone of this.analyses.splice(builds.length)) gone.dispose();
    for (const [index, first] of builds.entries()) {
      let last = first;
      const build = (): Build => (last = this.loaded.get().builds[index] ?? last);
      this.analyses[index] ??= new ProjectAnalysis(build, this.context().reader);
    }
    return this.analyses;
  }

  dispose(): void {
    this.loaded.dispose();
    for (const analysis of this.analyses) analysis.dispose();
  }
}
