import { readFacts } from "../../../cpp/facts";
import { lineStart, nextLineStart } from "../../../files/lines";
import { basename, isCppHeader, relative } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import type { Edit, Fix } from "../../../model/finding";
import type { BuildChange } from "../../system";
import type { ConfigInclude } from "../config-includes";
import type { Configuration } from "../configuration";
import { declaresWrongly, type StepFault } from "../drift";
import type { Item } from "../formats/evaluation";
import { keyOf } from "../language/values";
import { parseScript } from "../steps/invocation";
import { toolReading, type Step } from "../steps/step";
import type { VsTarget } from "../target";
import { generatedIncludes, type Includes } from "./compile-outputs";
import { written } from "./dialect";
import { generate } from "./generate";
import { itemsAt, openSession, stepOf, type Session } from "./session";
import type { Settings } from "./writer";

function fixOf(title: string, safe: boolean, edits: Edit[] | undefined): Fix | undefined {
  return edits?.length ? { title, safe, edits } : undefined;
}

/** Changes the settings of the input's step, in each configuration for which `change` has any. */
function changeSteps(
  input: string,
  session: Session,
  change: (step: Step, configuration: Configuration) => Settings | undefined,
): Edit[] {
  const writer = session.newWriter();
  for (const configuration of session.configurations) {
    const step = stepOf(configuration, input);
    const settings = step?.item.alone ? change(step, configuration) : undefined;
    if (step && settings) writer.set(step.item, configuration.name, settings);
  }
  return writer.finish();
}

function rawOf({ item }: Step, name: string): string {
  return item.metadata.get(keyOf(name))?.raw ?? "";
}

function removeItems(paths: readonly string[], session: Session, step?: Item): Edit[] {
  const writer = session.newWriter();
  const items = session.configurations.flatMap((one) =>
    paths.flatMap((path) => itemsAt(one, path)),
  );
  for (const item of new Map(items.map((one) => [one.element, one])).values()) {
    if (item.alone) writer.removeItem(item);
  }
  if (step) writer.removeStep(step);
  return writer.finish();
}

function includesBut(output: string, session: Session): Includes {
  const includes = generatedIncludes(session);
  includes.delete(keyOf(basename(output)));
  return includes;
}

type Editors = {
  [K in BuildChange["kind"]]?: (
    change: Extract<BuildChange, { kind: K }>,
    session: Session,
  ) => Fix | undefined;
};

const EDITORS: Editors = {
  generate({ needs }, session) {
    const { name, configuration } = session.target;
    const files = [...new Set(needs.map(({ file }) => file))];
    const [first = ""] = files;
    const includes = generatedIncludes(session);
    for (const { include } of needs)
      if (include) includes.set(keyOf(basename(include.name)), include);
    const what =
      files.length === 1
        ? `a ${toolReading(first)} step for ${basename(first)}`
        : `steps for ${files.length} files`;
    return fixOf(
      `Add ${what} to project ${name}`,
      true,
      generate(files, includes, session, configuration),
    );
  },
  "compile-output"({ job }, session) {
    const edits = generate([job.input], includesBut(job.output, session), session);
    return fixOf(`Compile ${basename(job.output)} in every configuration`, true, edits);
  },
  "stop-generating"({ job }, session) {
    const steps = session.configurations.flatMap((one) => stepOf(one, job.input) ?? []);
    const item = steps[0]?.item;
    if (
      !item?.alone ||
      !isCppHeader(item.path) ||
      steps.some((step) => step.item.element !== item.element)
    )
      return undefined;
    const edits = removeItems(
      steps.map(({ output = "" }) => output),
      session,
      item,
    );
    return fixOf(
      `Remove the moc step for ${basename(job.input)} from project ${session.target.name}`,
      false,
      edits,
    );
  },
  "define-for-moc"({ job, define }, session) {
    const edits = changeSteps(job.input, session, (step, { compiler }) => {
      const word = compiler.defines.find((one) => one.split("=")[0] === define.name);
      if (
        !word ||
        !/^[\w=.-]+$/.test(word) ||
        step.moc?.defines.some(({ name }) => name === define.name)
      )
        return undefined;
      if (step.item.type !== "custombuild")
        return { Define: `${word};${rawOf(step, "Define") || "%(Define)"}` };
      const raw = rawOf(step, "Command");
      const end = parseScript(raw).invocations.find(({ tool }) => tool === "moc")?.program.end;
      return end === undefined
        ? undefined
        : { [session.dialect.command]: `${raw.slice(0, end)} -D${word}${raw.slice(end)}` };
    });
    return fixOf(`Pass ${define.name} to moc`, true, edits);
  },
  "track-dependency"({ job, file }, session) {
    const edits = changeSteps(job.input, session, (step) => {
      const name =
        step.item.type === "custombuild" ? session.dialect.inputs : "AdditionalDependencies";
      if (step.tracked.includes(file)) return undefined;
      return {
        [name]: [written(file, session.dialect), rawOf(step, name)].filter(Boolean).join(";"),
      };
    });
    return fixOf(`Run moc again when ${basename(file)} changes`, true, edits);
  },
};

