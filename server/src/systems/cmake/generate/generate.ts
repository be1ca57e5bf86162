/** CMake's generate step: from what the listfiles said to targets of plain data. */
import { withMadeFiles } from "../../../files/overlay";
import { basename, isCppSource, isInside } from "../../../files/paths";
import type { Reader } from "../../../files/reader";
import type { BuildFault } from "../../../model/finding";
import type { Doubt, ListedFile, TargetKind } from "../../../model/project";
import { NO, YES } from "../../../model/truth";
import { filterFaults } from "../autogen/filters";
import type { Configured, ConfiguredTarget, Item, ToolStep } from "../configured";
import { splitList } from "../language/text";
import type { Setup } from "../setup";
import { settle, type Settlement } from "../tree/current";
import type { TargetRecord } from "../tree/records";
import { isMultiConfig } from "../tree/tree";
import { autogenOf } from "./autogen";
import { compilerInput, importedIncludeDirs, requirementsOf, sourceDefines } from "./compilation";
import { Graph } from "./graph";
import { knownText, switchOf } from "./items";
import { isBuilt, Linker } from "./links";
import {
  missingSourceFaults,
  settleSources,
  type Sources,
  sourcesOf,
  sourceSwitch,
} from "./sources";
import { isQtOutOfSight, lacksQt, qtOf } from "./qt";
import { Steps } from "./steps";
import { strayStepFaults } from "./stray-steps";
import type { CMakeTarget } from "./target";

export interface Generated {
  graph: Graph;
  configurations: string[];
  targets: CMakeTarget[];
  /** The steps whose output nothing takes, though all that might is known. */
  unused: Set<ToolStep>;
  doubts: Doubt[];
  faults: BuildFault[];
}

const USUAL_CONFIGURATIONS = ["Debug", "Release", "RelWithDebInfo", "MinSizeRel"];
const TOOL_OUTPUT = /^(?:(?:moc|qrc)_.*\.(?:cpp|cxx|cc)|.*\.moc(?:\.cpp)?|ui_.*\.h)$/;

function chooseConfiguration(
  configured: Configured,
  { options }: Setup,
): { configuration: string; configurations: string[] } {
  const read = (name: string): string | undefined =>
    knownText(configured.directories[0]?.variable(name));
  if (!isMultiConfig(options.generator)) {
    const configuration = read("CMAKE_BUILD_TYPE") ?? options.configuration ?? "";
    const configurations = [...new Set([...USUAL_CONFIGURATIONS, configuration])].filter(Boolean);
    return { configuration, configurations };
  }
  const listed = splitList(read("CMAKE_CONFIGURATION_TYPES") ?? "");
  const configurations = listed.length > 0 ? listed : USUAL_CONFIGURATIONS;
  const configuration =
    options.configuration ?? read("CMAKE_DEFAULT_BUILD_TYPE") ?? configurations[0];
  return { configuration: configuration ?? "", configurations };
}

class Generator {
  readonly faults: BuildFault[] = [];
  readonly steps: Steps;
  readonly taken = new Set<ToolStep>();
  /** A step belongs to its folder: only there does CMake give it to a target. */
  readonly takenAtHome = new Set<ToolStep>();
  private readonly linker: Linker;
  private readonly reader: Reader;
  private readonly exists = (path: string): boolean =>
    this.reader.isFile(path) || this.steps.writes(path);

  constructor(
    private readonly graph: Graph,
    private readonly setup: Setup,
  ) {
    this.steps = new Steps(graph);
    this.linker = new Linker(graph);
    this.reader = withMadeFiles(setup.context.reader, graph.configured.madeFiles);
  }

