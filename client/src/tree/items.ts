import { posix } from "node:path";
import * as vscode from "vscode";
import { describeLocation, toRange } from "../locations";
import { tooltip } from "../messages";
import type { Location, OutputInfo, OutputState, Severity, TargetInfo } from "../protocol";
import { describeProject } from "../target/status-bar";
import { capitalised, counted, withoutBackticks } from "../wording";
import type {
  DoubtNode,
  InputNode,
  Node,
  OutputNode,
  PassedOverNode,
  ProjectNode,
  TargetNode,
} from "./nodes";

const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;

function icon(name: string, colour?: string): vscode.ThemeIcon {
  return new vscode.ThemeIcon(name, colour ? new vscode.ThemeColor(colour) : undefined);
}

const severityIcons: Record<Severity, vscode.ThemeIcon> = {
  error: icon("error", "problemsErrorIcon.foreground"),
  warning: icon("warning", "problemsWarningIcon.foreground"),
  info: icon("info", "problemsInfoIcon.foreground"),
};

const states: Record<OutputState, { words: string; icon: vscode.ThemeIcon }> = {
  "up-to-date": { words: "up to date", icon: icon("pass", "charts.green") },
  "not-generated": { words: "not generated", icon: icon("circle-large", "descriptionForeground") },
  deleted: { words: "deleted", icon: icon("trash", "problemsWarningIcon.foreground") },
  "out-of-date": { words: "out of date", icon: icon("history", "problemsWarningIcon.foreground") },
  empty: { words: "empty", icon: icon("circle-slash", "descriptionForeground") },
  failed: { words: "failed", icon: severityIcons.error },
};

const kinds: Record<TargetInfo["kind"], string> = {
  executable: "Executable",
  static: "Static library",
  shared: "Shared library",
  module: "Module",
  object: "Object library",
  interface: "Interface library",
};

const uncertain = "It depends on something that is known only when the project is configured.";

function joined(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}

function folderOf(label: string): string {
  const folder = posix.dirname(label);
  return folder === "." ? "" : folder;
}

function opening(target: string | Location): vscode.Command {
  const args =
    typeof target === "string"
      ? [vscode.Uri.parse(target)]
      : [vscode.Uri.parse(target.uri), { selection: toRange(target) }];
  return { title: "Open", command: "vscode.open", arguments: args };
}

function describeOutput(output: OutputInfo): string[] {
  const reads = output.dependencies.map(({ name }) => `\`${name}\``).join(", ");
  return [
    `\`${output.outputLabel}\``,
    output.whyGenerated,
    output.compiledBy,
    reads && `It also depends on ${reads}.`,
    output.certain ? "" : uncertain,
  ].filter(Boolean);
}

function projectItem({ project }: ProjectNode): vscode.TreeItem {
  return {
    label: project.name,
    description: joined(project.system, project.configuration),
    tooltip: tooltip(project.name, ...describeProject(project)),
    iconPath: icon("project"),
    collapsibleState: Expanded,
    contextValue: project.offersTargetsFile ? "project targetsFile" : "project",
  };
}

function targetItem({ project, target, expanded }: TargetNode, active: boolean): vscode.TreeItem {
  const { name, outputs, problems, certain } = target;
  return {
    label: name,
    description: joined(
      active && "active",
      outputs !== undefined && counted(outputs, "file"),
      !!problems && counted(problems, "problem"),
      !certain && "uncertain",
    ),
    tooltip: tooltip(
      name,
      `${kinds[target.kind]}, defined at \`${describeLocation(target.location)}\``,
      ...describeProject(project),
      ...(certain ? [] : [uncertain]),
    ),
    iconPath: icon(
      target.kind === "executable" ? "window" : "library",
      problems ? "list.errorForeground" : undefined,
    ),
    collapsibleState: expanded ? Expanded : Collapsed,
    contextValue: project.offersTargetsFile ? "target targetsFile" : "target",
  };
}

function inputItem({ outputs, expanded }: InputNode): vscode.TreeItem {
  const [{ input, inputLabel, tool }] = outputs;
  const behind = outputs.find(({ state }) => state !== "up-to-date");
  return {
    label: posix.basename(inputLabel),
    description: joined(folderOf(inputLabel), behind && states[behind.state].words),
    tooltip: tooltip(inputLabel, ...outputs.flatMap(describeOutput)),
    resourceUri: vscode.Uri.parse(input),
    iconPath: vscode.ThemeIcon.File,
    collapsibleState: expanded ? Expanded : Collapsed,
    contextValue: `input ${tool}`,
    command: opening(input),
  };
}

function outputItem({ output }: OutputNode): vscode.TreeItem {
  const label = posix.basename(output.outputLabel);
  const state = states[output.state];
  return {
    label,
    description: joined(!output.certain && "uncertain", folderOf(output.outputLabel)),
    tooltip: tooltip(capitalised(output.stateReason), ...describeOutput(output)),
    iconPath: state.icon,
    accessibilityInformation: { label: `${label}, ${state.words}` },
    contextValue: `output ${output.tool}`,
    command: output.exists ? opening(output.output) : undefined,
  };
}

function passedOverItem({ entry }: PassedOverNode): vscode.TreeItem {
  return {
    label: posix.basename(entry.inputLabel),
    description: withoutBackticks(entry.cause),
    tooltip: tooltip(`${entry.inputLabel} gets no ${entry.tool} output`, entry.cause),
    resourceUri: vscode.Uri.parse(entry.input),
    iconPath: severityIcons[entry.severity],
    contextValue: "passedOver",
    command: opening(entry.location),
  };
}

function doubtItem({ doubt }: DoubtNode): vscode.TreeItem {
  return {
    label: withoutBackticks(doubt.message),
    description: describeLocation(doubt.location),
    tooltip: tooltip(describeLocation(doubt.location), doubt.message),
    iconPath: icon("question", "descriptionForeground"),
    contextValue: "doubt",
    command: opening(doubt.location),
  };
}

export function itemOf(node: Node, activeTarget: TargetInfo | undefined): vscode.TreeItem {
  switch (node.kind) {
    case "project":
      return projectItem(node);
    case "target":
      return targetItem(node, node.target === activeTarget);
    case "input":
      return inputItem(node);
    case "output":
      return outputItem(node);
    case "passedOver":
      return passedOverItem(node);
    case "doubt":
      return doubtItem(node);
  }
}
