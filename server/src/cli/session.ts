import { loadParser } from "../cpp/members";
import { isInside } from "../files/paths";
import type { Finding } from "../model/finding";
import type { Settings } from "../model/settings";
import type { Analysis } from "../plan/analysis";
import { installsChosen } from "../qt/installs";
import { workOf, type Work } from "../run/work";
import { findingOf } from "../workspace/checking";
import { folderOf } from "../workspace/discovery";
import { isCpp } from "../workspace/root";
import type { OpenProject } from "../workspace/views";
import { Workspace } from "../workspace/workspace";
import { UsageError, type ProjectFlags } from "./command";
import { requireKnownNames, settingsOf } from "./flags";
import type { Helper } from "./helper";
import { selectionOf, type Selection } from "./selection";
import { shown } from "./terminal";

export type Call = [paths: readonly string[], flags: ProjectFlags, rules: Settings["rules"]];

/** A workspace on the paths of one call, narrowed to what they and `--target` mean. */
export class Session {
  readonly workspace: Workspace;
  private readonly selections: Selection[];
  private readonly target: string | undefined;

  /** Throws a `UsageError` where a path or a flag names nothing. */
  constructor(
    paths: readonly string[],
    flags: ProjectFlags,
    rules?: Settings["rules"],
    private readonly helper?: Helper,
  ) {
    this.workspace = new Workspace({ disk: helper?.disk });
    const { reader, host } = this.workspace;
    const settings = { ...settingsOf(flags), rules };
    const noQt = settings.qtPaths?.find((path) => installsChosen(reader, host, path).length === 0);
    if (noQt !== undefined) throw new UsageError(`There is no Qt 5 or Qt 6 in ${noQt}.`);
    this.selections = (paths.length > 0 ? paths : ["."]).map((path) => selectionOf(reader, path));
    const roots = new Set(this.selections.map((selection) => selection.root));
    this.workspace.setRoots([...roots].map((path) => ({ path, settings })));
    this.target = flags.target;
    requireKnownNames(flags, this.workspace.projects());
  }

  /** For commands that need findings: the parser loads while the build files are read. */
  static async forChecking(...args: ConstructorParameters<typeof Session>): Promise<Session> {
    const parser = loadParser();
    const session = new Session(...args);
    await parser;
    return session;
  }

  /** Says where no project was found; absent where one was. */
  noProject(): string | undefined {
    if (this.workspace.projects().length > 0) return undefined;
    const roots = this.selections.map(({ root }) => `\`${shown(root)}\``).join(", ");
    return `No CMake, qmake or Visual Studio project was found in ${roots}.`;
  }

  /** Throws a `UsageError` where there is none. */
  projects(): OpenProject[] {
    const problem = this.noProject();
    if (problem) throw new UsageError(problem);
    return this.workspace.projects();
  }

  targets(projects = this.projects()): Analysis[] {
    return projects
      .flatMap((open) => open.targets)
      .filter(({ target }) => this.target === undefined || target.name === this.target);
  }

  work(targets = this.targets()): Work[] {
    return workOf(targets).filter(({ job }) => this.covers(job.input));
  }

  /** With a helper, nothing may be edited afterwards. */
  findings(): Finding[] {
    const all = this.helper?.findings(this.workspace) ?? this.workspace.findings();
    // A file that was named is checked even where no target has it.
    const strays = this.selections.flatMap(({ part, root }) => {
      if (part === undefined || part === root || !isCpp(part)) return [];
      const loose = this.workspace.analysesOf(part).some((analysis) => analysis.loose);
      return loose && !all.some(({ at }) => at.file === part)
        ? this.workspace.findingsIn(part)
        : [];
    });
    return [...all, ...strays].filter((finding) => this.concerns(finding));
  }

  /** The errors in the build files alone, which make a plan incomplete. They need no C++ to be read. */
  buildErrors(): Finding[] {
    return this.projects()
      .flatMap(({ build }) => build.faults)
      .flatMap((fault) => findingOf(fault, this.workspace.settingsFor(fault.at.file)) ?? [])
      .filter(({ code, severity }) => code === "build-file-error" && severity === "error");
  }

  covers(file: string): boolean {
    const { reader } = this.workspace;
    const whole = this.selections.filter(({ part }) => part === undefined);
    return (
      whole.length === this.selections.length ||
      whole.some(({ root }) => isInside(folderOf(reader, root), file)) ||
      this.selections.some(({ part }) => part && isInside(reader.real(part), reader.real(file)))
    );
  }

  private concerns({ at, related = [], targets }: Finding): boolean {
    const { target } = this;
    if (target !== undefined && targets.length > 0 && !targets.includes(target)) return false;
    return this.covers(at.file) || related.some(({ place }) => this.covers(place.file));
  }
}
