import { filesBelow } from "../files/glob";
import { namedFiles } from "../plan/dependencies";
import { resourceFiles } from "../plan/resources";
import type { Work } from "./work";

/** The project's files that an output is made from: the input first, and the costly ones last. */
export function* sourcesOf({ analysis, job }: Work): Generator<string> {
  const { reader } = analysis;
  yield job.input;
  for (const { path } of job.dependencies) if (path !== undefined) yield path;
  for (const { path } of job.tool === "rcc" ? resourceFiles(job.input, reader) : []) {
    yield path;
    if (reader.isDirectory(path)) yield* filesBelow(reader, path);
  }
  if (job.tool !== "moc") return;
  for (const { path } of namedFiles(analysis, job)) if (path !== undefined) yield path;
  yield* analysis.mocView(job)?.files.keys() ?? [];
}

/** The sources without which the tool fails. moc does without a header that it cannot find. */
export function neededFiles(work: Work): string[] {
  return work.job.tool === "moc" ? [work.job.input] : [...sourcesOf(work)];
}
