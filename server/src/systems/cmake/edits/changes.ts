/** The edit of the listfiles for each change that a fix can ask for. */
import { isDeepStrictEqual } from "node:util";
import { basename, dirname, relative } from "../../../files/paths";
import type { Edit, Fix } from "../../../model/finding";
import type { Place } from "../../../model/place";
import type { Job } from "../../../model/plan";
import type { Define } from "../../../model/project";
import type { BuildChange } from "../../system";
import type { ToolStep } from "../configured";
import type { CMakeTarget } from "../generate/target";
import { planTarget } from "../plan";
import type { Amendment, Editor } from "./editor";
import { generating, isBesideSource } from "./generating";
import { argument, escaped, type Site, type Statement } from "./layout";

const PLAIN_LIST =
  /^(?:set|list|target_sources|(?:qt\d?_)?add_(?:executable|library)|qt\d?_wrap_cpp)$/;

function stepOf({ situation }: Editor, job: Job): ToolStep | undefined {
  return situation.generated.graph.configured.steps.find((step) => step.output === job.output);
}

/** The call itself, where it is the folder's own and runs once. */
function callOf(editor: Editor, step: ToolStep | undefined, name: RegExp): Site | undefined {
  const site = editor.directSite(step?.call.place);
  return site && name.test(site.command.name) ? site : undefined;
}

/** Absent where the argument also lists the file for another target, or the call cannot do without it. */
function unlisting(editor: Editor, job: Job, listing: Place | undefined): Edit | undefined {
  const { target, generated } = editor.situation;
  const site = editor.site(listing);
  const arg = listing && site?.argumentAt(listing);
  const lists = ({ name, files, steps }: CMakeTarget): boolean =>
    name !== target.name &&
    [...files, ...steps].some(({ place }) => isDeepStrictEqual(place, listing));
  if (!site || !arg || basename(arg.text) !== basename(job.input) || generated.targets.some(lists))
    return undefined;
  const edit = site.removeArgument(arg);
  const paths = (each: CMakeTarget): string[] => [
    ...each.files.map(({ path }) => path),
    ...each.steps.map(({ input }) => input),
  ];
  const rest = paths(target).filter((path) => path !== job.input);
  const losesOnlyIt = (edited: CMakeTarget): boolean => isDeepStrictEqual(paths(edited), rest);
  const plain = PLAIN_LIST.test(site.command.name);
  return plain || editor.works(["unlist", site.file, site.command.start], [edit], losesOnlyIt)
    ? edit
    : undefined;
}

function stopGenerating(editor: Editor, job: Job): Amendment {
  const { situation } = editor;
  const { target, generated, reader } = situation;
  const step = stepOf(editor, job);
  const listed = target.files.find(({ path }) => path === job.input);
  const found = !step && (job.countedIncludes.length > 0 || isBesideSource(target, job.input));
  const removal = found
    ? undefined
    : unlisting(editor, job, step ? step.input.origin : listed?.place);
  const name = editor.shown(job.input);
  if (removal || step)
    return { title: `take ${name} out of target ${target.name}`, edits: [removal] };
  // The property holds for every target of the folder.
  const needed = generated.targets
    .filter((each) => each.name !== target.name && each.buildDir === target.buildDir)
    .some((each) =>
      planTarget(each, reader).jobs.some(
        ({ input, mechanism }) => input === job.input && mechanism === job.mechanism,
      ),
    );
  const skip: Statement = [
    "set_source_files_properties",
    editor.path(job.input),
    "PROPERTIES",
    "SKIP_AUTOMOC",
    "ON",
  ];
  return {
    title: `set SKIP_AUTOMOC on ${name}`,
    edits: [needed ? undefined : editor.statements(() => [skip])],
  };
}

function compileOutput(editor: Editor, job: Job): Amendment {
  const { target } = editor.situation;
  const step = stepOf(editor, job);
  const listed = target.steps.some(
    (each) => each.output === job.output && each.compilation.kind === "alone",
  );
  const title = `add ${basename(job.output)} to target ${target.name}`;
  const edit =
    step && !listed ? editor.addSource(editor.path(job.output), step.call.outermost) : undefined;
  const compiles = ({ steps }: CMakeTarget): boolean =>
    steps.some((each) => each.output === job.output && each.compilation.kind === "alone");
  return {
    title,
    edits: [edit && editor.works(["compile", step?.call], [edit], compiles) ? edit : undefined],
  };
}

