import { posix } from "node:path";
import * as vscode from "vscode";
import { describeLocation, openLocation, toRange } from "../locations";
import { type Buttons, notify } from "../messages";
import type { Cause } from "../protocol";
import type { Server } from "../server";
import { withoutBackticks, withoutIcons } from "../wording";

const icons: Record<Cause["kind"], string> = {
  finding: "error",
  likely: "question",
  other: "circle-slash",
};

/** The selection or the whole text of a log that is open, and otherwise the clipboard. */
export async function logAtHand(): Promise<string> {
  const editor = vscode.window.activeTextEditor;
  if (editor) {
    const { document, selection } = editor;
    const isLog = document.languageId === "log" || document.uri.scheme === "output";
    const isText = isLog || document.isUntitled || /(?<!CMakeLists)\.txt$/.test(document.uri.path);
    if (isText && !selection.isEmpty) return document.getText(selection);
    if (isLog) return document.getText();
  }
  return vscode.env.clipboard.readText();
}

/** The API gives a terminal's selection only by way of the clipboard. */
export async function terminalSelection(): Promise<string> {
  const { clipboard } = vscode.env;
  const before = await clipboard.readText();
  await vscode.commands.executeCommand("workbench.action.terminal.copySelection");
  const selection = await clipboard.readText();
  await clipboard.writeText(before);
  return selection;
}

async function findFix({ location, advice }: Cause): Promise<vscode.CodeAction | undefined> {
  if (!location || advice === undefined) return undefined;
  const actions = await vscode.commands.executeCommand<vscode.CodeAction[]>(
    "vscode.executeCodeActionProvider",
    vscode.Uri.parse(location.uri),
    toRange(location),
    vscode.CodeActionKind.QuickFix.value,
    Number.MAX_SAFE_INTEGER,
  );
  return actions.find(({ title }) => withoutBackticks(title) === withoutBackticks(advice));
}

/** The fix is asked for anew, since the text may have changed while the button waited. */
async function applyFix(cause: Cause): Promise<void> {
  const fix = await findFix(cause);
  if (!fix) notify("Information", "That fix no longer applies.");
  if (fix?.edit) await vscode.workspace.applyEdit(fix.edit);
  if (fix?.command) {
    const args: unknown[] = fix.command.arguments ?? [];
    await vscode.commands.executeCommand(fix.command.command, ...args);
  }
}

async function showCause(cause: Cause): Promise<void> {
  if (cause.location) await openLocation(cause.location);
  const fix = await findFix(cause);
  const buttons: Buttons = fix ? { [fix.title]: () => applyFix(cause) } : {};
  const [related] = cause.related;
  if (related) {
    buttons[posix.basename(describeLocation(related.location))] = () =>
      openLocation(related.location);
  }
  const text = fix || !cause.advice ? cause.message : `${cause.message} ${cause.advice}`;
  notify(cause.kind === "other" ? "Information" : "Warning", text, buttons);
}

async function pickCause(causes: Cause[], summary: string): Promise<Cause | undefined> {
  const items = causes.map((cause) => ({
    label: `$(${icons[cause.kind]}) ${withoutIcons(cause.className ?? cause.evidence[0] ?? "")}`,
    description: cause.location && withoutIcons(describeLocation(cause.location)),
    detail: withoutIcons(withoutBackticks(cause.message)),
    cause,
  }));
  const options = { placeHolder: withoutBackticks(summary), matchOnDetail: true };
  return (await vscode.window.showQuickPick(items, options))?.cause;
}

/** Leads from the output of a failed build to the class, the cause and the fix. */
export async function explain(server: Server, log: string): Promise<void> {
  if (log.trim() === "") {
    notify("Information", "Copy the output of the failed build, then run this command again.");
    return;
  }
  const { summary, causes } = await server.request("moclens/explain", { log });
  if (causes.length === 0) notify("Information", summary);
  const cause = causes.length > 1 ? await pickCause(causes, summary) : causes[0];
  if (cause) await showCause(cause);
}
