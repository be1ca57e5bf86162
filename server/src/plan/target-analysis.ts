import { isDeepStrictEqual } from "node:util";
import { readFacts } from "../cpp/facts";
import type { SeenFile, View } from "../cpp/view";
import { metaMacroOf } from "../cpp/wrappers";
import { Cell, untracked } from "../files/cell";
import { isCppSource } from "../files/paths";
import type { Reader } from "../files/reader";
import type { Facts } from "../model/facts";
import type { BuildFault, Fix } from "../model/finding";
import { groupedBy } from "../model/grouping";
import type { Job, Omission, TargetPlan } from "../model/plan";
import type { PreprocessorInput, Target } from "../model/project";
import { and, either, NO, type Truth } from "../model/truth";
import type { Build, BuildChange, Need } from "../systems/system";
import type { Analysis, MetaClass, ReachedFile } from "./analysis";
import { Views } from "./views";

/** What a target's analysis needs from its project. Each call records a dependency. */
export interface Surroundings {
  loose: boolean;
  build(): Build;
  project(): Analysis["project"];
  reader(): Reader;
  target(name: string): Target | undefined;
  analysis(name: string): Analysis | undefined;
  /** The names of the targets that link this one. */
  linkers(name: string): readonly string[];
  all(): readonly Analysis[];
}

function reachedBy(units: readonly View[]): Map<string, ReachedFile> {
  const reached = new Map<string, ReachedFile & { active: readonly Truth[]; units: View[] }>();
  for (const unit of units) {
    for (const { path, facts, active } of unit.files.values()) {
      const known = reached.get(path);
      if (!known) {
        reached.set(path, { path, facts, active, units: [unit] });
        continue;
      }
      known.units.push(unit);
      if (active !== known.active) known.active = either(active, known.active);
    }
  }
  return reached;
}

export class TargetAnalysis implements Analysis {
  private readonly cells: Cell<unknown>[] = [];
  private readonly kept = new Map<(analysis: Analysis) => unknown, Cell<unknown>>();
  private readonly targetCell: Cell<Target>;
  private readonly linkers: Cell<readonly string[]>;
  private readonly compilerViews: Views;
  private readonly mocViews: { input: PreprocessorInput; views: Views }[] = [];

  private readonly planCell = this.cell(() => {
    const { target, reader } = this;
    const [build, current] = untracked(() => [this.around.build(), this.current()] as const);
    return build.plan(current ?? target, reader);
  });
  private readonly outputs = this.cell(
    () => this.plan.jobs.map((job) => job.output),
    isDeepStrictEqual,
  );
  private readonly jobsByInput = this.cell(() => {
    const { reader } = this;
    const jobs = this.plan.jobs.filter((job) => job.tool === "moc");
    return groupedBy(jobs, (job) => reader.real(job.input));
  });
  private readonly includedSources = this.cell(
    () => new Set(this.plan.includedSources),
    isDeepStrictEqual,
  );
  private readonly unitsCell = this.cell(() => {
    const included = this.includedSources.get();
    const sources = this.target.files.filter((file) => file.compiled && !included.has(file.path));
    return sources.flatMap(
      ({ path, certain, defines }) => this.compilerViews.of(path, certain, [], defines) ?? [],
    );
  });
  private readonly reachedCell = this.cell(() => reachedBy(this.units));
  private readonly includers = this.cell(() => {
    const includes = this.units.flatMap((unit) =>
      unit.openIncludes.flatMap(({ output }) => (output ? [{ output, unit }] : [])),
    );
    return groupedBy(includes, ({ output }) => output);
  });

  constructor(
    first: Target,
    private readonly around: Surroundings,
  ) {
    const { name } = first;
    // A target that has been removed keeps its last form until the project lets go of it.
    let last = first;
    this.targetCell = this.cell(() => (last = around.target(name) ?? last), isDeepStrictEqual);
    this.linkers = this.cell(() => around.linkers(name), isDeepStrictEqual);
    this.compilerViews = new Views(
      () => this.reader,
      () => ({ input: this.target.compiler, project: this.project, qt: this.target.qt }),
      () => this.outputs.get(),
    );
  }

  get loose(): boolean {
    return this.around.loose;
  }

  get project(): Analysis["project"] {
    return this.around.project();
  }

  get reader(): Reader {
    return this.around.reader();
  }

  get target(): Target {
    return this.targetCell.get();
  }

  get plan(): TargetPlan {
    return this.planCell.get();
  }

  get units(): readonly View[] {
    return this.unitsCell.get();
  }

  get reached(): ReadonlyMap<string, ReachedFile> {
    return this.reachedCell.get();
  }

