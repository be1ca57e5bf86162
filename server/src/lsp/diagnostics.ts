import { isDeepStrictEqual } from "node:util";
import { type Diagnostic, DiagnosticSeverity } from "vscode-languageserver";
import { generatedEdit, worthShowing } from "../editor/generated";
import { normalize, resolve } from "../files/paths";
import type { Finding, Severity } from "../model/finding";
import { rules } from "../rules";
import { type Channel, pullChannel, pushChannel } from "./channels";
import type { Session } from "./session";
import { uriOf } from "./uris";

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};

/** The bundles lie in `dist/`, and the pages ship beside that folder. */
const RULE_PAGES = new Map(
  rules.map(({ code }) => [code, uriOf(resolve(normalize(__dirname), `../docs/rules/${code}.md`))]),
);

export function diagnosticOf({ documents }: Session, finding: Finding): Diagnostic {
  const { at, severity, code, message, related = [] } = finding;
  const href = RULE_PAGES.get(code);
  return {
    range: documents.range(at),
    severity: SEVERITIES[severity],
    code,
    codeDescription: href === undefined ? undefined : { href },
    source: "moclens",
    message,
    relatedInformation: related.map((one) => ({
      location: documents.location(one.place),
      message: one.message,
    })),
  };
}

/** The diagnostics that the client has been given, so that it is told only of what changes. */
export class Diagnostics {
  /** By real path. A closed file without diagnostics has no entry. */
  private readonly shown = new Map<string, { path: string; uri: string; items: Diagnostic[] }>();
  private readonly channel: Channel;

  constructor(private readonly session: Session) {
    this.channel = session.capabilities.textDocument?.diagnostic
      ? pullChannel(session, (path) => this.refresh(path))
      : pushChannel(session);
  }

  /** From the targets that own the file. Returns the URI that the diagnostics go by. */
  refresh(path: string): string {
    return this.show(path, this.session.workspace.findingsIn(path));
  }

  /** Replaces everything, and pauses after each file. */
  *showAll(findings: readonly Finding[]): Generator<undefined> {
    const { reader } = this.session.workspace;
    const byFile = new Map<string, Finding[]>([...this.shown.keys()].map((real) => [real, []]));
    for (const finding of findings) {
      const real = reader.real(finding.at.file);
      const list = byFile.get(real);
      if (list) list.push(finding);
      else byFile.set(real, [finding]);
    }
    for (const [real, list] of byFile) {
      this.show(list[0]?.at.file ?? this.shown.get(real)?.path ?? real, list, real);
      yield;
    }
  }

  private show(
    path: string,
    findings: readonly Finding[],
    real = this.session.workspace.reader.real(path),
  ): string {
    const { workspace, documents } = this.session;
    const open = documents.find(path)?.document;
    const edit = open && generatedEdit(workspace.reader, path);
    const fitting = [...worthShowing(workspace.reader, findings), ...(edit ? [edit] : [])];
    const items = fitting.map((finding) => diagnosticOf(this.session, finding));
    const uri = open?.uri ?? uriOf(path);
    const old = this.shown.get(real);
    if (old && old.uri !== uri && old.items.length > 0) this.channel.send(old.uri, [], undefined);
    // An opened file is answered once even if it is clean, so that a client knows it was checked.
    const isNews =
      old?.uri === uri ? !isDeepStrictEqual(old.items, items) : open || items.length > 0;
    if (isNews) this.channel.send(uri, items, open?.version);
    if (open || items.length > 0) this.shown.set(real, { path, uri, items });
    else this.shown.delete(real);
    return uri;
  }
}
