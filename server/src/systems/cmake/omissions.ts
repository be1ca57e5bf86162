/** Why a target does not run a tool on a file. */
import { basename, isInside, relative, stem } from "../../files/paths";
import type { Reader } from "../../files/reader";
import type { Omission, Tool } from "../../model/plan";
import { NO, UNKNOWN, YES } from "../../model/truth";
import type { Need } from "../system";
import { findForm } from "./autogen/autouic";
import { isScanned, isScannedHeader, policyAllows, scannedFiles } from "./autogen/files";
import { startsLine } from "./autogen/scan";
import type { ConfiguredTarget, Property, ToolStep } from "./configured";
import type { Generated } from "./generate/generate";
import { switchOf, textsOf } from "./generate/items";
import type { Autogen, Automoc, CMakeTarget } from "./generate/target";

/** A target, with all that is known about its project. */
export interface Situation {
  target: CMakeTarget;
  source: ConfiguredTarget;
  generated: Generated;
  reader: Reader;
}

const MAY_BE: Omission = { cause: "unknown", reason: "a part of the build files is not known" };

export function switchName(tool: Tool): string {
  return `AUTO${tool.toUpperCase()}`;
}

function shown({ target }: Situation, path: string): string {
  return `\`${relative(target.sourceDir, path)}\``;
}

export function stepsFor({ generated, reader }: Situation, { tool, file }: Need): ToolStep[] {
  const real = reader.real(file);
  const { steps } = generated.graph.configured;
  return steps.filter((step) => step.tool === tool && reader.real(step.input.text) === real);
}

export function skipProperty(
  { source }: Situation,
  tool: Tool,
  path: string,
): Property | undefined {
  const properties = source.directory.sourceProperties.get(path);
  const names = [`SKIP_${switchName(tool)}`, "SKIP_AUTOGEN"];
  return names.map((name) => properties?.get(name)).find((each) => switchOf(each) === YES);
}

function policyFor(autogen: Autogen | undefined, path: string): string {
  return autogen?.scansGenerated[path] === NO ? "CMP0071" : "CMP0100";
}

function ofSteps(situation: Situation, need: Need): Omission | undefined {
  const { generated, target, source } = situation;
  const step = stepsFor(situation, need).find((each) => each.directory === source.directory);
  if (!step) return undefined;
  if (!step.certain || !step.input.certain) return MAY_BE;
  const { place } = step.call;
  const unused = generated.unused.has(step);
  if (need.tool !== "moc" && !unused) return MAY_BE;
  const output = step.variable ? `\`\${${step.variable}}\`` : `\`${basename(step.output)}\``;
  const reason = `\`${step.mechanism}\` would generate it, but target \`${target.name}\` does not list ${output}`;
  if (need.tool === "rcc") return { cause: "reported", reason, place };
  return { cause: unused ? "output-unused" : "no-step", reason, place };
}

function switchedOff(situation: Situation, { tool, file }: Need): Omission {
  const { target, source } = situation;
  const name = switchName(tool);
  const step = target.steps.findLast((each) => each.tool === tool);
  if (step) {
    const reason = `no \`${step.mechanism}\` call for target \`${target.name}\` names ${shown(situation, file)}, and ${name} is off`;
    return { cause: "no-step", reason, place: step.place };
  }
  const property = source.properties.get(name);
  if (switchOf(property) === YES) {
    const reason = `CMake turns ${name} off for target \`${target.name}\`, because Qt is found only in another folder`;
    return { cause: "switched-off", reason, place: target.place };
  }
  const variable = source.directory.variable(`CMAKE_${name}`);
  if (!property && switchOf(variable) === YES) {
    const reason = `\`CMAKE_${name}\` is set only after target \`${target.name}\` is made`;
    return { cause: "switched-on-late", reason, place: variable?.place };
  }
  const reason = `${name} is off for target \`${target.name}\``;
  return { cause: "switched-off", reason, place: property?.place ?? target.place };
}

function skipped(situation: Situation, tool: Tool, path: string): Omission {
  const property = skipProperty(situation, tool, path);
  if (!property) return MAY_BE;
  const reason = `${shown(situation, path)} has the property \`SKIP_${switchName(tool)}\` or \`SKIP_AUTOGEN\``;
  return { cause: "skipped", reason, place: property.place };
}

/** Why AUTOMOC or AUTOUIC never reads the file; absent where it does. */
function unscanned(
  situation: Situation,
  autogen: Autogen,
  tool: "moc" | "uic",
  path: string,
): Omission | undefined {
  const { target, reader } = situation;
  const real = reader.real(path);
  const file = scannedFiles(target, autogen, reader).find(
    (each) => reader.real(each.path) === real,
  );
  if (file?.[tool] === YES) return undefined;
  if (file?.[tool] === UNKNOWN) return MAY_BE;
  if (autogen[tool]?.skipped[file?.path ?? path])
    return skipped(situation, tool, file?.path ?? path);
  const start = `${switchName(tool)} never scans ${shown(situation, path)}, because`;
  if (policyAllows(autogen, path) === NO) {
    const policy = policyFor(autogen, path);
    const kind = policy === "CMP0071" ? "generated files" : "`.hh` files";
    const reason = `${start} it passes over ${kind} until policy ${policy} is NEW`;
    return { cause: "policy", reason, place: file?.place ?? target.place };
  }
  const reason = isScanned(path)
    ? `${start} target \`${target.name}\` does not list it${isScannedHeader(path) ? " and no source beside it has the same base name" : ""}`
    : `${start} it does not know the extension`;
  return { cause: "not-listed", reason, place: target.place };
}

