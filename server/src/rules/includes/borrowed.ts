/** What an output in `mocs_compilation.cpp` gets from the other headers there, by luck. */
import { codeOf } from "../../cpp/code";
import type { OpenInclude, View } from "../../cpp/view";
import { basename, dirname, isInside, relative } from "../../files/paths";
import type { Job } from "../../model/plan";
import type { Analysis } from "../../plan/analysis";

export interface Borrowed {
  /** With its quotes or angle brackets. */
  include: string;
  /** Absent for one of Qt's headers. */
  file?: string;
}

/** How a file can name a header: beside itself, through an include directory, or by a relative path. */
export function includeName(analysis: Analysis, from: string, header: string): string {
  if (dirname(from) === dirname(header)) return relative(dirname(from), header);
  const folders = analysis.target.compiler.includeDirs.filter((folder) => isInside(folder, header));
  const [shortest] = folders
    .map((folder) => relative(folder, header))
    .sort((a, b) => a.length - b.length);
  return shortest ?? relative(dirname(from), header);
}

/** The declarations whose types moc's output mentions. */
const MOC_READS =
  /\bQ_PROPERTY\s*\([^)]*\)|\bQ_(?:INVOKABLE|SLOT|SIGNAL)\b[^;{]*|\b(?:signals|slots|Q_SIGNALS|Q_SLOTS)\s*:[^]*?(?=\b(?:public|protected|private)\s*:|$)/g;

function definer(view: View, name: string): string | undefined {
  const files = [...view.files.values()];
  return files.find(({ facts }) => facts.scopes.some((s) => s.kind === "class" && s.name === name))
    ?.path;
}

/** The headers of the classes that a job's output names, where `view` only declares them. */
export function borrowedIncludes(analysis: Analysis, job: Job, view: View): Borrowed[] {
  const { reader, target } = analysis;
  const bundle = analysis.unitsCompiling(job).at(-1);
  const code = reader.derive(job.input, codeOf) ?? "";
  const named = new Set(code.match(MOC_READS)?.join(" ").match(/\w+/g));
  const declared = [...view.files.values()].flatMap(({ facts }) => facts.forwardClasses);
  const asked = code.includes("Q_MOC_INCLUDE") ? (reader.text(job.input) ?? "") : "";
  const found = new Map<string, Borrowed>();
  for (const name of declared.map((qualified) => qualified.split("::").at(-1) ?? "")) {
    if (!bundle || !named.has(name) || definer(view, name) !== undefined) continue;
    const file = definer(bundle, name);
    if (file !== undefined) {
      found.set(file, { include: `"${includeName(analysis, view.root.path, file)}"`, file });
      continue;
    }
    const isQt = target.compiler.includeDirs.some((folder) => reader.isFile(`${folder}/${name}`));
    const names = ({ include }: OpenInclude): boolean => basename(include.name) === name;
    const present = view.libraryIncludes().some(names);
    const elsewhere = bundle.libraryIncludes().some(names);
    const needsAll = new RegExp(`Q_PROPERTY\\s*\\([^)]*\\b${name}\\b`).test(code);
    if (!present && (elsewhere || (isQt && needsAll))) found.set(name, { include: `<${name}>` });
  }
  return [...found.values()].filter(({ include }) => !asked.includes(`Q_MOC_INCLUDE(${include})`));
}
