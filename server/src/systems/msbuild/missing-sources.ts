import { basename, dirname, isCppSource } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { BuildFault } from "../../model/finding";
import type { Configuration, ProjectFile } from "./configuration";
import { buildFileError, valueOf } from "./formats/evaluation";
import { isCertain, toolWriting } from "./steps/step";

/** Whether something other than Qt's tools may write a source during the build. */
function mayWriteSources({ evaluation, steps, blind }: Configuration): boolean {
  const known = new Set(
    steps.filter(({ declared }) => !declared?.writesMore).map(({ item }) => item),
  );
  return (
    blind.length + evaluation.blind.length > 0 ||
    valueOf(evaluation.definitions.get("prebuildevent"), "Command") !== "" ||
    evaluation.items.some((item) => item.type === "custombuild" && !known.has(item))
  );
}

/** A warning only: another project may write the file. An empty folder is a submodule to fetch. */
export function missingSources({ configurations }: ProjectFile, reader: Reader): BuildFault[] {
  if (configurations.some(mayWriteSources)) return [];
  const missing = configurations.flatMap(({ compiled, stepWriting }) =>
    [...compiled].flatMap(([key, item]) => {
      const { path } = item;
      const source = isCppSource(path) && !toolWriting(path) && !stepWriting.has(key);
      return source &&
        isCertain(item) &&
        !reader.isFile(path) &&
        reader.list(dirname(path)).length > 0
        ? item
        : [];
    }),
  );
  return [...new Map(missing.map((item) => [item.path, item])).values()].map(({ place, path }) => ({
    ...buildFileError(place, `The source \`${basename(path)}\` does not exist.`),
    severity: "warning",
  }));
}
