import { posix } from "node:path";
import * as vscode from "vscode";
import { activeFile, openFile, openLocation, sameUri } from "../locations";
import { invoking, notify } from "../messages";
import type { Parts } from "../parts";
import type { OutputInfo, Scope, TaskResult } from "../protocol";
import { refOf } from "../target/active-target";
import { runInBackground, saveInputs } from "../tasks/background";
import { inputOf, type Node, originOf, outputsOf, scopeOf } from "../tree/nodes";
import { counted } from "../wording";

/** What a command is called on: a row of the tree, a file from a menu, or nothing from the palette. */
type Subject = Node | vscode.Uri | undefined;

function isNode(subject: unknown): subject is Node {
  return typeof subject === "object" && subject !== null && "kind" in subject;
}

async function toScope({ active }: Parts, subject: Subject | Scope): Promise<Scope> {
  if (subject instanceof vscode.Uri) return { files: [subject.toString()] };
  if (isNode(subject)) return scopeOf(subject);
  return subject ?? refOf(await active.required());
}

/** The output that is, or is made from, the subject. Says so where there is none. */
async function toOutput({ server }: Parts, subject: Subject): Promise<OutputInfo | undefined> {
  if (isNode(subject)) return outputsOf(subject)[0];
  const uri = (subject ?? activeFile())?.toString();
  const targets = uri === undefined ? [] : await server.request("moclens/targetsOfFile", { uri });
  for (const { project, target } of targets.filter(({ generates }) => generates)) {
    const { outputs } = await server.request("moclens/outputs", { project, target });
    const found = outputs.find(({ input, output }) => sameUri(input, uri) || sameUri(output, uri));
    if (found) return found;
  }
  notify("Information", "The current file is no input or output of moc, uic or rcc.");
  return undefined;
}

async function run(parts: Parts, scope: Scope, force = false): Promise<TaskResult> {
  await saveInputs();
  return runInBackground(parts, "Generating", "moclens/run", { ...scope, force });
}

function clean(parts: Parts, scope: Scope): Promise<TaskResult> {
  return runInBackground(parts, "Cleaning", "moclens/clean", scope);
}

async function copyCommands({ server }: Parts, scope: Scope): Promise<void> {
  const lines = await server.request("moclens/commandLines", scope);
  if (lines.length > 0) await vscode.env.clipboard.writeText(lines.join("\n"));
  vscode.window.setStatusBarMessage(`Copied ${counted(lines.length, "command")}.`, 3000);
}

async function openOutput(parts: Parts, subject: Subject): Promise<void> {
  const found = await toOutput(parts, subject);
  if (!found) return;
  if (found.exists) return openFile(found.output);
  notify("Information", `${posix.basename(found.outputLabel)} has not been generated.`, {
    "Generate and Open": async () => {
      if ((await run(parts, { files: [found.output] })).ok) await openFile(found.output);
    },
    Preview: invoking("moclens.preview", { uri: found.input }),
  });
}

async function openInput(parts: Parts, subject: Subject): Promise<void> {
  const input = isNode(subject) ? inputOf(subject) : (await toOutput(parts, subject))?.input;
  if (input !== undefined) await openFile(input);
}

async function openOrigin(parts: Parts, subject: Subject): Promise<void> {
  if (isNode(subject) && subject.kind === "project") return openFile(subject.project.uri);
  const origin = isNode(subject) ? originOf(subject) : (await toOutput(parts, subject))?.origin;
  if (origin) await openLocation(origin);
}

async function preview({ previews }: Parts, subject: Subject | { uri: string }): Promise<void> {
  const file = subject ?? activeFile();
  const input =
    file instanceof vscode.Uri ? file.toString() : isNode(file) ? inputOf(file) : file?.uri;
  if (input === undefined) notify("Information", "Open a saved C++ file to preview its output.");
  else await previews.show(input);
}

type ScopeCommand = (subject?: Subject | Scope) => Promise<unknown>;

export function generatedFileCommands(parts: Parts): Record<string, (arg: never) => unknown> {
  const scoped =
    (action: (parts: Parts, scope: Scope) => Promise<unknown>): ScopeCommand =>
    async (subject) =>
      action(parts, await toScope(parts, subject));
  return {
    run: scoped(run),
    runAll: () => run(parts, {}),
    regenerate: scoped((_, scope) => run(parts, scope, true)),
    clean: scoped(clean),
    cleanAll: () => clean(parts, {}),
    copyCommand: scoped(copyCommands),
    copyAllCommands: () => copyCommands(parts, {}),
    openOutput: (subject: Subject) => openOutput(parts, subject),
    openInput: (subject: Subject) => openInput(parts, subject),
    openOrigin: (subject: Subject) => openOrigin(parts, subject),
    preview: (subject: Subject) => preview(parts, subject),
    showActiveTarget: () => parts.tree.narrow({ activeTarget: true }),
    showAllTargets: () => parts.tree.narrow({ activeTarget: false }),
    showProblems: () => parts.tree.narrow({ problems: true }),
    showAllFiles: () => parts.tree.narrow({ problems: false }),
  };
}
