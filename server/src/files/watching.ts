import { type FSWatcher, watch } from "node:fs";
import type { Disk } from "./disk";
import { dirname, isInside, resolve } from "./paths";

export interface WatchListener {
  changed(path: string): void;
  /** Whether a folder is only on the way to the user's files, so that its other entries do not count. */
  isAbove(directory: string): boolean;
  /** The system refused a watcher, for want of resources. */
  exhausted(): void;
}

/** A disk that watches each folder from which something was read, so that nothing is crawled. */
export function watchingDisk(disk: Disk, listener: WatchListener): Disk {
  /** A folder that does not exist has no watcher; the one above it sees it appear. */
  const watchers = new Map<string, FSWatcher | undefined>();
  const readFrom = new Set<string>();

  function notice(directory: string, name: string | null): void {
    const path = name === null ? directory : resolve(directory, name);
    if (watchers.has(path)) forget(path);
    else if (!readFrom.has(directory) && listener.isAbove(directory)) return;
    listener.changed(path);
  }

  /** A watcher stays with a folder that is moved or deleted, so a new one of that name needs its own. */
  function forget(top: string): void {
    for (const [directory, watcher] of watchers) {
      if (!isInside(top, directory)) continue;
      watcher?.close();
      watchers.delete(directory);
    }
  }

  function open(directory: string): FSWatcher | undefined {
    try {
      return watch(directory, { persistent: false }, (_, name) => notice(directory, name)).on(
        "error",
        () => notice(directory, null),
      );
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "ENOSPC" || code === "EMFILE") listener.exhausted();
      return undefined;
    }
  }

  function follow(directory: string): void {
    if (watchers.has(directory)) return;
    watchers.set(directory, open(directory));
    follow(dirname(directory));
  }

  return {
    ...disk,
    list(directory) {
      follow(directory);
      return disk.list(directory);
    },
    read(path) {
      follow(dirname(path));
      readFrom.add(dirname(path));
      return disk.read(path);
    },
    modified(path) {
      follow(dirname(path));
      return disk.modified(path);
    },
  };
}
