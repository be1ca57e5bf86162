import * as vscode from "vscode";
import { chooseQt } from "../choose-qt";
import { openFile } from "../locations";
import { notify } from "../messages";
import type { Parts } from "../parts";
import type { ProjectRef, TaskResult } from "../protocol";
import { refOf } from "../target/active-target";
import { selectConfiguration, selectProject, selectTarget } from "../target/pickers";
import { runInBackground, saveInputs } from "../tasks/background";
import type { Node, TargetNode } from "../tree/nodes";

async function writeTargets({ server, projects }: Parts, node?: Node): Promise<void> {
  await projects.refresh();
  const served = projects.all.filter((project) => project.offersTargetsFile);
  if (served.length === 0) {
    notify("Information", "A .targets file serves Visual Studio projects, and none is open.");
    return;
  }
  const project = node?.project ?? (await selectProject(served));
  if (!project) return;
  const { uri, message } = await server.request("moclens/writeTargets", { project: project.uri });
  await openFile(uri);
  notify("Information", message);
}

async function runQmake(parts: Parts, ref?: ProjectRef): Promise<TaskResult> {
  const project = ref?.project ?? (await parts.active.required()).project.uri;
  await saveInputs();
  return runInBackground(parts, "Running qmake", "moclens/runQmake", { project });
}

function activeFolder({ active }: Parts): vscode.WorkspaceFolder | undefined {
  const uri = active.current?.project.uri;
  const folder = uri && vscode.workspace.getWorkspaceFolder(vscode.Uri.parse(uri));
  return folder || vscode.workspace.workspaceFolders?.[0];
}

export function projectCommands(parts: Parts): Record<string, (arg: never) => unknown> {
  const { server, log, projects, choices, active } = parts;
  return {
    selectTarget: () => projects.refresh().then(() => selectTarget(projects.all, choices)),
    setActiveTarget: (node: TargetNode) => choices.pickTarget(refOf(node)),
    selectConfiguration: async () =>
      selectConfiguration((await active.required()).project, choices),
    chooseQt: () => chooseQt(server, log, activeFolder(parts)),
    writeTargets: (node?: Node) => writeTargets(parts, node),
    runQmake: (ref?: ProjectRef) => runQmake(parts, ref),
  };
}
