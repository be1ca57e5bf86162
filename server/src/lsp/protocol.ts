/**
 * What the server adds to the Language Server Protocol. The client bundles this file, so it imports
 * nothing. Files are named by URI, and positions count from 0 in UTF-16 code units. Text is plain
 * unless it is called Markdown; names from the project may stand in backticks.
 */

export interface Position {
  line: number;
  character: number;
}

export interface Location {
  uri: string;
  range: { start: Position; end: Position };
}

/**
 * The `moclens` section of the editor's settings, asked for once for each workspace folder. Paths may
 * be relative to the folder or start with `${workspaceFolder}` or `~`. Empty values count as unset.
 */
export interface EditorSettings {
  buildDir?: string;
  configuration?: string;
  preset?: string;
  defines?: Record<string, string>;
  qtPaths?: string[];
  rules?: Record<string, "error" | "warning" | "info" | "off">;
  exclude?: string[];
  /** Default: true. */
  codeLens?: boolean;
  /** Default: true. */
  hover?: boolean;
  /** Default: false. */
  runOnSave?: boolean;
}

/** What the editor knows of a folder besides its settings. `null` and absence both mean nothing. */
export interface FolderChoice {
  /** The workspace folder. */
  uri: string;
  /** Chosen in CMake Tools or the status bar. It wins over the setting. */
  configuration?: string | null;
  /** An absolute path, from CMake Tools. The `buildDir` setting wins over it. */
  buildDir?: string | null;
  /** Absolute paths from other extensions, searched after the `qtPaths` setting. */
  qtPaths?: string[];
}

export interface InitializationOptions {
  /** Where false, nothing is run or deleted. Default: true, since most editors have no such notion. */
  trusted?: boolean;
  /** The ids from `ClientCommand` that the client has registered. */
  clientCommands?: string[];
  /** For clients that do not answer `workspace/configuration`. */
  settings?: EditorSettings;
  choices?: FolderChoice[];
}

/**
 * Commands that CodeLenses, hovers and code actions use where the client has registered them. Each
 * takes one argument. Hovers hold `command:` links to these, and to no others.
 */
export const ClientCommand = {
  /** Takes a `Scope`. */
  run: "moclens.run",
  /** Takes `{ uri }`, the input. */
  preview: "moclens.preview",
  /** Takes a `Location`. */
  open: "moclens.open",
  /** Takes a `ProjectRef`. */
  runQmake: "moclens.runQmake",
} as const;

/** Served through `workspace/executeCommand`, and used where the client has no command of its own. */
export const ServerCommand = {
  run: "moclens.server.run",
  open: "moclens.server.open",
  runQmake: "moclens.server.runQmake",
} as const;

export type Tool = "moc" | "uic" | "rcc";
export type Severity = "error" | "warning" | "info";

export interface ProjectRef {
  /** The URI of the build file that was opened. */
  project: string;
}

export interface TargetRef extends ProjectRef {
  target: string;
}

/** Each member narrows the scope; an empty one is everything. An unknown target is an error. */
export interface Scope {
  /** A workspace folder. */
  folder?: string;
  project?: string;
  target?: string;
  /** Inputs or outputs. */
  files?: string[];
}

export interface TargetInfo {
  name: string;
  kind: "executable" | "static" | "shared" | "module" | "object" | "interface";
  certain: boolean;
  usesQt: boolean;
  location: Location;
  /** How many files it generates. Absent, like `problems`, until the target has been analysed. */
  outputs?: number;
  /** Its errors and warnings, failed runs included. */
  problems?: number;
}

export interface Doubt {
  location: Location;
  message: string;
  /** Absent for the whole project. */
  targets?: string[];
}

export interface ProjectInfo {
  uri: string;
  /** The workspace folder that holds it. */
  folder?: string;
  name: string;
  /** `CMake`, `qmake` or `Visual Studio`; only for showing. */
  system: string;
  /** A path. */
  buildDir: string;
  configured: boolean;
  configuration: string;
  configurations: string[];
  /** Absent where no target uses Qt. */
  qt?: { version: string; installed: boolean };
  /** Whether `moclens/writeTargets` serves this project. */
  offersTargetsFile: boolean;
  targets: TargetInfo[];
  doubts: Doubt[];
}

export type OutputState =
  | "up-to-date"
  | "not-generated"
  | "deleted"
  /** Older than something that it is made from, or made with other arguments or another Qt. */
  | "out-of-date"
  | "empty"
  | "failed";

