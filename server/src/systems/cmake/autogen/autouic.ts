/** What AUTOUIC makes of the `ui_*.h` includes in a target's files. */
import { basename, dirname, resolve } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import { placeIn } from "../../../model/place";
import type { Job, Refusal } from "../../../model/plan";
import { NO, YES } from "../../../model/truth";
import type { Autogen, CMakeTarget } from "../generate/target";
import type { ScannedFile } from "./files";
import { stampsOf } from "./last-build";
import { mergeOptions } from "./options";
import { type CountedInclude, countedIncludes } from "./scan";

export function findForm(
  includer: string,
  { folder, base }: Pick<CountedInclude, "folder" | "base">,
  searchPaths: readonly string[],
  reader: Reader,
): string | undefined {
  const [plain, prefixed] = [`${base}.ui`, `${folder}${base}.ui`];
  return [
    resolve(dirname(includer), prefixed),
    resolve(dirname(includer), plain),
    ...[plain, prefixed].flatMap((name) => searchPaths.map((path) => resolve(path, name))),
  ].find((path) => reader.isFile(path));
}

export function planAutouic(
  target: CMakeTarget,
  autogen: Autogen,
  files: readonly ScannedFile[],
  reader: Reader,
): { jobs: Job[]; refusals: Refusal[] } {
  const { uic } = autogen;
  if (!uic) return { jobs: [], refusals: [] };
  const jobs = new Map<string, Job>();
  const refusals: Refusal[] = [];
  for (const file of files.filter((each) => each.uic !== NO)) {
    for (const include of reader.derive(file.path, countedIncludes) ?? []) {
      if (include.kind !== "form") continue;
      const place = placeIn(file.path, include);
      const scanned = uic.certain && file.uic === YES;
      const input = findForm(file.path, include, uic.searchPaths, reader);
      if (!input) {
        const certain = scanned && uic.searchPathsComplete;
        refusals.push({
          kind: "form-not-found",
          place,
          text: include.name,
          mechanism: "AUTOUIC",
          certain,
        });
      }
      if (!input || uic.skipped[input] === YES) continue;
      const output = resolve(autogen.includeDir, include.name);
      const job: Job = jobs.get(`${output}\0${input}`) ?? {
        tool: "uic",
        target: target.name,
        input,
        output,
        certain: false,
        mechanism: "AUTOUIC",
        reason: `\`${basename(file.path)}\` includes \`${include.name}\``,
        place,
        compilation: { kind: "none" },
        countedIncludes: [],
        dependencies: [],
        stamps: stampsOf(autogen),
        command: () => ({
          program: uic.program,
          args: [
            ...mergeOptions("uic", uic.options, uic.formOptions[input] ?? []),
            "-o",
            output,
            input,
          ],
          cwd: autogen.buildDir,
          exact: uic.exact,
        }),
      };
      job.certain ||= scanned && !uic.skipped[input];
      job.countedIncludes.push(place);
      jobs.set(`${output}\0${input}`, job);
    }
  }
  return { jobs: [...jobs.values()], refusals };
}
