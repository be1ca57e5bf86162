import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { normalize } from "../../server/src/files/paths";

export type FileSet = Record<string, string | Buffer>;

/** The head of a listfile, on one line each so that it can be put into an indented fixture. */
export const qt = (major = 6, modules = "Core") =>
  `cmake_minimum_required(VERSION 3.16)\nproject(demo LANGUAGES CXX)\nset(CMAKE_CXX_STANDARD 17)\n` +
  `find_package(Qt${major} REQUIRED COMPONENTS ${modules})\n` +
  `link_libraries(${modules.replace(/\w+/g, `Qt${major}::$&`)})\n`;

export const automoc = `${qt()}set(CMAKE_AUTOMOC ON)\n`;

const MARKER = /^(\s*(?:\/\/|#)\s*)(\^+|<+) +([\w-]+)(?: +(error|warning|info))? *$/;

/**
 * Reads `-- path --` sections. A line `// ^^^ code [severity]` marks a finding in the line above it
 * and is left out of the file; `// <<< code` marks one that starts in the first column.
 */
export function parseFixture(fixture: string) {
  const files: Record<string, string> = {};
  const marks = [];
  const indent = /^( *)-- .+ --$/m.exec(fixture)?.[1] ?? "";
  let file;
  for (const raw of fixture.trimEnd().split("\n")) {
    const line = raw.startsWith(indent) ? raw.slice(indent.length) : raw;
    const section = /^-- (.+) --$/.exec(line);
    const mark = MARKER.exec(line);
    if (section) files[(file = section[1])] = "";
    else if (file && mark) {
      const [, lead, carets, code, severity] = mark;
      const column = carets[0] === "<" ? 1 : lead.length + 1;
      const above = files[file].split("\n").length - 1;
      marks.push({ file, line: above, column, length: carets.length, code, severity });
    } else if (file) files[file] += `${line}\n`;
  }
  return { files, marks };
}

export function filesOf(fixture: string | FileSet): FileSet {
  return typeof fixture === "string" ? parseFixture(fixture).files : { ...fixture };
}

/** Writes the files into a new folder, which is removed when the test ends. */
export function unpack(fixture: string | FileSet, whenDone = onTestFinished): string {
  const root = normalize(realpathSync(mkdtempSync(join(tmpdir(), "moclens-"))));
  whenDone(() => rmSync(root, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(filesOf(fixture))) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}
