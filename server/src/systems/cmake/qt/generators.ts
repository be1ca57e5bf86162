/** Qt's commands for forms, resources, translations and D-Bus. */
import { basename, stem } from "../../../files/paths";
import { escapeXml } from "../../../files/xml";
import { atLeast } from "../../../model/project";
import { addStep } from "../commands/custom";
import { named, texts } from "../commands/define";
import { shortStem } from "../commands/paths";
import { setSourceProperty } from "../commands/properties";
import { addTarget, targetToChange } from "../commands/targets";
import { addUsage } from "../commands/usage";
import {
  absolute,
  below,
  inBuild,
  inSource,
  planFile,
  planGenerated,
  writeFile,
} from "../language/disk";
import { keywords, Sections } from "../language/keywords";
import type { Builtins, Machine } from "../language/machine";
import { findTarget, type Target } from "../language/model";
import {
  element,
  isUnknown,
  restrict,
  textOf,
  valueOf,
  type Element,
  type Value,
} from "../language/value";
import { addMocStep } from "./moc";
import { qtOfCommand } from "./package";

const OPTIONS = keywords({ one: "DESTINATION", many: "OPTIONS" });
const RESOURCES = keywords({
  flag: "BIG_RESOURCES DISCARD_FILE_CONTENTS",
  one: "PREFIX LANG BASE OUTPUT_TARGETS DESTINATION",
  many: "FILES OPTIONS",
});
const FORMS = keywords({ one: "INCLUDE_PREFIX", many: "SOURCES OPTIONS" });
const TRANSLATIONS = keywords({
  flag: "NO_TARGET_DEPENDENCY NO_GLOBAL_TARGET EXCLUDE_FROM_ALL IMMEDIATE_CALL MERGE_QT_TRANSLATIONS NO_GENERATE_PLURALS_TS_FILE",
  one: `QM_FILES_OUTPUT_VARIABLE TS_FILES_OUTPUT_VARIABLE RESOURCE_PREFIX OUTPUT_TARGETS TS_FILE_BASE
    TS_FILE_DIR TS_OUTPUT_DIRECTORY QM_OUTPUT_DIRECTORY PLURALS_TS_FILE LUPDATE_TARGET LRELEASE_TARGET`,
  many: `TS_FILES TARGETS SOURCE_TARGETS SOURCES INCLUDE_DIRECTORIES OPTIONS LUPDATE_OPTIONS
    LRELEASE_OPTIONS QT_TRANSLATION_CATALOGS`,
});

/** Adds them to the target of that name, or else to the variable. */
export function addSourcesTo(m: Machine, name: string, sources: Value): void {
  const target = findTarget(m.model, name);
  if (target) m.storeMore(target.properties, "SOURCES", sources);
  else m.append(name, sources);
}

/** What `make` gives for each file, there whenever the file is. An unknown file gives an unknown one. */
function eachFile(m: Machine, files: Value, make: (file: Element) => string | string[]): Value {
  return files.flatMap((file) => {
    if (isUnknown(file.text)) return file;
    let made: Value = [];
    m.when(file.guard, () => (made = valueOf(make(absolute(m, file)))));
    return restrict(m.guards, made, file.guard);
  });
}

export function wrapForms(
  m: Machine,
  forms: Value,
  args: Value,
  variable?: string,
  folder = ".",
): Value {
  return eachFile(m, forms, (input) => {
    const output = inBuild(m, `${folder}/ui_${shortStem(input.text)}.h`);
    setSourceProperty(m, input.text, "SKIP_AUTOUIC");
    setSourceProperty(m, output, "SKIP_AUTOMOC", "SKIP_AUTOUIC");
    return addStep(m, { tool: "uic", input, output, args, variable, qt: qtOfCommand(m) }).output;
  });
}

function addRccStep(
  m: Machine,
  input: Element,
  output: string,
  args: Value,
  variable?: string,
): string {
  setSourceProperty(m, input.text, "SKIP_AUTORCC");
  setSourceProperty(m, output, "SKIP_AUTOMOC", "SKIP_AUTOUIC");
  return addStep(m, { tool: "rcc", input, output, args, variable, qt: qtOfCommand(m) }).output;
}

export function addResourceFiles(
  m: Machine,
  files: Value,
  options: Value = [],
  variable?: string,
): Value {
  return eachFile(m, files, (input) => {
    const name = shortStem(input.text);
    return addRccStep(
      m,
      input,
      inBuild(m, `qrc_${name}.cpp`),
      [...options, ...valueOf(["--name", name])],
      variable,
    );
  });
}

