import { basename, dirname, relative, resolve } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import { escapeXml } from "../../../files/xml";
import type { Project } from "../../../model/project";
import type { Automation } from "../../system";
import { isOldFormat } from "../configuration";
import { backslashed, escape } from "../language/values";
import type { VsTarget } from "../target";
import { FORMAT, readSeal, sealed } from "./seal";
import { targetsText } from "./targets-text";

const NAME = "moclens.targets";

/** Why the file that is there must stay; absent where it may be replaced. */
function reasonToKeep(file: string, reader: Reader): string | undefined {
  const seal = readSeal(reader.text(file) ?? "");
  if (!seal) return "Moc Lens did not write it";
  if (seal.format > FORMAT) return "a newer Moc Lens wrote it";
  return seal.intact ? undefined : "it has been edited";
}

function notesFor(targets: readonly VsTarget[]): string[] {
  const names = (some: readonly VsTarget[]): string =>
    some.map(({ origin }) => basename(origin.file)).join(", ");
  const old = targets.filter(({ origin }) => isOldFormat(origin.file));
  const byHand = targets.filter((target) => target.steps.length > 0 && !old.includes(target));
  return [
    byHand.length > 0 &&
      `The steps in ${names(byHand)} keep working. To hand a file over, make it a plain item and remove the items of its outputs.`,
    old.length > 0 &&
      `${names(old)} cannot import it: convert to .vcxproj first, with Visual Studio 2010 or later.`,
  ].filter((note) => note !== false);
}

/** One file serves all projects of a solution, and lies beside it. */
export function automationFor(
  { sourceDir, targets }: Project<VsTarget>,
  reader: Reader,
): Automation {
  const imported = targets.find(({ automation }) => automation)?.automation?.file;
  const file = imported ?? reader.spelling(resolve(sourceDir, NAME)) ?? resolve(sourceDir, NAME);
  const text = sealed(targetsText());
  const exists = reader.spelling(file) !== undefined;
  const kept = exists ? reasonToKeep(file, reader) : undefined;
  if (kept) {
    const note = `${basename(file)} was left as it is, because ${kept}. Move it away to get a new one.`;
    return { file, text, state: "kept", notes: [note], imports: [] };
  }
  const current = reader.text(file)?.replaceAll("\r\n", "\n") === text;
  const imports = targets
    .filter(({ automation, origin }) => !automation && !isOldFormat(origin.file))
    .filter(({ origin }) => !reader.text(origin.file)?.includes(`${basename(file)}"`))
    .map(({ origin }) => {
      const path = escape(backslashed(relative(dirname(origin.file), file)));
      return { project: origin.file, line: `<Import Project="${escapeXml(path)}" />` };
    });
  const state = current ? "current" : exists ? "outdated" : "absent";
  return { file, text, state, notes: notesFor(targets), imports };
}
