import {
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
} from "vscode-languageserver";
import { loadParser } from "../cpp/members";
import { Refusal } from "../editor/refusal";
import { nodeDisk } from "../files/disk";
import { watchingDisk } from "../files/watching";
import { Workspace } from "../workspace/workspace";
import { DiskChanges } from "./disk-changes";
import { Documents } from "./documents";
import { Folders } from "./folders";
import type { InitializationOptions, RefusalData, Requests, ServerNotifications } from "./protocol";
import { type Pause, Scheduler } from "./scheduler";

type Handler<Params, Result> = (
  params: Params,
  token: CancellationToken,
) => Result | Promise<Result>;

function cancelled(): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.");
}

/** What all handlers of one connection share. */
export class Session {
  readonly capabilities: ClientCapabilities;
  readonly options: InitializationOptions;
  readonly workspace: Workspace;
  readonly documents: Documents;
  readonly folders: Folders;
  readonly scheduler: Scheduler;
  readonly diskChanges: DiskChanges;
  readonly clientWatches: boolean;
  trusted: boolean;
  /** Nothing is analysed or answered before this resolves. */
  ready: Promise<unknown> = loadParser();
  /** What the scheduler runs after each change. */
  pass: () => Iterable<Pause> = () => [];
  private readonly told = new Set<string>();

  constructor(
    readonly connection: Connection,
    params: InitializeParams,
  ) {
    this.capabilities = params.capabilities ?? {};
    this.options = (params.initializationOptions as InitializationOptions | null) ?? {};
    this.trusted = this.options.trusted !== false;
    this.clientWatches = !!this.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration;
    this.workspace = new Workspace({ disk: this.clientWatches ? nodeDisk : this.watchedDisk() });
    this.documents = new Documents(this.workspace.reader);
    this.folders = new Folders(this.workspace);
    this.scheduler = new Scheduler(
      () => this.ready,
      () => this.pass(),
      (error) => this.logFailure(error),
    );
    this.diskChanges = new DiskChanges((paths) => this.changed(paths));
  }

  changed(paths: readonly string[]): void {
    this.workspace.changed(paths);
    this.scheduler.restart();
  }

  /** After a change of the folders, the settings or the choices. */
  configure(): void {
    const faults = this.folders.apply(this.documents.all().map((file) => file.path));
    for (const fault of faults) this.warnOnce(`Moc Lens settings: ${fault}`);
    this.scheduler.restart();
  }

  /** Waits until everything is analysed, which goes on in slices meanwhile. */
  async settled(token: CancellationToken): Promise<void> {
    const cancellation = new Promise((resolve) => token.onCancellationRequested(resolve));
    await Promise.race([this.scheduler.settled(), cancellation]);
    if (token.isCancellationRequested) throw cancelled();
  }

  requireTrust(): void {
    if (!this.trusted) throw new Refusal("Nothing is run in an untrusted workspace.", "untrusted");
  }

  /** Makes a handler wait for the start, see the disk as it is, and fail for itself alone. */
  guarded<Params, Result>(
    handler: Handler<Params, Result>,
  ): (params: Params, token: CancellationToken) => Promise<Result> {
    return async (params, token) => {
      await this.ready;
      if (token.isCancellationRequested) throw cancelled();
      try {
        this.diskChanges.flush();
        return await handler(params, token);
      } catch (error) {
        throw error instanceof ResponseError ? error : this.responseTo(error);
      }
    };
  }

  serve<Method extends keyof Requests>(
    method: Method,
    handler: Handler<Requests[Method]["params"], Requests[Method]["result"]>,
  ): void {
    const guarded = this.guarded(handler);
    // A request without parameters is handed its token in their place.
    this.connection.onRequest(
      method,
      (params: Requests[Method]["params"], token?: CancellationToken) =>
        token ? guarded(params, token) : guarded({}, params as CancellationToken),
    );
  }

  notify<Method extends keyof ServerNotifications>(
    method: Method,
    params: ServerNotifications[Method],
  ): void {
    void this.connection.sendNotification(method, params);
  }

  show(type: MessageType, message: string): void {
    void this.connection.sendNotification(ShowMessageNotification.type, { type, message });
  }

  logFailure(error: unknown): void {
    this.connection.console.error(
      error instanceof Error ? (error.stack ?? error.message) : String(error),
    );
  }

  warnOnce(message: string): void {
    if (!this.told.has(message)) this.show(MessageType.Warning, message);
    this.told.add(message);
  }

  private responseTo(error: unknown): ResponseError<RefusalData | undefined> {
    if (!(error instanceof Refusal)) this.logFailure(error);
    const data = error instanceof Refusal && error.reason ? { reason: error.reason } : undefined;
    const message = error instanceof Error ? error.message : String(error);
    return new ResponseError(LSPErrorCodes.RequestFailed, message, data);
  }

  private watchedDisk(): typeof nodeDisk {
    return watchingDisk(nodeDisk, {
      changed: (path) => this.diskChanges.add(path),
      isAbove: (directory) => this.folders.isAboveAll(directory),
      exhausted: () =>
        this.warnOnce(
          "The system has no file watchers left, so Moc Lens may miss changes on disk.",
        ),
    });
  }
}
