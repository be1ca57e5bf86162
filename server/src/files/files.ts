import { isDeepStrictEqual } from "node:util";
import { Cell, untracked } from "./cell";
import type { Disk } from "./disk";
import { decode } from "./encoding";
import { basename, dirname, resolve } from "./paths";
import type { Entry, Reader } from "./reader";

type Analyse<T> = (text: string, path: string) => T;

interface Content {
  text: Cell<string | undefined>;
  derived: Map<Analyse<unknown>, Cell<unknown>>;
  modified?: Cell<number | undefined>;
}

interface Listing {
  entries: Entry[];
  byName: Map<string, Entry>;
  byFoldedName?: Map<string, Entry>;
}

/** The disk with unsaved buffers laid over it, cached until `changed` or `setBuffer` says otherwise. */
export class Files implements Reader {
  /** By real path, so that an edit shows under every name of the file. */
  private readonly contents = new Map<string, Content>();
  private readonly buffers = new Map<string, { path: string; text: string }>();
  private readonly listings = new Map<string, Cell<Listing | undefined>>();
  private readonly spellings = new Map<string, Cell<string>>();
  private readonly realPaths = new Map<string, string>();
  private readonly failures = new Map<string, { path: string; cause: string }>();

  constructor(private readonly disk: Disk) {}

  text(path: string): string | undefined {
    return this.content(path).text.get();
  }

  derive<T>(path: string, analysis: Analyse<T>): T | undefined {
    const content = this.content(path);
    const cell = content.derived.get(analysis) ?? addDerived(content, analysis, path);
    return cell.get() as T | undefined;
  }

  isFile(path: string): boolean {
    return this.entry(path)?.kind === "file";
  }

  isDirectory(path: string): boolean {
    return this.listing(path) !== undefined;
  }

  list(directory: string): readonly Entry[] {
    return this.listing(directory)?.entries ?? [];
  }

  spelling(path: string): string | undefined {
    const parent = dirname(path);
    if (parent === path) return path;
    const directory = this.spelledDirectory(parent);
    const listing = this.listing(directory);
    if (!listing) return undefined;
    const name = basename(path);
    const entry = listing.byName.get(name) ?? foldedIn(listing, name);
    if (!entry) return undefined;
    return directory === parent && entry.name === name ? path : resolve(directory, entry.name);
  }

  real(path: string): string {
    return this.realPaths.get(path) ?? this.addReal(path);
  }

  modified(path: string): number | undefined {
    const content = this.content(path);
    content.modified ??= new Cell(() => {
      const buffer = this.buffers.get(this.real(path));
      const unsaved = buffer !== undefined && buffer.text !== this.savedText(path);
      return unsaved ? Infinity : this.disk.modified(path);
    });
    return content.modified.get();
  }

  /** The files that were asked for and could not be read. */
  unreadable(): { path: string; cause: string }[] {
    for (const real of [...this.failures.keys()]) this.contents.get(real)?.text.peek();
    return [...this.failures.values()];
  }

  buffered(): string[] {
    return [...this.buffers.values()].map((buffer) => buffer.path);
  }

  buffer(path: string): string | undefined {
    return this.buffers.get(this.real(path))?.text;
  }

  /** Without a text, the file is read from the disk again. */
  setBuffer(path: string, text: string | undefined): void {
    const real = this.real(path);
    if (text === undefined) this.buffers.delete(real);
    else this.buffers.set(real, { path, text });
    this.invalidateContent(real);
    if (text === undefined || !untracked(() => this.isFile(path))) this.changed([path]);
  }

  /** These files or folders were created, changed or deleted. */
  changed(paths: readonly string[]): void {
    const named = new Set(paths.flatMap((path) => [path, this.real(path)]));
    const above = new Set<string>();
    for (const path of named) {
      for (let up = dirname(path); !above.has(up); up = dirname(up)) above.add(up);
    }
    const isBelow = (path: string): boolean =>
      named.has(path) || (dirname(path) !== path && isBelow(dirname(path)));
    let namesFolder = false;
    for (const [directory, listing] of [...this.listings]) {
      const names = [directory, this.real(directory)];
      const inside = names.some(isBelow);
      if (inside || names.some((name) => above.has(name))) listing.invalidate();
      namesFolder ||= inside;
    }
    // Climbing from every known file is slow, and saving one file needs none of it.
    const touched = namesFolder ? isBelow : (path: string): boolean => named.has(path);
    for (const real of this.contents.keys()) if (touched(real)) this.invalidateContent(real);
    for (const [path, real] of this.realPaths) {
      if (touched(path) || touched(real)) this.realPaths.delete(path);
    }
  }

