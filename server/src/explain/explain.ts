import { counted } from "../model/wording";
import type { Workspace } from "../workspace/workspace";
import type { Cause } from "./cause";
import { Clues } from "./clues";
import { explainCompilerError, explainMissingFile } from "./compiling";
import { explainConfigureError, explainToolError } from "./generating";
import { explainDuplicate, explainUndefined } from "./linking";
import { readLog } from "./log/read";
import type { Symptom } from "./log/symptom";

export interface Explanation {
  summary: string;
  /** Those that a rule finds come first, and those that have nothing to do with moc last. */
  causes: (Cause & { evidence: string[] })[];
}

const MOST_EVIDENCE = 4;
/** Errors that are not ours to explain are in the log already. */
const MOST_OTHERS = 5;
const ORDER: Cause["kind"][] = ["finding", "likely", "other"];

function causeOf(clues: Clues, symptom: Symptom): Cause {
  switch (symptom.kind) {
    case "undefined":
      return explainUndefined(clues, symptom);
    case "duplicate":
      return explainDuplicate(clues, symptom);
    case "tool":
    case "scanner":
      return explainToolError(clues, symptom);
    case "compiler":
      return explainCompilerError(clues, symptom);
    case "missing-file":
      return explainMissingFile(clues, symptom);
    case "configure":
      return explainConfigureError(clues, symptom);
  }
}

function summaryOf(ours: number, others: number): string {
  if (ours === 0) return "moc, uic and rcc are not the cause.";
  const rest = others > 0 ? ` They are not behind ${counted(others, "other error")}.` : "";
  return `Found ${counted(ours, "cause")} to do with moc, uic or rcc.${rest}`;
}

/** Leads from the errors in a build log to their causes in the sources as they are now. */
export function explain(workspace: Workspace, log: string, target?: string): Explanation {
  const symptoms = readLog(log);
  if (symptoms.length === 0) {
    return {
      summary: "No error of a compiler, a linker or a build tool was found in the log.",
      causes: [],
    };
  }
  const clues = new Clues(workspace, target);
  const distinct = new Map<unknown, Explanation["causes"][number]>();
  for (const symptom of symptoms) {
    const cause = causeOf(clues, symptom);
    const key = cause.finding ?? `${cause.at?.file} ${cause.message}`;
    const evidence = new Set([...(distinct.get(key)?.evidence ?? []), ...symptom.evidence]);
    distinct.set(key, { ...cause, evidence: [...evidence].slice(0, MOST_EVIDENCE) });
  }
  const causes = [...distinct.values()].sort(
    (a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind),
  );
  const ours = causes.filter(({ kind }) => kind !== "other").length;
  return {
    summary: summaryOf(ours, causes.length - ours),
    causes: causes.slice(0, ours + MOST_OTHERS).map((cause) => ({
      ...cause,
      advice: cause.advice ?? cause.finding?.fixes?.()[0]?.title,
    })),
  };
}