  lower(source: ConfiguredTarget, record: TargetRecord | undefined): CMakeTarget {
    const { graph, reader, exists } = this;
    const { options, context } = this.setup;
    const sources = sourcesOf(source, graph, exists);
    const files = record ? settleSources(sources, record, exists) : sources.files;
    const taken = this.steps.takenBy(source, files);
    for (const { step } of taken) {
      this.taken.add(step);
      if (step.directory === source.directory) this.takenAtHome.add(step);
    }
    const qt = qtOf(source, graph, context);
    const requirements = requirementsOf(source, graph, record?.autogen);
    const roots: [string, string] = [options.sourceDir, options.buildDir];
    const multiConfig = isMultiConfig(options.generator);
    const knowsQt =
      record?.autogen !== undefined ||
      source.properties.has("AUTOMOC_EXECUTABLE") ||
      !isQtOutOfSight(source.directory, graph.configured, reader);
    const autogen =
      source.kind === "interface" || !knowsQt
        ? undefined
        : autogenOf({
            target: source,
            graph,
            qt,
            files,
            requirements,
            multiConfig,
            roots,
            record,
            reader,
          });
    const generatedDirs = autogen?.moc || autogen?.uic ? [autogen.includeDir] : [];
    const { links, complete } = this.linker.linksOf(source, sources.holes.length === 0);
    const target: CMakeTarget = {
      name: source.name,
      kind: source.kind as TargetKind,
      certain: source.certain,
      place: source.call.outermost,
      sourceDir: source.directory.sourceDir,
      buildDir: source.directory.buildDir,
      files: files
        .filter((item) => !this.steps.writes(item.text))
        .map((item) => listed(source, graph, item)),
      filesComplete: sources.holes.length === 0 || record?.autogen !== undefined,
      mergesSources: switchOf(source.properties.get("UNITY_BUILD")) !== NO,
      compiler: compilerInput(source, graph, requirements, generatedDirs, exists),
      links,
      linksComplete: complete,
      importedDirs: importedIncludeDirs(source, graph).filter((path) =>
        isInside(options.sourceDir, path),
      ),
      autogen,
      steps: taken.map((each) => this.steps.lower(each, source, qt)),
      stepsComplete: !this.takesUnknownOutputs(sources, files, record),
    };
    this.report(source, target, sources);
    return lacksQt(target, source, graph) ? target : { ...target, qt };
  }

  /** A listed file that is named like a tool's output, and that no step that we know writes. */
  private takesUnknownOutputs(
    sources: Sources,
    files: Item[],
    record: TargetRecord | undefined,
  ): boolean {
    const { madeFiles } = this.graph.configured;
    const hidden = sources.holes.length > 0 ? record?.autogen : undefined;
    return [
      ...sources.missing.map((item) => item.text),
      ...files.map((item) => item.text).filter((path) => madeFiles.has(path) || !this.exists(path)),
      ...[hidden?.files, hidden?.moc?.skipped, hidden?.uic?.skipped].flatMap(
        (paths) => paths ?? [],
      ),
    ].some((path) => TOOL_OUTPUT.test(basename(path)) && !this.steps.writes(path));
  }

  private report(source: ConfiguredTarget, { autogen }: CMakeTarget, sources: Sources): void {
    const { graph, reader } = this;
    this.faults.push(...missingSourceFaults(source, sources.missing, graph.configured, reader));
    const filters = source.properties.get("AUTOMOC_DEPEND_FILTERS");
    if (filters && autogen?.moc && source.certain) {
      this.faults.push(
        ...filterFaults(filters.items, filters.place ?? source.call.place, autogen.moc),
      );
    }
  }
}

function listed(
  target: ConfiguredTarget,
  graph: Graph,
  { text: path, certain, origin }: Item,
): ListedFile {
  const compiled =
    target.kind !== "interface" &&
    isCppSource(path) &&
    sourceSwitch(target, path, "HEADER_FILE_ONLY") !== YES;
  return { path, compiled, certain, place: origin, defines: sourceDefines(target, graph, path) };
}

/** A doubt no longer touches a target that a current build tree has recorded, or has ruled out. */
function doubtsLeft({ configured, records }: Settlement): Doubt[] {
  const open = (name: string): boolean =>
    configured.targets.has(name) && !records.get(name)?.autogen;
  return configured.doubts
    .map((doubt) => ({ ...doubt, targets: doubt.targets?.filter(open) }))
    .filter(({ targets }) => targets?.length !== 0);
}

export function generate(stated: Configured, setup: Setup): Generated {
  const { configuration, configurations } = chooseConfiguration(stated, setup);
  const { tree, treeAgrees, context } = setup;
  const settlement =
    tree && treeAgrees ? settle(stated, tree, configuration, context.reader) : undefined;
  const graph = new Graph(settlement?.configured ?? stated, configuration);
  const generator = new Generator(graph, setup);
  const targets = [...graph.configured.targets.values()]
    .filter(isBuilt)
    .map((target) => generator.lower(target, settlement?.records.get(target.name)));
  const open = new Set(targets.filter((each) => !each.filesComplete).map((each) => each.buildDir));
  const unused = stated.steps.filter(
    (step) => !generator.taken.has(step) && !open.has(step.directory.buildDir),
  );
  const strays = [...generator.taken].filter(
    (step) => !generator.takenAtHome.has(step) && !open.has(step.directory.buildDir),
  );
  const doubts = settlement ? doubtsLeft(settlement) : stated.doubts;
  return {
    graph,
    configurations,
    targets,
    unused: new Set(unused),
    doubts,
    faults: [...generator.faults, ...strayStepFaults(strays, targets, stated)],
  };
}
