import { basename, relative } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { BuildFault, Fix } from "../../model/finding";
import type { Place } from "../../model/place";
import type { Job } from "../../model/plan";
import { removeWord, siteOf } from "./list-edits";
import type { List, QmakeTarget } from "./target";

function unlist(list: List, path: string, place: Place, reader: Reader): Fix[] {
  const site = siteOf(place, reader);
  if (!site?.text.slice(place.start, place.end).includes(basename(path))) return [];
  const title = `Remove ${basename(path)} from ${list}`;
  return [{ title, safe: false, edits: [removeWord(site)] }];
}

function isFormUsed(target: QmakeTarget, lost: Job, kept: Job, reader: Reader): boolean {
  const [name, other] = [lost, kept].map(
    ({ input }) => /<class>(\w+)</.exec(reader.text(input) ?? "")?.[1],
  );
  const use = new RegExp(`\\bUi(?:::|_)${name}\\b`);
  return (
    name !== other && target.files.some((it) => it.compiled && use.test(reader.text(it.path) ?? ""))
  );
}

/** Forms or resource files of one name. make keeps the last rule for their common output. */
export function collisions(
  target: QmakeTarget,
  jobs: readonly Job[],
  reader: Reader,
): BuildFault[] {
  const certain = jobs.filter((job) => job.tool !== "moc" && job.certain);
  const last = new Map(certain.map((job) => [job.output, job]));
  return certain.flatMap((job): BuildFault[] => {
    const kept = last.get(job.output);
    if (!kept || kept === job) return [];
    const [ours, theirs] = [job, kept].map(({ input }) => relative(target.sourceDir, input));
    const fatal = job.tool === "uic" && isFormUsed(target, job, kept, reader);
    return [
      {
        code: "moc-output-collision",
        at: job.place,
        severity: fatal ? "error" : "warning",
        message: `\`${ours}\` and \`${theirs}\` both write \`${basename(job.output)}\` in target \`${target.name}\`, so the first is left out. Rename one of them.`,
        related: [{ place: kept.place, message: "The other one." }],
      },
    ];
  });
}

/** Outputs that qmake compiles by itself, and that `SOURCES` names as well. */
export function listedTwice(
  target: QmakeTarget,
  jobs: readonly Job[],
  reader: Reader,
): BuildFault[] {
  return target.listedOutputs.flatMap(({ path, place, certain }): BuildFault[] => {
    const job = jobs.find(({ output }) => basename(output) === basename(path));
    if (!job?.certain || !certain || job.compilation.kind === "unknown") return [];
    // A wildcard picks up an output only once it is there, and so not before qmake's next run.
    const fatal = target.kind !== "static" && !reader.isFile(path);
    const how =
      job.compilation.kind === "none" ? "a source includes it" : "qmake adds it by itself";
    return [
      {
        code: "mocced-twice",
        at: place,
        severity: fatal ? "error" : "warning",
        message: `\`${basename(path)}\` is compiled twice: \`SOURCES\` lists it, and ${how}.`,
        related: [{ place: job.place, message: "It is generated from this file." }],
        fixes: () => unlist("SOURCES", path, place, reader),
      },
    ];
  });
}

/** Sources that include their `.moc` file, and get a second output for standing in `HEADERS` too. */
export function sourcesAsHeaders(jobs: readonly Job[], reader: Reader): BuildFault[] {
  const certain = jobs.filter((job) => job.certain);
  const sources = new Set(certain.filter((it) => it.mechanism === "SOURCES").map((it) => it.input));
  return certain
    .filter(({ input, compilation }) => sources.has(input) && compilation.kind === "alone")
    .map(({ input, output, place }) => ({
      code: "mocced-twice",
      at: place,
      message: `\`${basename(input)}\` is in both \`SOURCES\` and \`HEADERS\`, so moc also writes \`${basename(output)}\`, which does not compile.`,
      // Where `#if` hides the class from moc, the second output is empty.
      severity: /^\s*#\s*if/m.test(reader.text(input) ?? "") ? "warning" : "error",
      fixes: () => unlist("HEADERS", input, place, reader),
    }));
}
