import { basename, stem } from "../files/paths";
import type { Finding } from "../model/finding";
import type { Place } from "../model/place";
import { Survey } from "../run/state";
import { fromFinding, REBUILD, type Cause } from "./cause";
import { looksGenerated, type Clues } from "./clues";
import type { CompilerSymptom, MissingFileSymptom } from "./log/symptom";

/** The rules whose faults make moc's output, or the class itself, fail to compile. */
const DOES_NOT_COMPILE = [
  "misplaced-moc-include",
  "duplicate-moc-include",
  "wrong-moc-include",
  "property-unknown-member",
  "property-incomplete-type",
  "bad-qobject-base",
  "unsupported-meta-class",
  "bad-section",
  "signal-defined",
  "bad-property",
  "unsupported-signature",
  "output-cannot-compile",
  "missing-q-namespace",
  "undeclared-interface",
  "hidden-from-moc",
  "generated-name-clash",
];

/** The rules whose faults leave an included or listed output unwritten. */
const NOT_WRITTEN = [
  "form-not-generated",
  "wrong-moc-include",
  "needless-moc-include",
  "config-specific-include",
  "not-mocced",
  "missing-moc-include",
  "misplaced-moc-include",
  "config-drift",
  "stale-makefile",
  "step-outputs-mismatch",
  "wrap-cpp-misuse",
];

function wordsOf(text: string): Set<string> {
  return new Set(text.match(/\w+/g));
}

export function isOnLine({ at }: Finding, line: Place | undefined): boolean {
  return at.file === line?.file && at.start <= line.end && line.start <= at.end;
}

function withoutQObject(clues: Clues, { evidence }: CompilerSymptom, at: Place | undefined): Cause {
  const words = wordsOf(evidence.join(" "));
  const finding = clues
    .findingsWith(["missing-q-object"])
    .find(({ className = "" }) => words.has(className.split("::").at(-1) ?? ""));
  if (finding) return fromFinding(finding);
  const message = "This cast or connection uses a class that has no Q_OBJECT of its own.";
  return { kind: "likely", message, at, advice: "Add Q_OBJECT to that class." };
}

function inGeneratedFile(clues: Clues, symptom: CompilerSymptom, output: string): Cause {
  const name = basename(output);
  const maker = clues.makerOf(output);
  const at = maker && { file: maker.job.input, start: 0, end: 0 };
  if (
    /generated using the moc from|cannot be used with the include files|moc has changed too much/.test(
      symptom.message,
    )
  ) {
    return {
      kind: "likely",
      message: `\`${name}\` was written by the moc of another Qt version.`,
      at,
      advice: REBUILD,
    };
  }
  const words = wordsOf(symptom.message);
  const concerned = clues
    .findingsWith(DOES_NOT_COMPILE)
    .filter((one) => one.at.file === at?.file || clues.textAt(one.at).includes(name));
  const named = concerned.find((one) => words.has(clues.textAt(one.at)));
  const finding = named ?? concerned.find(({ severity }) => severity === "error");
  if (finding) return fromFinding(finding);
  if (!maker) {
    return {
      kind: "likely",
      message: `\`${name}\` does not compile, and nothing in the project generates it any more.`,
      advice: `Delete it. ${REBUILD}`,
    };
  }
  const { state, reason } = new Survey().stateOf(maker);
  const { tool, input } = maker.job;
  if (state === "out-of-date") {
    return {
      kind: "likely",
      message: `\`${name}\` does not compile, and it is ${reason}.`,
      at,
      advice: REBUILD,
    };
  }
  return {
    kind: "likely",
    message: `What ${tool} made of \`${basename(input)}\` does not compile.`,
    at,
    advice: `Look in \`${basename(input)}\` for the name that the compiler quotes, and for an include that it lacks.`,
  };
}

export function explainCompilerError(clues: Clues, symptom: CompilerSymptom): Cause {
  const { mentions, message } = symptom;
  const places = mentions.map((mention) =>
    looksGenerated(mention.path) && clues.makerOf(mention.path)
      ? undefined
      : clues.placeOf(mention),
  );
  const [own] = places;
  const nearest = places.find(Boolean);
  if (/No Q_OBJECT in the class|requires the type to have a Q_OBJECT/.test(message)) {
    return withoutQObject(clues, symptom, nearest);
  }
  // An error in a header of the project is its own, even where moc's output was the first to include it.
  const generated = own
    ? undefined
    : mentions.find(({ path }) => looksGenerated(path) && !/mocs_compilation/.test(path));
  if (generated) return inGeneratedFile(clues, symptom, generated.path);
  const finding = clues.findingsWith(DOES_NOT_COMPILE).find((one) => isOnLine(one, nearest));
  if (finding) return fromFinding(finding);
  return {
    kind: "other",
    message: `moc is not the cause of this compiler error: ${message}`,
    at: nearest,
  };
}

function missingOutput(clues: Clues, path: string, line: Place | undefined): Cause {
  const name = basename(path);
  const base = stem(name).replace(/^(?:moc|ui|qrc)_/, "");
  const findings = clues.findingsWith(NOT_WRITTEN);
  const finding =
    findings.find((one) => isOnLine(one, line)) ??
    findings.find((one) => `${one.message} ${clues.textAt(one.at)}`.includes(name)) ??
    findings.find(
      (one) =>
        one.severity === "error" && (stem(one.at.file) === base || one.code === "wrap-cpp-misuse"),
    );
  if (finding) return fromFinding(finding);
  const job = clues.makerOf(path)?.job;
  if (!job) {
    const advice = line ? "Have the build generate it, or remove the include." : REBUILD;
    return {
      kind: "likely",
      message: `The build wants \`${name}\`, and nothing in the project generates it.`,
      at: line,
      advice,
    };
  }
  return {
    kind: "likely",
    message: `\`${name}\` is to be made from \`${basename(job.input)}\`, so the build is stale, or does not search the folder \`${job.output.slice(0, -name.length - 1)}\`.`,
    at: line ?? job.place,
    advice: REBUILD,
  };
}

export function explainMissingFile(clues: Clues, { name, mentions }: MissingFileSymptom): Cause {
  const [needer] = mentions;
  const line = needer?.line === undefined ? undefined : clues.placeOf(needer);
  if (looksGenerated(name)) return missingOutput(clues, name, line);
  const finding = clues
    .findingsWith(["resource-file-missing", "depend-file-missing", "build-file-error"])
    .find((one) => basename(clues.textAt(one.at).replaceAll('"', "")) === basename(name));
  if (finding) return fromFinding(finding);
  if (!needer || !looksGenerated(needer.path)) {
    return {
      kind: "other",
      message: `\`${name}\` is missing, and moc, uic and rcc do not write it.`,
      at: line,
    };
  }
  return {
    kind: "likely",
    message: `\`${basename(needer.path)}\` needs \`${name}\`, which is not there. If it was moved or deleted, the build is stale.`,
    at: clues.makerOf(needer.path)?.job.place,
    advice: REBUILD,
  };
}
