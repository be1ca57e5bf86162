import { namedFiles } from "../plan/dependencies";
import { resourceFiles } from "../plan/resources";
import type { Work } from "./work";

/** The project's files that an output is made from: the input first, and the costly ones last. */
export function* sourcesOf({ analysis, job }: Work): Generator<string> {
  yield job.input;
  for (const { path } of job.dependencies) if (path !== undefined) yield path;
  if (job.tool === "rcc") yield* resourceFiles(job.input, analysis.reader).map(({ path }) => path);
  for (const { path } of namedFiles(analysis, job)) if (path !== undefined) yield path;
  if (job.tool === "moc") yield* analysis.mocView(job)?.files.keys() ?? [];
}
