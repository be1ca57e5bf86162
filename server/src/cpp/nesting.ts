import type { Directive, Scope } from "../model/facts";

/** An open brace. Frames never change, so an `#if` can keep one to come back to. */
export interface Frame {
  kind: "file" | "namespace" | "linkage" | "class" | "block";
  outer?: Frame;
  depth: number;
  /** The index of the innermost class or namespace. */
  scope?: number;
  inFunction: boolean;
}

interface OpenIf {
  before: Frame;
  /** Where the first arm that may be compiled left off. */
  after?: Frame;
  /** True in an `#if 0`. */
  dead: boolean;
}

/**
 * The braces that are open. Each arm of an `#if` starts from the same braces, and the first arm that
 * is not `#if 0` decides which are open after `#endif`.
 */
export class Nesting {
  readonly scopes: Scope[] = [];
  frame: Frame = { kind: "file", depth: 0, inFunction: false };
  private readonly openIfs: OpenIf[] = [];

  /** The innermost class or namespace. */
  get scope(): Scope | undefined {
    return this.scopeOf(this.frame);
  }

  open(kind: "linkage" | "block"): void {
    const outer = this.frame;
    const inFunction = outer.inFunction || kind === "block";
    this.frame = { kind, outer, depth: outer.depth + 1, scope: outer.scope, inFunction };
  }

  openScope(scope: Scope): void {
    const outer = this.frame;
    const index = this.scopes.push(scope) - 1;
    const { inFunction } = outer;
    this.frame = { kind: scope.kind, outer, depth: outer.depth + 1, scope: index, inFunction };
  }

  close(end: number): void {
    const { kind, outer } = this.frame;
    const scope = kind === "class" || kind === "namespace" ? this.scope : undefined;
    if (scope) {
      scope.end = end;
      scope.closed = true;
    }
    if (outer) this.frame = outer;
  }

  follow(directive: Directive): void {
    if (directive.kind === "if") {
      this.openIfs.push({ before: this.frame, dead: directive.condition === "0" });
      return;
    }
    const openIf = this.openIfs.at(-1);
    if (!openIf || (directive.kind !== "elif" && directive.kind !== "endif")) return;
    if (openIf.dead || openIf.after) this.abandonArm(openIf, directive);
    else openIf.after = this.frame;
    if (directive.kind === "elif") {
      openIf.dead = directive.condition === "0";
      this.frame = openIf.before;
    } else {
      this.frame = openIf.after ?? openIf.before;
      this.openIfs.pop();
    }
  }

  private scopeOf(frame: Frame | undefined): Scope | undefined {
    return frame?.scope === undefined ? undefined : this.scopes[frame.scope];
  }

  /** Ends the scopes that the arm left open. Another head for the same class gives it its bases. */
  private abandonArm({ before, after }: OpenIf, directive: Directive): void {
    const kept = after && after.depth > before.depth ? this.scopeOf(after) : undefined;
    let frame: Frame | undefined = this.frame;
    for (; frame && frame.depth > before.depth; frame = frame.outer) {
      const scope = frame.scope === frame.outer?.scope ? undefined : this.scopeOf(frame);
      if (!scope) continue;
      scope.end = directive.start;
      if (!kept || kept === scope || kept.name !== scope.name) continue;
      kept.branch = directive.branch;
      kept.bases.push(...scope.bases.slice(0, 100));
    }
  }
}
