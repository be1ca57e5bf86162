/** What a build tree records for AUTOMOC, AUTOUIC and AUTORCC. The format is CMake's own affair. */
import { normalize } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import type { DependFilter } from "../generate/target";

export interface AutogenRecord {
  sourceDir: string;
  buildDir: string;
  listFiles: string[];
  /** The sources and headers that are scanned. */
  files: string[];
  moc?: {
    program: string;
    skipped: string[];
    definitions: string[];
    includeDirs: string[];
    options: string[];
    macroNames: string[];
    filters: DependFilter[];
    predefines: string[];
    relaxed: boolean;
    pathPrefix: boolean;
    settingsFile: string;
  };
  uic?: {
    program: string;
    skipped: string[];
    searchPaths: string[];
    options: string[];
    formOptions: Record<string, string[]>;
  };
}

interface ResourceRecord {
  source: string;
  /** The output's file name. */
  name: string;
  program: string;
  options: string[];
}

export interface TargetRecord {
  autogen?: AutogenRecord;
  resources: ResourceRecord[];
}

class StrangeRecord extends Error {}

function asText(value: unknown): string {
  if (typeof value !== "string") throw new StrangeRecord();
  return value;
}

function asList(value: unknown): unknown[] {
  if (!Array.isArray(value)) throw new StrangeRecord();
  return value;
}

function asTexts(value: unknown): string[] {
  return asList(value).map(asText);
}

function asPaths(value: unknown): string[] {
  return asTexts(value).map(normalize);
}

type Field = (key: string) => unknown;

function parseJson(text: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(text)) as Record<string, unknown>;
  } catch {
    return undefined;
  }
}

/** A key with the configuration's name after it overrides the plain key. */
function fieldsOf(path: string, configuration: string, reader: Reader): Field {
  const json = reader.derive(path, parseJson);
  if (!json) throw new StrangeRecord();
  return (key) => json[`${key}_${configuration}`] ?? json[key];
}

function mocRecord(field: Field): AutogenRecord["moc"] {
  const program = field("QT_MOC_EXECUTABLE");
  if (!program) return undefined;
  const filters = asList(field("MOC_DEPEND_FILTERS")).map(asTexts);
  return {
    program: asText(program),
    skipped: asPaths(field("MOC_SKIP")),
    definitions: asTexts(field("MOC_DEFINITIONS")),
    includeDirs: asPaths(field("MOC_INCLUDES")),
    options: asTexts(field("MOC_OPTIONS")),
    macroNames: asTexts(field("MOC_MACRO_NAMES")),
    // The first filter is the built-in one.
    filters: filters.slice(1).map(([keyword = "", pattern = ""]) => ({ keyword, pattern })),
    predefines: asTexts(field("MOC_PREDEFS_CMD") ?? []),
    relaxed: field("MOC_RELAXED_MODE") === true,
    pathPrefix: field("MOC_PATH_PREFIX") === true,
    settingsFile: normalize(asText(field("SETTINGS_FILE") ?? "")),
  };
}

function uicRecord(field: Field): AutogenRecord["uic"] {
  const program = field("QT_UIC_EXECUTABLE");
  if (!program) return undefined;
  const forms = asList(field("UIC_UI_FILES")).map(asList);
  return {
    program: asText(program),
    skipped: asPaths(field("UIC_SKIP")),
    searchPaths: asPaths(field("UIC_SEARCH_PATHS")),
    options: asTexts(field("UIC_OPTIONS")),
    formOptions: Object.fromEntries(
      forms.map(([form, options]) => [normalize(asText(form)), asTexts(options)]),
    ),
  };
}

function autogenRecord(field: Field, configuration: string): AutogenRecord {
  const entries = [...asList(field("HEADERS")), ...asList(field("SOURCES"))].map(asList);
  const applies = (only: unknown): boolean => !Array.isArray(only) || only.includes(configuration);
  return {
    sourceDir: normalize(asText(field("CMAKE_CURRENT_SOURCE_DIR"))),
    buildDir: normalize(asText(field("BUILD_DIR"))),
    listFiles: asPaths(field("CMAKE_LIST_FILES") ?? []),
    files: asPaths(entries.filter((entry) => applies(entry.at(-1))).map(([path]) => path)),
    moc: mocRecord(field),
    uic: uicRecord(field),
  };
}

function resourceRecord(field: Field, configuration: string): ResourceRecord {
  return {
    source: normalize(asText(field("SOURCE"))),
    name: asText(field("OUTPUT_NAME")).replace("$<CONFIG>", configuration),
    program: asText(field("RCC_EXECUTABLE")),
    options: asTexts(field("OPTIONS")),
  };
}

/** Reads `CMakeFiles/<target>_autogen.dir`. Absent where a file in it is half-written or strange. */
export function readRecord(
  directory: string,
  configuration: string,
  reader: Reader,
): TargetRecord | undefined {
  const names = reader.list(directory).map((entry) => entry.name);
  const fields = (name: string): Field => fieldsOf(`${directory}/${name}`, configuration, reader);
  try {
    const main = names.find((name) => name === "AutogenInfo.json");
    return {
      autogen: main === undefined ? undefined : autogenRecord(fields(main), configuration),
      resources: names
        .filter((name) => /^AutoRcc_.*_Info\.json$/.test(name))
        .map((name) => resourceRecord(fields(name), configuration)),
    };
  } catch (error) {
    if (error instanceof StrangeRecord) return undefined;
    throw error;
  }
}
