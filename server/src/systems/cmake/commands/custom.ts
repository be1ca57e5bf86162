/** Commands that run programs. They are parsed for the files that they make, and never run. */
import { basename, extension } from "../../../files/paths";
import type { Tool } from "../../../model/plan";
import type { MadeFile } from "../../../model/project";
import { HOLE } from "../configured";
import { forEachCase } from "../language/cases";
import {
  absolute,
  below,
  inBuild,
  isDirectory,
  makeDirectory,
  planFile,
  planGenerated,
  readFile,
  writeFile,
} from "../language/disk";
import { NEVER } from "../language/guards";
import { keywords, Sections, walkKeywords, type Keywords } from "../language/keywords";
import type { Builtins, Machine } from "../language/machine";
import type { Step } from "../language/model";
import { isQtInput } from "../language/unread";
import { isUnknown, split, withText, type Element, type Value } from "../language/value";
import { named, texts } from "./define";
import { copyTree } from "./files";
import { addTarget } from "./targets";

const CUSTOM = keywords({
  flag: "ALL VERBATIM APPEND USES_TERMINAL COMMAND_EXPAND_LISTS PRE_BUILD PRE_LINK POST_BUILD CODEGEN DEPENDS_EXPLICIT_ONLY",
  one: "TARGET MAIN_DEPENDENCY WORKING_DIRECTORY COMMENT DEPFILE JOB_POOL JOB_SERVER_AWARE",
  many: "OUTPUT COMMAND ARGS DEPENDS BYPRODUCTS IMPLICIT_DEPENDS SOURCES",
});

const RESULTS = ["RESULT_VARIABLE", "RESULTS_VARIABLE", "OUTPUT_VARIABLE", "ERROR_VARIABLE"];
const PROCESS = keywords({
  flag: "OUTPUT_QUIET ERROR_QUIET OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_STRIP_TRAILING_WHITESPACE ECHO_OUTPUT_VARIABLE ECHO_ERROR_VARIABLE",
  one: [
    ...RESULTS,
    ..."WORKING_DIRECTORY TIMEOUT INPUT_FILE OUTPUT_FILE ERROR_FILE COMMAND_ECHO ENCODING COMMAND_ERROR_IS_FATAL".split(
      " ",
    ),
  ],
  many: "COMMAND",
});

const TOOL = /(?:^|[/\\]|::)(moc|uic|rcc)(?:-qt[56]|[56])?(?:\.exe)?>?$/;
/** The options of moc, uic and rcc whose value is the next argument. */
const TAKES_VALUE =
  /^--?(?:[IFDUMpfbngr]|include|name|root|compress|compress-algo|threshold|pass|temp|format-version|tr|translate|postfix|generator|compiler-flavor|dep-file-path|dep-file-rule-name)$/;

type Put = (m: Machine, path: string, file: MadeFile) => void;

function commandLines(m: Machine, args: Value, known: Keywords): Element[][] {
  const lines: Element[][] = [[]];
  walkKeywords(
    m.guards,
    args,
    known,
    (keyword, arg) => {
      if (arg.text === "&&") lines.push([]);
      else if (/^(?:COMMAND|ARGS|)$/.test(keyword))
        for (const word of split([arg])) lines.at(-1)?.push(word);
    },
    ({ text }) => text === "COMMAND" && lines.push([]),
  );
  return lines.filter((line) => line.length > 0);
}

/** Follows `cmake -E copy` and its relatives. False for any other command line. */
function followCopy(m: Machine, line: Value, folder: string, put: Put): boolean {
  const [program = "", dash, mode = "", ...names] = texts(line);
  if (!/cmake(?:\.exe)?$/.test(program) || dash !== "-E") return false;
  const paths = names.map((name) => below(folder, name));
  const to = paths.pop() ?? HOLE;
  if (mode === "make_directory") for (const path of [...paths, to]) makeDirectory(m, path);
  if (!/^(?:copy|rename|create_(?:sym|hard)link)/.test(mode))
    return mode !== "touch" && mode !== "env";
  const isFolder =
    paths.length > 1 ||
    names.at(-1)?.endsWith("/") ||
    to === m.directory.buildDir ||
    isDirectory(m, to) !== NEVER;
  const intoFolder = isFolder && /^copy(?:_if_\w+)?$/.test(mode);
  for (const from of paths)
    if (!isUnknown(to) && !to.includes("$<"))
      copyTree(m, from, intoFolder ? `${to}/${basename(from)}` : to, put);
  return true;
}

/** A program may write any file that its command line names and that is not there yet. */
function assumeWritten(m: Machine, line: Value, folder: string, put: Put): void {
  for (const { text } of line.slice(1)) {
    const name = text.replace(/^-[\w-]+=|^>/, "");
    if (name.includes("*")) continue;
    if (!isQtInput(name) && !/^\.(?:qm|json|moc|rcc|png|ico|qch|qhc|qsb)$/.test(extension(name)))
      continue;
    const path = below(folder, name);
    if (!m.model.madeFiles.has(path) && !m.reader.isFile(path)) put(m, path, {});
  }
}

