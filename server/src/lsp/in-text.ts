import type {
  CodeLens,
  DocumentLink,
  Hover,
  Location,
  LocationLink,
  TextDocumentIdentifier,
} from "vscode-languageserver";
import { definitionAt } from "../editor/definition";
import { dependenciesNamedIn } from "../editor/dependencies";
import { hoverAt } from "../editor/hover";
import { lensesIn } from "../editor/lenses";
import { isCpp } from "../workspace/root";
import { lensCommand, markdownOf, plainTextOf } from "./offers";
import type { Session } from "./session";
import { pathOf } from "./uris";

function cppFile({ uri }: TextDocumentIdentifier): string | undefined {
  const path = pathOf(uri);
  return path !== undefined && isCpp(path) ? path : undefined;
}

/** Hovers, CodeLenses, links and definitions. */
export function serveText(session: Session): void {
  const { connection, workspace, documents, folders } = session;
  const client = session.capabilities.textDocument;

  connection.onHover(
    session.guarded(({ textDocument, position }): Hover | null => {
      const path = cppFile(textDocument);
      if (path === undefined || folders.settingsFor(path).hover === false) return null;
      const hover = hoverAt(workspace, path, documents.offset(path, position));
      if (!hover) return null;
      const range = documents.range(hover.at);
      if (client?.hover?.contentFormat?.includes("markdown") === false) {
        return { range, contents: { kind: "plaintext", value: plainTextOf(hover.paragraphs) } };
      }
      const value = markdownOf(session, hover.paragraphs, hover.offers);
      return { range, contents: { kind: "markdown", value } };
    }),
  );

  connection.onCodeLens(
    session.guarded(({ textDocument }): CodeLens[] => {
      const path = cppFile(textDocument);
      if (path === undefined || folders.settingsFor(path).codeLens === false) return [];
      return lensesIn(workspace, path).flatMap((lens) => {
        const command = lensCommand(session, lens);
        return command ? [{ range: documents.range(lens.at), command }] : [];
      });
    }),
  );

  connection.onDocumentLinks(
    session.guarded(({ textDocument }): DocumentLink[] => {
      const path = cppFile(textDocument);
      const found = path === undefined ? [] : dependenciesNamedIn(workspace, path);
      return found.flatMap(({ named: { place, path: file } }) =>
        file ? [{ range: documents.range(place), target: documents.uri(file) }] : [],
      );
    }),
  );

  connection.onDefinition(
    session.guarded(({ textDocument, position }): Location[] | LocationLink[] | null => {
      const path = cppFile(textDocument);
      const found = path && definitionAt(workspace, path, documents.offset(path, position));
      if (!found) return null;
      const locations = found.places.map((place) => documents.location(place));
      if (!client?.definition?.linkSupport) return locations;
      return locations.map(({ uri, range }) => ({
        originSelectionRange: documents.range(found.at),
        targetUri: uri,
        targetRange: range,
        targetSelectionRange: range,
      }));
    }),
  );
}