export function editProject(
  target: VsTarget,
  change: BuildChange,
  reader: Reader,
): Fix | undefined {
  const editor = EDITORS[change.kind] as
    ((change: BuildChange, session: Session) => Fix | undefined) | undefined;
  const session = editor && openSession(target, reader);
  return session && editor?.(change, session);
}

export function mendFault(
  target: VsTarget,
  { mend, ifNeeded }: StepFault,
  reader: Reader,
): Fix | undefined {
  const { kind, file } = mend;
  const insisting = ifNeeded !== undefined;
  const session = openSession(target, reader);
  if (!session) return undefined;
  if (kind === "align") {
    const edits = generate(
      [file],
      generatedIncludes(session),
      session,
      insisting ? target.configuration : undefined,
    );
    return fixOf(`Give each configuration its own output of ${basename(file)}`, true, edits);
  }
  if (kind === "remove-item") {
    return fixOf(
      `Remove ${relative(target.sourceDir, file)} from project ${target.name}`,
      false,
      removeItems([file], session),
    );
  }
  const edits = changeSteps(file, session, (step) => {
    if (!declaresWrongly(step)) return undefined;
    const [call, ...more] = parseScript(rawOf(step, "Command")).invocations;
    const asWritten =
      call?.folders.length === 0 && more.length === 0 ? call.output?.text : undefined;
    return { Outputs: asWritten ?? written(step.output ?? "", session.dialect) };
  });
  return fixOf("Declare the file that the step writes", true, edits);
}

/** A header's output is compiled by items instead. Any other must be included, by its bare name. */
export function replaceInclude(
  target: VsTarget,
  { file, include, step }: ConfigInclude,
  reader: Reader,
): Fix | undefined {
  const session = openSession(target, reader);
  if (!session) return undefined;
  const name = basename(include.name);
  const text = reader.text(file) ?? "";
  const includes = includesBut(name, session);
  const all = (reader.derive(file, readFacts)?.includes ?? []).filter(
    (one) => keyOf(basename(one.name)) === keyOf(name),
  );
  if (name !== include.name && step.tool === "moc" && isCppHeader(step.input)) {
    const removals = all.map(({ start, end, nameSpan }) => {
      const line = lineStart(text, start);
      const whole = text.slice(line, start).trim() === "" && !text.slice(start, end).includes("/*");
      return {
        file,
        start: whole ? line : start,
        end: whole ? nextLineStart(text, end) : nameSpan.end,
        text: "",
      };
    });
    const edits = generate([step.input], includes, session);
    return fixOf(
      `Compile ${name} in each configuration instead`,
      false,
      edits && [...removals, ...edits],
    );
  }
  const renames = all
    .filter((one) => one.name !== name)
    .map(({ nameSpan }) => ({
      file,
      start: nameSpan.start + 1,
      end: nameSpan.end - 1,
      text: name,
    }));
  const edits = generate([step.input], includes.set(keyOf(name), { name, file }), session);
  return fixOf(
    `Find ${name} through each configuration's include path`,
    false,
    edits && [...renames, ...edits],
  );
}
