import { basename, isCppSource, relative } from "../../files/paths";
import type { BuildFault } from "../../model/finding";
import { HOLE, type Value } from "./language/values";
import { dbusHeaders, madeFiles, ownCommands } from "./made-files";
import { resourceFiles } from "./resources";
import type { Input, List } from "./target";
import type { Located, Variables } from "./variables";

const LISTS = ["HEADERS", "OBJECTIVE_HEADERS", "SOURCES", "FORMS", "RESOURCES"] as const;

export interface Listing {
  inputs: Input[];
  openLists: List[];
  removed: Input[];
  /** Whether a source is listed that is not there yet, so that its code is unknown. */
  lacksSource: boolean;
  /** Whether `SOURCES` names an output of moc or rcc, which some other step must write. */
  listsOutput: boolean;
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
  const name = relative(variables.sourceDir, path);
  const stops = !list.endsWith("HEADERS");
  const consequence = stops ? "make will find no rule for it" : "qmake leaves it out";
  return {
    code: "build-file-error",
    at: place,
    severity: stops ? "error" : "info",
    message: `\`${list}\` lists \`${name}\`, which does not exist: ${consequence}.`,
  };
}

export function listingOf(variables: Variables, rccDirectory: string): Listing {
  const { machine, stopped, buildDir } = variables.pass;
  const listing: Listing = {
    inputs: dbusHeaders(variables),
    openLists: LISTS.filter((list) =>
      itemsOf(variables, list).some((it) => it.text.includes(HOLE)),
    ),
    removed: [],
    lacksSource: false,
    listsOutput: false,
    faults: [],
  };
  const resources = resourceFiles(variables, rccDirectory);
  const made = new Map(madeFiles(variables));
  const mayAppear = stopped || machine.state.open || ownCommands(variables).length > 0;
  for (const list of LISTS) {
    const files = list === "RESOURCES" ? resources : variables.files(itemsOf(variables, list));
    const byPath = new Map<string, Input>();
    for (const file of files) {
      const inBuild = `${buildDir}/${relative(variables.sourceDir, file.path)}`;
      const path = !file.exists && made.has(inBuild) ? inBuild : file.path;
      if (list === "SOURCES" && /^(?:moc|qrc)_/.test(basename(path))) listing.listsOutput = true;
      if (file.exists || made.has(path) || list === "FORMS") {
        const { certain, place } = file;
        if (!byPath.get(path)?.certain) byPath.set(path, { list, path, certain, place });
      } else if (list === "SOURCES" && isCppSource(path)) listing.lacksSource = true;
      if (file.exists || made.has(path) || !file.certain || mayAppear || listing.listsOutput)
        continue;
      listing.faults.push(missingFile(variables, list, file));
    }
    listing.inputs = listing.inputs.concat([...byPath.values()]);
    const removals = machine.removals.filter(({ variable }) => variable === list);
    for (const { path, certain, place } of variables.files(removals.map(({ item }) => item))) {
      if (!byPath.has(path)) listing.removed.push({ list, path, certain, place });
    }
  }
  return listing;
}
