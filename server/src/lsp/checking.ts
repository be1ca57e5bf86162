import { CodeLensRefreshRequest } from "vscode-languageserver";
import { tallies, type Tally } from "../editor/tallies";
import type { Analysis } from "../plan/analysis";
import { Diagnostics } from "./diagnostics";
import { Progress } from "./progress";
import type { Pause } from "./scheduler";
import type { Session } from "./session";
import { ClientWatchers } from "./watchers";

/** In milliseconds. Shorter work gets no progress bar. */
const NOTICEABLE = 400;

/** The work that follows each change: open files first, and then all the rest. */
export class Checking {
  /** As of the last pass that came to its end. */
  tallies = new Map<Analysis, Tally>();
  private readonly diagnostics: Diagnostics;
  private readonly progress: Progress;
  private readonly watchers: ClientWatchers | undefined;
  private cold = true;

  constructor(private readonly session: Session) {
    this.diagnostics = new Diagnostics(session);
    this.progress = new Progress(session, "Moc Lens: checking");
    this.watchers = session.clientWatches ? new ClientWatchers(session) : undefined;
  }

  *pass(): Generator<Pause> {
    const { documents, workspace } = this.session;
    if (this.cold) {
      this.progress.report(0, 1);
      this.watchers?.follow([]);
      yield "turn";
    }
    for (const { path } of documents.all()) {
      this.attempt(() => this.diagnostics.refresh(path));
      yield "turn";
    }
    if (!this.cold) yield "quiet";
    this.cold = false;
    try {
      this.watchers?.follow(workspace.projects());
      yield* this.analyse();
      const findings = workspace.findings();
      yield "turn";
      yield* this.diagnostics.showAll(findings);
      this.tallies = tallies(workspace.projects(), findings);
    } catch (error) {
      this.session.logFailure(error);
    }
    this.finish();
  }

  private *analyse(): Generator<Pause> {
    const slowAt = performance.now() + NOTICEABLE;
    let told = false;
    for (const { done, total } of this.session.workspace.analyse()) {
      if (performance.now() > slowAt) {
        this.progress.report(done, total);
        if (!told) this.session.notify("moclens/planChanged", { analysing: true });
        told = true;
      }
      yield;
    }
  }

  private finish(): void {
    const { connection, capabilities } = this.session;
    this.progress.end();
    this.session.notify("moclens/planChanged", { analysing: false });
    if (capabilities.workspace?.codeLens?.refreshSupport) {
      void connection.sendRequest(CodeLensRefreshRequest.type);
    }
  }

  private attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.session.logFailure(error);
    }
  }
}
