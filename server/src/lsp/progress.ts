import type { WorkDoneProgressServerReporter } from "vscode-languageserver";
import type { Session } from "./session";

/** A progress bar in the editor. It appears with the first report, where the client has such bars. */
export class Progress {
  private reporter: Promise<WorkDoneProgressServerReporter | undefined> | undefined;
  private percent = 0;

  constructor(
    private readonly session: Session,
    private readonly title: string,
    private readonly cancel?: () => void,
  ) {}

  report(done: number, total: number): void {
    const percent = Math.floor((100 * done) / Math.max(total, 1));
    this.reporter ??= this.begin().catch(() => undefined);
    if (percent <= this.percent) return;
    this.percent = percent;
    void this.reporter.then((reporter) => reporter?.report(percent, `${done} of ${total}`));
  }

  end(): void {
    void this.reporter?.then((reporter) => reporter?.done());
    this.reporter = undefined;
    this.percent = 0;
  }

  private async begin(): Promise<WorkDoneProgressServerReporter> {
    const reporter = await this.session.connection.window.createWorkDoneProgress();
    if (this.cancel) reporter.token.onCancellationRequested(this.cancel);
    reporter.begin(this.title, 0, undefined, this.cancel !== undefined);
    return reporter;
  }
}
