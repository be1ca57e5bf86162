import { expect, test } from "vitest";
import { automoc } from "../support/fixture";
import { open, ROOT } from "../support/workspace";
import { header, local, outputsOf } from "./projects";

const sources = {
  "CMakeLists.txt": `${automoc}option(WITH_TRAY "" OFF)
add_executable(app main.cpp)
if(WITH_TRAY)
  target_sources(app PRIVATE tray.h)
endif()\n`,
  "main.cpp": "int main() {}\n",
  "tray.h": header("Tray"),
};

const tree = (folder: string, type = "Debug", home = ROOT) => ({
  [`${folder}/CMakeCache.txt`]: `// A comment\r\nWITH_TRAY:BOOL=ON\r\nCMAKE_BUILD_TYPE:STRING=${type}
CMAKE_GENERATOR:INTERNAL=Ninja
CMAKE_HOME_DIRECTORY:INTERNAL=${home}
CMAKE_CACHEFILE_DIR:INTERNAL=${ROOT}/${folder}\n`,
});

const presets = (...configurePresets) => JSON.stringify({ version: 6, configurePresets });

function read(files, settings = {}) {
  const { workspace, summary } = open({ ...sources, ...files }, { settings });
  const { buildDir, configured, configuration } = workspace.projects()[0].project;
  return {
    folder: local(buildDir),
    configured,
    configuration,
    outputs: outputsOf(workspace),
    summary,
  };
}

const TRAY = ["app_autogen/EWIEGA46WW/moc_tray.cpp"];

test.each(["build", "cmake-build-debug", "out/build/x64-Debug", "build/Desktop_Qt_6_4-Debug"])(
  "the cache in %s counts",
  (folder) => {
    expect(read(tree(folder))).toMatchObject({
      folder,
      configured: true,
      configuration: "Debug",
      outputs: TRAY,
    });
  },
);

test("a definition overrules the cache", () => {
  expect(read(tree("build"), { defines: { WITH_TRAY: "OFF" } }).outputs).toEqual([]);
});

test("a foreign or half-written tree is not used", () => {
  const unused = { folder: "build", configured: false, outputs: [] };
  expect(read(tree("build", "Debug", "/elsewhere"))).toMatchObject(unused);
  expect(read({ "build/CMakeCache.txt": "WITH_TRAY:BOOL=ON\nCMAKE_GEN" })).toMatchObject(unused);
});

test("the tree of the configuration that was asked for is chosen, and no other is written to", () => {
  const release = { configuration: "Release" };
  expect(read({ ...tree("build"), ...tree("build-rel", "Release") }, release).folder).toBe(
    "build-rel",
  );
  expect(read(tree("build"), release)).toMatchObject({
    folder: "build-release",
    configured: false,
  });
});

test("a user preset inherits, with macros, and the first parent wins", () => {
  const files = {
    "CMakePresets.json": presets(
      {
        name: "on",
        hidden: true,
        binaryDir: "${sourceDir}/$env{OUT}/${presetName}",
        cacheVariables: { WITH_TRAY: true },
      },
      {
        name: "off",
        hidden: true,
        generator: "Ninja Multi-Config",
        cacheVariables: { WITH_TRAY: { value: "OFF" } },
      },
    ),
    "CMakeUserPresets.json": presets({
      name: "mine",
      inherits: ["on", "off"],
      environment: { OUT: "made" },
    }),
  };
  expect(read(files, { preset: "mine" })).toMatchObject({
    folder: "made/mine",
    outputs: ["app_autogen/include_Debug/EWIEGA46WW/moc_tray.cpp"],
  });
  expect(read(files).outputs).toEqual([]);
});

test("a tree is found in a preset's folder", () => {
  const files = {
    "CMakePresets.json": presets({ name: "dev", binaryDir: "trees/dev" }),
    ...tree("trees/dev"),
  };
  expect(read(files)).toMatchObject({ folder: "trees/dev", outputs: TRAY });
});

test.each([
  [
    "is switched off",
    presets({ name: "dev", condition: { type: "notEquals", lhs: "${dollar}", rhs: "$" } }),
  ],
  ["is in a broken file", "{"],
])("a preset that %s gets a warning", (_, text) => {
  const { summary } = read({ "CMakePresets.json": text }, { preset: "dev" });
  expect(summary()).toContain("CMakeLists.txt:1 build-file-error warning");
});

test("presets and variables that refer to themselves end", () => {
  const text = presets(
    { name: "a", inherits: "b", binaryDir: "x$env{LOOP}", environment: { LOOP: "y$env{LOOP}" } },
    { name: "b", inherits: "a" },
  );
  expect(read({ "CMakePresets.json": text }, { preset: "a" }).folder).toBe("xy");
});

test("a subfolder is opened as a part of its project", () => {
  const files = {
    "CMakeLists.txt": `${automoc}add_subdirectory(src)\n`,
    "src/CMakeLists.txt": "add_library(core tray.h)\n",
    "src/tray.h": header("Tray"),
  };
  const { workspace } = open(files, { entry: "src" });
  expect(outputsOf(workspace)).toEqual(["src/core_autogen/EWIEGA46WW/moc_tray.cpp"]);
});

test("a left-over listfile beside a real project is no project", () => {
  const { workspace } = open({
    "src/CMakeLists.txt": "project(real)",
    "old/plugin/CMakeLists.txt": "add_library(old gone.cpp)",
  });
  expect(workspace.projects().map(({ build }) => build.project.name)).toEqual(["real"]);
});
