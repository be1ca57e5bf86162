import { basename, dirname, isCppHeader, isCppSource, relative, stem } from "../../../files/paths";
import type { Edit } from "../../../model/finding";
import { NO } from "../../../model/truth";
import type { Configuration } from "../configuration";
import { isLeftOut } from "../drift";
import type { Item } from "../formats/evaluation";
import { splitConfiguration } from "../formats/well-known";
import { keyOf } from "../language/values";
import { hasQtSettings, QT_ITEM_TYPES, toolOfQtItem } from "../steps/qt-items";
import { isExcluded, outputName, toolReading, type Step } from "../steps/step";
import {
  defaultSettings,
  forSource,
  reconfigured,
  retargeted,
  withQuotes,
  type Wanted,
} from "./pattern";
import { itemsAt, stepOf, type Session } from "./session";
import { INCLUDED, type Settings, type Writer } from "./writer";

/** All but those that leave the class out on purpose, unless the fix is for one that needs it anyway. */
export function wantingOutput(
  input: string,
  { configurations }: Session,
  insisting?: string,
): Configuration[] {
  return configurations.filter(
    (one) => one.name === insisting || !isLeftOut(input, one, configurations),
  );
}

/** Two headers of one base name would write one file, so the second takes its folder's name too. */
export function nameOutputs(
  inputs: readonly string[],
  { configurations, dialect }: Session,
): Wanted[] {
  const steps = configurations.flatMap((one) => one.steps);
  const taken = new Map(
    steps.map(({ output = "", input }) => [keyOf(basename(output)), keyOf(input)]),
  );
  return inputs.map((input) => {
    const isFree = (name: string): boolean =>
      (taken.get(keyOf(outputName(input, name))) ?? keyOf(input)) === keyOf(input);
    const folder = basename(relative(dialect.directory, dirname(input))).replace(/\W/g, "_");
    let name = stem(input);
    for (let count = 1; isCppHeader(input) && !isFree(name); count++) {
      name = count === 1 && folder ? `${folder}_${stem(input)}` : `${stem(input)}_${count + 1}`;
    }
    taken.set(keyOf(outputName(input, name)), keyOf(input));
    return { input, name };
  });
}

/** The step to copy: one on its own input, of the same kind, and from the same folder if possible. */
function modelIn(configuration: Configuration, input: string, custom: boolean): Step | undefined {
  const steps = configuration.steps.filter(
    (step) =>
      step.tool === toolReading(input) &&
      (step.item.type === "custombuild") === custom &&
      step.item.path === step.input &&
      !isCppSource(step.input),
  );
  return (
    steps.find((step) => step.input === input) ??
    steps.findLast((step) => dirname(step.input) === dirname(input)) ??
    steps.at(-1)
  );
}

/** From the same configuration, else from its twin on another platform, else from any. */
function copied(
  wanted: Wanted,
  configuration: Configuration,
  session: Session,
  custom: boolean,
): Settings | undefined {
  const [name] = splitConfiguration(configuration.name);
  const distance = (other: Configuration): number =>
    other === configuration ? 0 : splitConfiguration(other.name)[0] === name ? 1 : 2;
  for (const source of session.configurations.toSorted((a, b) => distance(a) - distance(b))) {
    const model = modelIn(source, wanted.input, custom);
    if (!model) continue;
    const settings = retargeted(model, wanted, session.dialect);
    return source === configuration
      ? settings
      : reconfigured(settings, source.name, configuration.name);
  }
  return undefined;
}

function customSettings(
  wanted: Wanted,
  configuration: Configuration,
  session: Session,
  plain: boolean,
): Settings {
  const { dialect } = session;
  const settings =
    (plain ? undefined : copied(wanted, configuration, session, true)) ??
    defaultSettings(wanted, configuration, dialect);
  const adapted = isCppSource(wanted.input) ? forSource(settings, wanted.input, dialect) : settings;
  return withQuotes(adapted, wanted.input, dialect);
}

function qtSettings(wanted: Wanted, configuration: Configuration, session: Session): Settings {
  const { input, name } = wanted;
  const { evaluation } = configuration;
  const source = isCppSource(input);
  const settings = source
    ? { DynamicSource: "input" }
    : (copied(wanted, configuration, session, false) ?? {});
  if (!source && name === stem(input)) return settings;
  const file = source ? "%(Filename).moc" : session.dialect.literal(outputName(input, name));
  if (hasQtSettings(evaluation) || evaluation.definitions.get("qtmoc")?.has("qtmocdir")) {
    return { ...settings, QtMocFileName: file };
  }
  const model = modelIn(configuration, input, false)?.item.metadata.get("outputfile")?.raw;
  const folder =
    model?.slice(0, model.length - basename(model).length) ?? "GeneratedFiles\\$(Configuration)\\";
  return { ...settings, OutputFile: folder + file };
}

function usesQtItems({ configurations }: Session, input: string): boolean {
  const steps = configurations
    .flatMap((one) => one.steps)
    .filter(({ tool }) => tool === toolReading(input));
  const own = steps.filter((step) => step.input === input);
  if (steps.length > 0)
    return (own.length > 0 ? own : steps).some(({ item }) => item.type !== "custombuild");
  return configurations.some(({ evaluation }) => evaluation.qtTools ?? hasQtSettings(evaluation));
}

function runsSomething(item: Item): boolean {
  return toolOfQtItem(item) !== undefined || Boolean(item.metadata.get("command")?.value.trim());
}

/**
 * Gives the input a step in those of the configurations that lack one, and returns the files to
 * create. With `plain`, no existing step is copied.
 */
export function addSteps(
  wanted: Wanted,
  wanting: readonly Configuration[],
  session: Session,
  writer: Writer,
  plain: boolean,
): Edit[] {
  const { input } = wanted;
  const lacking = wanting.filter((one) => !stepOf(one, input));
  const [first] = lacking;
  if (!first) return [];
  const tool = toolReading(input);
  if (first.evaluation.automation) {
    const listed = itemsAt(first, input).length > 0;
    if (!listed) writer.addItem(tool === "moc" ? "ClInclude" : "None", input, new Map());
    return [];
  }

  const qt = usesQtItems(session, input);
  const type = qt ? QT_ITEM_TYPES[tool] : "CustomBuild";
  const stepIn = (one: Configuration): Settings =>
    qt ? qtSettings(wanted, one, session) : customSettings(wanted, one, session, plain);
  // Visual Studio refuses a project that lists one file as two kinds of item.
  const carrier = isCppSource(input) && !qt ? `${dirname(input)}/${outputName(input)}.cbt` : input;
  const candidates = itemsAt(first, carrier).filter(({ alone }) => alone);
  const element = (candidates.find((one) => one.type === keyOf(type)) ?? candidates[0])?.element;
  if (!element) {
    writer.addItem(
      type,
      carrier,
      new Map(lacking.map((one) => [one.name, stepIn(one)])),
      modelIn(first, input, !qt)?.item,
    );
  }
  for (const one of lacking) {
    const item = itemsAt(one, carrier).find((other) => other.element === element);
    if (!item) continue;
    // An excluded source stays out. A step that runs something else on the file is not ours to replace.
    const included = isExcluded(item) !== NO && item.type !== "clcompile" ? INCLUDED : {};
    writer.set(
      item,
      one.name,
      runsSomething(item) ? included : { ...stepIn(one), ...included },
      type,
    );
  }
  if (carrier === input || session.reader.isFile(carrier)) return [];
  const text = `The custom build step of this file runs moc on ${basename(input)}.\n`;
  return [{ file: carrier, start: 0, end: 0, text, creates: true }];
}