/** Qt writes a `.qrc` for the files. A static library gets the output through an object library. */
export function embed(
  m: Machine,
  target: Target,
  resource: string,
  files: Value,
  prefix = "/",
  options: Value = [],
): void {
  if (files.length === 0 || isUnknown(resource)) return;
  const name = resource.replace(/[/.]/g, "_");
  const version = qtOfCommand(m)?.version ?? { major: 6 };
  const folder = inBuild(m, atLeast(version, 6, 7) ? ".qt/rcc" : ".rcc");
  const input = `${folder}/${name}.qrc`;
  const binary = textOf(options).includes("-binary");
  const entries = files.map(
    ({ text }) => `    <file alias="${escapeXml(text)}">${escapeXml(inSource(m, text))}</file>\n`,
  );
  writeFile(m, input, {
    text: `<RCC>\n  <qresource prefix="${escapeXml(prefix)}">\n${entries.join("")}  </qresource>\n</RCC>\n`,
  });
  const output = binary ? inBuild(m, `${name}.rcc`) : `${folder}/qrc_${name}.cpp`;
  addRccStep(m, element(input), output, [...valueOf(["--name", name]), ...options]);
  if (binary) addTarget(m, `binary_resource_${name}`, "custom", valueOf(output));
  else m.storeMore(target.properties, "SOURCES", valueOf(output));
}

function addResources(m: Machine, name: string, args: Value, head: Element): void {
  const target = qtOfCommand(m)?.version.major === 5 ? undefined : targetToChange(m, head);
  if (target) {
    const sections = new Sections(m.guards, args, RESOURCES);
    return embed(
      m,
      target,
      args[0]?.text ?? "",
      sections.list("FILES"),
      sections.text("PREFIX"),
      sections.list("OPTIONS"),
    );
  }
  const sections = new Sections(m.guards, args, OPTIONS);
  const isTargetForm = texts(args).includes("FILES");
  if (!isTargetForm)
    m.append(name, addResourceFiles(m, sections.list(), sections.list("OPTIONS"), name));
}

/** The second pass needs the compiler's object file, so only the first is a step of ours. */
function addBigResources(m: Machine, variable: string, args: Value): void {
  const sections = new Sections(m.guards, args, OPTIONS);
  const objects = eachFile(m, sections.list(), (input) => {
    const name = shortStem(input.text);
    const options = [...sections.list("OPTIONS"), ...valueOf(["--name", name, "--pass", "1"])];
    const first = addRccStep(m, input, inBuild(m, `qrc_${name}tmp.cpp`), options);
    const helper = addTarget(m, `rcc_object_${name}`, "object", valueOf(first));
    for (const tool of ["AUTOMOC", "AUTOUIC"]) if (helper) m.store(helper.properties, tool, "OFF");
    planGenerated(m, inBuild(m, `qrc_${name}.o`));
    return inBuild(m, `qrc_${name}.o`);
  });
  m.append(variable, objects);
}

function addBinaryResources(m: Machine, name: string, args: Value): void {
  const sections = new Sections(m.guards, args, OPTIONS);
  const output = inBuild(m, sections.text("DESTINATION") ?? `${name}.rcc`);
  const [input, ...others] = sections.list().map((file) => absolute(m, file));
  if (!input || isUnknown(input.text + output)) return;
  for (const { text } of others) setSourceProperty(m, text, "SKIP_AUTORCC");
  addRccStep(m, input, output, [
    ...sections.list("OPTIONS"),
    ...valueOf(["--binary", "--name", name]),
    ...others,
  ]);
  addTarget(m, name, "custom", valueOf(output));
}

function addForms(m: Machine, _: string, args: Value, head: Element): void {
  const target = targetToChange(m, head);
  if (!target) return;
  const sections = new Sections(m.guards, args, FORMS);
  const root = `.qt/${target.name}`;
  const folder = `${root}/${sections.text("INCLUDE_PREFIX")?.replaceAll("..", "__") ?? "."}`;
  const doubt = m.doubt("The folder into which `qt_add_ui()` writes is Qt's own affair.");
  m.when(m.guards.unknown(doubt), () => {
    m.storeMore(
      target.properties,
      "SOURCES",
      wrapForms(m, sections.list("SOURCES"), sections.list("OPTIONS"), undefined, folder),
    );
  });
  addUsage(m, target, "INCLUDE_DIRECTORIES", "PRIVATE", valueOf(inBuild(m, root)));
}

