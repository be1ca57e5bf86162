/** What makes a target run a tool on a file: every cause that stands in the way is mended. */
import { indentAt, lineStart } from "../../../files/lines";
import { dirname, isCppSource, stem } from "../../../files/paths";
import type { ListedFile } from "../../../model/project";
import { NO, YES } from "../../../model/truth";
import type { Need } from "../../system";
import { isScanned, isScannedHeader } from "../autogen/files";
import { startsLine } from "../autogen/scan";
import { sourceSwitch } from "../generate/sources";
import { textsOf } from "../generate/items";
import { cIdentifier } from "../generate/operators";
import type { CMakeTarget } from "../generate/target";
import { formFor, type Situation, skipProperty, stepsFor } from "../omissions";
import type { Amendment, Editor } from "./editor";
import { argument, escaped, type Statement } from "./layout";

const COMMANDS = { moc: "wrap_cpp", uic: "wrap_ui", rcc: "add_resources" };
const INDENT = "    ";

/** A new call of Qt's own command for the tool. A source includes its output, as it does a form's. */
function newStep(editor: Editor, { tool, file }: Need, name: string): Statement[] {
  const prefix = `qt${editor.situation.target.qt?.version.major ?? 6}_`;
  const folder = "${CMAKE_CURRENT_BINARY_DIR}";
  const include: Statement = ["target_include_directories", name, "PRIVATE", folder];
  const target = tool === "moc" ? ["TARGET", name] : [];
  if (tool === "moc" && isCppSource(file)) {
    const output = argument(`${folder}/${escaped(stem(file))}.moc`);
    return [
      [`${prefix}generate_moc`, editor.path(file), output, ...target],
      ["target_sources", name, "PRIVATE", output],
      include,
    ];
  }
  const variable = cIdentifier(`${stem(file)}_${tool}`).toUpperCase();
  return [
    [prefix + COMMANDS[tool], variable, editor.path(file), ...target],
    ["target_sources", name, "PRIVATE", `\${${variable}}`],
    ...(tool === "uic" ? [include] : []),
  ];
}

function addStep(editor: Editor, need: Need): Amendment {
  const { target } = editor.situation;
  const alike = target.steps.filter(
    (step) =>
      step.tool === need.tool && step.certain && isCppSource(step.input) === isCppSource(need.file),
  );
  const members = alike.map(({ input, place }) => ({ path: input, place }));
  const inputs = [need.file, ...target.steps.map((step) => step.input)];
  const runs = ({ steps }: CMakeTarget): boolean =>
    inputs.every((path) => steps.some((s) => s.input === path));
  const edit =
    editor.addBeside(members, need.file, runs) ??
    editor.statements((name) => newStep(editor, need, name));
  return {
    title: `run ${need.tool} on ${editor.shown(need.file)} for target ${target.name}`,
    edits: [edit],
  };
}

/** Whether AUTOMOC finds the header through a source of the same base name. */
export function isBesideSource(target: CMakeTarget, header: string): boolean {
  const [folder, name] = [dirname(header), stem(header)];
  const leadsToIt = ({ path }: ListedFile): boolean =>
    dirname(path) === folder &&
    [stem(path), `${stem(path)}_p`].includes(name) &&
    isScanned(path) &&
    !isScannedHeader(path) &&
    target.autogen?.moc?.skipped[path] !== YES;
  return isScannedHeader(header) && target.files.some(leadsToIt);
}

function isListedOrBeside({ target, reader }: Situation, path: string): boolean {
  const real = reader.real(path);
  return (
    target.files.some((file) => reader.real(file.path) === real) || isBesideSource(target, path)
  );
}

function* scan(editor: Editor, tool: "moc" | "uic", path: string): Iterable<Amendment> {
  const { situation } = editor;
  const { source } = situation;
  if (!isListedOrBeside(situation, path)) yield editor.listFile(path);
  if (skipProperty(situation, tool, path)) yield editor.unskip(tool, path);
  const generated = sourceSwitch(source, path, "GENERATED") !== NO;
  const policies = [
    ...(path.endsWith(".hh") ? ["CMP0100"] : []),
    ...(generated ? ["CMP0071"] : []),
  ];
  for (const id of policies) if (source.directory.policy(id) === false) yield editor.newPolicy(id);
}

function* showMacro(editor: Editor, { file, macro }: Need): Iterable<Amendment> {
  if (!macro || !isScannedHeader(file)) return;
  const { source, generated, reader } = editor.situation;
  const key = "AUTOMOC_MACRO_NAMES";
  if (!textsOf(generated.graph.effective(source, key)).includes(macro.name)) {
    yield { title: `add ${macro.name} to ${key}`, edits: [editor.appendProperty(key, macro.name)] };
  }
  const text = reader.text(file) ?? "";
  if (startsLine(text, macro.start)) return;
  const before = text.slice(lineStart(text, macro.start), macro.start);
  const start = macro.start - (before.length - before.trimEnd().length);
  const indent = indentAt(text, macro.start) + (before.includes("{") ? INDENT : "");
  const edit = { file, start, end: macro.start, text: `\n${indent}` };
  yield { title: `put ${macro.name} at the start of a line`, edits: [edit] };
}

function* findForm(editor: Editor, need: Need): Iterable<Amendment> {
  const { situation } = editor;
  const { source, generated } = situation;
  const key = "AUTOUIC_SEARCH_PATHS";
  const paths =
    situation.target.autogen?.uic?.searchPaths ?? textsOf(generated.graph.own(source, key));
  if (skipProperty(situation, "uic", need.file)) yield editor.unskip("uic", need.file);
  if (formFor(situation, paths, need)) return;
  const folder = dirname(need.file);
  const title = `add ${editor.shown(folder) || "the target's folder"} to ${key}`;
  yield { title, edits: [editor.appendProperty(key, editor.path(folder, true))] };
}

function* automatic(editor: Editor, need: Need): Iterable<Amendment> {
  const { situation } = editor;
  const { target } = situation;
  const { tool, file } = need;
  if (!target.autogen?.[tool]) yield editor.switchOn(tool);
  if (tool === "moc") {
    yield* scan(editor, tool, file);
    yield* showMacro(editor, need);
  } else if (tool === "uic") {
    if (need.include) yield* scan(editor, tool, need.include.file);
    yield* findForm(editor, need);
  } else {
    if (!target.files.some(({ path }) => path === file)) yield editor.listFile(file);
    if (skipProperty(situation, tool, file)) yield editor.unskip(tool, file);
  }
}

export function generating(editor: Editor, need: Need): Amendment[] {
  const { situation } = editor;
  const { target, source } = situation;
  const { tool, file } = need;
  const taken = target.steps.find((step) => step.tool === tool && step.input === file);
  if (taken) return need.include ? [editor.includeFolderOf(taken.output, need.include.name)] : [];
  const step = stepsFor(situation, need).find((each) => each.directory === source.directory);
  if (step) return [editor.takeOutput(step)];
  const on = target.autogen?.[tool] !== undefined;
  const byHand = !on && target.steps.some((each) => each.tool === tool);
  if (byHand || (tool === "moc" && !isScanned(file))) return [addStep(editor, need)];
  return [...automatic(editor, need)];
}
