import { isCppSource, stem } from "../../files/paths";
import type { Edit, Fix } from "../../model/finding";
import type { Analysis } from "../../plan/analysis";
import { addMocInclude } from "../includes/placement";

/** A header is best given to the library that it belongs to, whichever target found the fault. */
function ownerOf(analysis: Analysis, path: string): Analysis {
  const candidates = [analysis, ...analysis.linked()].filter(
    ({ target }) => target.kind !== "interface",
  );
  const isSibling = (file: string): boolean => isCppSource(file) && stem(file) === stem(path);
  const withSource = ({ reached }: Analysis): boolean =>
    reached.get(path)?.units.some(({ root }) => isSibling(root.path)) ?? false;
  return (
    candidates.find((one) => one.mocJobs(path).length > 0) ??
    candidates.find(withSource) ??
    candidates.find(({ target }) => target.files.some((file) => file.path === path)) ??
    analysis
  );
}

/** Adds what the build needs once the file has a meta macro in this `#if` branch. */
export function withMocRun(analysis: Analysis, title: string, edit: Edit, branch: number): Fix {
  const { file } = edit;
  const edits = [edit];
  const source = isCppSource(file);
  const name = `${stem(file)}.moc`;
  const included = analysis
    .facts(file)
    ?.includes.some((one) => `/${one.name}`.endsWith(`/${name}`));
  if (source && !included) edits.push(addMocInclude(analysis, file, name, [branch]));
  const owner = source ? analysis : ownerOf(analysis, file);
  if (owner.mocJobs(file).length === 0) {
    const change = owner.edit({ kind: "generate", needs: [{ tool: "moc", file }] });
    edits.push(...(change?.edits ?? []));
  }
  return { title, safe: false, edits };
}
