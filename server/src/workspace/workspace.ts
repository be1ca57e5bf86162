import { isDeepStrictEqual } from "node:util";
import { unrecorded } from "../files/cell";
import { nodeDisk, nodeHost, type Disk } from "../files/disk";
import { Files } from "../files/files";
import { dirname, isCppHeader, isInside, stem } from "../files/paths";
import type { Host, Reader } from "../files/reader";
import type { Finding } from "../model/finding";
import type { Settings } from "../model/settings";
import type { Analysis } from "../plan/analysis";
import { ProjectAnalysis } from "../plan/project-analysis";
import { findingOf, merged } from "./checking";
import { looseBuild } from "./loose";
import { Board, releasing } from "./one-pass";
import { outputsOf, passedOverIn } from "./outputs";
import { isCpp, Root } from "./root";
import type { OpenProject, PassedOver, PlannedOutput } from "./views";

export interface RootOptions {
  /** A folder or a project file. */
  path: string;
  settings?: Settings;
}

interface Checked {
  root: Root;
  analysis: Analysis;
}

/** A header beside a listed source goes with it; `_p` headers too. */
function familyOf(path: string): string {
  return `${dirname(path)}/${stem(path).replace(/_p$/, "")}`;
}

function listedFamilies({ target, reader }: Analysis): Set<string> {
  return new Set(target.files.map((file) => familyOf(reader.real(file.path))));
}

/**
 * The facade over the engine. It holds the state, and every answer is computed on demand from what
 * is still valid, so a call costs only what the edits since the last one have touched.
 */
export class Workspace {
  readonly host: Host;
  private readonly files: Files;
  private roots: Root[] = [];
  /** For files outside every root. */
  private readonly nowhere = new Map<string, Root>();
  private readonly loose = new Map<string, ProjectAnalysis>();

  constructor({ disk = nodeDisk, host = nodeHost() }: { disk?: Disk; host?: Host } = {}) {
    this.files = new Files(disk);
    this.host = host;
  }

  get reader(): Reader {
    return this.files;
  }

  setRoots(options: readonly RootOptions[]): void {
    const old = this.roots;
    this.roots = options.map(({ path, settings = {} }) => {
      const root = old.find((one) => one.path === path) ?? new Root(path, this.files, this.host);
      root.configure(settings);
      return root;
    });
    for (const root of old) if (!this.roots.includes(root)) root.dispose();
  }

  buffer(path: string): string | undefined {
    return this.files.buffer(path);
  }

  /** Lays unsaved text over a file; without a text, takes it away again. */
  setBuffer(path: string, text: string | undefined): void {
    this.files.setBuffer(path, text);
    if (text !== undefined) return;
    this.loose.get(path)?.dispose();
    this.loose.delete(path);
  }

  /** These files or folders were created, changed or deleted on disk. */
  changed(paths: readonly string[]): void {
    this.files.changed(paths);
  }

  /** The settings that hold for a file, with those of `.moclens.json`. */
  settingsFor(path: string): Settings {
    return this.rootOf(path).settings;
  }

  projects(): OpenProject[] {
    const all = this.roots.flatMap((root) => root.projects);
    return all.flatMap((loaded, index) => {
      const [asked] = loaded.configurations();
      const first = all.findIndex((other) => other.source.file === loaded.source.file);
      if (!asked || first < index) return [];
      const build = asked.build();
      const system = loaded.source.system.name;
      return [{ system, build, project: build.project, targets: asked.all() }];
    });
  }

  /** Does the outstanding work, and pauses after each target. Start it again after an edit. */
  *analyse(): Generator<{ done: number; total: number }> {
    const all = this.everything();
    for (const [index, { root, analysis }] of all.entries()) {
      root.findingsOf(analysis);
      yield { done: index + 1, total: all.length };
    }
  }

  /** Everything, ordered by file and offset, after severities, exclusions and suppressions. */
  findings(): Finding[] {
    const open = this.files.buffered().filter(isCpp);
    const strays = open.flatMap((path) =>
      this.checkersOf(path).filter((one) => one.analysis.loose),
    );
    return this.collect([...this.everything(), ...strays].map(findingsOf));
  }

  /**
   * `findings`, for a workspace that will see no edit. It records no dependencies and lets go of what
   * is done, which takes less time and far less memory.
   */
  findingsOnce(board?: Board): Finding[] {
    return unrecorded(() => {
      const lists: (readonly Finding[])[] = [];
      for (const one of releasing(this.everything())) {
        lists.push(board?.take(lists.length) === false ? [] : findingsOf(one));
      }
      return this.collect(lists);
    });
  }

  /** To share `findingsOnce` with the same workspace in another thread, which calls `markSound`. */
  board(): Board {
    return new Board(this.everything().map(({ analysis }) => analysis.target.name));
  }

  markSound(board: Board): void {
    if (!isDeepStrictEqual(board.names, this.board().names)) return;
    unrecorded(() => {
      let index = board.names.length;
      for (const one of releasing(this.everything().reverse())) {
        if (board.isTaken(--index)) return;
        const isSound = findingsOf(one).length === 0;
        // Such a file is reported once, and not by a target, so the other thread must come upon it.
        if (this.files.unreadable().length > 0) return;
        if (isSound) board.markSound(index);
      }
    });
  }

