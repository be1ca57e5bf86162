import {
  DidChangeWatchedFilesNotification,
  type Disposable,
  type GlobPattern,
} from "vscode-languageserver";
import { basename, dirname, isInside } from "../files/paths";
import type { OpenProject } from "../workspace/views";
import type { Session } from "./session";
import { uriOf } from "./uris";

/**
 * Has the client watch its folders, and what a project uses outside them. Every name is watched: a
 * resource file or a depend filter may name any file, and a deleted folder is reported only as itself.
 */
export class ClientWatchers {
  private readonly registered = new Map<string, Promise<Disposable | void>>();

  constructor(private readonly session: Session) {}

  follow(projects: readonly OpenProject[]): void {
    const { connection, folders } = this.session;
    const used = projects.flatMap(({ project: { sourceDir, buildDir, targets } }) => [
      sourceDir,
      buildDir,
      ...targets.map((target) => target.sourceDir).filter((folder) => !isInside(sourceDir, folder)),
    ]);
    const outside = used.filter((folder) => folders.holding(folder) === undefined);
    const patterns = ["**/*", ...outside.flatMap((folder) => this.patternsFor(folder))];
    const wanted = new Map(patterns.map((pattern) => [JSON.stringify(pattern), pattern]));
    for (const [key, registration] of this.registered) {
      if (wanted.has(key)) continue;
      void registration.then((disposable) => disposable?.dispose());
      this.registered.delete(key);
    }
    for (const [key, globPattern] of wanted) {
      if (this.registered.has(key)) continue;
      const registration = connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern }] })
        .catch((error: unknown) => this.session.logFailure(error));
      this.registered.set(key, registration);
    }
  }

  /** A folder that does not exist yet is awaited in the one above it. */
  private patternsFor(folder: string): GlobPattern[] {
    const { capabilities, workspace } = this.session;
    if (!capabilities.workspace?.didChangeWatchedFiles?.relativePatternSupport)
      return [`${folder}/**`];
    return workspace.reader.isDirectory(folder)
      ? [{ baseUri: uriOf(folder), pattern: "**/*" }]
      : [{ baseUri: uriOf(dirname(folder)), pattern: basename(folder) }];
  }
}
