import type { Finding } from "../model/finding";
import type { Place } from "../model/place";
import type { Job, Tool } from "../model/plan";
import type { Project } from "../model/project";
import type { Analysis } from "../plan/analysis";
import type { Build } from "../systems/system";

/** A project in the configuration that was asked for. */
export interface OpenProject {
  /** `CMake`, `qmake` or `Visual Studio`; only for showing. */
  system: string;
  build: Build;
  project: Project;
  /** In the order of `project.targets`. */
  targets: readonly Analysis[];
}

/** A job, with what only the whole plan knows about it. */
export interface PlannedOutput {
  job: Job;
  /** Whether both the target and the job are certain. */
  certain: boolean;
  /** The includes through which the compiler reads it. */
  includedAt: Place[];
}

/** A file that should be generated from, and is not. */
export interface PassedOver {
  tool: Tool;
  input: string;
  finding: Finding;
}
