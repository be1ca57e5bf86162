/** The files that a moc input names, through `Q_PLUGIN_METADATA` or a depend filter. */
import type { View } from "../cpp/view";
import { dirname, resolve } from "../files/paths";
import type { MacroUse } from "../model/facts";
import { contains, type Place, placeIn } from "../model/place";
import type { Dependency, Job } from "../model/plan";
import { and, NO, type Truth, YES } from "../model/truth";
import type { Analysis } from "./analysis";

export interface NamedFile extends Dependency {
  /** The name without its quotes; where a macro supplies the name, the whole use. */
  place: Place;
  /** The macro as the input writes it. */
  macro: string;
  /** Whether the macro is or expands to `Q_PLUGIN_METADATA`, so that moc itself reads the file. */
  metadata: boolean;
  /** Whether moc sees the macro. A filter also matches in a comment. */
  active: Truth;
}

const METADATA = "Q_PLUGIN_METADATA";
const TOKEN = /\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\])*"|\w+|##|\S/g;
/** The tokens that one use may expand to. It also ends a macro that expands to itself. */
const MOST_TOKENS = 2000;

function tokensOf(text: string): string[] {
  return (text.match(TOKEN) ?? []).filter((token) => !/^\/[*/]/.test(token));
}

/** Takes `(a, b)` off the front of the tokens. */
function takeArguments(tokens: string[]): string[][] {
  const args: string[][] = [[]];
  tokens.shift();
  for (let depth = 0, token = tokens.shift(); token !== undefined; token = tokens.shift()) {
    if (token === ")" && depth === 0) break;
    depth += Number(token === "(") - Number(token === ")");
    if (token === "," && depth === 0) args.push([]);
    else args.at(-1)?.push(token);
  }
  return args;
}

class Expander {
  certainty: Truth = YES;
  budget = MOST_TOKENS;

  constructor(private readonly view: View) {}

  expand(input: readonly string[]): string[] {
    const pending = [...input];
    const done: string[] = [];
    for (let token = pending.shift(); token !== undefined; token = pending.shift()) {
      const macro = this.view.macro(token);
      const applies = macro && (!macro.parameters || pending[0] === "(");
      if (!applies || this.budget <= 0) {
        done.push(token);
        continue;
      }
      this.certainty = and(this.certainty, this.view.defined(token));
      const args = macro.parameters ? takeArguments(pending) : [];
      pending.unshift(...this.substitute(tokensOf(macro.body), macro.parameters ?? [], args));
    }
    return done;
  }

  private substitute(body: string[], parameters: string[], args: string[][]): string[] {
    const result: string[] = [];
    for (const [index, token] of body.entries()) {
      const position = parameters.indexOf(token === "__VA_ARGS__" ? "..." : token);
      const rest = token === "__VA_ARGS__" ? args.slice(position + 1) : [];
      const given =
        position < 0
          ? [token]
          : [...(args[position] ?? []), ...rest.flatMap((arg) => [",", ...arg])];
      const [before, after] = [body[index - 1], body[index + 1]];
      if (token === "#" || token === "##") continue;
      this.budget -= given.length + 1;
      if (this.budget <= 0) break;
      if (before === "#") result.push(`"${given.join("")}"`);
      else if (before === "##")
        result.push((result.pop() ?? "") + (given[0] ?? ""), ...given.slice(1));
      else result.push(...(position < 0 || after === "##" ? given : this.expand(given)));
    }
    return result;
  }
}

/** The name after `FILE`. moc joins string literals that follow each other. */
function metadataName(use: MacroUse, view: View): { name: string; certainty: Truth } | undefined {
  const expander = new Expander(view);
  const args = use.arguments ? ["(", ...tokensOf(use.arguments.text), ")"] : [];
  const tokens = expander.expand([use.name, ...args]);
  const start = expander.budget > 0 ? tokens.indexOf(METADATA) : -1;
  const [declaration = []] = start < 0 ? [] : takeArguments(tokens.slice(start + 1));
  const rest = declaration.includes("FILE")
    ? declaration.slice(declaration.indexOf("FILE") + 1)
    : [];
  const end = rest.findIndex((token) => token === "IID" || token === "URI");
  const literals = end < 0 ? rest : rest.slice(0, end);
  if (literals.length === 0 || !literals.every((token) => token.startsWith('"'))) return undefined;
  const name = literals.map((token) => token.slice(1, -1)).join("");
  return { name, certainty: expander.certainty };
}

function placeOfName(file: string, use: MacroUse, name: string): Place {
  const offset = use.arguments?.text.lastIndexOf(`"${name}"`) ?? -1;
  if (!use.arguments || offset < 0) return placeIn(file, use);
  const start = use.arguments.start + offset + 1;
  return { file, start, end: start + name.length };
}

/** Qt's other macros never expand to it, and most inputs have no others. */
function mayNameFile({ name }: MacroUse): boolean {
  return name === METADATA || !/^QT?_/.test(name);
}

function* metadataFiles(analysis: Analysis, job: Job): Iterable<NamedFile> {
  const uses = analysis.facts(job.input)?.macroUses.filter(mayNameFile) ?? [];
  const view = uses.length > 0 ? analysis.mocView(job) : undefined;
  if (!view) return;
  for (const use of uses) {
    const found =
      use.name === METADATA || view.macro(use.name) ? metadataName(use, view) : undefined;
    if (!found) continue;
    const { name } = found;
    const path = [dirname(job.input), ...(job.moc?.includeDirs ?? [])]
      .map((directory) => resolve(directory, name))
      .find((candidate) => analysis.reader.isFile(candidate));
    const known = job.dependencies.find((each) => (each.path ?? each.name) === (path ?? name));
    yield {
      name,
      path,
      place: placeOfName(job.input, use, name),
      filter: known?.filter,
      tracked: job.tracksAllReads === true || known?.tracked === true,
      macro: use.name,
      metadata: true,
      active: and(view.root.active[use.branch] ?? NO, found.certainty),
    };
  }
}

/** Empty for a job of uic or rcc. A `DEPENDS` of the build is in `job.dependencies` alone. */
export function namedFiles(analysis: Analysis, job: Job): NamedFile[] {
  if (job.tool !== "moc") return [];
  const files = [...metadataFiles(analysis, job)];
  for (const { place, filter, ...dependency } of job.dependencies) {
    if (!place || !filter || files.some((file) => file.place.start === place.start)) continue;
    const use = analysis
      .facts(job.input)
      ?.macroUses.find((each) => each.arguments && contains(each.arguments, place.start));
    const active = use ? (analysis.mocView(job)?.root.active[use.branch] ?? NO) : NO;
    files.push({
      ...dependency,
      place,
      filter,
      macro: use?.name ?? filter,
      metadata: false,
      active,
    });
  }
  return files;
}

/** The files that moc certainly meets in one target. Keep it with `analysis.keep`. */
export function certainNamedFiles(analysis: Analysis): { job: Job; file: NamedFile }[] {
  return analysis.plan.jobs
    .filter((job) => job.certain)
    .flatMap((job) => namedFiles(analysis, job).map((file) => ({ job, file })))
    .filter(({ file }) => file.active === YES);
}
