import type { Finding, Related } from "../model/finding";
import type { Place } from "../model/place";

export interface Cause {
  /**
   * `finding` is a fault that a rule reports. `likely` concerns moc, uic or rcc, though no rule finds
   * it in the sources as they are now. `other` has nothing to do with those tools.
   */
  kind: "finding" | "likely" | "other";
  message: string;
  at?: Place;
  related?: Related[];
  className?: string;
  advice?: string;
  finding?: Finding;
}

export function fromFinding(finding: Finding, className = finding.className): Cause {
  const { message, at, related } = finding;
  return { kind: "finding", message, at, related, className, finding };
}

export const REBUILD =
  "Run CMake or qmake again, then rebuild. If that does not help, delete the build folder.";
