import {
  CreateFile,
  TextDocumentEdit,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { insertedText } from "../files/rewrite";
import type { Edit } from "../model/finding";
import type { Session } from "./session";

/** Absent where there is nothing to do, or the client cannot create a file that the edits need. */
export function workspaceEditOf(
  session: Session,
  edits: readonly Edit[],
): WorkspaceEdit | undefined {
  const { documents, workspace } = session;
  const client = session.capabilities.workspace?.workspaceEdit;
  const canCreate = client?.documentChanges && client.resourceOperations?.includes("create");
  const created = edits.filter((edit) => edit.creates).map(({ file }) => documents.uri(file));
  if (edits.length === 0 || (created.length > 0 && !canCreate)) return undefined;
  const changes: Record<string, TextEdit[]> = {};
  for (const edit of edits) {
    const newText = insertedText(workspace.reader.text(edit.file) ?? "", edit);
    (changes[documents.uri(edit.file)] ??= []).push({ range: documents.range(edit), newText });
  }
  if (!client?.documentChanges) return { changes };
  const edited = Object.entries(changes).map(([uri, textEdits]) =>
    TextDocumentEdit.create(
      { uri, version: documents.get(uri)?.document.version ?? null },
      textEdits,
    ),
  );
  return { documentChanges: [...created.map((uri) => CreateFile.create(uri)), ...edited] };
}
