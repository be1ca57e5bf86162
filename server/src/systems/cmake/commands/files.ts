/** `file()` and `configure_file()`. Whatever they write goes to memory. */
import { basename } from "../../../files/paths";
import { LIMITS } from "../../../model/limits";
import { HOLE, OUTSIDE } from "../configured";
import {
  below,
  copyOf,
  inBuild,
  inSource,
  isDirectory,
  makeDirectory,
  planGenerated,
  readFile,
  writeFile,
} from "../language/disk";
import { ALWAYS, NEVER } from "../language/guards";
import { keywords, Sections } from "../language/keywords";
import type { Builtins, Machine } from "../language/machine";
import { search } from "../language/matching";
import { element, isUnknown, textOf, unknownFrom, valueOf, type Value } from "../language/value";
import { after, compute, has, ignore, named, subcommands, unknownAt } from "./define";
import { auxSourceDirectory, glob } from "./globs";
import { cmakePaths, relativePath } from "./paths";
import { HASHES } from "./strings";
import { substitute } from "./substitution";

const COPY = keywords({
  flag: "FILES_MATCHING EXCLUDE NO_SOURCE_PERMISSIONS USE_SOURCE_PERMISSIONS FOLLOW_SYMLINK_CHAIN",
  one: "DESTINATION PATTERN REGEX",
  many: "FILE_PERMISSIONS DIRECTORY_PERMISSIONS PERMISSIONS",
});

function contentOf(m: Machine, path: Value, use: (text: string) => Value): Value {
  const text = readFile(m, inSource(m, textOf(path)));
  return text === undefined
    ? [unknownFrom(path) ?? m.unknown()]
    : use(text.replaceAll("\r\n", "\n"));
}

function read(m: Machine, [path, variable, ...args]: Value): void {
  if (!path || !variable) return;
  const value = contentOf(m, [path], (text) => {
    if (has(args, "HEX") || text.length > LIMITS.stringLength) return [m.unknown()];
    const start = Number(after(args, "OFFSET")?.text ?? 0);
    return valueOf(text.slice(start, start + Number(after(args, "LIMIT")?.text ?? Infinity)));
  });
  m.set(variable.text, value);
}

/** Each line keeps its place, so that a fix can edit a list of sources that is kept in a file. */
function strings(m: Machine, [path, variable, ...args]: Value): void {
  if (!path || !variable) return;
  const file = inSource(m, path.text);
  const pattern = after(args, "REGEX")?.text;
  const shortest = Number(after(args, "LENGTH_MINIMUM")?.text ?? 0);
  const text = isUnknown(pattern ?? "") ? undefined : readFile(m, file);
  if (text === undefined)
    return m.set(variable.text, [unknownFrom([path, ...args]) ?? m.unknown()]);
  const onDisk = !m.model.madeFiles.has(file);
  const lines = [];
  for (const { 1: line = "", index } of text.matchAll(/(?!$)([^\r\n]*)\r*\n?/g)) {
    m.spend(0.1);
    const blank = line === "" && lines.length === 0;
    if (blank || line.length < shortest || (pattern && !search(m, pattern, line))) continue;
    const origin = onDisk ? { file, start: index, end: index + line.length } : path.origin;
    lines.push(element(line.replaceAll(";", "\\;"), origin));
  }
  m.set(variable.text, lines.slice(0, Number(after(args, "LIMIT_COUNT")?.text ?? Infinity)));
}

function write(m: Machine, name: string, args: Value, before: string | undefined): void {
  const known = before !== undefined && args.every((arg) => arg.guard === ALWAYS);
  m.allow(args.reduce((length, arg) => length + arg.text.length, 0));
  writeFile(m, inSource(m, name), { text: known ? before + textOf(args, "") : undefined });
}

function append(m: Machine, name: string, args: Value): void {
  const path = inSource(m, name);
  write(m, name, args, m.model.written.has(path) ? m.model.madeFiles.get(path)?.text : "");
}

export function copyTree(m: Machine, from: string, to: string, put = writeFile, depth = 0): void {
  m.spend(1);
  if (!m.reader.isDirectory(from)) return put(m, to, copyOf(m, from));
  for (const { name, link, kind } of m.reader.list(from)) {
    const path = `${from}/${name}`;
    const enters =
      !link && depth < LIMITS.nesting && name !== ".git" && path !== m.options.buildDir;
    if (kind === "file" || enters) copyTree(m, path, `${to}/${name}`, put, depth + 1);
  }
}

/** Patterns are not applied: a file too many in the build tree does no harm. */
function copy(m: Machine, args: Value): void {
  const sections = new Sections(m.guards, args, COPY);
  const destination = inBuild(m, sections.text("DESTINATION") ?? HOLE);
  for (const { text } of sections.list())
    if (!isUnknown(text + destination))
      copyTree(m, inSource(m, text), below(destination, basename(text) || "."));
}

function copyFile(m: Machine, [from, to, ...args]: Value): void {
  if (from && to) copyTree(m, inSource(m, from.text), inSource(m, to.text));
  const result = after(args, "RESULT");
  if (result) m.set(result.text, "0");
}

