import { Refusal } from "../editor/refusal";
import type { Selection } from "../editor/selection";
import type { Scope } from "./protocol";
import { pathOf } from "./uris";

export function requirePath(uri: unknown): string {
  const path = typeof uri === "string" ? pathOf(uri) : undefined;
  if (path === undefined) throw new Refusal(`\`${String(uri)}\` is not the URI of a file.`);
  return path;
}

export function selectionOf({ folder, project, target, files }: Scope): Selection {
  return {
    folder: folder ? requirePath(folder) : undefined,
    project: project ? requirePath(project) : undefined,
    target: target || undefined,
    files: files?.map(requirePath),
  };
}
