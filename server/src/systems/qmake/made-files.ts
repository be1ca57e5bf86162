import { basename, dirname, relative, resolve, stem } from "../../files/paths";
import type { MadeFile } from "../../model/project";
import { NO } from "../../model/truth";
import { HOLE, isKnown, joined, type Item } from "./language/values";
import type { Input } from "./target";
import type { Variables } from "./variables";

const RUNS_TOOL = /(?:^|[\s/\\"'{_(])(?:moc|uic|rcc)(?:-qt\d|\.exe|CmdBase)?(?:$|[\s"'})])/i;
/** Qt's further generators that run moc on what they write. */
const GENERATOR_LISTS = ["REPC_SOURCE", "REPC_REPLICA", "REPC_MERGED", "STATECHARTS", "TYPELIBS"];

/** The commands that qmake or make runs on the project's own account. */
export function ownCommands(variables: Variables): Item[] {
  const steps = [
    ...variables.list("QMAKE_EXTRA_COMPILERS"),
    ...variables.list("QMAKE_EXTRA_TARGETS"),
  ];
  return [
    ...variables.pass.machine.notes.commands,
    ...steps.map((step) => {
      const text = isKnown(step.text) ? joined(variables.list(`${step.text}.commands`)) : HOLE;
      return { ...step, text };
    }),
  ];
}

/** A step of the project's own that runs moc, uic or rcc, or may. */
export function ownToolStep(variables: Variables): Item | undefined {
  const compilers = variables.list("QMAKE_EXTRA_COMPILERS");
  const changed = variables.pass.machine.state
    .names()
    .filter((name) => /^(?:moc_header|moc_source|uic|rcc)\.(?:input|output|CONFIG)$/.test(name));
  return [
    ...ownCommands(variables).filter(({ text }) => RUNS_TOOL.test(text)),
    ...compilers.filter(({ text }) => {
      const commands = joined(variables.list(`${text}.commands`));
      const feeds = variables.texts(`${text}.variable_out`).join(" ");
      const named = /(?:^|\/)(?:moc_|ui_|qrc_)|\.moc$/.test(
        joined(variables.list(`${text}.output`)),
      );
      return (
        !isKnown(text) ||
        commands.startsWith(HOLE) ||
        named ||
        /HEADERS|FORMS|RESOURCES/.test(feeds)
      );
    }),
    ...[...GENERATOR_LISTS, ...changed].flatMap((name) => variables.list(name)),
  ][0];
}

/** Whether generators add code to the target that we cannot read. */
export function generatesCode(variables: Variables): boolean {
  const lists = ["GENERATED_SOURCES", "LEXSOURCES", "YACCSOURCES", "OBJECTS", ...GENERATOR_LISTS];
  if (lists.some((name) => variables.list(name).length > 0)) return true;
  return variables.texts("QMAKE_EXTRA_COMPILERS").some((name) => {
    const feeds = variables.texts(`${name}.variable_out`).join(" ");
    return /SOURCES|OBJECTS/.test(feeds) || !variables.texts(`${name}.CONFIG`).includes("no_link");
  });
}

function extraOutputs(variables: Variables): string[] {
  const { buildDir } = variables.pass;
  const compiled = variables.texts("QMAKE_EXTRA_COMPILERS").flatMap((name) => {
    const [output] = variables.texts(`${name}.output`);
    const inputs = variables.texts(`${name}.input`).flatMap((list) => variables.list(list));
    if (!output) return [];
    return variables.files(inputs).map(({ path }) =>
      output
        .replace(/\$\{QMAKE_FILE(?:_IN)?_BASE\}/g, () => stem(path))
        .replace(/\$\{QMAKE_FILE(?:_IN)?_PATH\}/g, () => dirname(path))
        .replaceAll("${QMAKE_FILE_IN_NAME}", () => basename(path)),
    );
  });
  const targets = variables
    .texts("QMAKE_EXTRA_TARGETS")
    .map((name) => variables.texts(`${name}.target`)[0] ?? name);
  const substituted = variables.texts("QMAKE_SUBSTITUTES").map((name) => {
    const input = relative(variables.sourceDir, resolve(variables.sourceDir, name));
    return variables.texts(`${name}.output`)[0] ?? input.replace(/\.in$/, "");
  });
  return [...compiled, ...targets, ...substituted].map((path) => resolve(buildDir, path));
}

/** The `.qm` files of `CONFIG += lrelease`. */
export function translations(variables: Variables): string[] {
  const loaded = variables.pass.machine.notes.features.some(({ text }) => text === "lrelease");
  if (variables.config("lrelease") === NO && !loaded) return [];
  const directory = resolve(variables.pass.buildDir, variables.single("LRELEASE_DIR", ".qm").text);
  return ["TRANSLATIONS", "EXTRA_TRANSLATIONS"]
    .flatMap((name) => variables.texts(name))
    .map((path) => resolve(directory, `${stem(path)}.qm`));
}

/** The headers that qdbusxml2cpp writes, each of which gets a moc step. */
export function dbusHeaders(variables: Variables): Input[] {
  return ["adaptor", "interface"].flatMap((kind) =>
    variables
      .list(`DBUS_${kind.toUpperCase()}S`)
      .flatMap((entry) => {
        const files = variables.list(`${entry.text}.files`);
        return files.length > 0 ? files : [entry];
      })
      .filter(({ text }) => isKnown(text) && text.endsWith(".xml"))
      .map(({ text, certain, place = variables.start }): Input => {
        const name = `${stem(text).split(".").at(-1)?.toLowerCase()}_${kind}.h`;
        return { list: "DBUS", path: resolve(variables.pass.buildDir, name), certain, place };
      }),
  );
}

/** What qmake and the project's own steps write. */
export function madeFiles(variables: Variables): [string, MadeFile][] {
  const headers = dbusHeaders(variables).map((input) => input.path);
  const unread = [...extraOutputs(variables), ...translations(variables), ...headers];
  return [
    ...unread.map((path): [string, MadeFile] => [path, {}]),
    ...[...variables.pass.machine.written].map(([path, text]): [string, MadeFile] => [
      path,
      { text },
    ]),
  ].filter(([path, made]) => made.text !== undefined || !variables.reader.isFile(path));
}