/** The compiler must keep seeing the class where it compiles moc's output, so it gets the definition too. */
function defineForMoc(editor: Editor, job: Job, { name, value }: Define): Amendment {
  const { target, source, generated } = editor.situation;
  const text = value === undefined ? name : `${name}=${value}`;
  const step = stepOf(editor, job);
  const defined = generated.graph
    .effective(source, "COMPILE_DEFINITIONS")
    .some((item) => item.certain && item.text.replace(/^-D|=.*/gs, "") === name);
  const definition = defined ? [] : [editor.define(text)];
  const title = `define ${name} for target ${target.name}`;
  if (!step || step.target === target.name)
    return { title, edits: defined ? [undefined] : definition };
  const qtCall = step.target ? undefined : callOf(editor, step, /_(?:wrap_cpp|generate_moc)$/);
  if (qtCall) {
    const edits = [qtCall.appendArgument(`TARGET ${target.name}`), ...definition];
    return { title: `give ${step.mechanism} the definitions of target ${target.name}`, edits };
  }
  const site = editor.site(step.call.place);
  const flag = argument(escaped(`-D${text}`));
  const [option, output] = [site?.keyword("OPTIONS"), site?.keyword("-o")];
  const wraps = site?.command.name.endsWith("_wrap_cpp");
  const added = wraps
    ? option
      ? site?.addArgument(option, flag)
      : site?.appendArgument(`OPTIONS ${flag}`)
    : output && site?.addArgument(output, flag, "before");
  const known = target.compiler.defines.some((each) => each.name === name && each.certain);
  return { title: `pass -D${text} to moc`, edits: known ? [added] : [added, ...definition] };
}

/** Before Qt 5.15, AUTOMOC learns of a file only through a filter for the macro that names it. */
function addFilter(editor: Editor, job: Job, file: string): Amendment {
  const text = editor.situation.reader.text(job.input) ?? "";
  const names = [relative(dirname(job.input), file), basename(file)];
  const uses = [...text.matchAll(/^[ \t]*(\w+)[ \t]*\([^")]*"([^"]+)"/gm)];
  const keyword = uses.find((use) => names.includes(use[2] ?? ""))?.[1];
  const pattern = `"[\\n][ \\t]*${keyword}[ \\t]*\\\\([^\\"]*\\"([^\\"]+)\\""`;
  const edit = keyword
    ? editor.appendProperty("AUTOMOC_DEPEND_FILTERS", keyword, pattern)
    : undefined;
  return { title: `add a depend filter for ${keyword}`, edits: [edit] };
}

function trackDependency(editor: Editor, job: Job, file: string): Amendment {
  const step = stepOf(editor, job);
  if (!step) return addFilter(editor, job, file);
  const title = `add ${editor.shown(file)} to DEPENDS`;
  const path = editor.path(file, true);
  const site = callOf(editor, step, /_wrap_cpp$|^add_custom_command$/);
  const keyword = site?.keyword("DEPENDS");
  if (site)
    return {
      title,
      edits: [keyword ? site.addArgument(keyword, path) : site.appendArgument(`DEPENDS ${path}`)],
    };
  const append: Statement = [
    "add_custom_command",
    "OUTPUT",
    editor.path(job.output),
    "APPEND",
    "DEPENDS",
    path,
  ];
  const local = step.directory === editor.situation.source.directory;
  return {
    title,
    edits: [local ? editor.site(step.call.outermost)?.outsideLoops().addAfter(append) : undefined],
  };
}

function amendmentsFor(editor: Editor, change: BuildChange): Amendment[] {
  switch (change.kind) {
    case "generate":
      return change.needs.flatMap((need) => generating(editor, need));
    case "stop-generating":
      return [stopGenerating(editor, change.job)];
    case "compile-output":
      return [compileOutput(editor, change.job)];
    case "define-for-moc":
      return [defineForMoc(editor, change.job, change.define)];
    case "track-dependency":
      return [trackDependency(editor, change.job, change.file)];
    case "stop-scanning":
      return [editor.setSwitch("moc", false)];
  }
}

export function fixFor(editor: Editor, change: BuildChange): Fix | undefined {
  if (editor.situation.target.kind === "interface") return undefined;
  const amendments = [
    ...new Map(amendmentsFor(editor, change).map((each) => [each.title, each])).values(),
  ];
  const parts = amendments.flatMap((each) => each.edits);
  const edits = parts.filter((edit) => edit !== undefined);
  if (edits.length === 0 || edits.length < parts.length) return undefined;
  const [first = "", ...more] = amendments.map((each) => each.title);
  const rest = more.length > 2 ? [`make ${more.length} more changes`] : more;
  const title = [first.charAt(0).toUpperCase() + first.slice(1), ...rest].join(", and ");
  return { title, safe: false, edits };
}
