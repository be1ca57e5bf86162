import { closest, distance } from "fastest-levenshtein";
import { parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import { dirname, resolve } from "../files/paths";
import type { Reader } from "../files/reader";
import type { BuildFault, Severity } from "../model/finding";
import type { Settings } from "../model/settings";

const CONFIG_NAME = ".moclens.json";
const LEVELS: readonly (Severity | "off")[] = ["error", "warning", "info", "off"];

export interface Config {
  settings: Settings;
  faults: BuildFault[];
}

interface Context {
  /** Those of the rules. */
  codes: readonly string[];
  home: string;
}

interface Reading extends Context {
  directory: string;
  complain(node: Node, message: string): void;
}

interface Member {
  /** Dotted, from the top of the file. */
  label: string;
  name: string;
  key: Node;
  value: Node;
}

function membersOf(object: Node, prefix = ""): Member[] {
  return (object.children ?? []).flatMap(({ children: [key, value] = [] }) => {
    const name = String(key?.value);
    return key && value ? [{ label: prefix + name, name, key, value }] : [];
  });
}

function suggestion(name: string, known: readonly string[]): string {
  const nearest = closest(name, known);
  return nearest && distance(name, nearest) <= 3 ? ` Did you mean \`${nearest}\`?` : "";
}

function text({ label, key, value }: Member, reading: Reading): string | undefined {
  if (value.type === "string") return String(value.value) || undefined;
  reading.complain(key, `\`${label}\` must be a string.`);
  return undefined;
}

function paths({ label, key, value }: Member, reading: Reading): string[] {
  const items = value.type === "array" ? (value.children ?? []) : [];
  const strings = items.filter((item) => item.type === "string" && item.value !== "");
  if (value.type !== "array" || strings.length < items.length) {
    reading.complain(key, `\`${label}\` must be a list of strings that are not empty.`);
  }
  return strings.map((item) => String(item.value));
}

function located(path: string, { directory, home }: Reading): string {
  return resolve(
    directory,
    path.replace(/^~(?=$|[/\\])/, () => home),
  );
}

function table<T>(
  { label, key, value }: Member,
  reading: Reading,
  read: (member: Member, reading: Reading) => T | undefined,
): Record<string, T> {
  if (value.type !== "object") reading.complain(key, `\`${label}\` must be an object.`);
  const members = value.type === "object" ? membersOf(value, `${label}.`) : [];
  return Object.fromEntries(
    members.flatMap((member) => {
      const entry = read(member, reading);
      return entry === undefined ? [] : [[member.name, entry]];
    }),
  );
}

function define({ label, key, value }: Member, reading: Reading): string | undefined {
  if (value.type === "boolean") return value.value ? "ON" : "OFF";
  if (value.type === "string" || value.type === "number") return String(value.value);
  reading.complain(key, `\`${label}\` must be a string, a number, true or false.`);
  return undefined;
}

function level(member: Member, reading: Reading): Severity | "off" | undefined {
  const { label, name, key, value } = member;
  if (!reading.codes.includes(name)) {
    reading.complain(key, `\`${label}\` names no rule.${suggestion(name, reading.codes)}`);
    return undefined;
  }
  const chosen = LEVELS.find((candidate) => candidate === value.value);
  if (!chosen) reading.complain(key, `\`${label}\` must be "error", "warning", "info" or "off".`);
  return chosen;
}

/** A pattern names files or folders, and a folder's own name may hold a glob's special characters. */
function excluded(directory: string, pattern: string): string[] {
  const literal = directory.replace(/[*?()[\]{}!+@|]/g, "[$&]").replaceAll("[!]", "?");
  const glob = resolve(literal, pattern);
  return glob.endsWith("/**") ? [glob] : [glob, `${glob}/**`];
}

const KEYS: Record<string, (member: Member, reading: Reading) => Settings> = {
  $schema: () => ({}),
  buildDir(member, reading) {
    const path = text(member, reading);
    return path === undefined ? {} : { buildDir: located(path, reading) };
  },
  configuration: (member, reading) => ({ configuration: text(member, reading) }),
  preset: (member, reading) => ({ preset: text(member, reading) }),
  defines: (member, reading) => ({ defines: table(member, reading, define) }),
  qtPaths: (member, reading) => ({
    qtPaths: paths(member, reading).map((path) => located(path, reading)),
  }),
  rules: (member, reading) => ({ rules: table(member, reading, level) }),
  exclude: (member, reading) => ({
    exclude: paths(member, reading).flatMap((pattern) => excluded(reading.directory, pattern)),
  }),
};

export function parseConfig(source: string, file: string, context: Context): Config {
  const config: Config = { settings: {}, faults: [] };
  const complain = (node: { offset: number; length: number }, message: string): void => {
    const at = { file, start: node.offset, end: node.offset + node.length };
    config.faults.push({ code: "invalid-config", at, message });
  };
  const errors: ParseError[] = [];
  let root: Node | undefined;
  try {
    root = parseTree(source, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch {
    complain({ offset: 0, length: 1 }, `${CONFIG_NAME} is nested too deeply to be read.`);
  }
  if (errors[0]) {
    const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, " $&");
    complain(errors[0], `${CONFIG_NAME} is not valid JSON: ${cause.toLowerCase()}.`);
  } else if (root && root.type !== "object") {
    complain({ offset: root.offset, length: 1 }, `${CONFIG_NAME} must hold an object.`);
  }
  // What can be read of a half-typed file still counts, and only its first fault is told.
  const quiet = errors.length > 0;
  const reading = { ...context, directory: dirname(file), complain: quiet ? () => {} : complain };
  for (const member of root?.type === "object" ? membersOf(root) : []) {
    const { name, key } = member;
    if (Object.hasOwn(KEYS, name)) Object.assign(config.settings, KEYS[name]?.(member, reading));
    else reading.complain(key, `\`${name}\` is no setting.${suggestion(name, Object.keys(KEYS))}`);
  }
  return config;
}

/** The nearest `.moclens.json` in or above a folder. */
export function readConfig(reader: Reader, directory: string, context: Context): Config {
  const file = resolve(directory, CONFIG_NAME);
  if (reader.isFile(file)) return parseConfig(reader.text(file) ?? "", file, context);
  const parent = dirname(directory);
  return parent === directory ? { settings: {}, faults: [] } : readConfig(reader, parent, context);
}
