/** What AUTOMOC makes of a target's files. */
import {
  basename,
  dirname,
  extension,
  isInside,
  relative,
  resolve,
  stem,
} from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import { type Place, placeIn } from "../../../model/place";
import type { Command, Job, Refusal } from "../../../model/plan";
import { NO, UNKNOWN, YES } from "../../../model/truth";
import type { Autogen, Automoc, CMakeTarget } from "../generate/target";
import { checksumFolders } from "./checksum";
import { HEADER_EXTENSIONS, type ScannedFile } from "./files";
import { filteredDependencies } from "./filters";
import { type CountedInclude, countedIncludes, countedMacro } from "./scan";
import { mocSettingsChanged, stampsOf } from "./last-build";

interface Macro {
  name: string;
  place: Place;
  certain: boolean;
}

function findMacro(path: string, moc: Automoc, reader: Reader): Macro | undefined {
  const text = reader.text(path) ?? "";
  let first: Macro | undefined;
  for (const { text: name, certain } of moc.macroNames) {
    const span = countedMacro(text, name);
    if (
      !span ||
      (first && (first.certain === certain ? first.place.start < span.start : !certain))
    ) {
      continue;
    }
    first = { name, place: placeIn(path, span), certain };
  }
  return first;
}

function pathPrefix(moc: Automoc, input: string): string[] {
  const folder = moc.includeDirs.find((directory) => isInside(directory, input));
  if (!moc.pathPrefix || !folder || !HEADER_EXTENSIONS.includes(extension(input))) return [];
  return ["-p", relative(folder, dirname(input)) || "./"];
}

function commandOf(
  autogen: Autogen,
  moc: Automoc,
  input: string,
  output: string,
  reader: Reader,
): Command {
  const frameworks = moc.includeDirs.filter((path) => path.endsWith(".framework/Headers"));
  const flags = [
    ...moc.definitions.map((definition) => `-D${definition}`),
    ...moc.includeDirs.map((directory) => `-I${directory}`),
    ...[...new Set(frameworks.map((path) => dirname(dirname(path))))].flatMap((p) => ["-F", p]),
  ];
  const { predefines } = moc;
  return {
    program: moc.program,
    args: [
      ...flags,
      ...(predefines ? ["--include", predefines.file] : []),
      ...pathPrefix(moc, input),
      ...moc.options,
      ...(moc.depfile ? ["--output-dep-file"] : []),
      ...["-o", output, input],
    ],
    cwd: autogen.buildDir,
    exact: moc.exact,
    changedSinceBuild: mocSettingsChanged(moc, flags, reader),
    predefines: predefines && { ...predefines, args: [...predefines.args, ...flags] },
  };
}

class Planner {
  readonly refusals: Refusal[] = [];
  /** By output and input, so that two inputs for one output stay two jobs. */
  private readonly included = new Map<string, Job>();

  constructor(
    private readonly target: CMakeTarget,
    private readonly autogen: Autogen,
    private readonly moc: Automoc,
    private readonly reader: Reader,
  ) {}

  jobs(files: readonly ScannedFile[]): Job[] {
    for (const file of files) if (!file.header) this.readSource(file);
    const included = [...this.included.values()];
    const headers = files.filter((file) => file.header);
    return [...this.bundled(headers, new Set(included.map((job) => job.input))), ...included];
  }

  private *bundled(headers: ScannedFile[], included: Set<string>): Iterable<Job> {
    const { target, autogen, moc, reader } = this;
    const folderOf = checksumFolders([target.sourceDir, target.buildDir, ...autogen.roots], reader);
    const root = autogen.multiConfig ? autogen.includeDir : autogen.buildDir;
    const used = new Set<string>();
    for (const { path, place, beside, moc: scanned } of headers) {
      // Every scanned header takes its name, whether or not it has a macro.
      const base = `${root}/${folderOf(path)}/moc_${stem(path)}`;
      const longer = `${base}_${extension(path).slice(1)}`;
      let name = used.has(base) ? longer : base;
      for (let number = 2; used.has(name); number++) name = `${longer}_${number}`;
      used.add(name);
      const macro = included.has(path) ? undefined : findMacro(path, moc, reader);
      if (!macro) continue;
      const listed = beside ? `\`${basename(beside)}\` beside it` : "it";
      yield this.job(path, `${name}.cpp`, {
        certain: scanned === YES && macro.certain,
        reason: `\`${basename(path)}\` holds \`${macro.name}\`, and target \`${target.name}\` lists ${listed}`,
        place,
        compilation: { kind: "bundled", file: moc.compilationFile },
      });
    }
  }

