import { indentAt, lineStart } from "../../files/lines";
import { basename, dirname, isInside, relative, resolve, stem } from "../../files/paths";
import type { Reader } from "../../files/reader";
import { META_MACROS } from "../../model/facts";
import type { Edit, Fix } from "../../model/finding";
import type { Place } from "../../model/place";
import type { Job } from "../../model/plan";
import type { Define } from "../../model/project";
import { NO } from "../../model/truth";
import type { BuildChange, Need } from "../system";
import { literalOf } from "./language/syntax";
import { addWord, append, quoted, removeWord, siteOf, type Site } from "./list-edits";
import { listFor, listingOf } from "./omissions";
import { macroFor, scanForMacros } from "./scanner";
import type { Input, QmakeTarget } from "./target";

/** A listed file whose word can serve as the pattern for another. */
interface Example {
  input: Input;
  site: Site;
  /** Such as `$$PWD/`, and the folder that it stands for. */
  prefix: string;
  base: string;
}

function exampleOf(input: Input, reader: Reader): Example | undefined {
  const site = siteOf(input.place, reader);
  if (!site || site.repeated) return undefined;
  const spelled = site.text.slice(site.word.start, site.word.end).replaceAll('"', "");
  const [, prefix = "", rest] = /^(\$\$\{?[\w.]+\}?\/)?([^$*?]+)$/.exec(spelled) ?? [];
  const tail = rest === undefined ? undefined : resolve("/", rest);
  if (!tail || !input.path.endsWith(tail)) return undefined;
  const climbs = rest?.match(/^(?:\.\.[/\\])*/)?.[0] ?? "";
  const base = input.path.slice(0, -tail.length) || "/";
  if (climbs === "") return { input, site, prefix, base };
  return { input, site, prefix: prefix + climbs.replaceAll("\\", "/"), base };
}

function spell({ prefix, base }: Pick<Example, "prefix" | "base">, path: string): string {
  const word = quoted(relative(base, path));
  return word.startsWith('"') ? `"${prefix}${word.slice(1)}` : prefix + word;
}

