/** The settings of a new step, copied from an existing one where there is any. */
import {
  basename,
  dirname,
  extension,
  isCppSource,
  isInside,
  relative,
  resolve,
  stem,
} from "../../../files/paths";
import type { Configuration } from "../configuration";
import { splitConfiguration } from "../formats/well-known";
import { backslashed, isKnown, keyOf } from "../language/values";
import { parseScript } from "../steps/invocation";
import { outputName, toolReading, type Step } from "../steps/step";
import { written, type Dialect } from "./dialect";
import type { Settings } from "./writer";

/** The file for which a step is written. */
export interface Wanted {
  input: string;
  /** What the output is named after: the input's base name, unless another input has it too. */
  name: string;
}

const BASE_NAME = String.raw`(?:%\(Filename\)|\$\(InputName\))`;
const FILE_NAME = String.raw`(?:%\(Filename\)%\(Extension\)|\$\(InputFileName\)|\$\(InputName\)\$\(InputExt\))`;
/** What stands before the base name in an output's name, or in rcc's `-name`. */
const NAMING = String.raw`(\bmoc_|\bui_|\bqrc_|--?name[ =]"?)`;

function quoted(pattern: string): string {
  return pattern.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

function mapValues(settings: Settings, change: (text: string) => string): Settings {
  return Object.fromEntries(Object.entries(settings).map(([name, text]) => [name, change(text)]));
}

/** What the step's own element says, without what it inherits. */
function ownSettings({ item }: Step): Settings {
  const own = [...item.metadata].filter(
    ([key, { own }]) => own && key !== "excludedfrombuild" && key !== "name",
  );
  return Object.fromEntries(own.map(([, { name, raw }]) => [name, raw]));
}

/** Replaces each mention of the model's file by the wanted one. */
export function retargeted(model: Step, { input, name }: Wanted, dialect: Dialect): Settings {
  if (model.input === input) return ownSettings(model);
  const { directory, literal } = dialect;
  const [from, to] = [relative(directory, model.input), relative(directory, input)];
  const path = from.split("/").map(quoted).join("[/\\\\]");
  const mention = new RegExp(
    `${NAMING}${quoted(stem(from))}(?![\\w-])|(?<=^|\\W|-f)(?:(${path})|${quoted(basename(from))})(?!\\w)`,
    "gi",
  );
  const alike = dirname(from) === dirname(to) && keyOf(extension(from)) === keyOf(extension(to));
  // These name the input only in the model's own folder, or with its extension.
  const local = new RegExp(
    `(?<=^|[\\s";])(?!-|%\\(Rel|\\$\\(InputDir)(?:[^\\s";]*[/\\\\])?(?:${FILE_NAME}|${BASE_NAME}\\.(?:h\\w*|ui|qrc))(?=$|[\\s";])`,
    "gi",
  );
  const forced = new RegExp(
    `(?<=-f"?[./]*)${quoted(dirname(from) === "." ? "" : `${dirname(from)}/`)}(?:${FILE_NAME}|${BASE_NAME}\\.h\\w*)`,
    "gi",
  );
  return mapValues(ownSettings(model), (raw) => {
    let text = raw.replace(
      mention,
      (all: string, naming: string | undefined, whole: string | undefined, at: number) => {
        if (naming) return naming + literal(name);
        if (!whole) return literal(basename(to));
        const forward = all.includes("/") || /(?:\/|-f)$/.test(raw.slice(0, at));
        return literal(forward ? to : backslashed(to));
      },
    );
    if (!alike)
      text = text.replace(forced, () => literal(to)).replace(local, () => dialect.fullPath);
    if (name === stem(input)) return text;
    return text.replace(
      new RegExp(NAMING + BASE_NAME, "gi"),
      (_, naming: string) => naming + literal(name),
    );
  });
}

/** For a step that is copied from another configuration and names it. */
export function reconfigured(settings: Settings, from: string, to: string): Settings {
  const [old, fresh] = [splitConfiguration(from), splitConfiguration(to)];
  const words = new RegExp(
    `(?<=^|[/\\\\\\s";]|-I)(?:(${quoted(old[0])})|${quoted(old[1])})(?=$|[/\\\\\\s";])`,
    "gi",
  );
  return mapValues(settings, (text) =>
    text.replace(words, (word: string, isName?: string) => {
      const next = isName ? fresh[0] : fresh[1];
      return isName && word === keyOf(word) ? keyOf(next) : next;
    }),
  );
}

/** A source is compiled, so its step hangs on another file, for which the item's macros then stand. */
export function forSource(settings: Settings, input: string, dialect: Dialect): Settings {
  const path = written(input, dialect);
  const name = dialect.literal(stem(input));
  const changed = mapValues(settings, (text) =>
    text
      .replace(
        new RegExp(`moc_(?:${BASE_NAME}|${quoted(name)})\\.c\\w+`, "gi"),
        () => `${name}.moc`,
      )
      .replace(
        new RegExp(`%\\((?:FullPath|Identity)\\)|\\$\\(InputPath\\)|${FILE_NAME}`, "gi"),
        () => path,
      )
      .replace(new RegExp(BASE_NAME, "gi"), () => name)
      // With `-f`, the output would include the source that includes it.
      .replace(/ (?:"-[fb][^"]+"|-[fb]"[^"]*"|-[fb]\S+)/g, ""),
  );
  delete changed.OutputItemType;
  const inputs = changed[dialect.inputs] ?? "";
  if (!inputs.includes(path)) changed[dialect.inputs] = [path, inputs].filter(Boolean).join(";");
  return changed;
}

/** A file name with a space in it must not split the command. */
export function withQuotes(settings: Settings, input: string, dialect: Dialect): Settings {
  const command = settings[dialect.command];
  const path = relative(dialect.directory, input);
  if (command === undefined || !/[ &^]/.test(path)) return settings;
  const parts = [backslashed(path), path, stem(path)].map(dialect.literal);
  const masked = parts.reduce(
    (text, part) => text.split(part).join(part.replace(/[ &^]/g, "_")),
    command,
  );
  const words = parseScript(masked).invocations.flatMap(({ input, output }) =>
    [input ?? [], output ?? []].flat(),
  );
  let text = command;
  for (const { start, end } of words.sort((a, b) => b.start - a.start)) {
    const word = text.slice(start, end);
    if (!word.includes('"')) text = `${text.slice(0, start)}"${word}"${text.slice(end)}`;
  }
  return { ...settings, [dialect.command]: text };
}

/** The tool lies beside the one that another step runs. */
function programFor(tool: string, { steps }: Configuration): string {
  const [other] = parseScript(steps[0]?.item.metadata.get("command")?.raw ?? "").invocations;
  const program = /^(.*[/\\])(?:moc|uic|rcc)(\.exe)?$/i.exec(other?.program.text ?? "");
  return program ? `${program[1]}${tool}${program[2] ?? ""}` : `$(QTDIR)\\bin\\${tool}.exe`;
}

/** For a project with no step to copy. moc gets the compiler's definitions and nearby folders. */
export function defaultSettings(
  { input, name }: Wanted,
  configuration: Configuration,
  dialect: Dialect,
): Settings {
  const { directory, fullPath, literal } = dialect;
  const tool = toolReading(input);
  const baseName = name === stem(input) ? dialect.baseName : literal(name);
  const file = isCppSource(input) ? `moc_${baseName}.cpp` : outputName(input, baseName);
  // An item that is waiting for the output says where it belongs.
  const waiting = [...configuration.compiled.values()].find(
    ({ path }) => keyOf(basename(path)) === keyOf(outputName(input, name)),
  );
  const folder = waiting
    ? written(dirname(waiting.path), dialect) || "."
    : `GeneratedFiles\\${dialect.configuration}`;
  const output = `${folder}\\${file}`;

  const { defines, includeDirs } = configuration.compiler;
  const folders = includeDirs
    .filter(isKnown)
    .map((dir) => resolve(directory, dir.replaceAll('"', "")));
  const forMoc = [
    ...defines.filter((define) => /^\w+(?:=[\w.-]*)?$/.test(define)).map((define) => `-D${define}`),
    ...folders
      .filter((dir) => isInside(dirname(dirname(directory)), dir))
      .map((dir) => `"-I${written(dir, dialect) || "."}"`),
  ];
  const options = { moc: [...new Set(forMoc)], uic: [], rcc: ["-name", `"${baseName}"`] }[tool];
  return {
    [dialect.message]: `${tool} ${literal(basename(input))}`,
    [dialect.command]: [
      `"${programFor(tool, configuration)}"`,
      ...options,
      `"${fullPath}"`,
      "-o",
      `"${output}"`,
    ].join(" "),
    Outputs: output,
  };
}
