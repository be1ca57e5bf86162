/** `get_filename_component()` and `cmake_path()`. */
import { basename, isAbsolute, normalize, relative, resolve } from "../../../files/paths";
import { OUTSIDE } from "../configured";
import { forEachCase, quote } from "../language/cases";
import { below, inSource } from "../language/disk";
import type { Builtin, Builtins, Machine } from "../language/machine";
import {
  element,
  isUnknown,
  unknownFrom,
  valueOf,
  type Element,
  type Value,
} from "../language/value";
import { after, compute, has, subcommands, texts } from "./define";

function parent(path: string): string {
  const slash = path.lastIndexOf("/");
  if (slash < 0) return "";
  const folder = path.slice(0, slash);
  return folder === "" || /^\w:$/.test(folder) ? `${folder}/` : folder;
}

function cut(name: string, dot: number): [stem: string, extension: string] {
  return dot < 0 ? [name, ""] : [name.slice(0, dot), name.slice(dot)];
}

/** The name up to its first dot, as `NAME_WE` gives it. */
export function shortStem(path: string): string {
  const name = basename(path);
  return cut(name, name.indexOf("."))[0];
}

const COMPONENTS: Record<string, (path: string) => string> = {
  DIRECTORY: (path) => parent(path.replace(/[\\/]+/g, "/").replace(/(?<=.)\/$/, "")),
  NAME: basename,
  NAME_WE: shortStem,
  EXT: (path) => cut(basename(path), basename(path).indexOf("."))[1],
  NAME_WLE: (path) => cut(basename(path), basename(path).lastIndexOf("."))[0],
  LAST_EXT: (path) => cut(basename(path), basename(path).lastIndexOf("."))[1],
};

function component(m: Machine, path: Element, mode: string, args: Value): Value {
  const derived = (text: string): Value => [
    element(text, path.origin, isUnknown(text) ? unknownFrom([path, ...args])?.doubt : undefined),
  ];
  if (mode === "ABSOLUTE" || mode === "REALPATH") {
    // Links stay unresolved, so that a file keeps the one name under which it is open in the editor.
    const base = inSource(m, after(args, "BASE_DIR")?.text ?? ".");
    return derived(below(base, path.text));
  }
  const take = COMPONENTS[mode === "PATH" ? "DIRECTORY" : mode];
  if (!take || !/^[A-Z_]+$/.test(mode)) return [m.unknown(OUTSIDE)];
  return isUnknown(basename(path.text)) ? [unknownFrom([path]) ?? path] : derived(take(path.text));
}

function getFilenameComponent(m: Machine, [variable, path, mode, ...args]: Value): void {
  if (!variable || !path || !mode) return;
  const value = component(m, path, mode.text, args);
  if (has(args, "CACHE")) m.store(m.cache, variable.text, value);
  else m.set(variable.text, value);
}

function fileName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** A leading dot starts no extension. */
function splitName(path: string, lastOnly: boolean): [stem: string, extension: string] {
  const name = fileName(path);
  const dot = lastOnly ? name.lastIndexOf(".") : name.indexOf(".", 1);
  return cut(name, dot > 0 && name !== ".." ? dot : -1);
}

