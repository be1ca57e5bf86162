import { basename } from "../files/paths";
import { rewrite } from "../files/rewrite";
import { causeOf } from "../files/writing";
import type { Automation } from "../systems/system";
import type { OpenProject } from "./views";
import type { Workspace } from "./workspace";

interface AutomationResult extends Pick<Automation, "file" | "imports" | "notes"> {
  /** After `kept` and `failed`, the file is as it was, and `notes` says why. */
  outcome: "created" | "updated" | "unchanged" | "kept" | "failed";
  /** All that there is to tell the user, as plain text. */
  message: string;
}

const OUTCOMES = {
  absent: "created",
  outdated: "updated",
  current: "unchanged",
  kept: "kept",
} as const;

function resultOf(automation: Automation, outcome: AutomationResult["outcome"]): AutomationResult {
  const { file, imports, notes } = automation;
  const name = basename(file);
  const done = {
    created: [`Wrote ${name}.`],
    updated: [`Updated ${name}.`],
    unchanged: [`${name} is up to date.`],
    kept: [],
    failed: [],
  };
  const lines = new Map<string, string[]>();
  for (const { project, line } of imports)
    lines.set(line, [...(lines.get(line) ?? []), basename(project)]);
  const steps = [...lines].map(
    ([line, projects]) =>
      `Add this line to ${projects.join(", ")}, just before </Project>:\n  ${line}`,
  );
  return {
    file,
    imports,
    notes,
    outcome,
    message: [...done[outcome], ...steps, ...notes].join("\n"),
  };
}

/**
 * Writes the build file that runs moc, uic and rcc for each of these projects. The result is empty
 * where none has steps that are kept by hand.
 */
export function writeAutomation(
  workspace: Workspace,
  projects: readonly OpenProject[] = workspace.projects(),
): AutomationResult[] {
  const { reader } = workspace;
  const byFile = new Map<string, Automation>();
  for (const one of projects.flatMap(({ build }) => build.automation?.(reader) ?? [])) {
    const { imports = [], notes = [] } = byFile.get(one.file) ?? {};
    const more = one.imports.filter(
      ({ project }) => !imports.some((known) => known.project === project),
    );
    byFile.set(one.file, {
      ...one,
      imports: [...imports, ...more],
      notes: [...new Set([...notes, ...one.notes])],
    });
  }
  return [...byFile.values()].map((automation) => {
    const { file, text, state } = automation;
    try {
      if (state === "absent" || state === "outdated") rewrite(file, reader.text(file), text);
    } catch (error) {
      const notes = [`${basename(file)} could not be written: ${causeOf(error)}.`];
      return resultOf({ ...automation, imports: [], notes }, "failed");
    }
    workspace.changed([file]);
    return resultOf(automation, OUTCOMES[state]);
  });
}
