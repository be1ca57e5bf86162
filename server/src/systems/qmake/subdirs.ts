import { basename, dirname, relative, resolve } from "../../files/paths";
import type { BuildFault } from "../../model/finding";
import { LIMITS } from "../../model/limits";
import type { Doubt } from "../../model/project";
import { CACHED } from "./language/machine";
import { isKnown, type Item } from "./language/values";
import { readProjectFile, type ProjectFile, type Session } from "./pass";
import { Variables } from "./variables";

/** A project file that qmake reaches from the one that was opened. */
export interface Member {
  variables: Variables;
  /** Whether make is sure to build it. */
  certain: boolean;
  /** Whether it builds a program or a library. */
  builds: boolean;
}

export interface Tree {
  members: Member[];
  faults: BuildFault[];
  doubts: Doubt[];
}

/** What each further project may spend after one has used up the steps of all. */
const RESERVE = LIMITS.steps / 100;

/** An entry of `SUBDIRS` is a folder, a project file, or a name with `.file` or `.subdir`. */
function projectOf(variables: Variables, { text }: Item): string | undefined {
  const key = text.replace(/[^\w]/g, "-");
  const [named = { text }] = [text, key].flatMap((it) => [
    ...variables.list(`${it}.file`),
    ...variables.list(`${it}.subdir`),
  ]);
  if (!isKnown(named.text)) return undefined;
  const path = resolve(variables.sourceDir, named.text);
  if (path.endsWith(".pro")) return path;
  const usual = `${path}/${basename(path)}.pro`;
  if (variables.reader.isFile(usual)) return usual;
  const others = variables.reader.list(path).filter((entry) => entry.name.endsWith(".pro"));
  return others.length === 1 ? `${path}/${others[0]?.name}` : usual;
}

/** Reads a project file and, through `SUBDIRS`, all below it. */
export function readTree(session: Session, file: string): Tree {
  const { reader } = session;
  const tree: Tree = { members: [], faults: [], doubts: [] };
  const visited = new Set<string>();
  const visit = (project: ProjectFile, reached: boolean, depth: number): void => {
    const real = reader.real(project.file);
    if (visited.has(real) || depth > LIMITS.nesting) return;
    visited.add(real);
    session.budget.steps = Math.max(session.budget.steps, RESERVE);
    const variables = new Variables(readProjectFile(session, project));
    const { machine } = variables.pass;
    const { unmet } = machine.notes;
    const skipped = unmet.some((item) => item.certain);
    const templates = variables.list("TEMPLATE");
    const builds = !skipped && templates.some(({ text }) => /^(?:vc)?(?:app|lib)$/.test(text));
    const certain = reached && unmet.length === 0 && templates.length === 1;
    tree.members.push({ variables, certain, builds });
    for (const fault of machine.faults) {
      tree.faults.push(reached ? fault : { ...fault, severity: "warning" });
    }
    if (!builds) tree.doubts.push(...machine.doubts);
    if (skipped || !templates.some(({ text }) => text.endsWith("subdirs"))) return;
    const cached = new Map(project.cached);
    for (const name of machine.state.names().filter((it) => it.startsWith(CACHED))) {
      cached.set(name.slice(CACHED.length), machine.get(name));
    }
    for (const entry of variables.list("SUBDIRS")) {
      const child = projectOf(variables, entry);
      const place = entry.place ?? variables.start;
      if (!child || !reader.isFile(child)) {
        const what = child
          ? `\`${relative(variables.sourceDir, child)}\` does not exist`
          : "is unknown";
        tree.doubts.push({ place, message: `The subproject ${what}.` });
        continue;
      }
      const buildDir = resolve(project.buildDir, relative(variables.sourceDir, dirname(child)));
      visit({ file: child, buildDir, cached }, certain && entry.certain, depth + 1);
    }
  };
  visit({ file, buildDir: session.buildRoot, cached: new Map() }, true, 0);
  return tree;
}
