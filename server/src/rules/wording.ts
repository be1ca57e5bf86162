import { relative } from "../files/paths";
import type { Related, Report } from "../model/finding";
import { placeIn } from "../model/place";
import type { Analysis, MetaClass } from "../plan/analysis";
import { nameOf } from "../plan/meta-classes";
import type { Use } from "../plan/uses";

/** A path as a message shows it. */
export function shown(analysis: Analysis, path: string): string {
  return `\`${relative(analysis.project.sourceDir, path)}\``;
}

/** The report on a class whose meta object is missing: an error only where a use stops the link. */
export function missingMetaObject(
  meta: MetaClass,
  use: Use | undefined,
  reason: string,
  related: Related[] = [],
): Report {
  return {
    at: placeIn(meta.file, meta.use),
    message: `${nameOf(meta)} ${use ? "will not link" : "gets no meta object"}: ${reason}.`,
    severity: use ? "error" : "warning",
    related: use ? [...related, { place: use.place, message: `This ${use.what}.` }] : related,
    className: meta.scope.qualifiedName,
  };
}