/** A statement that adds to a list, on the line after another statement and in its scope. */
function statementAfter({ file, text, assignment }: Site, statement: string): Edit | undefined {
  const indent = indentAt(text, assignment.start);
  const rest = /[ \t]*(?:#[^\r\n]*)?(?=\r?\n|$)/y;
  rest.lastIndex = assignment.end;
  const trailing = rest.exec(text)?.[0];
  const startsLine = lineStart(text, assignment.start) + indent.length === assignment.start;
  if (trailing === undefined || !startsLine) return undefined;
  const at = assignment.end + trailing.length;
  return { file, start: at, end: at, text: `\n${indent}${statement}` };
}

function atEnd(target: QmakeTarget, statement: string, reader: Reader): Edit {
  return append(target.projectFile, reader.text(target.projectFile) ?? "", statement);
}

/** Beside the source of the same name if there is one, else in the list nearest to the file. */
function listFile(target: QmakeTarget, need: Need, reader: Reader): Edit {
  const list = listFor(need);
  const { file } = need;
  const removal = listingOf(target.removed, need);
  const removed = removal && exampleOf(removal, reader);
  const examples = target.inputs.flatMap((it) => (it.certain && exampleOf(it, reader)) || []);
  const source = examples.find(
    ({ input }) => input.list === "SOURCES" && stem(input.path) === stem(file),
  );
  const fitness = ({ input, site }: Example): number => {
    const withSource = site.file === source?.site.file;
    const own = site.file === target.projectFile;
    if (withSource && site.block === source.site.block) {
      return 8 + Number(dirname(input.path) === dirname(file));
    }
    // Other targets may include the same .pri, so it takes only files of its own folder.
    const ownFolder =
      isInside(dirname(site.file), file) && !isInside(dirname(site.file), target.projectFile);
    if (!site.topLevel || !(own || withSource || ownFolder)) return 0;
    return 1 + Number(dirname(input.path) === dirname(file)) + 2 * Number(withSource || ownFolder);
  };
  const [best] = examples
    .filter((example) => example.input.list === list && fitness(example) > 0)
    .sort((a, b) => fitness(b) - fitness(a));
  const plain = `${list} += ${spell({ prefix: "", base: target.sourceDir }, file)}`;
  if (removed?.site.assignment.operator === "-=") return removeWord(removed.site);
  if (removal) return atEnd(target, plain, reader);
  if (best) {
    const { site } = best;
    const word = spell(best, file);
    const name = literalOf(site.assignment.name);
    const single = ({ input, site }: Example): boolean =>
      input.list === list && site.block === best.site.block && site.assignment.words.length === 1;
    const [, ...further] = single(best) ? examples.filter(single) : [];
    const last = further.at(-1)?.site;
    return (last && name && statementAfter(last, `${name} += ${word}`)) || addWord(site, word);
  }
  const anchor =
    source ?? examples.findLast(({ site }) => site.topLevel && site.file === target.projectFile);
  const resets = new RegExp(`\\b${list}\\s*=`).test(reader.text(target.projectFile) ?? "");
  const beside =
    anchor && !resets && statementAfter(anchor.site, `${list} += ${spell(anchor, file)}`);
  return beside || atEnd(target, plain, reader);
}

/** qmake only needs to see the macro's name, even where the compiler does not. */
function revealMacro(target: QmakeTarget, { file, macro }: Need, reader: Reader): Edit | undefined {
  const scan = reader.derive(file, scanForMacros);
  if (!macro || !scan || macroFor(scan, target.qt?.version)) return undefined;
  if (scan.ignoring) return { file, ...scan.ignoring, text: "" };
  if (META_MACROS.has(macro.name) && !scan.strayQuote) return undefined;
  const at = lineStart(
    reader.text(file) ?? "",
    Math.min(macro.start, scan.strayQuote?.start ?? Infinity),
  );
  const text = "#if 0 // qmake runs moc only where it finds this word.\nQ_OBJECT\n#endif\n";
  return { file, start: at, end: at, text };
}

function generate(target: QmakeTarget, needs: readonly Need[], reader: Reader): Fix | undefined {
  const steps: { title: string; edit: Edit }[] = [];
  if (needs.some(({ tool }) => tool !== "uic" && target.steps[tool].enabled === NO))
    return undefined;
  for (const need of needs) {
    const name = relative(target.sourceDir, need.file);
    if (!listingOf(target.inputs, need)) {
      const title = `Add ${name} to ${listFor(need)} of target ${target.name}`;
      steps.push({ title, edit: listFile(target, need, reader) });
    }
    const edit = need.tool === "moc" ? revealMacro(target, need, reader) : undefined;
    if (edit) steps.push({ title: `Let qmake find the macro in ${name}`, edit });
  }
  if (needs.some(({ tool }) => tool === "uic") && target.steps.uic.enabled === NO) {
    const title = `Add widgets to QT of target ${target.name}`;
    steps.push({ title, edit: atEnd(target, "QT += widgets", reader) });
  }
  const [first] = steps;
  if (!first) return undefined;
  const title =
    needs.length > 1 ? `Add ${needs.length} files to target ${target.name}` : first.title;
  // At one offset, a word must join its list before a new statement starts.
  const startsStatement = ({ text }: Edit): number => Number(text.includes("+="));
  const edits = steps
    .map((step) => step.edit)
    .sort((a, b) => startsStatement(a) - startsStatement(b));
  const listsOnly = edits.every(({ file }) => needs.every((need) => need.file !== file));
  return { title, safe: listsOnly && edits.every((edit) => edit.text !== ""), edits };
}

/** The word itself, where the target's own project file spells it out. */
function ownSite(
  target: QmakeTarget,
  place: Place,
  path: string,
  reader: Reader,
): Site | undefined {
  if (place.file !== target.projectFile) return undefined;
  return exampleOf({ list: "HEADERS", path, place, certain: true }, reader)?.site;
}

function stopGenerating(target: QmakeTarget, job: Job, reader: Reader): Fix | undefined {
  const input = target.inputs.find(
    ({ path, list }) => path === job.input && list === job.mechanism,
  );
  if (!input || input.list === "SOURCES") return undefined;
  const title = `Remove ${basename(job.input)} from ${input.list} of target ${target.name}`;
  const site = ownSite(target, input.place, input.path, reader);
  if (site) return { title, safe: false, edits: [removeWord(site)] };
  // `-=` compares strings, and a wildcard or a shared file may spell the path in any way.
  const pattern = basename(job.input).replace(/\W/g, ".");
  const statement = `${input.list} -= $$find(${input.list}, "(^|/)${pattern}$")`;
  const word = siteOf(input.place, reader);
  if (!word || /^[^$]*[*?]/.test(word.text.slice(word.word.start, word.word.end))) return undefined;
  return { title, safe: false, edits: [atEnd(target, statement, reader)] };
}

function defineForMoc(
  target: QmakeTarget,
  { name, value }: Define,
  reader: Reader,
): Fix | undefined {
  if (!/^[\w.+-]*$/.test(name + (value ?? ""))) return undefined;
  const statement = `QMAKE_MOC_OPTIONS += -D${name}${value === undefined ? "" : `=${value}`}`;
  const title = `Define ${name} for moc in target ${target.name}`;
  return { title, safe: false, edits: [atEnd(target, statement, reader)] };
}

function trackDependency(target: QmakeTarget, job: Job, file: string, reader: Reader): Fix {
  const step = job.mechanism === "SOURCES" ? "moc_source" : "moc_header";
  const word = spell({ prefix: "$$PWD/", base: target.sourceDir }, file);
  const edits = [atEnd(target, `${step}.depends += ${word}`, reader)];
  return { title: `Run moc again when ${basename(file)} changes`, safe: false, edits };
}

export function editFor(target: QmakeTarget, change: BuildChange, reader: Reader): Fix | undefined {
  if (change.kind === "generate") return generate(target, change.needs, reader);
  if (change.kind === "stop-generating") return stopGenerating(target, change.job, reader);
  if (change.kind === "track-dependency") {
    return trackDependency(target, change.job, change.file, reader);
  }
  if (change.kind === "define-for-moc") return defineForMoc(target, change.define, reader);
  return undefined;
}
