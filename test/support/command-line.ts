import { spawn, type SpawnOptions } from "node:child_process";
import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { unpack } from "./fixture";

const TIME_CAP = 60_000;
const MEMORY_CAP = "--max-old-space-size=300";

/** The bundled command line. Each call of it runs under a cap on time and memory. */
export function commandLine() {
  const dist = process.env.MOCLENS_TESTED_DIST as string;
  const start = (cwd: string, args: string[], options: SpawnOptions & { node?: string[] } = {}) => {
    const child = spawn(
      process.execPath,
      [MEMORY_CAP, ...(options.node ?? []), join(dist, "cli.js"), ...args],
      {
        cwd,
        timeout: TIME_CAP,
        killSignal: "SIGKILL",
        ...options,
        env: { ...process.env, NO_COLOR: "", FORCE_COLOR: "", ...options.env },
      },
    );
    const printed = { out: "", err: "" };
    child.stdout?.setEncoding("utf8").on("data", (text) => (printed.out += text));
    child.stderr?.setEncoding("utf8").on("data", (text) => (printed.err += text));
    const ended = new Promise<{ status: number; signal: string; out: string; err: string }>(
      (done) => child.on("close", (status, signal) => done({ status, signal, ...printed })),
    );
    return { child, ended };
  };
  const moclens = (...call: Parameters<typeof start>) => start(...call).ended;
  const json = async (cwd: string, ...args: string[]) =>
    JSON.parse((await moclens(cwd, [...args, "--format", "json"])).out);
  return { start, moclens, json };
}

/** Every file below a folder, with its bytes as Latin-1. */
export function snapshot(root: string): Record<string, string> {
  const files = readdirSync(root, { recursive: true, withFileTypes: true }).filter((e) =>
    e.isFile(),
  );
  const paths = files.map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(
    paths.map((path) => [relative(root, path), readFileSync(path, "latin1")]),
  );
}

/** A Qt 6 whose moc is this shell script. `$out` is the file that it is asked to write. */
export function qtWithMoc(script: string): string {
  const prefix = unpack({
    "include/QtCore/qtcoreversion.h": '#define QTCORE_VERSION_STR "6.4.2"\n',
    "lib/cmake/Qt6/Qt6Config.cmake": "",
    "libexec/moc": `#!/bin/sh\nfor out; do :; done\n${script}\n`,
  });
  chmodSync(join(prefix, "libexec/moc"), 0o755);
  return prefix;
}

export const metaClass = (name: string, members = "") =>
  `#include <QObject>\nclass ${name} : public QObject {\n    Q_OBJECT\n${members}};\n`;
