import { basename } from "../files/paths";
import type { Place } from "../model/place";
import { Survey } from "../run/state";
import type { Workspace } from "../workspace/workspace";
import { metaMacrosIn, type MetaMacroSite } from "./meta-macros";
import { opening, type Offer } from "./prose";

export function runOffers({ at: { file: input }, work }: MetaMacroSite): Offer[] {
  const preview: Offer = { label: "Preview", action: { kind: "preview", input } };
  return work ? [{ label: "Run moc", action: { kind: "run", input } }, preview] : [preview];
}

function status(site: MetaMacroSite, survey: Survey): Offer {
  if (!site.work) {
    const { reason, place } = site.omission;
    return { label: `No moc output: ${reason}`, action: place && { kind: "open", place } };
  }
  const [first, ...others] = site.work;
  const { target, output, place } = first.job;
  const { reason, exists } = survey.stateOf(first);
  const targets = others.length > 0 ? `${target} (+${others.length})` : target;
  const label = `${targets} · ${basename(output)} · ${reason}`;
  return exists ? opening(label, output) : { label, action: { kind: "open", place } };
}

/** For each meta macro: its target, output and state, and what can be done. */
export function lensesIn(workspace: Workspace, path: string): (Offer & { at: Place })[] {
  const survey = new Survey();
  return metaMacrosIn(workspace, path).flatMap((site) =>
    [status(site, survey), ...runOffers(site)].map((offer) => ({ ...offer, at: site.at })),
  );
}
