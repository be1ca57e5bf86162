/** The edit of the listfiles for each change that a fix can ask for. */
import { isDeepStrictEqual } from "node:util";
import { withMadeFiles } from "../../../files/overlay";
import { basename, dirname, relative } from "../../../files/paths";
import type { Fix } from "../../../model/finding";
import type { Job } from "../../../model/plan";
import type { Define } from "../../../model/project";
import type { BuildChange } from "../../system";
import type { ToolStep } from "../configured";
import type { CMakeTarget } from "../generate/target";
import { planTarget } from "../plan";
import type { Amendment, Editor } from "./editor";
import { generating } from "./generating";
import { argument, escaped, type Site, type Statement } from "./layout";

function stepOf({ situation }: Editor, job: Job): ToolStep | undefined {
  return situation.generated.graph.configured.steps.find((step) => step.output === job.output);
}

/** The call itself, where it is the folder's own and runs once. */
function callOf(editor: Editor, step: ToolStep | undefined, name: RegExp): Site | undefined {
  const site = editor.directSite(step?.call.place);
  return site && name.test(site.command.name) ? site : undefined;
}

function stopGenerating(editor: Editor, job: Job): Amendment {
  const { target, generated, reader } = editor.situation;
  const step = stepOf(editor, job);
  const listing = step
    ? step.input.origin
    : target.files.find(({ path }) => path === job.input)?.place;
  const site = editor.site(listing);
  const arg = listing && site?.argumentAt(listing);
  const skip: Statement = [
    "set_source_files_properties",
    editor.path(job.input),
    "PROPERTIES",
    "SKIP_AUTOMOC",
    "ON",
  ];
  const made = withMadeFiles(reader, generated.graph.configured.madeFiles);
  const inputs = (each: CMakeTarget): string[] =>
    planTarget(each, made).jobs.map(({ input }) => input);
  const related = generated.targets.filter(
    (each) =>
      each !== target &&
      [...each.links.map((link) => link.target), each.name].some(
        (name) => name === target.name || target.links.some((link) => link.target === name),
      ),
  );
  const stillMade = (all: CMakeTarget[]): boolean =>
    related.every((before) => {
      const after = all.find(({ name }) => name === before.name);
      return after && (!inputs(before).includes(job.input) || inputs(after).includes(job.input));
    });
  const rest = inputs(target).filter((input) => input !== job.input);
  const stops = (edited: CMakeTarget, all: CMakeTarget[]): boolean =>
    isDeepStrictEqual(inputs(edited), rest) && stillMade(all);
  const removal =
    arg && basename(arg.text) === basename(job.input) ? site?.removeArgument(arg) : undefined;
  const ways = [
    { title: `take ${editor.shown(job.input)} out of target ${target.name}`, edit: removal },
    {
      title: `set SKIP_AUTOMOC on ${editor.shown(job.input)}`,
      edit: step ? undefined : editor.statements(() => [skip]),
    },
  ];
  const way = ways.find(({ edit }) => edit && editor.works([edit], stops));
  return { title: way?.title ?? "", edits: [way?.edit] };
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
  return { title, edits: [edit && editor.works([edit], compiles) ? edit : undefined] };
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
      return change.needs.flatMap((need) => [...generating(editor, need)]);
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