export interface OutputInfo {
  tool: Tool;
  input: string;
  output: string;
  /** Relative to the project's source folder. */
  inputLabel: string;
  /** Relative to the project's source folder, where it lies below it. */
  outputLabel: string;
  certain: boolean;
  exists: boolean;
  state: OutputState;
  /** The state in words, with its cause: "older than counter.h". */
  stateReason: string;
  /** A sentence. */
  whyGenerated: string;
  /** A sentence. */
  compiledBy: string;
  /** The line that asks for it: the listing, the call, the step or the moc include. */
  origin: Location;
  dependencies: { name: string; uri?: string }[];
}

/** A file that should be generated from, and is not. */
export interface PassedOverInfo {
  tool: Tool;
  input: string;
  inputLabel: string;
  code: string;
  severity: Severity;
  cause: string;
  location: Location;
  /** The build file's line that caused it. */
  origin?: Location;
}

export interface TargetOutputs {
  outputs: OutputInfo[];
  passedOver: PassedOverInfo[];
}

export interface FileTarget extends TargetRef {
  /** Whether the target has an output or a passed-over entry for the file. */
  generates: boolean;
}

export interface TaskParams extends Scope {
  /** Chosen by the client; `moclens/taskEvent` carries it. */
  taskId?: string;
}

/**
 * A line about a place reads `PATH:LINE:COLUMN: error|warning|info: MESSAGE [CODE]`, with an absolute
 * path. Lines have no line end and no control characters.
 */
export type TaskEvent = { taskId: string } & (
  | { kind: "line"; text: string }
  | { kind: "progress"; done: number; total: number; message: string }
);

export interface TaskResult {
  /** False where a tool failed, a check found an error, or the task was cancelled. */
  ok: boolean;
  /** One sentence, which was also the last line. */
  summary: string;
}

export interface Preview {
  /** The output's file name. */
  name: string;
  /** What the tool wrote; empty where it found no class or failed. */
  text: string;
  /** What the tool printed. */
  messages: string[];
}

export interface Cause {
  /** The log's lines that it explains. */
  evidence: string[];
  /** `finding` is a fault that we report ourselves; `other` has nothing to do with moc, uic or rcc. */
  kind: "finding" | "likely" | "other";
  message: string;
  className?: string;
  code?: string;
  location?: Location;
  related: { location: Location; message: string }[];
  /** What to do. With a `code`, it is the title of a quick fix at `location`, if there is one. */
  advice?: string;
}

export interface Explanation {
  summary: string;
  /** Best first. */
  causes: Cause[];
}

export interface QtSearch {
  found: { version: string; prefix: string }[];
  /** Where we looked, one place a line. */
  searched: string[];
}

/**
 * Our requests. All may be cancelled. A refusal is a `RequestFailed` error whose message is for the
 * user, with `RefusalData` where the client can offer a way out.
 */
export interface Requests {
  /** Cheap, whatever the size of the projects. */
  "moclens/projects": { params: object; result: ProjectInfo[] };
  "moclens/outputs": { params: TargetRef; result: TargetOutputs };
  /** For an input, an output, any other C++ file or a build file. Best first. */
  "moclens/targetsOfFile": { params: { uri: string }; result: FileTarget[] };
  /** Replaces all earlier choices. */
  "moclens/choose": { params: { choices: FolderChoice[] }; result: null };
  "moclens/run": { params: TaskParams & { force?: boolean }; result: TaskResult };
  "moclens/clean": { params: TaskParams; result: TaskResult };
  "moclens/check": { params: TaskParams; result: TaskResult };
  "moclens/runQmake": { params: ProjectRef & { taskId?: string }; result: TaskResult };
  /** One line for each output, quoted for this machine's shell. */
  "moclens/commandLines": { params: Scope; result: string[] };
  /** Of the current text, unsaved edits included. */
  "moclens/preview": { params: { uri: string; target?: string }; result: Preview };
  "moclens/explain": { params: { log: string }; result: Explanation };
  "moclens/writeTargets": { params: ProjectRef; result: { uri: string; message: string } };
  "moclens/qtSearch": { params: { folder?: string }; result: QtSearch };
}

export interface RefusalData {
  reason: "untrusted" | "qt-not-found";
}

export interface ClientNotifications {
  /** The user has granted trust since the server started. */
  "moclens/trust": { trusted: boolean };
}

export interface ServerNotifications {
  /** Projects, outputs or states may have changed. It comes at most a few times a second. */
  "moclens/planChanged": { analysing: boolean };
  "moclens/taskEvent": TaskEvent;
}