function rootOf(path: string): string {
  return /^(?:\w:)?\/*/.exec(path)?.[0] ?? "";
}

/** Unlike our own paths, these keep a final separator. */
function normal(path: string): string {
  const result = path && normalize(path);
  const folder = /\/\.{0,2}$/.test(path) && !/(?:\/|^\.|(?:^|\/)\.\.)$/.test(result);
  return folder ? `${result}/` : result;
}

const PARTS = new Map<string, (path: string, lastOnly: boolean) => string>([
  ["ROOT_NAME", (path) => rootOf(path).replace(/\/+$/, "")],
  ["ROOT_DIRECTORY", (path) => (rootOf(path).endsWith("/") ? "/" : "")],
  ["ROOT_PATH", (path) => rootOf(path).replace(/\/+$/, "/")],
  ["FILENAME", fileName],
  ["STEM", (path, lastOnly) => splitName(path, lastOnly)[0]],
  ["EXTENSION", (path, lastOnly) => splitName(path, lastOnly)[1]],
  ["RELATIVE_PART", (path) => path.slice(rootOf(path).length)],
  ["PARENT_PATH", parent],
]);

const OPTIONS = new Set(["OUTPUT_VARIABLE", "BASE_DIRECTORY", "LAST_ONLY", "NORMALIZE"]);

function operands(args: Value): string[] {
  const all = texts(args);
  return all.filter(
    (text, index) =>
      !OPTIONS.has(text) && !/^(?:OUTPUT_VARIABLE|BASE_DIRECTORY)$/.test(all[index - 1] ?? ""),
  );
}

type PathFunction = (path: string, args: Value, m: Machine) => string | undefined;

/** The result keeps the path's origin. `output` picks the variable that gets it. */
function onPath(apply: PathFunction, output: (args: Value) => Element | undefined): Builtin["run"] {
  return (m, [variable, ...args]) =>
    variable &&
    forEachCase(m, m.read(variable.text), (value) => {
      const path = quote(m, value);
      const unknown = unknownFrom([path, ...args]);
      const text = unknown ? undefined : apply(path.text, args, m);
      const origin = args.findLast((arg) => text?.endsWith(`/${arg.text}`))?.origin ?? path.origin;
      const result = text === undefined ? (unknown ?? m.unknown()) : element(text, origin);
      m.set((output(args) ?? variable).text, [result]);
    });
}

function change(apply: PathFunction): Builtin["run"] {
  return onPath(
    (path, args, m) => {
      const result = apply(path, args, m);
      return result && has(args, "NORMALIZE") ? normal(result) : result;
    },
    (args) => after(args, "OUTPUT_VARIABLE"),
  );
}

function ask(apply: PathFunction): Builtin["run"] {
  return onPath(apply, (args) => args.at(-1));
}

function onOff(holds: boolean): string {
  return holds ? "ON" : "OFF";
}

function join(left: string, right: string): string {
  if (isAbsolute(right) || left === "") return right;
  return left.endsWith("/") ? left + right : `${left}/${right}`;
}

function baseOf(m: Machine, args: Value): string {
  return after(args, "BASE_DIRECTORY")?.text ?? m.directory.sourceDir;
}

function withoutExtension(path: string, args: Value): string {
  return path.slice(0, path.length - splitName(path, has(args, "LAST_ONLY"))[1].length);
}

function folderPart(path: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1);
}

export function relativePath(from: string, to: string): string {
  return relative(resolve("/", from), resolve("/", to));
}

export const pathCommands: Builtins = {
  get_filename_component: getFilenameComponent,
  cmake_path: subcommands({
    GET: ask((path, args) => PARTS.get(args[0]?.text ?? "")?.(path, has(args, "LAST_ONLY"))),
    ...Object.fromEntries(
      [...PARTS].map(([name, part]) => [
        `HAS_${name}`,
        ask((path) => onOff(part(path, false) !== "")),
      ]),
    ),
    IS_ABSOLUTE: ask((path) => onOff(isAbsolute(path))),
    IS_RELATIVE: ask((path) => onOff(!isAbsolute(path))),
    IS_PREFIX: ask((path, args) => {
      const tidy = has(args, "NORMALIZE") ? normal : String;
      return onOff(join(tidy(args[0]?.text ?? ""), "").startsWith(join(tidy(path), "")));
    }),
    NATIVE_PATH: ask((path, args) => (has(args, "NORMALIZE") ? normal(path) : path)),
    HASH: ask(() => undefined),
    SET(m, [variable, ...args]) {
      const input = args.at(-1);
      if (!variable || !input) return;
      const text = args.length > 1 && !isUnknown(input.text) ? normal(input.text) : input.text;
      m.set(variable.text, [element(text, input.origin, input.doubt)]);
    },
    APPEND: change((path, args) => operands(args).reduce(join, path)),
    APPEND_STRING: change((path, args) => path + operands(args).join("")),
    REMOVE_FILENAME: change(folderPart),
    REPLACE_FILENAME: change((path, args) =>
      fileName(path) ? join(folderPart(path), operands(args)[0] ?? "") : path,
    ),
    REMOVE_EXTENSION: change(withoutExtension),
    REPLACE_EXTENSION: change(
      (path, args) =>
        withoutExtension(path, args) + (operands(args)[0] ?? "").replace(/^[^.]/, ".$&"),
    ),
    NORMAL_PATH: change(normal),
    RELATIVE_PATH: change((path, args, m) =>
      isAbsolute(path) === isAbsolute(baseOf(m, args))
        ? relativePath(baseOf(m, args), path) || "."
        : "",
    ),
    ABSOLUTE_PATH: change((path, args, m) => join(baseOf(m, args), path)),
    COMPARE: (m, args) =>
      compute(m, args[3], args.slice(0, 3), (all) => {
        const [left, operator, right] = all.map((text) => text.replace(/\/+/g, "/"));
        return onOff((left === right) === (operator === "EQUAL"));
      }),
    CONVERT(m, [input, , variable]) {
      if (input && variable)
        m.set(variable.text, isUnknown(input.text) ? [input] : valueOf(cmakePaths(m, input.text)));
    },
  }),
};

/** A search path of the system as a list. */
export function cmakePaths(m: Machine, text: string): string[] {
  const separator = m.context.host.platform === "windows" ? ";" : /(?<!^\w):|;/;
  return text
    .split(separator)
    .map((path) => path.replaceAll("\\", "/").replace(/(?<=[^:])\/$/, ""));
}
