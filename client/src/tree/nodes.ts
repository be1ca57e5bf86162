import type {
  Doubt,
  Location,
  OutputInfo,
  PassedOverInfo,
  ProjectInfo,
  Scope,
  TargetInfo,
  TargetOutputs,
} from "../protocol";

/** Ids stay the same across updates, so that VS Code keeps what is expanded and selected. */
interface Base {
  id: string;
  project: ProjectInfo;
}

export interface ProjectNode extends Base {
  kind: "project";
  parent?: undefined;
}

export interface TargetNode extends Base {
  kind: "target";
  parent?: ProjectNode;
  target: TargetInfo;
  expanded: boolean;
}

export interface InputNode extends Base {
  kind: "input";
  parent: TargetNode;
  /** At least one. */
  outputs: [OutputInfo, ...OutputInfo[]];
  expanded: boolean;
}

export interface OutputNode extends Base {
  kind: "output";
  parent: InputNode;
  output: OutputInfo;
}

export interface PassedOverNode extends Base {
  kind: "passedOver";
  parent: TargetNode;
  entry: PassedOverInfo;
}

export interface DoubtNode extends Base {
  kind: "doubt";
  parent?: ProjectNode | TargetNode;
  doubt: Doubt;
}

export type Node = ProjectNode | TargetNode | InputNode | OutputNode | PassedOverNode | DoubtNode;

export interface Filter {
  /** Only this target is shown. */
  target?: TargetInfo;
  /** Where present, only problems are shown, and this tells whether a file has one. */
  hasProblem?: (uri: string) => boolean;
}

const mostExpandedTargets = 4;
const mostExpandedInputs = 12;

function shownTargets(project: ProjectInfo, filter: Filter): TargetInfo[] {
  return project.targets.filter((target) => {
    if (filter.target && filter.target !== target) return false;
    if (target.problems) return true;
    if (filter.hasProblem) return false;
    return target.outputs === undefined ? target.usesQt : target.outputs > 0;
  });
}

function doubtNodes(project: ProjectInfo, parent: DoubtNode["parent"]): DoubtNode[] {
  return project.doubts
    .filter(({ targets }) =>
      parent?.kind === "target" ? targets?.includes(parent.target.name) : !targets,
    )
    .map((doubt, index) => {
      const id = `${parent?.id ?? project.uri}\ndoubt ${index}`;
      return { kind: "doubt", id, project, parent, doubt };
    });
}

export function projectChildren(
  project: ProjectInfo,
  parent: ProjectNode | undefined,
  filter: Filter,
): Node[] {
  const targets = shownTargets(project, filter).sort((a, b) => a.name.localeCompare(b.name));
  const expanded = targets.length <= mostExpandedTargets;
  const seen = new Map<string, number>();
  const nodes = targets.map((target): TargetNode => {
    // Both sides of an unknown condition may define a target of one name.
    const count = (seen.get(target.name) ?? 0) + 1;
    seen.set(target.name, count);
    const id = `${project.uri}\n${target.name}\n${count}`;
    return { kind: "target", id, project, parent, target, expanded };
  });
  return nodes.length === 0 || filter.hasProblem
    ? nodes
    : [...nodes, ...doubtNodes(project, parent)];
}

/** The targets of a lone project stand at the top. */
export function rootNodes(projects: ProjectInfo[], filter: Filter): Node[] {
  const [only, second] = projects;
  if (only && !second) return projectChildren(only, undefined, filter);
  return projects
    .filter((project) => shownTargets(project, filter).length > 0)
    .map((project) => ({ kind: "project", id: project.uri, project }));
}

export function targetChildren(parent: TargetNode, files: TargetOutputs, filter: Filter): Node[] {
  const { project } = parent;
  const byInput = new Map<string, InputNode["outputs"]>();
  for (const output of files.outputs) {
    if (filter.hasProblem && output.state !== "failed" && !filter.hasProblem(output.input))
      continue;
    const outputs = byInput.get(output.input);
    if (outputs) outputs.push(output);
    else byInput.set(output.input, [output]);
  }
  const expanded = byInput.size <= mostExpandedInputs;
  const inputs = [...byInput.values()]
    .sort(([a], [b]) => a.inputLabel.localeCompare(b.inputLabel))
    .map((outputs): Node => {
      const id = `${parent.id}\n${outputs[0].input}`;
      return { kind: "input", id, project, parent, outputs, expanded };
    });
  const passedOver = files.passedOver.map((entry, index): Node => {
    const id = `${parent.id}\n${entry.input}\npassed over ${index}`;
    return { kind: "passedOver", id, project, parent, entry };
  });
  return [...passedOver, ...inputs, ...(filter.hasProblem ? [] : doubtNodes(project, parent))];
}

export function inputChildren(parent: InputNode): OutputNode[] {
  return parent.outputs.map((output, index) => {
    const id = `${parent.id}\n${index}`;
    return { kind: "output", id, project: parent.project, parent, output };
  });
}

export function outputsOf(node: Node): OutputInfo[] {
  if (node.kind === "output") return [node.output];
  return node.kind === "input" ? node.outputs : [];
}

export function inputOf(node: Node): string | undefined {
  return node.kind === "passedOver" ? node.entry.input : outputsOf(node)[0]?.input;
}

/** The line of a build file, or the moc include, that the node stands for. */
export function originOf(node: Node): Location | undefined {
  if (node.kind === "target") return node.target.location;
  if (node.kind === "doubt") return node.doubt.location;
  if (node.kind === "passedOver") return node.entry.origin ?? node.parent.target.location;
  return outputsOf(node)[0]?.origin;
}

export function scopeOf(node: Node): Scope {
  const outer = node.parent ? scopeOf(node.parent) : { project: node.project.uri };
  if (node.kind === "target") return { ...outer, target: node.target.name };
  const file = node.kind === "output" ? node.output.output : inputOf(node);
  return file === undefined ? outer : { ...outer, files: [file] };
}
