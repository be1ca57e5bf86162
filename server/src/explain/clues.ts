import { groupedBy } from "../model/grouping";
import { linesOf } from "../files/lines";
import { basename, isAbsolute, normalize } from "../files/paths";
import type { Reader } from "../files/reader";
import type { Scope } from "../model/facts";
import type { Finding } from "../model/finding";
import type { Place } from "../model/place";
import type { Analysis } from "../plan/analysis";
import { workOf, type Work } from "../run/work";
import type { Workspace } from "../workspace/workspace";
import type { Mention } from "./log/symptom";

/** A class or namespace of the project, as a target that reads it sees it. */
export interface Declared {
  analysis: Analysis;
  file: string;
  scope: Scope;
}

export function looksGenerated(path: string): boolean {
  return /^(?:(?:moc_|qrc_).+\.(?:cpp|cxx|cc|o|obj)|mocs_compilation.+|.+\.moc|ui_.+\.h)$/i.test(
    basename(path),
  );
}

function fileKey(path: string): string {
  return basename(path).toLowerCase();
}

function lastPart(name: string): string {
  return name.split("::").at(-1) ?? "";
}

/** The log may come from another machine or folder, so paths are matched from their ends. */
function likest<T>(
  path: string,
  candidates: readonly T[],
  pathOf: (item: T) => string,
): T | undefined {
  const wanted = normalize(path).toLowerCase().split("/").reverse();
  const shared = (item: T): number => {
    const parts = pathOf(item).toLowerCase().split("/").reverse();
    const differs = wanted.findIndex((part, index) => part !== parts[index]);
    return (differs < 0 ? wanted.length : differs) - parts.length / 1000;
  };
  return candidates.toSorted((a, b) => shared(b) - shared(a))[0];
}

function* declaredIn(targets: readonly Analysis[]): Generator<Declared> {
  const seen = new Set<string>();
  for (const analysis of targets) {
    for (const { path: file, facts } of analysis.reached.values()) {
      if (seen.has(file)) continue;
      seen.add(file);
      for (const scope of facts.scopes) yield { analysis, file, scope };
    }
  }
}

/** What the workspace knows, looked up by the names that a build log uses. */
export class Clues {
  readonly reader: Reader;
  readonly targets: readonly Analysis[];
  private readonly files: Map<string, string[]>;
  private readonly outputs: Map<string, Work[]>;
  private readonly declared: Map<string, Declared[]>;
  private readonly findings: readonly Finding[];

  /** `target` is the one that was built, for a log that does not tell. */
  constructor(
    workspace: Workspace,
    private readonly target?: string,
  ) {
    const projects = workspace.projects();
    this.reader = workspace.reader;
    this.findings = workspace.findings();
    this.targets = projects.flatMap((open) => open.targets);
    const work = workOf(this.targets);
    const files = new Set([
      ...projects.flatMap(({ project }) => project.buildFiles),
      ...this.targets.flatMap(({ target, reached }) => [
        ...target.files.map(({ path }) => path),
        ...reached.keys(),
      ]),
      ...work.map(({ job }) => job.input),
      ...this.findings.map(({ at }) => at.file),
    ]);
    this.files = groupedBy(files, fileKey);
    this.outputs = groupedBy(work, ({ job }) => fileKey(job.output));
    this.declared = groupedBy(declaredIn(this.targets), ({ scope }) =>
      lastPart(scope.qualifiedName),
    );
  }

  /** With one of these codes, errors first. */
  findingsWith(codes: readonly string[]): Finding[] {
    const rank = ({ severity, code }: Finding): number =>
      (severity === "error" ? 0 : codes.length) + codes.indexOf(code);
    return this.findings
      .filter(({ code }) => codes.includes(code))
      .sort((a, b) => rank(a) - rank(b));
  }

  /** The line of the project that the log means. */
  placeOf({ path, line = 1 }: Mention): Place | undefined {
    const file = likest(path, this.files.get(fileKey(path)) ?? [], (one) => one);
    if (file === undefined) return undefined;
    const named = normalize(path);
    const isLibrarys =
      isAbsolute(named) && /\/Qt[A-Z]\w*(?:\.framework\/Headers)?\/[^/]*$/.test(named);
    if (isLibrarys && named !== file) return undefined;
    const span = this.reader.derive(file, linesOf)?.lineSpan(Math.max(0, line - 1));
    return { file, start: span?.start ?? 0, end: span?.end ?? 0 };
  }

  /** The job that writes the file that the log means. */
  makerOf(path: string): Work | undefined {
    return likest(path, this.outputs.get(fileKey(path)) ?? [], ({ job }) => job.output);
  }

  /** The target of the first object file that lies in a folder named for one, as CMake's do. */
  targetOf(mentions: readonly Mention[]): Analysis | undefined {
    const name = mentions.map(({ path }) => /([^/\\]+)\.dir[/\\]/.exec(path)?.[1]).find(Boolean);
    return this.targets.find(({ target }) => target.name === (name ?? this.target));
  }

  /** A macro may open a namespace that we do not see, so a name also matches by its end. */
  declarationsOf(name: string): Declared[] {
    const named = this.declared.get(lastPart(name)) ?? [];
    const exact = named.filter(({ scope }) => scope.qualifiedName === name);
    return exact.length > 0
      ? exact
      : named.filter(({ scope }) => name.endsWith(`::${scope.qualifiedName}`));
  }

  textAt({ file, start, end }: Place): string {
    return this.reader.text(file)?.slice(start, end) ?? "";
  }
}
