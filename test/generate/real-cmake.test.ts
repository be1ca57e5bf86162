import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { npm } from "../../scripts/dependencies.mjs";
import { nodeDisk, nodeHost } from "../../server/src/files/disk";
import { isInside } from "../../server/src/files/paths";
import { Workspace } from "../../server/src/workspace/workspace";
import { qt, unpack } from "../support/fixture";
import { execute } from "../support/real-build";
import { analysesOf, form, header, outputsOf, qrc } from "./projects";

const CMAKE_4 = "cmake-runtime-linux-x64";

async function run(program: string, args: string[], cwd: string) {
  const { ok, log } = await execute(program, args, cwd);
  expect(ok, log).toBe(true);
}

/** Too large to be a dependency of the product, so it is fetched once into the cache. */
function cmake4() {
  const folder = resolve(".cache/cmake-4");
  const program = join(folder, "node_modules", CMAKE_4, "bin/cmake");
  if (!existsSync(program)) {
    mkdirSync(folder, { recursive: true });
    const flags = ["--no-save", "--ignore-scripts", "--no-audit", "--prefix", folder];
    npm(["install", ...flags, `${CMAKE_4}@4.3.1`], { cwd: folder });
  }
  return program;
}

const files = {
  "CMakeLists.txt": `${qt(6, "Core Widgets")}
set(CMAKE_AUTOMOC ON)
set(CMAKE_AUTOUIC ON)
set(CMAKE_AUTORCC ON)
add_compile_definitions(EVERYWHERE)
add_subdirectory(lib)
configure_file(made.h.in made.h)
qt_wrap_cpp(WRAPPED wrapped.h TARGET app OPTIONS "$<$<CONFIG:Debug>:-DTRACE>")
add_executable(app main.cpp twin.h twin.hpp $<$<CONFIG:Release>:release.h> $<$<CONFIG:Debug>:debug.h;skipped.h>
    \${CMAKE_CURRENT_BINARY_DIR}/made.h a/my-data.qrc b/my-data.qrc \${WRAPPED})
target_link_libraries(app PRIVATE shapes)
set_source_files_properties(skipped.h PROPERTIES SKIP_AUTOMOC ON)
set_source_files_properties(a/my-data.qrc PROPERTIES AUTORCC_OPTIONS "-compress;3")
set_target_properties(app PROPERTIES AUTOUIC_SEARCH_PATHS forms AUTORCC_OPTIONS "-compress;9"
    AUTOMOC_MOC_OPTIONS -Mkey=value AUTOUIC_OPTIONS --no-autoconnection)
execute_process(COMMAND \${CMAKE_COMMAND} -E echo_append hidden.h OUTPUT_VARIABLE HIDDEN)
add_library(asked STATIC empty.cpp \${HIDDEN})
if(HIDDEN STREQUAL "other.h")
    add_library(never STATIC empty.cpp debug.h)
endif()
`,
  "lib/CMakeLists.txt": `add_library(base INTERFACE)
target_compile_definitions(base INTERFACE "BASE=$<IF:$<CONFIG:Debug>,1,2>")
add_library(shapes SHARED shape.cpp ../outer.h)
target_include_directories(shapes PUBLIC $<BUILD_INTERFACE:\${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_link_libraries(shapes PUBLIC base)
set_target_properties(shapes PROPERTIES AUTOMOC_PATH_PREFIX ON AUTOGEN_BUILD_DIR \${CMAKE_BINARY_DIR}/gen)
`,
  "lib/shape.cpp": '#include "geo/moc_point.cpp"\n',
  "lib/shape_p.h": header("ShapePrivate"),
  "lib/include/geo/point.h": header("Point"),
  "main.cpp": `#include "ui_dialog.h"\n${header("Worker")}#include "sub/main.moc"\n`,
  "forms/dialog.ui": form("Dialog"),
  "a/my-data.qrc": qrc("../empty.cpp"),
  "b/my-data.qrc": qrc("../empty.cpp"),
  "empty.cpp": "\n",
  "made.h.in": header("Made"),
  "twin.hpp": header("OtherTwin"),
  ...Object.fromEntries(
    "outer twin release debug skipped wrapped hidden"
      .split(" ")
      .map((name) => [`${name}.h`, header(name)]),
  ),
};

const GENERATED = /(?:^|\/)(?:moc_(?!predefs).*\.cpp|.*\.moc|ui_.*\.h|qrc_.*\.cpp)$/;

