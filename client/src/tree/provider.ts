import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import { sameUri } from "../locations";
import { oneAtATime } from "../one-at-a-time";
import type { Projects } from "../projects";
import type { TargetOutputs, TargetRef } from "../protocol";
import type { Server } from "../server";
import { type ActiveTarget, refOf } from "../target/active-target";
import { itemOf } from "./items";
import {
  type Filter,
  inputChildren,
  inputOf,
  type Node,
  outputsOf,
  projectChildren,
  rootNodes,
  targetChildren,
  type TargetNode,
} from "./nodes";

function hasProblem(uri: string): boolean {
  return vscode.languages
    .getDiagnostics(vscode.Uri.parse(uri))
    .some(
      ({ source, severity }) =>
        source === "moclens" && severity <= vscode.DiagnosticSeverity.Warning,
    );
}

/** Asks for a target's files only when it is expanded, and redraws only when something changed. */
export class GeneratedFiles implements vscode.TreeDataProvider<Node> {
  narrowing = { activeTarget: false, problems: false };
  private readonly loaded = new Map<string, { ref: TargetRef; files: TargetOutputs }>();
  private drawn: unknown;
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;

  constructor(
    private readonly server: Server,
    private readonly projects: Projects,
    private readonly active: ActiveTarget,
  ) {}

  getTreeItem(node: Node): vscode.TreeItem {
    const activeTarget = node.kind === "target" ? this.active.current?.target : undefined;
    return { ...itemOf(node, activeTarget), id: node.id };
  }

  getParent(node: Node): Node | undefined {
    return node.parent;
  }

  async getChildren(node?: Node): Promise<Node[]> {
    if (!node) return rootNodes(this.projects.all, this.filter);
    if (node.kind === "project") return projectChildren(node.project, node, this.filter);
    if (node.kind === "target") return targetChildren(node, await this.filesOf(node), this.filter);
    return node.kind === "input" ? inputChildren(node) : [];
  }

  /** The node of an input or an output, in the active target if it has one. */
  async find(uri: string): Promise<Node | undefined> {
    const owners = await this.server.request("moclens/targetsOfFile", { uri });
    const activeTarget = this.active.current?.target;
    const targets = rootNodes(this.projects.all, this.filter)
      .flatMap((node) =>
        node.kind === "project" ? projectChildren(node.project, node, this.filter) : node,
      )
      .filter((node) => node.kind === "target")
      .filter(({ project, target }) =>
        owners.some((o) => o.generates && o.target === target.name && o.project === project.uri),
      );
    const target = targets.find((node) => node.target === activeTarget) ?? targets[0];
    const inputs = target ? await this.getChildren(target) : [];
    return (
      inputs.find((node) => sameUri(inputOf(node), uri)) ??
      inputs
        .flatMap((node) => (node.kind === "input" ? inputChildren(node) : []))
        .find((node) => sameUri(outputsOf(node)[0]?.output, uri))
    );
  }

  /** Asks again for the files that were shown. */
  readonly reload = oneAtATime(async () => {
    const files = await Promise.all(
      [...this.loaded].map(async ([id, { ref }]) => [id, ref, await this.fetch(ref)] as const),
    );
    let differs = false;
    for (const [id, ref, fresh] of files) {
      differs ||= !isDeepStrictEqual(fresh, this.loaded.get(id)?.files);
      if (fresh) this.loaded.set(id, { ref, files: fresh });
      else this.loaded.delete(id);
    }
    if (differs) this.drawn = undefined;
    this.redraw();
  });

  /** For a hidden view, which VS Code does not ask for children until it is shown. */
  forget(): void {
    this.loaded.clear();
    this.drawn = undefined;
    this.redraw();
  }

  redraw(): void {
    const { current } = this.active;
    const shown = [this.projects.all, current && refOf(current), this.narrowing];
    if (isDeepStrictEqual(shown, this.drawn)) return;
    this.drawn = shown;
    this.changed.fire(undefined);
  }

  private get filter(): Filter {
    return {
      target: this.narrowing.activeTarget ? this.active.current?.target : undefined,
      hasProblem: this.narrowing.problems ? hasProblem : undefined,
    };
  }

  private async filesOf(node: TargetNode): Promise<TargetOutputs> {
    const ref = refOf(node);
    const files = this.loaded.get(node.id)?.files ?? (await this.fetch(ref));
    if (files) this.loaded.set(node.id, { ref, files });
    return files ?? { outputs: [], passedOver: [] };
  }

  /** An edit may have taken the target away since we heard of it. */
  private fetch(ref: TargetRef): Promise<TargetOutputs | undefined> {
    return this.server.request("moclens/outputs", ref).catch(() => undefined);
  }
}
