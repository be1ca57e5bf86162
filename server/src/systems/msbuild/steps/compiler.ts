import { valueOf, type Evaluation, type Item, type Metadata } from "../formats/evaluation";
import { splitConfiguration } from "../formats/well-known";
import { isKnown, keyOf, splitList, unescape } from "../language/values";
import { splitCommands } from "./command-line";
import type { PreprocessorWords } from "./step";

const SETTINGS = [
  "PreprocessorDefinitions",
  "AdditionalIncludeDirectories",
  "ForcedIncludeFiles",
  "AdditionalOptions",
];

function wordsOf(metadata: Metadata | undefined): PreprocessorWords {
  const [defines = [], includeDirs = [], forcedIncludes = []] = SETTINGS.map((name) =>
    splitList(valueOf(metadata, name)),
  );
  const options = splitCommands(unescape(valueOf(metadata, "AdditionalOptions")))
    .flat()
    .map(({ text }) => text);
  const lists: Record<string, string[]> = {
    D: defines,
    I: includeDirs,
    FI: forcedIncludes,
    "external:I": includeDirs,
  };
  options.forEach((option, index) => {
    const [, name = "", joined] = /^[-/](D|I|FI|external:I)(.*)$/s.exec(option) ?? [];
    lists[name]?.push(joined || (options[index + 1] ?? ""));
  });
  const complete = options.every(
    (option) => /^[-/]/.test(option) || (isKnown(option) && !option.startsWith("@")),
  );
  return { defines, includeDirs, forcedIncludes, complete };
}

/** What the toolset and Qt VS Tools define because of the project's settings. */
function impliedDefines(
  evaluation: Evaluation,
): Pick<PreprocessorWords, "defines" | "doubtfulDefines"> {
  const property = (name: string): string => keyOf(evaluation.properties.get(name) ?? "");
  const modules = evaluation.qtTools ? splitList(property("qtmodules") || "core") : [];
  const implied = evaluation.qtTools ? ["core", "gui", "widgets", "network", "qml", "quick"] : [];
  const library = (module: string): string => `QT_${module.toUpperCase()}_LIB`;
  return {
    defines: [
      ...(property("characterset") === "unicode" ? ["UNICODE", "_UNICODE"] : []),
      ...modules.map(library),
    ],
    // One Qt module brings in others, and qmake's own definitions come with them.
    doubtfulDefines: [
      ...implied.filter((module) => !modules.includes(module)).map(library),
      ...(evaluation.qtTools && !/debug/i.test(splitConfiguration(evaluation.configuration)[0])
        ? ["NDEBUG"]
        : []),
      ...(evaluation.qtTools && property("characterset") !== "unicode" ? ["UNICODE"] : []),
    ],
  };
}

/** One view for all of a project's sources: what only some of them get is doubtful. */
export function compilerWords(evaluation: Evaluation, sources: readonly Item[]): PreprocessorWords {
  const distinct = new Map(
    sources.map(({ metadata }) => [
      SETTINGS.map((name) => valueOf(metadata, name)).join("\n"),
      metadata,
    ]),
  );
  const all =
    distinct.size > 0
      ? [...distinct.values()].map(wordsOf)
      : [wordsOf(evaluation.definitions.get("clcompile"))];
  const union = (name: "defines" | "includeDirs" | "forcedIncludes"): string[] => [
    ...new Set(all.flatMap((words) => words[name])),
  ];
  const everywhere = (define: string): boolean =>
    all.every(({ defines }) => defines.includes(define));
  const implied = impliedDefines(evaluation);
  const defines = [...union("defines").filter(everywhere), ...implied.defines];
  return {
    defines,
    doubtfulDefines: [...union("defines"), ...(implied.doubtfulDefines ?? [])].filter(
      (define) => !defines.includes(define),
    ),
    includeDirs: [
      ...union("includeDirs"),
      ...(evaluation.qtTools ? ["."] : []),
      ...["includepath", "externalincludepath"].flatMap((name) =>
        splitList(evaluation.properties.get(name) ?? ""),
      ),
    ],
    forcedIncludes: union("forcedIncludes").filter((name) =>
      all.every((words) => words.forcedIncludes.includes(name)),
    ),
    complete:
      evaluation.complete &&
      all.every((words) => words.complete) &&
      union("defines").every((define) => everywhere(define) || isKnown(define)),
  };
}
