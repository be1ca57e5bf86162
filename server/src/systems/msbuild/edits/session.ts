import { withMadeFiles } from "../../../files/overlay";
import type { Reader } from "../../../files/reader";
import { applyEdits } from "../../../files/rewrite";
import type { Edit } from "../../../model/finding";
import { isOldFormat, readProject, type Configuration } from "../configuration";
import { readXml, type Item } from "../formats/evaluation";
import { keyOf } from "../language/values";
import { stepKey, toolReading, type Step } from "../steps/step";
import type { VsTarget } from "../target";
import { dialectOf, type Dialect } from "./dialect";
import { Draft } from "./draft";
import { VcprojWriter } from "./vcproj-writer";
import { VcxprojWriter } from "./vcxproj-writer";
import type { Writer } from "./writer";

/** A project file, read afresh in all its configurations so that it can be changed. */
export interface Session {
  target: VsTarget;
  reader: Reader;
  dialect: Dialect;
  configurations: Configuration[];
  newWriter(): Writer;
  /** The configurations as they would be after these edits. */
  tryOut(edits: readonly Edit[]): Configuration[];
}

function draftOf(file: string | undefined, reader: Reader): Draft | undefined {
  const root = file === undefined ? undefined : readXml(reader, file, []);
  return root && file ? new Draft(file, reader.text(file) ?? "", root) : undefined;
}

export function openSession(target: VsTarget, reader: Reader): Session | undefined {
  const { origin } = target;
  const { file } = origin;
  const root = readXml(reader, file, []);
  if (!root) return undefined;
  const { configurations } = readProject(origin, reader);
  const text = reader.text(file) ?? "";
  return {
    target,
    reader,
    dialect: dialectOf(file),
    configurations,
    newWriter() {
      const draft = new Draft(file, text, root);
      if (isOldFormat(file)) return new VcprojWriter(draft);
      const filters = draftOf(reader.spelling(`${file}.filters`), reader);
      return new VcxprojWriter(
        draft,
        filters,
        configurations.map(({ name }) => name),
      );
    },
    tryOut(edits) {
      const own = edits.filter((edit) => edit.file === file);
      if (own.length === 0) return configurations;
      const made = new Map([[file, { text: applyEdits(text, own) }]]);
      return readProject(origin, withMadeFiles(reader, made)).configurations;
    },
  };
}

export function itemsAt({ evaluation }: Configuration, path: string): Item[] {
  const key = keyOf(path);
  return evaluation.items.filter(
    (item) => item.path.length === key.length && keyOf(item.path) === key,
  );
}

export function stepOf(configuration: Configuration, input: string): Step | undefined {
  return configuration.stepFor.get(stepKey(toolReading(input), input));
}
