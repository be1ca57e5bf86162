import type { SeenFile, View } from "../cpp/view";
import type { Reader } from "../files/reader";
import type { Facts, MacroUse, Scope } from "../model/facts";
import type { BuildFault, Fix } from "../model/finding";
import type { Job, Omission, TargetPlan } from "../model/plan";
import type { Project, Target } from "../model/project";
import type { Truth } from "../model/truth";
import type { BuildChange, Need } from "../systems/system";

/** A meta macro in a class or namespace, written out or through a wrapper. */
export interface MetaClass {
  file: string;
  use: MacroUse;
  /** What `use` is or expands to: `Q_OBJECT`, `Q_GADGET`, … */
  macro: string;
  scope: Scope;
  active: Truth;
}

/** A file of the project that a target's sources reach. */
export interface ReachedFile {
  path: string;
  facts: Facts;
  /** For each `#if` branch, whether any of the target's units compiles it. */
  active: readonly Truth[];
  /** The translation units that read it. */
  units: readonly View[];
}

/**
 * One target as the build system, moc and the compiler each see it. Everything is computed on demand.
 * A file that belongs to no project gets a target of its own, about which nothing is known.
 */
export interface Analysis {
  readonly project: Omit<Project, "targets" | "doubts" | "buildFiles">;
  readonly target: Target;
  /** True for the stand-in target of a file that belongs to no project. */
  readonly loose: boolean;
  readonly reader: Reader;
  readonly plan: TargetPlan;
  /** One for each compiled source. In a source that is not certain, nothing is more than unknown. */
  readonly units: readonly View[];
  readonly reached: ReadonlyMap<string, ReachedFile>;
  /** `compute(this)`, kept until what it read changes. The function's identity is the cache key. */
  keep<T>(compute: (analysis: Analysis) => T): T;
  facts(path: string): Facts | undefined;
  /** The moc jobs whose input is this file. */
  mocJobs(path: string): readonly Job[];
  /** What moc reads when it runs this job. */
  mocView(job: Job): View | undefined;
  /** The translation units that compile this job's output: its includers, or the build's own. */
  unitsCompiling(job: Job): readonly View[];
  /** Those that are not certainly switched off in this view. */
  metaClasses(file: SeenFile, view: View): MetaClass[];
  /** The targets that this one links, as in `target.links`. */
  linked(): readonly Analysis[];
  /** The targets that link this one. */
  linkedBy(): readonly Analysis[];
  /** All targets of the project. Any edit then makes the result stale, so ask only to confirm a fault. */
  siblings(): readonly Analysis[];
  whyNot(need: Need): Omission;
  edit(change: BuildChange): Fix | undefined;
  /** Frees the translation units and what was kept of them. They are computed again if asked for. */
  release(): void;
  /** The faults with this code that the build system found while planning this target. */
  faults(code: string): BuildFault[];
}