function compileTranslations(m: Machine, files: Value, folder = "."): Value {
  return eachFile(m, files, ({ text }) => {
    const chosen = m.contents(m.directory.sourceProperties.get(text)?.get("OUTPUT_LOCATION"))[0]
      ?.text;
    const output = below(inBuild(m, chosen ?? folder), `${stem(text)}.qm`);
    planGenerated(m, output);
    if (!m.reader.isFile(text)) planFile(m, text);
    return output;
  });
}

function addTranslation(m: Machine, variable: string, args: Value): void {
  const files = new Sections(m.guards, args, OPTIONS).list();
  m.append(
    variable,
    compileTranslations(
      m,
      files.filter(({ text }) => text.endsWith(".ts") || isUnknown(text)),
    ),
  );
}

function addTranslations(m: Machine, args: Value, embeds: boolean): void {
  const sections = new Sections(m.guards, args, TRANSLATIONS);
  const base = `${sections.text("TS_FILE_DIR") ?? sections.text("TS_OUTPUT_DIRECTORY") ?? "."}/${sections.text("TS_FILE_BASE") ?? m.text("PROJECT_NAME")}`;
  const implied = valueOf(
    texts(m.read("QT_I18N_TRANSLATED_LANGUAGES")).map((language) => `${base}_${language}.ts`),
  );
  const files = sections.has("TS_FILES") ? sections.list("TS_FILES") : implied;
  const compiled = compileTranslations(
    m,
    [...files, ...sections.list("PLURALS_TS_FILE")],
    sections.text("QM_OUTPUT_DIRECTORY"),
  );
  const variable = sections.text("QM_FILES_OUTPUT_VARIABLE");
  if (variable) m.set(variable, compiled);
  if (!embeds || (variable && !sections.has("RESOURCE_PREFIX"))) return;
  for (const { text } of [...sections.list(), ...sections.list("TARGETS")]) {
    const target = findTarget(m.model, text);
    if (target)
      embed(
        m,
        target,
        `${text}_translations`,
        compiled,
        sections.text("RESOURCE_PREFIX") ?? "/i18n",
      );
  }
}

/** The generated source includes the `.moc` of its header. */
function addProxy(m: Machine, name: string): string[] {
  const [source = "", header = "", moc = ""] = ["cpp", "h", "moc"].map((suffix) =>
    inBuild(m, `${name}.${suffix}`),
  );
  for (const path of [source, header]) {
    planGenerated(m, path);
    setSourceProperty(m, path, "SKIP_AUTOMOC", "SKIP_AUTOUIC");
  }
  addMocStep(m, element(header), moc);
  return [source, header, moc];
}

function interfaceName(file: string): string {
  return basename(file)
    .replace(/\.xml$/i, "")
    .replace(/.*\./, "")
    .toLowerCase();
}

function addProxyTo(m: Machine, variable: Element | undefined, name: Element | undefined): void {
  if (variable && name)
    m.append(variable.text, isUnknown(name.text) ? [name] : valueOf(addProxy(m, name.text)));
}

export const generatorCommands: Builtins = {
  wrap_ui: named((m, variable, args) => {
    const sections = new Sections(m.guards, args, OPTIONS);
    m.append(variable, wrapForms(m, sections.list(), sections.list("OPTIONS"), variable));
  }),
  add_ui: named(addForms),
  add_resources: named(addResources),
  add_big_resources: named(addBigResources),
  add_binary_resources: named(addBinaryResources),
  add_translation: named(addTranslation),
  create_translation: named(addTranslation),
  add_translations: { fixed: 0, run: (m, args) => addTranslations(m, args, true) },
  add_lrelease: { fixed: 0, run: (m, args) => addTranslations(m, args, false) },
  add_dbus_interface: (m, [variable, , name]) => addProxyTo(m, variable, name),
  add_dbus_interfaces: named((m, variable, files) =>
    m.append(
      variable,
      eachFile(m, files, ({ text }) => addProxy(m, `${interfaceName(text)}interface`)),
    ),
  ),
  add_dbus_adaptor(m, [variable, file, , , name]) {
    const implied = file && { ...file, text: `${interfaceName(file.text)}adaptor` };
    addProxyTo(m, variable, name?.text ? name : implied);
  },
  generate_dbus_interface(m, args) {
    const [header, name] = new Sections(m.guards, args, OPTIONS).list();
    if (header) planGenerated(m, inBuild(m, name?.text ?? `${shortStem(header.text)}.xml`));
  },
};
