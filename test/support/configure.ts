import { memoryDisk, nodeDisk, nodeHost } from "../../server/src/files/disk";
import { Files } from "../../server/src/files/files";
import type { Platform } from "../../server/src/model/project";
import { findQt } from "../../server/src/qt/installs";
import { configure } from "../../server/src/systems/cmake/configure";
import { HOLE, OUTSIDE, type Item } from "../../server/src/systems/cmake/configured";
import { filesOf, type FileSet } from "./fixture";

interface Options {
  cache?: Record<string, string>;
  platform?: Platform;
  /** The versions of the Qts that are installed. */
  qts?: string[];
}

/** `?` marks an item that is not certain, and `@` the build folder. */
export const show = ({ text, certain }: Item) =>
  (certain ? "" : "?") +
  text
    .replaceAll(HOLE, "<hole>")
    .replaceAll(OUTSIDE, "<outside>")
    .replaceAll("/p/", "")
    .replaceAll("/b/", "@");

/** Configures a project in memory, at `/p`. A text without sections is its `CMakeLists.txt`. */
export function configured(fixture: string | FileSet, options: Options = {}) {
  const whole = typeof fixture === "string" && !/^ *-- .+ --$/m.test(fixture);
  const files = whole ? { "CMakeLists.txt": fixture } : filesOf(fixture);
  const named = Object.entries(files).map(([name, text]) => [`/p/${name}`, text]);
  const reader = new Files(memoryDisk(Object.fromEntries(named)));
  const installs = (options.qts ?? ["6.4.2", "5.15.8"]).map((text) => {
    const [major, minor, patch] = text.split(".").map(Number);
    const prefix = `/qt${major}`;
    return { version: { major, minor, patch }, prefix, includeDir: `${prefix}/include`, tools: {} };
  });
  const host = { platform: options.platform ?? "linux", env: {}, home: "/home" };
  const cache = new Map(Object.entries(options.cache ?? {}));
  const result = configure(
    { sourceDir: "/p", buildDir: "/b", cache },
    { reader, host, settings: {}, findQt: () => installs },
  );
  const textAt = (place) => place && reader.text(place.file)?.slice(place.start, place.end);
  const items = (target: string, property = "SOURCES") =>
    result.targets.get(target)?.properties.get(property)?.items ?? [];
  return {
    ...result,
    textAt,
    items,
    list: (target: string, property?: string) => items(target, property).map(show).join(" "),
    value: (name: string) => result.directories[0].variable(name)?.items.map(show).join(" "),
    runs: result.steps.map(
      ({ tool, input, output }) =>
        `${tool} ${show(input)} ${show({ text: output, certain: true })}`,
    ),
  };
}

/** Configures a folder on disk with the machine's Qt. */
export function configuredOnDisk(sourceDir: string, buildDir: string) {
  const reader = new Files(nodeDisk);
  const host = nodeHost();
  return configure(
    { sourceDir, buildDir, configuration: "Debug", cache: new Map() },
    { reader, host, settings: {}, findQt: (hints) => findQt(reader, host, {}, hints).installs },
  );
}
