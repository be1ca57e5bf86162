import type { SeenFile, View } from "../cpp/view";
import { metaMacroOf } from "../cpp/wrappers";
import { basename, stem } from "../files/paths";
import type { Include } from "../model/facts";
import { groupedBy } from "../model/grouping";
import { placeIn, type Place } from "../model/place";
import type { Job } from "../model/plan";
import { NO, type Truth } from "../model/truth";
import type { Analysis, MetaClass } from "./analysis";

/** An include of a moc output, as one translation unit reads it. */
export interface MocInclude {
  unit: View;
  file: SeenFile;
  include: Include;
  place: Place;
  active: Truth;
  /** `x.moc` is made from a source, `moc_x.cpp` from a header. */
  madeFrom: "source" | "header";
  /** The `x`. */
  base: string;
  /** The jobs that write the file that it leads to; several where they collide. */
  jobs: Job[];
}

export function mocNameParts(name: string): Pick<MocInclude, "madeFrom" | "base"> | undefined {
  const [, header, source] = /^(?:moc_(.+)\.(?:cpp|cxx|cc)|(.+)\.moc)$/.exec(basename(name)) ?? [];
  if (header !== undefined) return { madeFrom: "header", base: header };
  return source === undefined ? undefined : { madeFrom: "source", base: source };
}

export function mocJobsByOutput({ plan }: Analysis): Map<string, Job[]> {
  return groupedBy(
    plan.jobs.filter((job) => job.tool === "moc"),
    (job) => job.output,
  );
}

function findMocIncludes(analysis: Analysis): MocInclude[] {
  const byOutput = analysis.keep(mocJobsByOutput);
  const found: MocInclude[] = [];
  for (const unit of analysis.units) {
    for (const { file, include, active, output } of unit.openIncludes) {
      if (output === undefined && !include.name.includes("moc")) continue;
      const jobs = byOutput.get(output ?? "") ?? [];
      const input = jobs[0]?.input;
      const parts =
        mocNameParts(include.name) ??
        (input === undefined
          ? undefined
          : ({ madeFrom: input === file.path ? "source" : "header", base: stem(input) } as const));
      const place = placeIn(file.path, include.nameSpan);
      if (parts) found.push({ unit, file, include, place, active, jobs, ...parts });
    }
  }
  return found;
}

/** Those that the compiler may read, in the order of the target's sources. */
export function mocIncludes(analysis: Analysis): readonly MocInclude[] {
  return analysis.keep(findMocIncludes);
}

export function ownMocName(source: string): string {
  return `${stem(source)}.moc`;
}

/** Whether it is the include of the output that moc makes from the including file itself. */
export function isOwnMoc({ file, madeFrom, base, jobs }: MocInclude): boolean {
  if (jobs.length > 0) return jobs.some((job) => job.input === file.path);
  return madeFrom === "source" && base === stem(file.path);
}

/** The file that an include is meant to be made from, also where no job makes it. */
export function intendedInput(moc: MocInclude): SeenFile | undefined {
  if (isOwnMoc(moc)) return moc.file;
  const [job] = moc.jobs;
  if (job) return moc.unit.files.get(job.input);
  if (moc.madeFrom === "source") return undefined;
  const files = [...moc.unit.files.values()];
  const others = files.filter((file) => file !== moc.unit.root && file !== moc.file);
  return others.find((file) => stem(file.path) === moc.base);
}

/** The classes that moc may write into a job's output. */
export function classesOf(analysis: Analysis, job: Job): MetaClass[] {
  const view = analysis.mocView(job);
  return view ? analysis.metaClasses(view.root, view) : [];
}

/** False only where neither moc nor a scanner can find anything in the file, whatever is defined. */
export function mayNeedMoc(analysis: Analysis, file: SeenFile, view: View): boolean {
  const isMeta = file.facts.macroUses.some(({ name }) => metaMacroOf(name, view) !== undefined);
  if (isMeta || usesUnknownMacro(file, view)) return true;
  return /^[ \t]*\{?[ \t]*Q_(?:OBJECT|GADGET|NAMESPACE)/m.test(
    analysis.reader.text(file.path) ?? "",
  );
}

/** An installed library's macro, such as KDE's plugin factories, may hold a meta macro. */
export function usesUnknownMacro({ facts }: SeenFile, view: View): boolean {
  return facts.macroUses.some(
    ({ name }) => !/^QT?_|^QTEST_/.test(name) && mayExpandToAnything(name, view),
  );
}

function mayExpandToAnything(name: string, view: View): boolean {
  const definition = view.macro(name);
  if (!definition) return view.defined(name) !== NO;
  const inner = definition.body.match(/\b[A-Z][A-Z\d]*_[A-Z\d_]+\b/g) ?? [];
  return inner.some(
    (word) => !/^QT?_/.test(word) && !view.macro(word) && view.defined(word) !== NO,
  );
}
