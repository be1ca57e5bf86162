/** Chooses the preset, the build folder and the cache with which a project is read. */
import { dirname, resolve } from "../../files/paths";
import type { BuildFault } from "../../model/finding";
import type { LoadContext } from "../system";
import type { ConfigureOptions } from "./configured";
import { type Preset, type Presets, readPresets } from "./presets";
import {
  configurationsOf,
  isMultiConfig,
  offers,
  openTree,
  type Tree,
  usualFolders,
} from "./tree/tree";

export interface Setup {
  options: ConfigureOptions;
  /** With the preset's environment. */
  context: LoadContext;
  tree?: Tree;
  /** Whether the tree was configured with all that was asked for. */
  treeAgrees: boolean;
  faults: BuildFault[];
}

function presetFaults(presets: Presets, asked: string | undefined, file: string): BuildFault[] {
  const fault = (path: string, message: string): BuildFault => ({
    code: "build-file-error",
    at: { file: path, start: 0, end: 0 },
    severity: asked ? "warning" : "info",
    message,
  });
  const names = presets.usable.map(({ name }) => `\`${name}\``).join(", ") || "none";
  const missing = asked && !presets.usable.some(({ name }) => name === asked);
  return [
    ...presets.broken.map((path) =>
      fault(path, "This is not a JSON object, so its presets are ignored."),
    ),
    ...(missing
      ? [
          {
            ...fault(file, `There is no configure preset \`${asked}\`; usable here: ${names}.`),
            setting: "preset" as const,
          },
        ]
      : []),
  ];
}

/** The tree of the wanted configuration that was generated last. */
function findTree(
  sourceDir: string,
  presets: readonly Preset[],
  configuration: string | undefined,
  { reader }: LoadContext,
): Tree | undefined {
  const folders = [
    ...presets.flatMap((each) => each.buildDir ?? []),
    ...usualFolders(sourceDir, reader),
  ];
  return [...new Set(folders)]
    .flatMap((folder) => openTree(folder, sourceDir, reader) ?? [])
    .filter((tree) => offers(tree, configuration))
    .sort((a, b) => (b.generated ?? 0) - (a.generated ?? 0))[0];
}

/** `build`, unless that holds another configuration, whose outputs must not be overwritten. */
function defaultBuildDir(
  sourceDir: string,
  configuration: string | undefined,
  context: LoadContext,
): string {
  const usual = resolve(sourceDir, "build");
  const taken = configuration && openTree(usual, sourceDir, context.reader);
  return taken ? `${usual}-${configuration.toLowerCase()}` : usual;
}

export function setupOf(file: string, context: LoadContext): Setup {
  const { reader, host, settings } = context;
  const sourceDir = dirname(file);
  const presets = readPresets(sourceDir, reader, host);
  const preset = presets.usable.find(({ name }) => name === settings.preset);
  const asked = new Map([...(preset?.cache ?? []), ...Object.entries(settings.defines ?? {})]);
  const wanted = settings.configuration || asked.get("CMAKE_BUILD_TYPE");
  asked.delete("CMAKE_BUILD_TYPE");

  const named = settings.buildDir ?? preset?.buildDir;
  const tree = named
    ? openTree(named, sourceDir, reader)
    : findTree(sourceDir, presets.usable, wanted, context);
  const buildDir = named ?? tree?.directory ?? defaultBuildDir(sourceDir, wanted, context);
  const owner = preset ?? (tree && presets.usable.find((each) => each.buildDir === buildDir));
  const env = { ...host.env, ...owner?.env };
  const generator = tree?.generator ?? preset?.generator ?? env.CMAKE_GENERATOR;
  const spelled =
    tree && configurationsOf(tree).find((each) => each.toLowerCase() === wanted?.toLowerCase());
  const configuration = spelled || wanted;

  const cache = new Map([...(tree?.cache ?? []), ...asked]);
  if (configuration && !isMultiConfig(generator)) cache.set("CMAKE_BUILD_TYPE", configuration);
  const cached = ([name, value]: [string, string]): boolean => tree?.cache.get(name) === value;
  return {
    options: {
      sourceDir,
      buildDir,
      configuration,
      generator,
      cache,
      cmakeVersion: tree?.cmakeVersion,
    },
    context: { ...context, host: { ...host, env } },
    tree,
    treeAgrees: tree !== undefined && offers(tree, wanted) && [...asked].every(cached),
    faults: presetFaults(presets, settings.preset, file),
  };
}
