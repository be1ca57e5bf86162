import * as vscode from "vscode";
import {
  CloseAction,
  type CloseHandlerResult,
  ErrorAction,
  LanguageClient,
  RevealOutputChannelOn,
  State,
  TransportKind,
} from "vscode-languageclient/node";
import { invoking, notify, showLog } from "./messages";
import {
  ClientCommand,
  type FolderChoice,
  type InitializationOptions,
  type Requests,
  type ServerNotifications,
  type TaskEvent,
} from "./protocol";
import { linkRulePages } from "./rule-pages";
import { messageOf } from "./wording";

/** Build files go by name, since their languages exist only with other extensions. */
export const followedDocuments = [
  ...["cpp", "c", "objective-cpp"].map((language) => ({ scheme: "file", language })),
  ...[
    "**/{CMakeLists.txt,CMakePresets.json,CMakeUserPresets.json,.qmake.conf,.moclens.json}",
    "**/*.{cmake,in,pro,pri,prf,sln,slnx,vcproj,vcxproj,filters,props,vsprops,targets,qrc,ui}",
  ].map((pattern) => ({ scheme: "file", pattern })),
];

const clientCommands = Object.values(ClientCommand);
const mostCrashes = 5;
const crashWindowMs = 3 * 60_000;

/** The language server's process. It starts when it is first needed, and again after a crash. */
export class Server {
  private client: LanguageClient | undefined;
  private running: Promise<LanguageClient> | undefined;
  private crashes: number[] = [];
  private choices: FolderChoice[] = [];
  private readonly planChanged = new vscode.EventEmitter<
    ServerNotifications["moclens/planChanged"] & { stopped?: boolean }
  >();
  private readonly taskEvent = new vscode.EventEmitter<TaskEvent>();
  readonly onPlanChanged = this.planChanged.event;
  readonly onTaskEvent = this.taskEvent.event;

  constructor(
    private readonly module: string,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  get started(): boolean {
    return this.running !== undefined;
  }

  get processId(): number | undefined {
    return this.client?.serverProcess?.pid;
  }

  start(): Promise<LanguageClient> {
    return (this.running ??= this.launch());
  }

  async stop(): Promise<void> {
    const { client } = this;
    this.client = this.running = undefined;
    // A server that hangs is killed after the wait, which is reported as an error.
    await client?.dispose().catch((error) => this.log.warn(messageOf(error)));
  }

  async restart(): Promise<void> {
    this.crashes = [];
    await this.stop();
    await this.start();
  }

  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]["params"],
    token?: vscode.CancellationToken,
  ): Promise<Requests[Method]["result"]> {
    const client = await this.start();
    if (this.crashes.length >= mostCrashes) throw new Error("The language server has stopped.");
    return token ? client.sendRequest(method, params, token) : client.sendRequest(method, params);
  }

  /** The choices also outlive a restart. */
  async choose(choices: FolderChoice[]): Promise<void> {
    this.choices = choices;
    if (this.started) await this.request("moclens/choose", { choices });
  }

  async grantTrust(): Promise<void> {
    await (await this.running)?.sendNotification("moclens/trust", { trusted: true });
  }

  private async launch(): Promise<LanguageClient> {
    const run = { module: this.module, transport: TransportKind.ipc };
    const debug = { ...run, options: { execArgv: ["--inspect=127.0.0.1:6009"] } };
    const client = new LanguageClient(
      "moclens",
      "Moc Lens",
      { run, debug },
      {
        documentSelector: followedDocuments,
        diagnosticCollectionName: "moclens",
        outputChannel: this.log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        markdown: { isTrusted: { enabledCommands: clientCommands } },
        middleware: linkRulePages,
        initializationOptions: (): InitializationOptions => ({
          trusted: vscode.workspace.isTrusted,
          clientCommands,
          choices: this.choices,
        }),
        errorHandler: {
          error: () => ({ action: ErrorAction.Continue, handled: true }),
          closed: () => this.crashed(),
        },
      },
    );
    this.client = client;
    client.onNotification("moclens/taskEvent", (event: TaskEvent) => this.taskEvent.fire(event));
    client.onNotification("moclens/planChanged", (event: { analysing: boolean }) =>
      this.planChanged.fire(event),
    );
    client.onDidChangeState(({ newState }) => {
      if (newState !== State.Running) return;
      this.log.info(`The language server runs as process ${this.processId}.`);
      this.planChanged.fire({ analysing: true });
    });
    await vscode.commands.executeCommand("setContext", "moclens.active", true);
    await client.start();
    return client;
  }

  private crashed(): CloseHandlerResult {
    const now = Date.now();
    this.crashes = [...this.crashes.filter((time) => now - time < crashWindowMs), now];
    if (this.crashes.length < mostCrashes) {
      const message = "The language server stopped unexpectedly. Starting it again.";
      return { action: CloseAction.Restart, message, handled: true };
    }
    const message = `The Moc Lens language server crashed ${mostCrashes} times in a row.`;
    notify("Error", message, { Restart: invoking("moclens.restart"), ...showLog });
    this.planChanged.fire({ analysing: false, stopped: true });
    return { action: CloseAction.DoNotRestart, message, handled: true };
  }
}