  private readSource(source: ScannedFile): void {
    const includes = (this.reader.derive(source.path, countedIncludes) ?? []).filter(
      (include) => include.kind !== "form",
    );
    const macro = findMacro(source.path, this.moc, this.reader);
    const own = includes.filter((include) => include.base === stem(source.path));
    const hasOwnMoc = own.some((include) => include.kind === "source-moc");
    const relaxed = this.moc.relaxed !== NO;
    if (macro && !hasOwnMoc && !(relaxed && own.length > 0)) {
      this.refuse(source, "macro-without-include", macro.place, macro.name, macro.certain);
    }
    for (const include of includes) {
      const isOwn = own.includes(include);
      if (include.kind === "header-moc") {
        this.includeHeader(source, include, relaxed && isOwn && !!macro && !hasOwnMoc);
      } else if (isOwn && (macro || this.moc.relaxed !== YES)) {
        this.include(source, include, source.path, true);
      } else if (relaxed) {
        this.includeHeader(source, include, false);
      } else {
        this.refuse(source, "foreign-moc", placeIn(source.path, include), include.name, true);
      }
    }
  }

  /** In relaxed mode the header must exist even where moc then runs on the source. */
  private includeHeader(source: ScannedFile, include: CountedInclude, onSource: boolean): void {
    const header = this.findHeader(source.path, include);
    const skipped = header ? (this.moc.skipped[header] ?? NO) : NO;
    if (!header) {
      const certain = this.moc.input.includeDirsComplete && this.target.filesComplete;
      const place = placeIn(source.path, include);
      this.refuse(source, "header-not-found", place, include.name, certain);
    } else if (onSource) {
      this.include(source, include, source.path, this.moc.relaxed === YES);
    } else if (skipped !== YES) {
      const modeKnown = include.kind === "header-moc" || this.moc.relaxed !== UNKNOWN;
      this.include(source, include, header, skipped === NO && modeKnown);
    }
  }

  private findHeader(source: string, { folder, base }: CountedInclude): string | undefined {
    for (const directory of [dirname(source), ...this.moc.includeDirs]) {
      const path = resolve(directory, folder + base);
      const ending = HEADER_EXTENSIONS.find((each) => this.reader.isFile(path + each));
      if (ending) return path + ending;
    }
    return undefined;
  }

  private include(
    source: ScannedFile,
    include: CountedInclude,
    input: string,
    sure: boolean,
  ): void {
    const output = resolve(this.autogen.includeDir, include.name);
    const place = placeIn(source.path, include);
    const key = `${output}\0${input}`;
    const job =
      this.included.get(key) ??
      this.job(input, output, {
        certain: false,
        reason: `\`${basename(source.path)}\` includes \`${include.name}\``,
        place,
        compilation: { kind: "none" },
      });
    job.certain ||= sure && source.moc === YES && this.moc.certain;
    job.countedIncludes.push(place);
    this.included.set(key, job);
  }

  private job(
    input: string,
    output: string,
    why: Pick<Job, "certain" | "reason" | "place" | "compilation">,
  ): Job {
    const { autogen, moc } = this;
    return {
      tool: "moc",
      target: this.target.name,
      input,
      output,
      certain: why.certain && moc.certain,
      reason: why.reason,
      place: why.place,
      compilation: why.compilation,
      mechanism: "AUTOMOC",
      countedIncludes: [],
      moc: moc.input,
      dependencies: filteredDependencies(input, moc, this.reader),
      tracksAllReads: moc.depfile,
      stamps: stampsOf(autogen),
      command: () => commandOf(autogen, moc, input, output, this.reader),
    };
  }

  private refuse(
    source: ScannedFile,
    kind: Refusal["kind"],
    place: Place,
    text: string,
    sure: boolean,
  ): void {
    const certain = sure && source.moc === YES && this.moc.certain;
    this.refusals.push({ kind, place, text, mechanism: "AUTOMOC", certain });
  }
}

export function planAutomoc(
  target: CMakeTarget,
  autogen: Autogen,
  files: readonly ScannedFile[],
  reader: Reader,
): { jobs: Job[]; refusals: Refusal[] } {
  if (!autogen.moc) return { jobs: [], refusals: [] };
  const planner = new Planner(target, autogen, autogen.moc, reader);
  const jobs = planner.jobs(files.filter((file) => file.moc !== NO));
  return { jobs, refusals: planner.refusals };
}
