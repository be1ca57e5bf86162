import { linesOf } from "../files/lines";
import { basename } from "../files/paths";
import { contains, type Place } from "../model/place";
import { Survey } from "../run/state";
import type { Work } from "../run/work";
import type { Workspace } from "../workspace/workspace";
import { dependenciesNamedIn, type NamedDependency } from "./dependencies";
import { runOffers } from "./lenses";
import { metaMacrosIn, type MetaMacroSite } from "./meta-macros";
import { compiledBy, labelOf, whyGenerated } from "./outputs";
import { opening, type Offer, type Paragraph } from "./prose";

export interface Hover {
  at: Place;
  paragraphs: Paragraph[];
  offers: Offer[];
}

const MOST_TARGETS = 3;

function lineLink(workspace: Workspace, place: Place): Offer {
  const line = workspace.reader.derive(place.file, linesOf)?.positionAt(place.start).line ?? 0;
  return { label: `${basename(place.file)}:${line + 1}`, action: { kind: "open", place } };
}

function aboutOutput(workspace: Workspace, work: Work, survey: Survey): Paragraph[] {
  const { analysis, job } = work;
  const { reason, exists } = survey.stateOf(work);
  const label = `\`${labelOf(analysis, job.output)}\``;
  const planned = workspace.outputs(analysis).filter((output) => output.job === job);
  return [
    [`Target \`${job.target}\`: `, exists ? opening(label, job.output) : label, ` (${reason})`],
    ...planned.map((output) => [
      `${whyGenerated(output)} ${compiledBy(analysis, output)} See `,
      lineLink(workspace, job.place),
      ".",
    ]),
  ];
}

function aboutMetaMacro(workspace: Workspace, site: MetaMacroSite): Paragraph[] {
  const subject = site.owner ? `\`${site.owner}\`` : `this \`${site.name}\``;
  if (!site.work) {
    const { reason, place } = site.omission;
    const source = place ? [" See ", lineLink(workspace, place), "."] : [];
    return [[`moc writes nothing for ${subject}: ${reason}.`, ...source]];
  }
  const survey = new Survey();
  const unshown = site.work.length - MOST_TARGETS;
  return [
    [`moc writes the meta object of ${subject}.`],
    ...site.work.slice(0, MOST_TARGETS).flatMap((work) => aboutOutput(workspace, work, survey)),
    ...(unshown > 0 ? [[`Other targets that do the same: ${unshown}.`]] : []),
  ];
}

function aboutDependency({ analysis, job, named }: NamedDependency): Paragraph[] {
  const { name, path, filter, tracked } = named;
  const output = `\`${basename(job.output)}\``;
  const matched = filter === undefined ? [] : [[`Matched by the depend filter \`${filter}\`.`]];
  if (path === undefined) {
    return [[`\`${name}\` is neither beside this file nor in an include directory.`], ...matched];
  }
  const effect = tracked ? "runs moc again" : "does not run moc again";
  const file = opening(`\`${labelOf(analysis, path)}\``, path);
  return [
    [`${output} depends on `, file, `. When that file changes, the build ${effect}.`],
    ...matched,
  ];
}

export function hoverAt(workspace: Workspace, path: string, offset: number): Hover | undefined {
  const [site] = metaMacrosIn(workspace, path, offset);
  if (site)
    return { at: site.at, paragraphs: aboutMetaMacro(workspace, site), offers: runOffers(site) };
  const found = dependenciesNamedIn(workspace, path).find(({ named }) =>
    contains(named.place, offset),
  );
  return found && { at: found.named.place, paragraphs: aboutDependency(found), offers: [] };
}