function generate(m: Machine, args: Value): void {
  const output = after(args, "OUTPUT")?.text;
  const input = after(args, "INPUT")?.text;
  if (output === undefined) return;
  const file = input ? copyOf(m, inSource(m, input)) : { text: after(args, "CONTENT")?.text };
  const plain = file.text !== undefined && !file.text.includes("$<") && !isUnknown(file.text);
  const path = output.replace(
    /\$<CONFIG(?:URATION)?>/g,
    m.options.configuration ?? m.text("CMAKE_BUILD_TYPE"),
  );
  planGenerated(m, inBuild(m, path), plain ? file : { template: file.template });
}

function configureFile(m: Machine, [input, output, ...args]: Value): void {
  if (!input || !output) return;
  const from = inSource(m, input.text);
  let to = inBuild(m, output.text);
  if (output.text.endsWith("/") || to === m.directory.buildDir || isDirectory(m, to) !== NEVER)
    to = `${to}/${basename(from)}`;
  if (has(args, "COPYONLY")) return writeFile(m, to, copyOf(m, from));
  const source = readFile(m, from);
  const text = source && substitute(m, source, has(args, "@ONLY"), has(args, "ESCAPE_QUOTES"));
  const made = m.model.madeFiles.get(from);
  const template = made ? made.template : source === undefined ? undefined : from;
  writeFile(m, to, { text, template });
}

function configureContent(m: Machine, args: Value): void {
  const output = after(args, "OUTPUT");
  const content = after(args, "CONTENT");
  if (!output || !content) return;
  const text = substitute(m, content.text, has(args, "@ONLY"), has(args, "ESCAPE_QUOTES"));
  writeFile(m, inBuild(m, output.text), { text });
}

function download(m: Machine, args: Value): void {
  if (args[1]) writeFile(m, inBuild(m, args[1].text), {});
  for (const variable of [after(args, "STATUS"), after(args, "LOG")])
    if (variable) m.set(variable.text, [m.unknown()]);
}

function touch(m: Machine, args: Value): void {
  for (const path of args.map(({ text }) => inSource(m, text)))
    if (!m.model.written.has(path) && !m.reader.isFile(path)) writeFile(m, path, {});
}

function remove(m: Machine, args: Value): void {
  for (const path of args.map(({ text }) => inSource(m, text))) {
    const left = m.guards.without(m.model.written.get(path) ?? NEVER, m.path);
    if (left === NEVER) m.model.written.delete(path);
    else m.model.written.set(path, left);
  }
}

export const fileCommands: Builtins = {
  configure_file: configureFile,
  aux_source_directory: auxSourceDirectory,
  make_directory: named((m, name) => makeDirectory(m, inSource(m, name))),
  write_file: named((m, name, args) => write(m, name, args, undefined)),
  file: subcommands({
    GLOB: glob(false),
    GLOB_RECURSE: glob(true),
    READ: read,
    STRINGS: strings,
    WRITE: named((m, name, args) => write(m, name, args, "")),
    APPEND: named(append),
    TOUCH: touch,
    CONFIGURE: configureContent,
    GENERATE: generate,
    COPY: { fixed: 0, run: copy },
    INSTALL: { fixed: 0, run: copy },
    COPY_FILE: copyFile,
    RENAME: copyFile,
    CREATE_LINK: copyFile,
    DOWNLOAD: download,
    REMOVE: remove,
    REMOVE_RECURSE: remove,
    MAKE_DIRECTORY: (m, args) => args.forEach(({ text }) => makeDirectory(m, inSource(m, text))),
    RELATIVE_PATH(m, [variable, from, to]) {
      if (!variable || !from || !to) return;
      const unknown = unknownFrom([from, to]);
      m.set(variable.text, [unknown ?? element(relativePath(from.text, to.text), to.origin)]);
    },
    REAL_PATH(m, [path, variable, ...args]) {
      const base = inSource(m, after(args, "BASE_DIRECTORY")?.text ?? ".");
      if (path && variable)
        m.set(variable.text, [element(below(base, path.text), path.origin, path.doubt)]);
    },
    TO_CMAKE_PATH: (m, [path, variable]) =>
      compute(m, variable, path ? [path] : [], ([text = ""]) => cmakePaths(m, text)),
    TO_NATIVE_PATH: (m, [path, variable]) => path && variable && m.set(variable.text, [path]),
    SIZE: unknownAt(1),
    READ_SYMLINK: unknownAt(1),
    TIMESTAMP: unknownAt(1, OUTSIDE),
    ...Object.fromEntries(HASHES.map((name) => [name, unknownAt(1, OUTSIDE)])),
    TOUCH_NOCREATE: ignore,
    CHMOD: ignore,
    CHMOD_RECURSE: ignore,
    LOCK: ignore,
    ARCHIVE_CREATE: ignore,
    ARCHIVE_EXTRACT: ignore,
  }),
};