  keep<T>(compute: (analysis: Analysis) => T): T {
    let cell = this.kept.get(compute);
    if (!cell) this.kept.set(compute, (cell = this.cell(() => compute(this), isSameData)));
    return cell.get() as T;
  }

  facts(path: string): Facts | undefined {
    return this.reader.derive(path, readFacts);
  }

  mocJobs(path: string): readonly Job[] {
    return this.jobsByInput.get().get(this.reader.real(path)) ?? [];
  }

  mocView({ moc: input, input: path }: Job): View | undefined {
    if (!input) return undefined;
    let known = this.mocViews.find((other) => other.input === input);
    known ??= this.mocViews.find((other) => isDeepStrictEqual(other.input, input));
    if (!known) {
      this.dropUnusedMocViews();
      const views = new Views(
        () => this.reader,
        () => {
          const { qt, compiler } = this.target;
          return { input, project: this.project, qt, compilerDefines: compiler.defines };
        },
        () => this.outputs.get(),
      );
      this.mocViews.push((known = { input, views }));
    }
    known.input = input;
    return known.views.of(path);
  }

  unitsCompiling(job: Job): readonly View[] {
    const includers = [
      ...new Set(
        this.includers
          .get()
          .get(job.output)
          ?.map(({ unit }) => unit),
      ),
    ];
    const { kind } = job.compilation;
    if ((kind !== "alone" && kind !== "bundled") || isCppSource(job.input)) return includers;
    const together = kind === "alone" ? [job] : this.plan.jobs;
    const inputs = together.filter((one) => one.compilation.kind === kind).map((one) => one.input);
    const own = this.compilerViews.of(inputs.at(-1) ?? job.input, true, inputs.slice(0, -1));
    return own ? [...includers, own] : includers;
  }

  metaClasses(file: SeenFile, view: View): MetaClass[] {
    const found: MetaClass[] = [];
    for (const use of file.facts.macroUses) {
      const scope = file.facts.scopes[use.scope ?? -1];
      const meta = scope && metaMacroOf(use.name, view);
      const active = meta ? and(file.active[use.branch] ?? NO, meta.certainty) : NO;
      if (scope && meta && active !== NO) {
        found.push({ file: file.path, use, macro: meta.macro, scope, active });
      }
    }
    return found;
  }

  linked(): readonly Analysis[] {
    return this.named(this.target.links.map((link) => link.target));
  }

  linkedBy(): readonly Analysis[] {
    return this.named(this.linkers.get());
  }

  siblings(): readonly Analysis[] {
    return this.around.all();
  }

  whyNot(need: Need): Omission {
    return this.around.build().whyNot(this.current() ?? this.target, need, this.reader);
  }

  edit(change: BuildChange): Fix | undefined {
    return this.around.build().edit(this.current() ?? this.target, change, this.reader);
  }

  faults(code: string): BuildFault[] {
    return this.plan.faults.filter((fault) => fault.code === code);
  }

  release(): void {
    for (const cell of [this.unitsCell, this.reachedCell, this.includers]) cell.dispose();
    for (const cell of this.kept.values()) if (!(cell.last instanceof Set)) cell.dispose();
    this.disposeViews();
  }

  dispose(): void {
    for (const cell of this.cells) cell.dispose();
    this.disposeViews();
  }

  private disposeViews(): void {
    for (const { views } of [{ views: this.compilerViews }, ...this.mocViews]) views.dispose();
  }

  /** The build's own object, where `target` may be an equal one of an earlier build. */
  private current(): Target | undefined {
    return this.around.target(this.target.name);
  }

  private named(names: readonly string[]): Analysis[] {
    return names.flatMap((name) => this.around.analysis(name) ?? []);
  }

  private dropUnusedMocViews(): void {
    const used = [...new Set(this.plan.jobs.map((job) => job.moc))];
    for (const known of [...this.mocViews]) {
      if (used.some((input) => input === known.input || isDeepStrictEqual(input, known.input))) {
        continue;
      }
      known.views.dispose();
      this.mocViews.splice(this.mocViews.indexOf(known), 1);
    }
  }

  private cell<T>(compute: () => T, equal?: (old: T, fresh: T) => boolean): Cell<T> {
    const cell = new Cell(compute, equal);
    this.cells.push(cell);
    return cell;
  }
}

/** Only sets of names are compared: they are what other targets depend on. */
function isSameData(old: unknown, fresh: unknown): boolean {
  if (!(old instanceof Set && fresh instanceof Set)) return old === fresh;
  return old.size === fresh.size && [...old].every((name) => fresh.has(name));
}
