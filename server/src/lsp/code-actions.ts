import { type CodeAction, CodeActionKind, type CodeActionParams } from "vscode-languageserver";
import { findingsAt, fixAllIn, refactoringsAt } from "../editor/fixes";
import { Refusal } from "../editor/refusal";
import { isInside } from "../files/paths";
import type { Finding, Fix } from "../model/finding";
import type { Span } from "../model/place";
import { preferMocInclude } from "../rules/includes/prefer-moc-include";
import { suppressionFixes } from "../workspace/suppression";
import { diagnosticOf } from "./diagnostics";
import { commandNamed } from "./offers";
import type { Session } from "./session";
import { pathOf } from "./uris";
import { workspaceEditOf } from "./workspace-edits";

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.moclens`;

/** Where a refactoring was offered, so that it can be found again when the user picks it. */
interface Offered {
  path: string;
  span: Span;
}

function qmakeAction(session: Session, { offer, at, targets }: Finding): CodeAction[] {
  if (offer !== "run-qmake") return [];
  const having = session.workspace
    .projects()
    .map(({ project }) => project)
    .filter((project) => project.targets.some(({ name }) => targets.includes(name)));
  const project = having.find(({ sourceDir }) => isInside(sourceDir, at.file)) ?? having[0];
  const title = "Run qmake";
  const command =
    project &&
    commandNamed(session, "runQmake", title, { project: session.documents.uri(project.file) });
  return command ? [{ title, command }] : [];
}

/** The fixes of all the findings, and then the ways to silence them. */
function quickFixes(session: Session, findings: readonly Finding[]): CodeAction[] {
  const actionsOf = (fixes: Fix[]): CodeAction[] =>
    fixes.flatMap(({ title, edits }) => {
      const edit = workspaceEditOf(session, edits);
      return edit ? [{ title, edit }] : [];
    });
  const about = (finding: Finding, actions: CodeAction[]): CodeAction[] => {
    const diagnostics = [diagnosticOf(session, finding)];
    return actions.map((action) => ({ ...action, kind: CodeActionKind.QuickFix, diagnostics }));
  };
  const cures = findings.flatMap((finding) => {
    const fixes = finding.fixes?.() ?? [];
    const best = fixes.find((fix) => !fix.reach);
    const actions = actionsOf(fixes).map((action) => ({
      ...action,
      isPreferred: action.title === best?.title,
    }));
    return about(finding, [...actions, ...qmakeAction(session, finding)]);
  });
  const silencers = findings.flatMap((finding) =>
    about(finding, actionsOf(suppressionFixes(session.workspace.reader, finding))),
  );
  return [...cures, ...silencers];
}

function refactorings(session: Session, offered: Offered): CodeAction[] {
  const { resolveSupport } = session.capabilities.textDocument?.codeAction ?? {};
  const kind = CodeActionKind.RefactorRewrite;
  return refactoringsAt(session.workspace, offered.path, offered.span).flatMap(
    ({ title, edits }): CodeAction[] => {
      if (resolveSupport?.properties.includes("edit")) return [{ title, kind, data: offered }];
      const edit = workspaceEditOf(session, edits());
      return edit ? [{ title, kind, edit }] : [];
    },
  );
}

function fixAllAction(session: Session, path: string): CodeAction[] {
  const edit = workspaceEditOf(session, fixAllIn(session.workspace, path));
  return edit ? [{ title: "Apply all safe Moc Lens fixes in this file", kind: FIX_ALL, edit }] : [];
}

function codeActions(
  session: Session,
  { textDocument, range, context }: CodeActionParams,
): CodeAction[] {
  const path = pathOf(textDocument.uri);
  if (path === undefined) return [];
  const { documents, workspace } = session;
  const wants = (kind: string): boolean =>
    context.only?.some((asked) => asked === "" || `${kind}.`.startsWith(`${asked}.`)) ?? true;
  // Some editors send only the cursor, together with the diagnostics of its line.
  const ranges = [
    range,
    ...context.diagnostics.filter(({ source }) => source === "moclens").map((one) => one.range),
  ];
  const span = {
    start: Math.min(...ranges.map(({ start }) => documents.offset(path, start))),
    end: Math.max(...ranges.map(({ end }) => documents.offset(path, end))),
  };
  const findings = findingsAt(workspace, path, span);
  const isRuleOn = findings.some(({ code }) => code === preferMocInclude.code);
  return [
    ...(wants(CodeActionKind.QuickFix) ? quickFixes(session, findings) : []),
    ...(wants(CodeActionKind.RefactorRewrite) && !isRuleOn
      ? refactorings(session, { path, span })
      : []),
    // Editors ask without a kind at each move of the cursor, which must not set off the fix loop.
    ...(context.only && wants(FIX_ALL) ? fixAllAction(session, path) : []),
  ];
}

export function serveCodeActions(session: Session): void {
  const { connection, workspace } = session;
  connection.onCodeAction(session.guarded((params) => codeActions(session, params)));
  connection.onCodeActionResolve(
    session.guarded((action: CodeAction) => {
      const offered = action.data as Offered | undefined;
      if (!offered) return action;
      const found = refactoringsAt(workspace, offered.path, offered.span).find(
        ({ title }) => title === action.title,
      );
      const edit = workspaceEditOf(session, found?.edits() ?? []);
      if (!edit) throw new Refusal("No moc include can be added here without breaking the build.");
      return { ...action, edit };
    }),
  );
}
