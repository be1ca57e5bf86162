import type { Finding } from "../model/finding";
import type { Place } from "../model/place";
import { fromFinding, type Cause } from "./cause";
import type { Clues } from "./clues";
import { isOnLine } from "./compiling";
import type { ConfigureSymptom, ToolSymptom } from "./log/symptom";

/** What moc, rcc, AUTOMOC and CMake say, and the rules that find the same faults. */
const WORDINGS: [RegExp, string[]][] = [
  [/nested classes|Template classes/, ["unsupported-meta-class"]],
  [/does not inherit from QObject/, ["bad-qobject-base"]],
  [/lacks Q_OBJECT/, ["missing-q-object"]],
  [/lacks Q_NAMESPACE/, ["missing-q-namespace"]],
  [/access specifier|Not a signal or slot/, ["bad-section", "signal-defined"]],
  [/Undefined interface/, ["undeclared-interface"]],
  [/Plugin Metadata file/, ["depend-file-missing", "plugin-metadata-invalid"]],
  [/NOTIFY signal/, ["property-unknown-member"]],
  [/Cannot find file/, ["resource-file-missing"]],
  [/but does not include/, ["missing-moc-include", "wrong-moc-include", "misplaced-moc-include"]],
  [/includes the moc file/, ["wrong-moc-include", "missing-moc-include", "needless-moc-include"]],
  [
    /same include string|multiple rules generate|already has a custom rule/,
    ["moc-output-collision"],
  ],
  [/includes the uic file/, ["form-not-generated"]],
  [/AUTOMOC_DEPEND_FILTERS|[Rr]egular expression/, ["depend-filter-invalid"]],
  [/generator expression|wrap_cpp/, ["wrap-cpp-misuse"]],
  [
    /Cannot find source file|Parse error/,
    ["build-file-error", "wrap-cpp-misuse", "bad-section", "bad-property", "unsupported-signature"],
  ],
];

function findingsFor(clues: Clues, message: string): Finding[] {
  return clues.findingsWith(
    WORDINGS.flatMap(([wording, codes]) => (wording.test(message) ? codes : [])),
  );
}

/** moc names the line where it gave up, which is at the fault or after it. */
function nearest(findings: readonly Finding[], line: Place): Finding | undefined {
  const inFile = findings.filter(({ at }) => at.file === line.file);
  const before = inFile.filter(({ at }) => at.start <= line.end);
  return before.toSorted((a, b) => b.at.start - a.at.start)[0] ?? inFile[0];
}

export function explainToolError(
  clues: Clues,
  { kind, tool, message, mentions }: ToolSymptom,
): Cause {
  const places = mentions.flatMap((mention) => clues.placeOf(mention) ?? []);
  const findings = findingsFor(clues, message);
  const finding = places.map((place) => nearest(findings, place)).find(Boolean);
  if (finding) return fromFinding(finding);
  const [at] = places;
  if (kind === "tool")
    return { kind: "likely", message: `${tool} rejected the file: ${message}`, at };
  return {
    kind: "likely",
    message: `AUTO${tool.toUpperCase()} stopped the build: ${message}`,
    at,
    advice:
      "No rule finds this in the sources as they are now. If they have changed since, build again.",
  };
}

export function explainConfigureError(
  clues: Clues,
  { message, mentions }: ConfigureSymptom,
): Cause {
  const places = mentions.flatMap((mention) => clues.placeOf(mention) ?? []);
  const isHere = (one: Finding): boolean => places.some((place) => isOnLine(one, place));
  const worded = findingsFor(clues, message).filter(({ severity }) => severity === "error");
  const finding =
    worded.find(isHere) ??
    clues
      .findingsWith(["wrap-cpp-misuse", "depend-filter-invalid", "build-file-error"])
      .find(isHere) ??
    worded.find(
      ({ at, code }) =>
        code !== "bad-section" &&
        (places.length === 0 || places.some(({ file }) => file === at.file)),
    );
  if (finding) return fromFinding(finding);
  const [at] = places;
  if (/\b(?:auto)?(?:moc|uic|rcc)(?:\b|_)|wrap_(?:cpp|ui)|add_resources/i.test(message)) {
    return {
      kind: "likely",
      message: `The steps for moc, uic or rcc could not be set up: ${message}`,
      at,
    };
  }
  return { kind: "other", message: `moc is not the cause; configuring failed: ${message}`, at };
}
