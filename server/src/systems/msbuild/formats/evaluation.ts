import type { Reader } from "../../../files/reader";
import { parseXml, type XmlElement } from "../../../files/xml";
import type { BuildFault } from "../../../model/finding";
import type { Place } from "../../../model/place";
import type { Tool } from "../../../model/plan";
import { keyOf } from "../language/values";

/** Which project is read, and with what from outside. Plain data, so that a fix can read it again. */
export interface Origin {
  file: string;
  solution?: string;
  /** Global properties, which the project cannot change. */
  defines: Record<string, string>;
}

export interface Metadatum {
  /** As the file spells it. */
  name: string;
  value: string;
  /** Before expansion. */
  raw: string;
  /** The text between the tags, or an attribute's value. */
  place: Place;
  /** Absent where it is an attribute. */
  element?: XmlElement;
  /** False where it comes from an item definition. */
  own: boolean;
}

/** By name in lower case. */
export type Metadata = Map<string, Metadatum>;

export interface Item {
  /** In lower case: `clcompile`, `custombuild`, `qtmoc`. */
  type: string;
  path: string;
  certain: boolean;
  place: Place;
  element: XmlElement;
  /** Whether its element names this file alone, in the project file itself. */
  alone: boolean;
  metadata: Metadata;
}

/** Something in the build that may run tools in a way that we cannot follow. */
export interface Blind {
  place: Place;
  /** Completes "Moc Lens cannot follow …". */
  what: string;
  /** The tools that it mentions. With none, it counts only in a project that has no steps. */
  tools: Tool[];
}

/** One project in one configuration. A `.vcproj` is translated into the terms of a `.vcxproj`. */
export interface Evaluation {
  /** `Debug|x64`. */
  configuration: string;
  /** By name in lower case. */
  properties: Map<string, string>;
  /** By item type in lower case. */
  definitions: Map<string, Metadata>;
  items: Item[];
  /** The item types of which some have a path that is unknown. */
  unknownItems: Set<string>;
  /** The wildcards of `ClCompile`, which may take in outputs once they exist. */
  sourcePatterns: string[];
  files: string[];
  blind: Blind[];
  /** Where the project takes in Qt VS Tools. */
  qtTools?: Place;
  /** Where it imports the file that `moclens msbuild-targets` writes. */
  automation?: { file: string; place: Place };
  /** False where an imported file could not be read. */
  complete: boolean;
  faults: BuildFault[];
}

export function emptyEvaluation(file: string, configuration: string): Evaluation {
  return {
    configuration,
    properties: new Map(),
    definitions: new Map(),
    items: [],
    unknownItems: new Set(),
    sourcePatterns: [],
    files: [file],
    blind: [],
    complete: true,
    faults: [],
  };
}

export function valueOf(metadata: Metadata | undefined, name: string): string {
  return metadata?.get(keyOf(name))?.value ?? "";
}

export function attribute(element: XmlElement, name: string): string {
  return element.attributes.get(name)?.value ?? "";
}

export function childrenNamed(element: XmlElement, ...path: string[]): XmlElement[] {
  return path.reduce(
    (parents, name) =>
      parents.flatMap((parent) => parent.children.filter((child) => child.name === name)),
    [element],
  );
}

/** An attribute's value where there is one, else the element's name. */
export function placeOf(file: string, element: XmlElement, name = ""): Place {
  const start = element.start + 1;
  const span = element.attributes.get(name) ?? { start, end: start + element.name.length };
  return { file, start: span.start, end: span.end };
}

export function buildFileError(at: Place, message: string): BuildFault {
  return { code: "build-file-error", at, message };
}

/** Absent where the file is missing or malformed; the latter adds a fault. */
export function readXml(
  reader: Reader,
  file: string,
  faults: BuildFault[],
): XmlElement | undefined {
  const document = reader.derive(file, parseXml);
  if (document?.error) {
    const { start, end, message } = document.error;
    faults.push(buildFileError({ file, start, end }, `This is not well-formed XML: ${message}.`));
  }
  return document?.root;
}

export function toolsMentioned(text: string): Tool[] {
  const all: Tool[] = ["moc", "uic", "rcc"];
  if (/autogen|qmake/i.test(text)) return all;
  const words = new Set(keyOf(text.replace(/([a-z])([A-Z])/g, "$1 $2")).split(/[^a-z]+/));
  return all.filter((tool) =>
    ["", "qt", "auto", "run", "make"].some(
      (lead) => words.has(lead + tool) || words.has(`${lead}${tool}s`),
    ),
  );
}
