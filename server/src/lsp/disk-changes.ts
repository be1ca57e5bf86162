/** In milliseconds: how long the disk must be still, and how long a change may wait for that. */
const STILL = 100;
const LONGEST_WAIT = 2000;

/** What version control and a running build write all the time, and no analysis reads. */
const NOISE =
  /\/\.(?:git|hg|svn)(?:\/|$)|\.(?:o|tlog|ninja_log|ninja_deps)$|\/CMakeFiles\/.*\.(?:obj|d|pdb|gch|pch|make|log)$/;

/** Gathers changes on disk, so that a branch switch is one update. */
export class DiskChanges {
  private readonly paths = new Set<string>();
  private still: NodeJS.Timeout | undefined;
  private latest: NodeJS.Timeout | undefined;

  constructor(private readonly apply: (paths: string[]) => void) {}

  add(path: string): void {
    if (NOISE.test(path)) return;
    this.paths.add(path);
    this.still = this.still?.refresh() ?? setTimeout(() => this.flush(), STILL);
    this.latest ??= setTimeout(() => this.flush(), LONGEST_WAIT);
  }

  flush(): void {
    if (this.paths.size === 0) return;
    clearTimeout(this.still);
    clearTimeout(this.latest);
    this.still = this.latest = undefined;
    const paths = [...this.paths];
    this.paths.clear();
    this.apply(paths);
  }
}
