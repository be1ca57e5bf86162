import {
  type CancellationToken,
  type Diagnostic,
  type DocumentDiagnosticReport,
  type WorkspaceDocumentDiagnosticReport,
} from "vscode-languageserver";
import { isDeepStrictEqual } from "node:util";
import type { Session } from "./session";
import { pathOf } from "./uris";

/** How a file's diagnostics reach the client. */
export interface Channel {
  /** Called only with diagnostics that differ from the file's last ones. */
  send(uri: string, items: Diagnostic[], version: number | undefined): void;
}

export function pushChannel({ connection }: Session): Channel {
  return {
    send(uri, diagnostics, version) {
      void connection.sendDiagnostics({ uri, diagnostics, version });
    },
  };
}

interface Latest {
  resultId: string;
  items: Diagnostic[];
  version: number | null;
}

const NOTHING: Latest = { resultId: "0", items: [], version: null };

/** Gives the client's own pull the time to arrive, which makes asking for one needless. */
const REFRESH_DELAY = 50;

/** `refresh` brings one file up to date, and returns the URI under which it is sent. */
export function pullChannel(session: Session, refresh: (path: string) => string): Channel {
  const { connection, capabilities } = session;
  const latest = new Map<string, Latest>();
  const served = new Map<string, Diagnostic[]>();
  const waiting = new Set<() => void>();
  let results = 0;
  let timer: NodeJS.Timeout | undefined;

  connection.languages.diagnostics.on(
    session.guarded(({ textDocument, previousResultId }): DocumentDiagnosticReport => {
      const path = pathOf(textDocument.uri);
      const uri = path === undefined ? textDocument.uri : refresh(path);
      const { resultId, items } = latest.get(uri) ?? NOTHING;
      served.set(uri, items);
      if (resultId === previousResultId) return { kind: "unchanged", resultId };
      return { kind: "full", resultId, items };
    }),
  );

  function news(known: Map<string, string>): WorkspaceDocumentDiagnosticReport[] {
    return [...latest].flatMap(([uri, report]) => {
      const key = pathOf(uri) ?? uri;
      const isNew = known.has(key) ? known.get(key) !== report.resultId : report.items.length > 0;
      known.set(key, report.resultId);
      return isNew ? [{ kind: "full", uri, ...report }] : [];
    });
  }

  function nextChange(token: CancellationToken): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        waiting.delete(wake);
        cancellation.dispose();
        resolve();
      };
      const cancellation = token.onCancellationRequested(wake);
      waiting.add(wake);
    });
  }

  // A client asks again only after a pause, so one that takes partial results is kept listening.
  connection.languages.diagnostics.onWorkspace(async (params, token, _, partial) => {
    const known = new Map(
      params.previousResultIds.map((id) => [pathOf(id.uri) ?? id.uri, id.value]),
    );
    if (!partial) {
      await session.settled(token);
      return { items: news(known) };
    }
    while (!token.isCancellationRequested) {
      const items = news(known);
      if (items.length > 0) partial.report({ items });
      await nextChange(token);
    }
    return { items: [] };
  });

  function askToPull(): void {
    timer = undefined;
    const isBehind = session.documents.all().some(({ document: { uri } }) => {
      const items = served.get(uri);
      return items && !isDeepStrictEqual(items, latest.get(uri)?.items ?? []);
    });
    if (isBehind) void connection.languages.diagnostics.refresh();
  }

  return {
    send(uri, items, version) {
      latest.set(uri, { resultId: String(++results), items, version: version ?? null });
      for (const wake of waiting) wake();
      if (capabilities.workspace?.diagnostics?.refreshSupport) {
        timer ??= setTimeout(askToPull, REFRESH_DELAY);
      }
    },
  };
}