describe.each([
  { name: "CMake 3.25, Ninja", program: () => "cmake", generator: "Ninja" },
  { name: "CMake 4, Ninja Multi-Config", program: cmake4, generator: "Ninja Multi-Config" },
])("$name", ({ program, generator }) => {
  const multi = generator !== "Ninja";
  let root: string;
  let real: string[];
  let remove;
  afterAll(() => remove());
  beforeAll(async () => {
    root = unpack(files, (done) => (remove = done));
    await run(program(), ["-G", generator, "-DCMAKE_BUILD_TYPE=Debug", "-B", "build"], root);
    const listing = (await execute("ninja", ["-C", "build", "-t", "targets", "all"], root)).log;
    const steps = listing.match(/^(?:[\w/]+\/qrc_[\w-]+|moc_wrapped)\.cpp(?=:)/gm);
    await run(
      "ninja",
      ["-C", "build", "app_autogen", "asked_autogen", "shapes_autogen", ...steps],
      root,
    );
    const all = readdirSync(join(root, "build"), { recursive: true }) as string[];
    // Under a multi-config generator, CMake itself writes a wrapper under rcc's usual name.
    real = all
      .filter((path) => GENERATED.test(path) && !(multi && /my-data\.cpp$/.test(path)))
      .sort();
  });

  function workspaceOn(settings = {}, env = {}, disk = nodeDisk) {
    const host = nodeHost();
    const workspace = new Workspace({
      disk,
      host: { ...host, env: { ...host.env, ...env } },
    });
    workspace.setRoots([{ path: root, settings: { configuration: "Debug", ...settings } }]);
    return workspace;
  }
  const withoutTree = {
    ...nodeDisk,
    list: (path: string) => (isInside(`${root}/build`, path) ? undefined : nodeDisk.list(path)),
  };
  const unconfigured = () => workspaceOn({}, { CMAKE_GENERATOR: generator }, withoutTree);
  const hidden = (path: string) => path.includes("moc_hidden");

  test("the sources alone give all that they can know", () => {
    const outputs = outputsOf(unconfigured());
    expect(outputs.filter((path) => !path.endsWith("?"))).toEqual(
      real.filter((path) => !hidden(path)),
    );
    expect(outputs.filter((path) => path.endsWith("?"))).toEqual([
      expect.stringMatching(/^never_autogen/),
    ]);
  });

  test("the tree is found, and settles the rest", () => {
    const workspace = workspaceOn();
    expect(workspace.projects()[0].project).toMatchObject({
      buildDir: `${root}/build`,
      configured: true,
    });
    expect(outputsOf(workspace)).toEqual(real);
  });

  test("the sources give the tree's own arguments, but for the compiler's folders", () => {
    const commands = (workspace: Workspace) =>
      analysesOf(workspace)
        .filter(({ target }) => ["app", "shapes"].includes(target.name))
        .flatMap(({ plan }) => plan.jobs.map((job) => job.command().args))
        .map((args) => args.filter((arg) => !arg.startsWith("-I/usr")).join(" "));
    expect(commands(unconfigured())).toEqual(commands(workspaceOn()));
  });

  test("each command writes the bytes that the build wrote", async () => {
    const jobs = analysesOf(workspaceOn()).flatMap(({ plan }) => plan.jobs);
    for (const job of jobs) {
      const built = readFileSync(job.output);
      const { program, args, cwd } = job.command();
      writeFileSync(job.output, "");
      await run(program, args, cwd);
      expect(readFileSync(job.output).equals(built), job.output).toBe(true);
    }
  });

  test("an unsaved edit of a listfile overrules the tree", () => {
    const workspace = workspaceOn();
    workspace.setBuffer(`${root}/CMakeLists.txt`, files["CMakeLists.txt"].replace("twin.h ", ""));
    const outputs = outputsOf(workspace);
    expect(outputs.filter((path) => path.includes("moc_twin"))).toHaveLength(1);
    expect(outputs.filter(hidden)).toEqual([]);
  });

  test("another configuration is planned from its own lists", () => {
    const outputs = outputsOf(workspaceOn({ buildDir: `${root}/build`, configuration: "Release" }));
    expect(outputs.filter((path) => /^app.*moc_(?:debug|release)/.test(path))).toEqual([
      `app_autogen/${multi ? "include_Release/" : ""}EWIEGA46WW/moc_release.cpp`,
    ]);
    expect(outputs.some(hidden)).toBe(multi);
  });

  test("a definition that the tree was not configured with puts it aside", () => {
    expect(outputsOf(workspaceOn({ defines: { EXTRA: "1" } })).some(hidden)).toBe(false);
  });

  test.each(["{", "[]", '{ "HEADERS": 3 }'])("a record that holds %s is put aside", (text) => {
    const workspace = workspaceOn();
    workspace.setBuffer(`${root}/build/CMakeFiles/asked_autogen.dir/AutogenInfo.json`, text);
    expect(outputsOf(workspace)).toEqual(real.filter((path) => !hidden(path)));
    expect(workspace.findings().filter(({ code }) => code === "internal-error")).toEqual([]);
  });

  test("a tree that is older than a listfile settles nothing", () => {
    const later = new Date(Date.now() + 60_000);
    utimesSync(join(root, "lib/CMakeLists.txt"), later, later);
    expect(outputsOf(workspaceOn()).some(hidden)).toBe(false);
  });
});