  private spelledDirectory(directory: string): string {
    let cell = this.spellings.get(directory);
    if (!cell) {
      cell = new Cell(() => this.spelling(directory) ?? directory);
      this.spellings.set(directory, cell);
    }
    return cell.get();
  }

  private invalidateContent(real: string): void {
    const content = this.contents.get(real);
    content?.text.invalidate();
    content?.modified?.invalidate();
  }

  private addReal(path: string): string {
    const real = untracked(() => this.findReal(path));
    this.realPaths.set(path, real);
    return real;
  }

  private findReal(path: string): string {
    const parent = dirname(path);
    if (parent === path) return path;
    const entry = this.entry(path);
    if (entry?.link) return this.disk.real(path) ?? path;
    const directory = this.real(parent);
    const name = entry?.name ?? basename(path);
    return directory === parent && path.endsWith(name) ? path : resolve(directory, name);
  }

  private content(path: string): Content {
    const real = this.real(path);
    return this.contents.get(real) ?? this.addContent(path, real);
  }

  private addContent(path: string, real: string): Content {
    const content = { text: new Cell(() => this.load(path, real)), derived: new Map() };
    this.contents.set(real, content);
    return content;
  }

  private load(path: string, real: string): string | undefined {
    this.failures.delete(real);
    try {
      const buffer = this.buffers.get(real);
      if (buffer) return buffer.text;
      const bytes = this.disk.read(path);
      return bytes && decode(bytes).text;
    } catch (error) {
      this.failures.set(real, { path, cause: (error as Error).message });
      return undefined;
    }
  }

  private savedText(path: string): string | undefined {
    try {
      const bytes = this.disk.read(path);
      return bytes && decode(bytes).text;
    } catch {
      return undefined;
    }
  }

  private entry(path: string): Entry | undefined {
    const name = basename(path);
    const listing = this.listing(dirname(path));
    if (!listing) return undefined;
    return (
      listing.byName.get(name) ?? (this.disk.ignoresCase ? foldedIn(listing, name) : undefined)
    );
  }

  private listing(directory: string): Listing | undefined {
    return (this.listings.get(directory) ?? this.addListing(directory)).get();
  }

  private addListing(directory: string): Cell<Listing | undefined> {
    const cell = new Cell(
      () => this.readListing(directory),
      (old, fresh) => isDeepStrictEqual(old?.entries, fresh?.entries),
    );
    this.listings.set(directory, cell);
    return cell;
  }

  private readListing(directory: string): Listing | undefined {
    const saved = this.disk.list(directory);
    const unsaved = this.buffered().filter((path) => dirname(path) === directory);
    if (!saved && unsaved.length === 0) return undefined;
    const byName = new Map((saved ?? []).map((entry) => [entry.name, entry]));
    for (const name of unsaved.map(basename)) {
      if (!byName.has(name)) byName.set(name, { name, kind: "file", link: false });
    }
    const entries = [...byName.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
    return { entries, byName };
  }
}

/** A function with a closure allocates on every call, so the cache's misses have their own. */
function addDerived(content: Content, analysis: Analyse<unknown>, path: string): Cell<unknown> {
  const cell = new Cell(() => {
    const text = content.text.get();
    return text === undefined ? undefined : analysis(text, path);
  });
  content.derived.set(analysis, cell);
  return cell;
}

function foldedIn(listing: Listing, name: string): Entry | undefined {
  listing.byFoldedName ??= new Map(
    listing.entries.toReversed().map((one) => [fold(one.name), one]),
  );
  return listing.byFoldedName.get(fold(name));
}

/** A disk that ignores case, as macOS has it, also ignores how an accent is composed. */
function fold(name: string): string {
  return name.normalize().toLowerCase();
}
