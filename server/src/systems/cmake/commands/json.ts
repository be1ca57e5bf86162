/** `string(JSON)`. */
import type { Machine } from "../language/machine";
import { unknownFrom, type Value } from "../language/value";
import { texts } from "./define";

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function child(node: unknown, key: string): unknown {
  const found = typeof node === "object" && node !== null && Object.hasOwn(node, key);
  return found ? (node as Record<string, unknown>)[key] : undefined;
}

function typeOf(node: unknown): string {
  return node === null ? "NULL" : Array.isArray(node) ? "ARRAY" : (typeof node).toUpperCase();
}

function print(node: unknown): string {
  if (typeof node === "boolean") return node ? "ON" : "OFF";
  return node === null ? "" : typeof node === "string" ? node : JSON.stringify(node, undefined, 2);
}

const QUERIES = new Map<string, (node: unknown, index: number) => string | undefined>([
  ["GET", print],
  ["TYPE", typeOf],
  ["LENGTH", (node) => String(Object.keys(node ?? {}).length)],
  ["MEMBER", (node, index) => Object.keys(node ?? {}).sort()[index]],
]);

export function json(m: Machine, [variable, ...args]: Value): void {
  if (!variable) return;
  const error = args[0]?.text === "ERROR_VARIABLE" ? args[1]?.text : undefined;
  const [mode = "", text = "", ...path] = texts(args.slice(error === undefined ? 0 : 2));
  const query = QUERIES.get(mode);
  if (!query || unknownFrom(args)) {
    for (const name of [variable.text, error]) if (name) m.set(name, [m.unknown()]);
    return;
  }
  m.allow(text.length * 8);
  const node = (mode === "MEMBER" ? path.slice(0, -1) : path).reduce(child, parse(text));
  const result = node === undefined ? undefined : query(node, Number(path.at(-1)));
  m.set(variable.text, result ?? [...path, "NOTFOUND"].join("-"));
  if (error) m.set(error, result === undefined ? "not found" : "NOTFOUND");
}
