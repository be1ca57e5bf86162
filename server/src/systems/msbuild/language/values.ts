import { basename, dirname, resolve } from "../../../files/paths";
import type { Reader } from "../../../files/reader";

/**
 * Values are strings in MSBuild's escaped form. A part that we cannot know is the name of its cause
 * between two control characters, which XML cannot hold.
 */
const OPEN = "\u0001";
const CLOSE = "\u0002";
const UNKNOWN_PART = new RegExp(`${OPEN}([^${CLOSE}]*)${CLOSE}`, "g");

export function unknown(cause: string): string {
  return OPEN + cause.replace(/\W/g, "_") + CLOSE;
}

export function isKnown(value: string): boolean {
  return !value.includes(OPEN);
}

export function unknownNames(value: string): string[] {
  return [...value.matchAll(UNKNOWN_PART)].map((match) => match[1] ?? "");
}

export function replaceUnknown(value: string, by: (name: string) => string): string {
  return value.replace(UNKNOWN_PART, (_, name: string) => by(name));
}

/** For messages: unknown parts appear as the properties that they were. */
export function shown(value: string): string {
  return replaceUnknown(unescape(value), (name) => `$(${name})`);
}

function hex(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}

/** Keeps MSBuild from reading anything into the text. */
export function escape(text: string): string {
  return text.replace(/[%$@;'*?]/g, hex);
}

/** A path that MSBuild supplies. Its spaces do not split a command, wherever the project lies. */
export function pathValue(path: string): string {
  return escape(path).replace(/[ &]/g, hex);
}

export function unescape(value: string): string {
  if (!value.includes("%")) return value;
  return value.replace(/%([0-9a-f]{2})/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
}

export function splitList(value: string): string[] {
  return value
    .split(";")
    .map((part) => unescape(part.trim()))
    .filter(Boolean);
}

export function isTrue(value: string): boolean {
  return /^\s*true\s*$/i.test(value);
}

/** Windows ignores letter case, so paths and names are compared by this. */
export function keyOf(text: string): string {
  return text.toLowerCase();
}

export function backslashed(path: string): string {
  return path.replaceAll("/", "\\");
}

/** The absolute path, in the disk's letter case as far as the disk has it. */
export function locate(reader: Reader, base: string, written: string): string {
  const path = resolve(base, written.replaceAll('"', "").trim());
  const missing: string[] = [];
  for (let known = path; dirname(known) !== known; known = dirname(known)) {
    const spelled = reader.spelling(known);
    if (spelled !== undefined) return [spelled, ...missing.reverse()].join("/");
    missing.push(basename(known));
  }
  return path;
}