export function addStep(
  m: Machine,
  step: Pick<Step, "tool" | "input" | "output"> & Partial<Step>,
): Step {
  const { call, directory, command: mechanism, path: guard } = m;
  const whole = {
    mechanism,
    call,
    directory,
    guard,
    args: [],
    depends: [],
    depfile: false,
    ...step,
  };
  m.model.steps.push(whole);
  planGenerated(m, step.output);
  return whole;
}

/** Reads `@file` arguments, which hold one argument on each line. */
function withResponseFiles(m: Machine, args: Value, folder: string): Value {
  return args.flatMap((arg) => {
    if (!arg.text.startsWith("@")) return arg;
    const text = readFile(m, below(folder, arg.text.slice(1)));
    if (text === undefined) return m.unknown();
    return text
      .split(/\r?\n/)
      .filter(Boolean)
      .map((line) => withText(arg, line));
  });
}

function addToolStep(
  m: Machine,
  tool: Tool,
  line: Value,
  folder: string,
  sections: Sections,
): void {
  const args: Element[] = [];
  const inputs: Element[] = [];
  let output: string | undefined;
  let pending = "";
  for (const arg of withResponseFiles(m, line.slice(1), folder)) {
    const { text } = arg;
    const attached = /^(?:--?output=|-o(?!utput)|>)(.+)/.exec(text)?.[1];
    const names = /^(?:--?o(?:utput)?|>)$/.test(text);
    if (pending === "output" || attached) output = attached ?? text;
    else if (pending || (!names && /^(?:-|\$<)/.test(text)) || text === HOLE) args.push(arg);
    else if (!names) inputs.push(arg);
    pending = pending ? "" : names ? "output" : TAKES_VALUE.test(text) ? "value" : "";
  }
  const input = inputs.at(-1);
  if (!input || !output || isUnknown(input.text + output)) return;
  const depends = [...sections.list("DEPENDS"), ...sections.list("MAIN_DEPENDENCY")];
  addStep(m, {
    tool,
    guard: m.guards.and(m.path, input.guard),
    input: withText(input, below(folder, input.text)),
    output: below(folder, output),
    args,
    depends: depends.map((item) => absolute(m, item)),
    depfile: sections.has("DEPFILE"),
    qt:
      m.model.qt.get(Number(/qt([56])/i.exec(line[0]?.text ?? "")?.[1])) ??
      [...m.model.qt.values()][0],
  });
}

function appendDepends(m: Machine, output: string, depends: Value): void {
  for (const step of m.model.steps.filter((each) => each.output === output))
    step.depends = [...step.depends, ...depends.map((item) => absolute(m, item))];
}

function addRule(m: Machine, args: Value): Sections {
  const sections = new Sections(m.guards, args, CUSTOM);
  const folder = inBuild(m, sections.text("WORKING_DIRECTORY") ?? ".");
  for (const { text, guard } of [...sections.list("OUTPUT"), ...sections.list("BYPRODUCTS")])
    if (sections.has("APPEND")) appendDepends(m, inBuild(m, text), sections.list("DEPENDS"));
    else m.when(guard, () => planGenerated(m, inBuild(m, text)));
  for (const open of commandLines(m, args, CUSTOM)) {
    const run = (line: Value): void => {
      const tool = TOOL.exec(line[0]?.text ?? "")?.[1] as Tool | undefined;
      if (tool) addToolStep(m, tool, line, folder, sections);
      else if (!followCopy(m, line, folder, planFile)) assumeWritten(m, line, folder, planFile);
    };
    forEachCase(m, open, run, 1);
  }
  return sections;
}

function addCustomTarget(m: Machine, name: string, args: Value): void {
  const sections = addRule(m, args);
  const target = addTarget(m, name, "custom", sections.list("SOURCES"));
  const depends = sections.list("DEPENDS").map((item) => withText(item, inBuild(m, item.text)));
  const made = depends.filter(({ text }) => m.model.madeFiles.has(text));
  if (target) m.storeMore(target.properties, "SOURCES", made);
}

function executeProcess(m: Machine, args: Value): void {
  const sections = new Sections(m.guards, args, PROCESS);
  const folder = inBuild(m, sections.text("WORKING_DIRECTORY") ?? ".");
  for (const line of commandLines(m, args, PROCESS)) {
    if (followCopy(m, line, folder, writeFile)) continue;
    assumeWritten(m, line, folder, writeFile);
    if (!sections.has("OUTPUT_VARIABLE"))
      m.doubts.push(m.doubt("This program is not run, so the files that it writes are unknown."));
  }
  for (const { text } of sections.list("OUTPUT_FILE")) writeFile(m, below(folder, text), {});
  for (const keyword of RESULTS)
    for (const { text } of sections.list(keyword)) m.set(text, [m.unknown()]);
}

export const customCommands: Builtins = {
  add_custom_command: { fixed: 0, run: addRule },
  add_custom_target: named(addCustomTarget),
  execute_process: { fixed: 0, run: executeProcess },
};
