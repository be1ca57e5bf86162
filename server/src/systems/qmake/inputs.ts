import { basename, dirname, relative, resolve } from "../../files/paths";
import { isUnfetched } from "../../files/submodules";
import type { BuildFault } from "../../model/finding";
import { HOLE, type Value } from "./language/values";
import { dbusHeaders, madeFiles, ownCommands } from "./made-files";
import { collectedFiles, resourceFiles } from "./resources";
import type { Input, List } from "./target";
import type { Located, Variables } from "./variables";

const LISTS = ["HEADERS", "OBJECTIVE_HEADERS", "SOURCES", "FORMS", "RESOURCES"] as const;

export interface Listing {
  inputs: Input[];
  openLists: List[];
  removed: Input[];
  /** Whether a source is listed that is not there yet, so that its code is unknown. */
  lacksSource: boolean;
  listedOutputs: Input[];
  faults: BuildFault[];
}

function itemsOf(variables: Variables, list: List): Value {
  if (list !== "SOURCES") return variables.list(list);
  const apple = variables.pass.machine.surroundings.host.platform === "macos";
  const names = ["SOURCES", "NO_PCH_SOURCES", ...(apple ? ["OBJECTIVE_SOURCES"] : [])];
  return names.flatMap((name) => variables.list(name));
}

/** qmake only warns about a file that is not there. It is make that stops, and not at a header. */
function missingFile(variables: Variables, list: List, { path, place }: Located): BuildFault {
  const { sourceDir, reader } = variables;
  const stops = !list.endsWith("HEADERS");
  // A whole folder that is absent is mostly one that a script fetches.
  const severity = reader.list(dirname(path)).length > 0 ? "error" : "warning";
  const consequence = stops ? "make will find no rule for it" : "qmake leaves it out";
  return {
    code: "build-file-error",
    at: place,
    severity: stops ? severity : "info",
    message: `\`${list}\` lists \`${relative(sourceDir, path)}\`, which does not exist: ${consequence}.`,
  };
}

/** As opposed to a hand-written file of such a name. */
function isToolOutput({ reader }: Variables, { path, exists }: Located): boolean {
  if (!/^(?:moc|qrc)_/.test(basename(path))) return false;
  const head = reader.text(path)?.slice(0, 300) ?? "";
  return !exists || /(?:Meta|Resource) object code/.test(head);
}

export function listingOf(variables: Variables, rccDirectory: string): Listing {
  const { sourceDir, pass } = variables;
  const { machine, stopped, buildDir } = pass;
  const listing: Listing = {
    inputs: dbusHeaders(variables),
    openLists: LISTS.filter((list) =>
      itemsOf(variables, list).some((it) => it.text.includes(HOLE)),
    ),
    removed: [],
    listedOutputs: [],
    lacksSource: false,
    faults: [],
  };
  const resources = resourceFiles(variables, rccDirectory);
  const made = new Map(madeFiles(variables));
  const mayAppear = stopped || machine.state.open || ownCommands(variables).length > 0;
  const reportMissing = (list: List, file: Located): void => {
    if (file.certain && !mayAppear && !isUnfetched(variables.reader, file.path))
      listing.faults.push(missingFile(variables, list, file));
  };
  for (const list of LISTS) {
    const files = list === "RESOURCES" ? resources : variables.files(itemsOf(variables, list));
    const byPath = new Map<string, Input>();
    for (const file of files) {
      const { exists, certain, place } = file;
      const inBuild = exists ? undefined : resolve(buildDir, relative(sourceDir, file.path));
      const path = inBuild && made.has(inBuild) ? inBuild : file.path;
      const missing = !exists && !made.has(path);
      if (list === "SOURCES" && isToolOutput(variables, file)) {
        listing.listedOutputs.push({ list, path, certain, place });
        continue;
      }
      if (missing) reportMissing(list, file);
      if (missing && list === "SOURCES") listing.lacksSource = true;
      // A form that is not there still gets its rule.
      if ((missing && list !== "FORMS") || byPath.get(path)?.certain) continue;
      byPath.set(path, { list, path, certain, place });
    }
    listing.inputs = listing.inputs.concat([...byPath.values()]);
    const removals = machine.removals.filter(({ variable }) => variable === list);
    for (const { path, certain, place } of variables.files(removals.map(({ item }) => item))) {
      if (!byPath.has(path)) listing.removed.push({ list, path, certain, place });
    }
  }
  for (const file of collectedFiles(variables)) {
    const there = file.exists || made.has(file.path) || variables.reader.isDirectory(file.path);
    if (!there) reportMissing("RESOURCES", file);
  }
  return listing;
}
