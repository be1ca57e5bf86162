/** The configure presets of `CMakePresets.json` and `CMakeUserPresets.json`. */
import { basename, dirname, resolve } from "../../files/paths";
import type { Host, Reader } from "../../files/reader";
import { LIMITS } from "../../model/limits";
import { compilePattern } from "./language/pattern";

export interface Preset {
  name: string;
  buildDir?: string;
  generator?: string;
  cache: Map<string, string>;
  env: Record<string, string>;
}

export interface Presets {
  /** Those that are neither hidden nor switched off by their condition, the user's first. */
  usable: Preset[];
  /** The files that are not JSON objects. */
  broken: string[];
}

type Json = Record<string, unknown>;

const SYSTEM_NAMES = { linux: "Linux", windows: "Windows", macos: "Darwin" };
const MERGED = ["cacheVariables", "environment"];

function objectOf(value: unknown): Json | undefined {
  return typeof value === "object" && value && !Array.isArray(value) ? (value as Json) : undefined;
}

function stringsOf(value: unknown): string[] {
  return [value].flat().filter((each) => typeof each === "string");
}

function parsePresets(text: string): Json | undefined {
  try {
    return objectOf(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function holds(condition: unknown, expand: (text: unknown) => string, depth = 0): boolean {
  const test = objectOf(condition);
  if (!test || depth > LIMITS.nesting) return condition !== false;
  const inner = (each: unknown): boolean => holds(each, expand, depth + 1);
  const matches = (): boolean => {
    const pattern = compilePattern(expand(test.regex));
    return typeof pattern !== "string" && pattern.find(expand(test.string)) !== undefined;
  };
  const tests: Record<string, () => boolean> = {
    const: () => test.value === true,
    equals: () => expand(test.lhs) === expand(test.rhs),
    inlist: () => stringsOf(test.list).map(expand).includes(expand(test.string)),
    matches,
    anyof: () => [test.conditions].flat().some(inner),
    allof: () => [test.conditions].flat().every(inner),
    "": () => inner(test.condition),
  };
  const type = stringsOf(test.type).join("").toLowerCase();
  const negated = type.startsWith("not");
  return (tests[negated ? type.slice(3) : type]?.() ?? true) !== negated;
}

class PresetFiles {
  readonly broken: string[] = [];
  readonly declared = new Map<string, Json>();
  private readonly read = new Set<string>();
  private readonly flattened = new Map<string, Json>();

  constructor(
    private readonly sourceDir: string,
    private readonly reader: Reader,
    private readonly host: Host,
  ) {}

  load(file: string): void {
    if (this.read.has(file) || this.read.size > LIMITS.nesting || !this.reader.isFile(file)) return;
    this.read.add(file);
    const json = this.reader.derive(file, parsePresets);
    if (!json) this.broken.push(file);
    for (const preset of [json?.configurePresets].flat().map(objectOf)) {
      const [name] = stringsOf(preset?.name);
      if (name !== undefined) this.declared.set(name, { ...preset, fileDir: dirname(file) });
    }
    const expand = this.expander({ fileDir: dirname(file) });
    for (const name of stringsOf(json?.include)) this.load(resolve(dirname(file), expand(name)));
  }

  /** With what it inherits; of two parents the first wins. */
  flatten(name: string, depth = 0): Json {
    const known = this.flattened.get(name);
    if (known || depth > LIMITS.nesting) return known ?? {};
    const own = this.declared.get(name) ?? {};
    this.flattened.set(name, own);
    const parents = stringsOf(own.inherits).map((parent) => this.flatten(parent, depth + 1));
    const layers = [...parents.toReversed(), own];
    const merged = (parts: unknown[]): Json => Object.assign({}, ...parts.map(objectOf)) as Json;
    const flat: Json = { ...merged(layers), hidden: own.hidden };
    for (const key of MERGED) flat[key] = merged(layers.map((layer) => layer[key]));
    this.flattened.set(name, flat);
    return flat;
  }

  expander(preset: Json): (text: unknown) => string {
    const { sourceDir, host } = this;
    const environment = new Map(Object.entries(objectOf(preset.environment) ?? {}));
    const macros = new Map(
      Object.entries({
        sourceDir,
        sourceParentDir: dirname(sourceDir),
        sourceDirName: basename(sourceDir),
        presetName: preset.name,
        generator: preset.generator,
        fileDir: preset.fileDir,
        hostSystemName: SYSTEM_NAMES[host.platform],
        dollar: "$",
        pathListSep: host.platform === "windows" ? ";" : ":",
      }),
    );
    const expanded = new Map<string, string>();
    const variable = (name: string): string => {
      if (!expanded.has(name) && expanded.size < LIMITS.nesting) {
        // A variable that refers to itself finds this empty text.
        expanded.set(name, "");
        const text = expand(environment.get(name) ?? host.env[name]);
        expanded.set(name, text.length > LIMITS.stringLength / 1024 ? "" : text);
      }
      return expanded.get(name) ?? "";
    };
    const expand = (text: unknown): string =>
      (stringsOf(text)[0] ?? "").replace(/\$(env|penv|)\{(\w*)\}/g, (_, space, name: string) => {
        if (space === "env") return variable(name);
        return stringsOf(space === "penv" ? host.env[name] : macros.get(name)).join("");
      });
    return expand;
  }
}

function cacheOf(preset: Json, expand: (text: unknown) => string): Map<string, string> {
  const variables = {
    CMAKE_TOOLCHAIN_FILE: preset.toolchainFile,
    CMAKE_INSTALL_PREFIX: preset.installDir,
    ...objectOf(preset.cacheVariables),
  };
  const cache = new Map<string, string>();
  for (const [name, entry] of Object.entries(variables)) {
    const value = objectOf(entry)?.value ?? entry;
    if (typeof value === "boolean") cache.set(name, value ? "TRUE" : "FALSE");
    else if (typeof value === "string") cache.set(name, expand(value));
  }
  return cache;
}

export function readPresets(sourceDir: string, reader: Reader, host: Host): Presets {
  const files = new PresetFiles(sourceDir, reader, host);
  files.load(resolve(sourceDir, "CMakeUserPresets.json"));
  files.load(resolve(sourceDir, "CMakePresets.json"));
  const usable = [...files.declared.keys()].flatMap((name): Preset[] => {
    const preset = files.flatten(name);
    const expand = files.expander(preset);
    if (preset.hidden === true || !holds(preset.condition, expand)) return [];
    const names = Object.keys(objectOf(preset.environment) ?? {});
    return [
      {
        name,
        buildDir: preset.binaryDir ? resolve(sourceDir, expand(preset.binaryDir)) : undefined,
        generator: stringsOf(preset.generator)[0],
        cache: cacheOf(preset, expand),
        env: Object.fromEntries(names.map((each) => [each, expand(`$env{${each}}`)])),
      },
    ];
  });
  return { usable, broken: files.broken };
}
