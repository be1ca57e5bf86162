import { basename, dirname, extension, relative, stem } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import type { XmlElement } from "../../../files/xml";
import { LIMITS } from "../../../model/limits";
import { placeIn } from "../../../model/place";
import {
  backslashed,
  isKnown,
  keyOf,
  locate,
  pathValue,
  splitList,
  unescape,
  unknown,
} from "../language/values";
import {
  attribute,
  childrenNamed,
  emptyEvaluation,
  placeOf,
  readXml,
  toolsMentioned,
  type Evaluation,
  type Item,
  type Metadata,
  type Metadatum,
  type Origin,
} from "./evaluation";
import { folderValue, globalProperties, projectProperties } from "./well-known";

const KINDS: Record<string, string> = {
  0: "Makefile",
  1: "Application",
  2: "DynamicLibrary",
  4: "StaticLibrary",
  10: "Utility",
};

/** A tool's name, and the item type that took its place in MSBuild. */
const TOOL_TYPES = new Map([
  ["VCCLCompilerTool", "clcompile"],
  ["VCCustomBuildTool", "custombuild"],
  ["VCLinkerTool", "link"],
  ["VCLibrarianTool", "lib"],
  ["VCPreBuildEventTool", "prebuildevent"],
]);

const LISTS = /^(?:AdditionalIncludeDirectories|PreprocessorDefinitions|ForcedIncludeFiles)$/;

export function vcprojConfigurations(root: XmlElement): string[] {
  return childrenNamed(root, "Configurations", "Configuration").map((element) =>
    attribute(element, "Name"),
  );
}

export function named(elements: XmlElement[], name: string): XmlElement | undefined {
  return elements.find((element) => keyOf(attribute(element, "Name")) === keyOf(name));
}

/** Macros are expanded when they are used, so one may name another that is defined later. */
function expandMacros(text: string, macro: (key: string) => string | undefined): string {
  let budget = LIMITS.nesting * 10;
  const expandIn = (part: string, open: string[]): string =>
    part.replace(/\$\(([\w-]+)\)/g, (_, name: string) => {
      const key = keyOf(name);
      if (key === "inherit" || key === "noinherit") return "";
      const value = open.includes(key) || budget < 0 ? undefined : macro(key);
      budget -= 1 + (value?.length ?? 0) / 1000;
      return value === undefined ? unknown(name) : expandIn(value, [...open, key]);
    });
  return expandIn(text.replaceAll("%", "%25"), []);
}

function inputMacro(key: string, path: string, directory: string): string | undefined {
  // `$(InputPath)` is documented as absolute, and is relative in practice; both name one file.
  if (key === "inputpath") return pathValue(backslashed(relative(directory, path)));
  if (key === "inputdir") return folderValue(dirname(path));
  if (key === "inputname" || key === "safeinputname") return pathValue(stem(path));
  if (key === "inputfilename") return pathValue(basename(path));
  return key === "inputext" ? extension(path) : undefined;
}

function* filesIn(parent: XmlElement): Generator<XmlElement> {
  for (const element of parent.children) {
    if (element.name === "File") yield element;
    if (element.name === "File" || element.name === "Filter") yield* filesIn(element);
  }
}