  /**
   * The quick answer for one file: from the targets that own it, and those that last found something
   * in it. What an edit newly causes in it through other targets follows with `findings`.
   */
  findingsIn(path: string): Finding[] {
    const real = this.files.real(path);
    const isHere = (finding: Finding): boolean => this.files.real(finding.at.file) === real;
    const earlier = this.targets().filter(({ root, analysis }) =>
      root.lastFindingsOf(analysis)?.some(isHere),
    );
    return this.collect([...this.checkersOf(path), ...earlier].map(findingsOf), isHere);
  }

  /**
   * In the configuration that was asked for: the targets that list a file or its source, or that are
   * defined in it; failing those, the targets that read it.
   */
  analysesOf(path: string): Analysis[] {
    const asked = new Set(this.projects().flatMap((open) => open.targets));
    const checkers = this.checkersOf(path, Infinity).map(({ analysis }) => analysis);
    return checkers.filter((analysis) => analysis.loose || asked.has(analysis));
  }

  outputs(analysis: Analysis): readonly PlannedOutput[] {
    return analysis.keep(outputsOf);
  }

  passedOver(analysis: Analysis): PassedOver[] {
    const { root } = this.targets().find((one) => one.analysis === analysis) ?? {};
    return passedOverIn(root?.findingsOf(analysis) ?? []);
  }

  private targets(): Checked[] {
    return this.roots.flatMap((root) =>
      root.projects
        .flatMap((project) => project.configurations())
        .flatMap((configuration) => configuration.all())
        .map((analysis) => ({ root, analysis })),
    );
  }

  private everything(): Checked[] {
    const projectless = this.roots.flatMap((root) => root.projectlessFiles());
    return [...this.targets(), ...projectless.flatMap((path) => this.alone(path))];
  }

  /** `most` bounds the targets that are asked about a build file or a header that none owns. */
  private checkersOf(path: string, most = 4): Checked[] {
    const real = this.files.real(path);
    const family = familyOf(real);
    const all = this.targets();
    const lists = ({ analysis }: Checked): boolean =>
      analysis.keep(listedFamilies).has(family) &&
      (isCppHeader(real) ||
        analysis.target.files.some((file) => this.files.real(file.path) === real));
    const owners = all.filter(lists);
    if (owners.length > 0) return owners;
    if (!isCpp(path)) {
      const defined = ({ analysis }: Checked): boolean =>
        this.files.real(analysis.target.place.file) === real;
      return all.filter(defined).slice(0, most);
    }
    // Asking a target plans it, so the far ones are asked only where no near one reads the file.
    const near = most === Infinity ? [] : all.filter(({ analysis }) => isNear(analysis, path));
    const nearReaders = readersOf(path, near, most);
    const readers = nearReaders.length > 0 ? nearReaders : readersOf(path, all, most);
    return readers.length > 0 ? readers : this.alone(path);
  }

  private alone(path: string): Checked[] {
    let project = this.loose.get(path);
    if (!project) {
      const build = looseBuild(path, this.host.platform);
      this.loose.set(path, (project = new ProjectAnalysis(() => build, this.files, true)));
    }
    return project.all().map((analysis) => ({ root: this.rootOf(path), analysis }));
  }

  private rootOf(path: string): Root {
    const folder = ({ path }: Root): string => (this.files.isFile(path) ? dirname(path) : path);
    const holders = this.roots.filter((root) => isInside(folder(root), path));
    const [innermost] = holders.sort((a, b) => b.path.length - a.path.length);
    if (innermost) return innermost;
    const directory = dirname(path);
    const root = this.nowhere.get(directory) ?? new Root(directory, this.files, this.host);
    this.nowhere.set(directory, root);
    return root;
  }

  private collect(
    ofTargets: (readonly Finding[])[],
    wanted: (finding: Finding) => boolean = () => true,
  ): Finding[] {
    const lists = [...ofTargets, ...this.roots.map((root) => root.fileFindings())];
    const unreadable = this.files.unreadable().flatMap(({ path, cause }) => {
      const at = { file: path, start: 0, end: 0 };
      const message = `This file was not checked, because ${cause}.`;
      const root = this.rootOf(path);
      const finding = findingOf({ code: "unreadable-file", at, message }, root.settings);
      return finding ? root.shown([finding]) : [];
    });
    const all = [...lists, unreadable].map((list) => list.filter(wanted));
    return merged(all, (path) => this.files.real(path));
  }
}

function findingsOf({ root, analysis }: Checked): readonly Finding[] {
  return root.findingsOf(analysis);
}

function reachedFiles({ reached, reader }: Analysis): Set<string> {
  return new Set([...reached.keys()].map((path) => reader.real(path)));
}

function isNear({ target }: Analysis, path: string): boolean {
  return [target.sourceDir, ...target.compiler.includeDirs].some((one) => isInside(one, path));
}

function readersOf(path: string, targets: readonly Checked[], most: number): Checked[] {
  const readers: Checked[] = [];
  for (const one of targets) {
    const { analysis } = one;
    const reads =
      analysis.mocJobs(path).length > 0 ||
      analysis.keep(reachedFiles).has(analysis.reader.real(path));
    if (reads && readers.push(one) >= most) break;
  }
  return readers;
}