function interfaceLibrary(situation: Situation, path: string): Omission | undefined {
  const { graph } = situation.generated;
  const offers = (library: ConfiguredTarget): boolean =>
    library.kind === "interface" &&
    !library.imported &&
    textsOf(graph.own(library, "INTERFACE_INCLUDE_DIRECTORIES")).some(
      (directory) => isInside(directory, path) && !isInside(directory, situation.target.sourceDir),
    );
  const library = graph
    .closure(situation.source)
    .reached.find((each) => offers(each.target))?.target;
  if (!library) return undefined;
  const reason = `${shown(situation, path)} comes from the interface library \`${library.name}\`, on which AUTOMOC never runs, and target \`${situation.target.name}\` does not list it`;
  return { cause: "interface-library", reason, place: library.call.outermost };
}

function macroOmission(moc: Automoc, { file, macro }: Need, reader: Reader): Omission | undefined {
  if (!macro) return undefined;
  const known = moc.macroNames.find(({ text }) => text === macro.name);
  if (!known) {
    const reason = `\`${macro.name}\` is not among the \`AUTOMOC_MACRO_NAMES\` that AUTOMOC looks for`;
    return { cause: "macro-unknown", reason, place: moc.place };
  }
  if (startsLine(reader.text(file) ?? "", macro.start)) return undefined;
  const reason = `AUTOMOC sees \`${macro.name}\` only at the start of a line, and not in a file's first line`;
  return { cause: "macro-not-at-line-start", reason, place: moc.place };
}

function whyNotMoc(situation: Situation, autogen: Autogen, moc: Automoc, need: Need): Omission {
  const omission = unscanned(situation, autogen, "moc", need.file);
  if (omission?.cause === "not-listed") return interfaceLibrary(situation, need.file) ?? omission;
  if (omission) return omission;
  if (!moc.macroNamesComplete) return MAY_BE;
  const reason = `${shown(situation, need.file)} does not include its \`.moc\` file`;
  const otherwise: Omission = isScannedHeader(need.file) ? MAY_BE : { cause: "reported", reason };
  return macroOmission(moc, need, situation.reader) ?? otherwise;
}

/** That AUTOMOC misses a macro in a header that it may read holds whatever else is unknown. */
function overlooked(situation: Situation, need: Need): Omission | undefined {
  const { target, reader } = situation;
  const { autogen } = target;
  if (!autogen?.moc || !isScannedHeader(need.file)) return undefined;
  const omission = macroOmission(autogen.moc, need, reader);
  if (omission?.cause !== "macro-not-at-line-start") return undefined;
  const cause = unscanned(situation, autogen, "moc", need.file)?.cause ?? "unknown";
  return cause === "unknown" ? { ...omission, doubtful: true } : undefined;
}

export function formFor(
  { reader }: Situation,
  searchPaths: string[],
  { include }: Need,
): string | undefined {
  if (!include) return undefined;
  const folder = include.name.slice(0, -basename(include.name).length);
  const base = stem(include.name).slice("ui_".length);
  return findForm(include.file, { folder, base }, searchPaths, reader);
}

function whyNotUic(situation: Situation, autogen: Autogen, need: Need): Omission {
  const { uic } = autogen;
  const omission = need.include && unscanned(situation, autogen, "uic", need.include.file);
  if (omission || !uic?.searchPathsComplete) return omission ?? MAY_BE;
  const form = formFor(situation, uic.searchPaths, need);
  if (form) return skipped(situation, "uic", form);
  const reason = `${shown(situation, need.file)} is neither beside the including file nor in the \`AUTOUIC_SEARCH_PATHS\` of target \`${situation.target.name}\``;
  return { cause: "not-listed", reason, place: uic.place };
}

/** A `.qrc` that is named besides its listing and its `SKIP_AUTORCC` is handed to something else. */
function isCompiledAnotherWay(situation: Situation, path: string): boolean {
  const place = skipProperty(situation, "rcc", path)?.place;
  const text = (place && situation.reader.text(place.file)) ?? "";
  const command = text.slice(place?.start, place?.end);
  const byName = /^set_/i.test(command) && command.includes(basename(path));
  return place !== undefined && (!byName || text.split(basename(path)).length > 3);
}

function omissionOf(situation: Situation, need: Need): Omission {
  const { target } = situation;
  const { autogen } = target;
  const stepped = ofSteps(situation, need);
  const checkedIn = target.files.some(({ path }) => stem(path) === `moc_${stem(need.file)}`);
  if (!target.filesComplete || !target.stepsComplete) return MAY_BE;
  if (stepped) return stepped;
  if (need.tool === "moc" && checkedIn && !autogen?.moc) return MAY_BE;
  if (target.kind === "interface") {
    const reason = `\`${target.name}\` is an interface library, on which no tool runs`;
    return { cause: "interface-library", reason, place: target.place };
  }
  if (need.tool === "rcc" && isCompiledAnotherWay(situation, need.file)) return MAY_BE;
  if (!autogen?.[need.tool]) return switchedOff(situation, need);
  if (!autogen[need.tool]?.certain) return MAY_BE;
  if (need.tool === "moc" && autogen.moc) return whyNotMoc(situation, autogen, autogen.moc, need);
  return need.tool === "uic"
    ? whyNotUic(situation, autogen, need)
    : skipped(situation, "rcc", need.file);
}

export function whyNot(situation: Situation, need: Need): Omission {
  const omission = omissionOf(situation, need);
  const isOpen = omission.cause === "unknown" && stepsFor(situation, need).length === 0;
  return (isOpen ? overlooked(situation, need) : undefined) ?? omission;
}
