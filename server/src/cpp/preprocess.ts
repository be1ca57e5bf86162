import type { Facts, Include } from "../model/facts";
import { LIMITS } from "../model/limits";
import { and, either, NO, not, or, YES, type Truth } from "../model/truth";
import { MacroTable, type MacroBase } from "./macros";
import type { OpenInclude, SeenFile, View } from "./view";

/** Where an include leads. */
export type Included =
  | { kind: "file"; path: string }
  | { kind: "output"; path: string }
  | { kind: "qt" | "standard" | "other" };

export interface Sources {
  facts(path: string): Facts | undefined;
  resolve(includer: string, name: string, quoted: boolean): Included;
}

interface OpenFile extends SeenFile {
  /** How surely it has been read so far. */
  read: Truth;
  readings: number;
  once: boolean;
}

/** A file with no guard is read again at each include; nothing new shows after a few times. */
const MAX_READINGS = 8;

class Run implements View {
  readonly files = new Map<string, OpenFile>();
  readonly openIncludes: OpenInclude[] = [];
  readonly root: OpenFile;
  private readonly macros: MacroTable;

  constructor(
    path: string,
    facts: Facts,
    base: MacroBase,
    private readonly sources: Sources,
  ) {
    this.macros = new MacroTable(base);
    this.root = unread(path, facts, undefined);
  }

  start(forcedIncludes: readonly string[], certainty: Truth): void {
    for (const name of forcedIncludes) {
      this.enter(this.sources.resolve(this.root.path, name, true), certainty, 0);
    }
    this.files.set(this.root.path, this.root);
    this.read(this.root, certainty, 0);
  }

  macro(name: string): ReturnType<View["macro"]> {
    const { definition, file } = this.macros.state(name) ?? {};
    return definition && file !== undefined ? { ...definition, file } : undefined;
  }

  defined(name: string): Truth {
    return this.macros.defined(name);
  }

  libraryIncludes(): OpenInclude[] {
    return [...this.files.values()].flatMap((file) =>
      file.facts.includes.flatMap((include) => {
        const active = file.active[include.branch] ?? NO;
        const { kind } = active === NO ? { kind: "" } : this.resolve(file, include);
        return kind === "qt" || kind === "standard" ? [{ file, include, active }] : [];
      }),
    );
  }

  /** Returns false where the include stays open. */
  private enter(
    to: Included,
    active: Truth,
    depth: number,
    includer?: OpenFile,
    include?: Include,
  ): boolean {
    if (to.kind !== "file") {
      if (to.kind === "other") this.macros.opaque = true;
      else if (to.kind !== "standard") this.macros.hasQt = or(this.macros.hasQt, active);
      return to.kind === "qt" || to.kind === "standard";
    }
    let file = this.files.get(to.path);
    if (!file) {
      const facts = depth < LIMITS.nesting ? this.sources.facts(to.path) : undefined;
      if (!facts) return this.enter({ kind: "other" }, active, depth);
      const via = includer && include && { file: includer, include };
      file = to.path === this.root.path ? this.root : unread(to.path, facts, via);
      this.files.set(to.path, file);
    }
    const guarded = file.once || file.facts.guard !== undefined;
    if (!guarded || file.read < active) this.read(file, active, depth + 1);
    return true;
  }

  private read(file: OpenFile, certainty: Truth, depth: number): void {
    const { guard, directives, branches } = file.facts;
    if (++file.readings > MAX_READINGS) return;
    // No installed header defines a project's guard; and one set by a doubtful reading does not count.
    const unguarded = guard !== undefined && (file.read !== NO || !this.macros.state(guard));
    file.read = or(file.read, certainty);
    const active = new Array<Truth>(branches.length);
    active[0] = certainty;
    /** For each `#if`, by its first arm, whether an arm has been taken. */
    const taken = new Array<Truth>(branches.length);
    for (const directive of directives) {
      if (directive.kind === "if" || directive.kind === "elif") {
        const { parent = 0, chain = 0 } = branches[directive.opens] ?? {};
        const open = and(active[parent] ?? NO, not(taken[chain] ?? NO));
        const isGuard = unguarded && directive.opens === 1;
        const holds = open === NO ? NO : isGuard ? YES : this.macros.evaluate(directive.condition);
        taken[chain] = or(taken[chain] ?? NO, holds);
        active[directive.opens] = and(open, holds);
        continue;
      }
      const here = active[directive.branch] ?? NO;
      if (here === NO) continue;
      if (directive.kind === "include") this.include(file, directive, here, depth);
      else if (directive.kind === "define") this.macros.define(directive, file.path, here);
      else if (directive.kind === "undef") this.macros.undefine(directive.name, here);
      else if (directive.kind === "once") file.once = true;
    }
    file.active = file.active.length === 0 ? shared(active) : either(active, file.active);
  }

  private include(file: OpenFile, include: Include, active: Truth, depth: number): void {
    const to = this.resolve(file, include);
    if (this.enter(to, active, depth, file, include)) return;
    const known = file.readings > 1 && openIncludeOf(include, this.openIncludes);
    if (known) known.active = or(known.active, active);
    else {
      const output = to.kind === "output" ? to.path : undefined;
      this.openIncludes.push({ file, include, active, output });
    }
  }

  private resolve(file: OpenFile, { name, form }: Include): Included {
    if (form !== "macro") return this.sources.resolve(file.path, name, form === "quotes");
    const body = this.macros.expansion(name)?.body.trim() ?? "";
    if (!/^(?:".+"|<.+>)$/.test(body)) return { kind: "other" };
    return this.sources.resolve(file.path, body.slice(1, -1), body.startsWith('"'));
  }
}

function openIncludeOf(include: Include, all: OpenInclude[]): OpenInclude | undefined {
  return all.find((open) => open.include === include);
}

const SHORT_LISTS = new Map<number, readonly Truth[]>();
const NOT_READ: readonly Truth[] = [];

/** Each source has its own view of each header, and nearly all of them are a few short lists. */
function shared(active: readonly Truth[]): readonly Truth[] {
  if (active.length > 8) return active;
  let key = 1;
  for (const truth of active) key = key * 3 + truth;
  const known = SHORT_LISTS.get(key);
  if (!known) SHORT_LISTS.set(key, active);
  return known ?? active;
}

function unread(path: string, facts: Facts, via: SeenFile["via"]): OpenFile {
  return { path, facts, active: NOT_READ, via, read: NO, readings: 0, once: false };
}

/** Follows a file's directives with three values. Absent where the file cannot be read. */
export function preprocess(
  path: string,
  start: { base: MacroBase; forcedIncludes: readonly string[]; certainty: Truth },
  sources: Sources,
): View | undefined {
  const facts = sources.facts(path);
  if (!facts) return undefined;
  const run = new Run(path, facts, start.base, sources);
  run.start(start.forcedIncludes, start.certainty);
  return run;
}
