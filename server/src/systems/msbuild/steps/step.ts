import { basename, extension, isCppSource, stem } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import type { Tool } from "../../../model/plan";
import type { Define, PreprocessorInput } from "../../../model/project";
import { NO, truthOf, UNKNOWN, type Truth } from "../../../model/truth";
import { valueOf, type Item } from "../formats/evaluation";
import { isKnown, isTrue, keyOf, locate, unknownNames } from "../language/values";

/** One run of a tool, in one configuration. */
export interface Step {
  tool: Tool;
  input: string;
  /** Absent where it depends on something unknown. */
  output?: string;
  certain: boolean;
  item: Item;
  /** What is compiled with no `ClCompile` item. */
  compiles?: "output" | "input";
  moc?: PreprocessorInput;
  /** The arguments other than the input, the output and what `moc` holds. */
  options: string[];
  /** The files whose change runs it again, besides the item. */
  tracked: string[];
  /** What a custom build step's `Outputs` names, and whether it could write more than `output`. */
  declared?: { outputs: string[]; writesMore: boolean };
}

export function stepKey(tool: Tool, input: string): string {
  return `${tool} ${keyOf(input)}`;
}

export function isExcluded(item: Item): Truth {
  const value = valueOf(item.metadata, "ExcludedFromBuild");
  return isKnown(value) ? truthOf(isTrue(value)) : UNKNOWN;
}

export function isCertain(item: Item): boolean {
  return item.certain && isExcluded(item) === NO;
}

/** The tool that by convention writes a file of this name. */
export function toolWriting(path: string): Tool | undefined {
  const name = keyOf(basename(path));
  if (/^moc_.*\.c(?:pp|xx|c)$|\.moc(?:\.cpp)?$|_moc\.cpp$/.test(name)) return "moc";
  if (/^ui_.*\.h(?:pp)?$/.test(name)) return "uic";
  return /^qrc_.*\.c(?:pp|xx|c)$/.test(name) ? "rcc" : undefined;
}

export function toolReading(path: string): Tool {
  const kind = keyOf(extension(path));
  return kind === ".ui" ? "uic" : kind === ".qrc" ? "rcc" : "moc";
}

/** The conventional name of the output. `name` stands for the input's base name. */
export function outputName(input: string, name = stem(input)): string {
  const tool = toolReading(input);
  if (tool !== "moc") return tool === "uic" ? `ui_${name}.h` : `qrc_${name}.cpp`;
  return isCppSource(input) ? `${name}.moc` : `moc_${name}.cpp`;
}

/** Folders of Qt, the compiler and well-known SDKs, which hold nothing of the project. */
const INSTALLED = /qt|sdk|^vc|^windows|crt|^includepath$|boost/i;

/** Turns the words of a project into what a preprocessor is given. Equal ones share one object. */
export class PreprocessorInputs {
  private readonly known = new Map<string, PreprocessorInput>();

  constructor(private readonly reader: Reader) {}

  of(words: PreprocessorWords, directory: string): PreprocessorInput {
    const key = JSON.stringify([words, directory]);
    const input = this.known.get(key) ?? this.convert(words, directory);
    this.known.set(key, input);
    return input;
  }

  private convert(words: PreprocessorWords, directory: string): PreprocessorInput {
    const { reader } = this;
    const folders = words.includeDirs.filter(isKnown).map((dir) => locate(reader, directory, dir));
    const includeDirs = [...new Set(folders)];
    const forcedIncludes = words.forcedIncludes.filter(isKnown).map((name) => {
      const candidates = [directory, ...includeDirs].map((dir) => locate(reader, dir, name));
      return candidates.find((path) => reader.isFile(path)) ?? locate(reader, directory, name);
    });
    return {
      defines: [
        ...words.defines.flatMap((word) => parseDefine(word, true)),
        ...(words.doubtfulDefines ?? []).flatMap((word) => parseDefine(word, false)),
      ],
      includeDirs,
      forcedIncludes,
      definesComplete:
        words.complete &&
        words.forcedIncludes.every(isKnown) &&
        words.defines.every((word) => isKnown(word.split("=")[0] ?? "")),
      includeDirsComplete:
        words.complete &&
        words.includeDirs.flatMap(unknownNames).every((name) => INSTALLED.test(name)),
    };
  }
}

export interface PreprocessorWords {
  defines: string[];
  doubtfulDefines?: string[];
  includeDirs: string[];
  forcedIncludes: string[];
  complete: boolean;
}

function parseDefine(word: string, certain: boolean): Define[] {
  const [, name, value] = /^"?(\w+)(?:[=#](.*)|"?)$/s.exec(word) ?? [];
  if (!name) return [];
  if (value === undefined) return [{ name, certain }];
  return isKnown(value) ? [{ name, value, certain }] : [{ name, certain: false }];
}
