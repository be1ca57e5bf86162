/** The files that a `.qrc` names. */
import { dirname, resolve } from "../files/paths";
import type { Reader } from "../files/reader";
import { parseXml } from "../files/xml";
import { type Place, placeIn } from "../model/place";

export interface ResourceFile {
  /** As written. It may name a folder, all of whose files rcc then takes. */
  name: string;
  path: string;
  place: Place;
}

/** Empty where the file is missing or malformed. */
export function resourceFiles(qrc: string, reader: Reader): ResourceFile[] {
  const groups = reader.derive(qrc, parseXml)?.root?.children ?? [];
  return groups
    .filter((group) => group.name === "qresource")
    .flatMap((group) => group.children)
    .filter((entry) => entry.name === "file" && entry.text.trim() !== "")
    .map(({ text: name, content }) => ({
      name,
      path: resolve(dirname(qrc), name),
      place: placeIn(qrc, content),
    }));
}