export function evaluateVcproj(
  origin: Origin,
  root: XmlElement,
  configuration: string,
  reader: Reader,
): Evaluation {
  const { file } = origin;
  const directory = dirname(file);
  const result = emptyEvaluation(file, configuration);
  const macros = new Map(projectProperties(origin, configuration));
  const fixed = new Map(globalProperties(origin, configuration));
  const macro = (key: string): string | undefined => fixed.get(key) ?? macros.get(key);
  macros.set("projectname", pathValue(attribute(root, "Name") || stem(file)));
  macros.set("intdir", "$(ConfigurationName)").set("outdir", "$(ConfigurationName)");

  /** Inherited property sheets come first, so that what follows overrides them. */
  const sheets: [file: string, element: XmlElement][] = [];
  const addSheet = (path: string, element: XmlElement): void => {
    for (const entry of splitList(
      expandMacros(attribute(element, "InheritedPropertySheets"), macro),
    )) {
      if (/VCInstallDir/i.test(entry)) continue;
      const sheet = locate(reader, dirname(path), entry);
      if (result.files.includes(sheet) || result.files.length > LIMITS.nesting) continue;
      const inherited = isKnown(entry) ? readXml(reader, sheet, result.faults) : undefined;
      if (inherited) {
        result.files.push(sheet);
        addSheet(sheet, inherited);
      } else result.complete = false;
    }
    for (const user of childrenNamed(element, "UserMacro")) {
      macros.set(keyOf(attribute(user, "Name")), attribute(user, "Value").replaceAll("%", "%25"));
    }
    for (const [key, name] of [
      ["intdir", "IntermediateDirectory"],
      ["outdir", "OutputDirectory"],
    ] as const) {
      if (attribute(element, name)) macros.set(key, attribute(element, name));
    }
    sheets.push([path, element]);
  };
  const settings = named(childrenNamed(root, "Configurations", "Configuration"), configuration);
  if (settings) addSheet(file, settings);

  const assign = (metadata: Metadata, tool: XmlElement, path: string, input?: string): void => {
    for (const [written, span] of tool.attributes) {
      const name = written === "CommandLine" ? "Command" : written;
      let value = expandMacros(
        span.value,
        (key) => (input && inputMacro(key, input, directory)) ?? macro(key),
      );
      if (LISTS.test(name)) {
        const kept = /\$\(NoInherit\)/i.test(span.value)
          ? ""
          : (metadata.get(keyOf(name))?.value ?? "");
        value = `${value.replaceAll(",", ";")};${kept}`;
      }
      metadata.set(keyOf(name), {
        name: written,
        value,
        raw: span.value,
        place: placeIn(path, span),
        own: input !== undefined,
      });
    }
  };
  for (const [path, element] of sheets) {
    for (const tool of childrenNamed(element, "Tool")) {
      // A custom build tool of the whole project is a step after linking, and no default for files.
      const type = TOOL_TYPES.get(attribute(tool, "Name"));
      if (!type || type === "custombuild") continue;
      const metadata = result.definitions.get(type) ?? new Map<string, Metadatum>();
      result.definitions.set(type, metadata);
      assign(metadata, tool, path);
    }
  }

  for (const element of childrenNamed(root, "Files").flatMap((files) => [...filesIn(files)])) {
    const written = unescape(expandMacros(attribute(element, "RelativePath"), macro));
    if (!isKnown(written)) {
      result.unknownItems.add("clcompile");
      continue;
    }
    const path = locate(reader, directory, written);
    const own = named(childrenNamed(element, "FileConfiguration"), configuration);
    const tool = own && childrenNamed(own, "Tool")[0];
    const type = typeOf(path, tool);
    const metadata: Metadata = new Map(result.definitions.get(type));
    if (tool) assign(metadata, tool, file, path);
    const excluded = own?.attributes.get("ExcludedFromBuild");
    if (excluded) {
      const { value } = excluded;
      metadata.set("excludedfrombuild", {
        name: "ExcludedFromBuild",
        value,
        raw: value,
        place: placeIn(file, excluded),
        own: true,
      });
    }
    const place = placeOf(file, element, "RelativePath");
    result.items.push({
      type,
      path,
      certain: true,
      place,
      element,
      alone: true,
      metadata,
    } satisfies Item);
  }

  for (const element of childrenNamed(root, "ToolFiles").flatMap((group) => group.children)) {
    const name = attribute(element, "RelativePath") || attribute(element, "FileName");
    const rules = reader.text(locate(reader, directory, name));
    if (/^(?:masm|lc)\.rules$/i.test(name)) continue;
    result.blind.push({
      place: placeOf(file, element),
      what: `the custom build rules in \`${basename(name)}\``,
      tools: toolsMentioned(rules ?? name.replace(/qt/i, " qmake ")),
    });
  }

  const { properties } = result;
  for (const key of ["projectname", "intdir"])
    properties.set(key, expandMacros(`$(${key})`, macro));
  properties.set("projectguid", attribute(root, "ProjectGUID"));
  properties.set(
    "configurationtype",
    (settings && KINDS[attribute(settings, "ConfigurationType")]) ?? "Application",
  );
  if (settings && attribute(settings, "CharacterSet") === "1")
    properties.set("characterset", "Unicode");
  return result;
}

function typeOf(path: string, tool: XmlElement | undefined): string {
  const name = tool ? attribute(tool, "Name") : "VCCLCompilerTool";
  if (name === "VCCustomBuildTool") {
    if (tool && attribute(tool, "CommandLine").trim()) return "custombuild";
  } else if (!name.startsWith("VC")) return keyOf(name);
  else if (/\.(?:cpp|cxx|cc|c)$/i.test(path)) return "clcompile";
  return "none";
}
