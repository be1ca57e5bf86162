import { mkdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { configured, configuredOnDisk } from "../support/configure";
import { automoc, unpack } from "../support/fixture";
import { open, openOnDisk, summaryOf } from "../support/workspace";

const head = "cmake_minimum_required(VERSION 3.25)\nproject(p)\nfind_package(X)\nfind_package(Y)\n";
const run = (text: string, options?) => configured(head + text, options);
const sources = (text: string) => run(text).list("app");

describe("unknown conditions", () => {
  test.each([
    ["if(X_FOUND)\nlist(APPEND S b.h)\nendif()", "a.h ?b.h"],
    ["if(X_FOUND)\nset(S b.h ${S})\nelse()\nset(S ${S} c.h)\nendif()", "?b.h a.h ?c.h"],
    ["if(X_FOUND)\nlist(REMOVE_ITEM S a.h)\nendif()", "?a.h"],
    ["if(X_FOUND)\nset(S b.h)\nelseif(Y_FOUND)\nset(S b.h)\nelse()\nset(S b.h)\nendif()", "b.h"],
    ["if(NOT X_FOUND)\nset(S b.h)\nmessage(FATAL_ERROR no)\nendif()", "a.h"],
    ["if(X_FOUND)\nset(S b.h)\nendif()\nif(NOT X_FOUND)\nmessage(FATAL_ERROR no)\nendif()", "b.h"],
    ["if(X_FOUND AND NOT X_FOUND)\nset(S b.h)\nendif()", "a.h"],
    ["if(X_FOUND OR UNIX)\nset(S b.h)\nendif()", "b.h"],
    ['set(V 1)\nif(X_FOUND)\nset(V 2)\nendif()\nstring(REPLACE 2 3 S "v${V}.h")', "?v3.h ?v1.h"],
    [
      "function(f)\nif(X_FOUND)\nreturn()\nendif()\nset(S ${S} b.h PARENT_SCOPE)\nendfunction()\nf()",
      "a.h ?b.h",
    ],
    [
      "foreach(f b.h c.h)\nlist(APPEND S ${f})\nif(X_FOUND)\nbreak()\nendif()\nendforeach()",
      "a.h b.h ?c.h",
    ],
    ["message(FATAL_ERROR always)\nlist(APPEND S b.h)", "a.h b.h"],
  ])("%j", (text, expected) => {
    const list = sources(`set(S a.h)\n${text}\nadd_executable(app \${S})`);
    expect(list.split(" ").sort()).toEqual(expected.split(" ").sort());
  });

  test("what is added under the target's own condition is certain", () => {
    const project = run(`
      if(X_FOUND)
        set(S a.h)
        set(CMAKE_AUTOMOC ON)
      endif()
      if(X_FOUND AND Y_FOUND)
        add_executable(app \${S})
      endif()
      if(TARGET app)
        target_sources(app PRIVATE b.h)
      endif()`);
    expect(project.targets.get("app").certain).toBe(false);
    expect([project.list("app"), project.list("app", "AUTOMOC")]).toEqual(["a.h b.h", "ON"]);
  });

  test("a target that both branches make is certain", () => {
    const project = run(
      "if(X_FOUND)\nadd_library(app SHARED a.h b.h)\nelse()\nadd_library(app STATIC a.h)\nendif()",
    );
    expect(project.targets.get("app")).toMatchObject({ certain: true, kind: "static" });
    expect(project.list("app")).toBe("a.h ?b.h");
  });

  test("forty independent conditions leave the rest of a list certain", () => {
    const each = (n) => `find_package(P${n})\nif(P${n}_FOUND)\nset(S \${S} ${n}.h)\nendif()\n`;
    const all = Array.from({ length: 40 }, (_, n) => each(n)).join("");
    const wrap =
      'function(f)\ncmake_parse_arguments(A "" "" FILES ${ARGN})\nadd_executable(app "${A_FILES}")\nendfunction()';
    const items = run(`set(S a.h)\n${all}${wrap}\nf(FILES \${S} z.h)`).items("app");
    expect(items).toHaveLength(42);
    expect(items.filter((item) => item.certain).map((item) => item.text)).toEqual(["a.h", "z.h"]);
  });

  test("a build tree's cache settles a package and a check", () => {
    const text =
      "check_include_file(x.h HAVE)\nif(X_FOUND AND HAVE AND NOT Y_FOUND)\nadd_executable(app)\nendif()";
    const cache = { X_DIR: "/x", Y_DIR: "Y_DIR-NOTFOUND", HAVE: "1" };
    expect(run(text).targets.get("app").certain).toBe(false);
    expect(run(text, { cache }).targets.get("app").certain).toBe(true);
  });
});

describe("unknown values", () => {
  test("a program's output is a hole in one target, and the doubt says where", () => {
    const project = run(
      "execute_process(COMMAND ls OUTPUT_VARIABLE S)\nadd_executable(app a.h ${S})\nadd_executable(other a.h)",
    );
    expect([project.list("app"), project.list("other")]).toEqual(["a.h <hole>", "a.h"]);
    expect(project.doubts.map(({ place, targets }) => [project.textAt(place), targets])).toEqual([
      ["execute_process(COMMAND ls OUTPUT_VARIABLE S)", ["app"]],
    ]);
  });

  test("what an installed package yields is outside the project", () => {
    const project = run(
      "find_library(L l)\nadd_executable(app)\ntarget_link_libraries(app ${X_LIBRARIES} ${L} Y::y m)",
    );
    expect(project.list("app", "LINK_LIBRARIES")).toBe("<outside> ?/<outside> Y::y m");
    expect(project.doubts).toEqual([]);
  });

  test("flags that are added where the compiler takes them hide no definition", () => {
    const add = (n) =>
      `check_cxx_compiler_flag(-W${n} F${n})\nif(F${n})\nstring(APPEND CMAKE_CXX_FLAGS " -W${n}")\nendif()\n`;
    const warnings = Array.from({ length: 20 }, (_, n) => add(n)).join("");
    const define = 'if(X_FOUND)\nset(CMAKE_CXX_FLAGS "${CMAKE_CXX_FLAGS} -DB")\nendif()';
    const project = run(`set(CMAKE_CXX_FLAGS -DA)\n${warnings}${define}`);
    expect(project.value("CMAKE_CXX_FLAGS")).toBe("?-DA <outside> -DB ?-DA <outside>");
  });

  test("a loop of unknown length ends, and leaves its list open", () => {
    const text =
      "execute_process(COMMAND ls OUTPUT_VARIABLE MORE)\nwhile(MORE)\nlist(APPEND S a.h)\nendwhile()";
    expect(sources(`${text}\nadd_executable(app \${S})`)).toMatch(/^\?a\.h .*<hole>$/);
  });

  test("a configured header keeps what is known of it", () => {
    const project = configured({
      "CMakeLists.txt": `${head}set(A 1)\nconfigure_file(c.h.in c.h)\nconfigure_file(d.h.in d.h)`,
      "c.h.in": "#cmakedefine A\n#cmakedefine X_FOUND\n",
      "d.h.in": "class @X_NAME@ {};\n",
    });
    expect(project.madeFiles.get("/b/c.h").text).toBe("#define A\n#define X_FOUND \uFFFF\n");
    expect(project.madeFiles.get("/b/d.h")).toEqual({ template: "/p/d.h.in" });
  });
});

describe("code that cannot be read", () => {
  test.each([
    ["an unknown command with the target", "add_executable(app a.h)\nmagic(app)"],
    [
      "an unknown command with a variable",
      "set(S a.h)\nmagic(S x.proto)\nadd_executable(app ${S})",
    ],
    ["an unknown command with a new variable", "magic(OUT_VAR S)\nadd_executable(app a.h ${S})"],
    ["an unknown command with only files", "add_executable(app a.h)\nmagic(b.h)"],
    ["an absent include before", "include(gone/list.cmake)\nadd_executable(app a.h ${S})"],
    [
      "an absent include that may append",
      "set(S a.h)\ninclude(gone/list.cmake)\nadd_executable(app ${S})",
    ],
    ["an absent include after", "add_executable(app a.h)\ninclude(gone/list.cmake)"],
    [
      "an absent folder that may hand up a list",
      "add_subdirectory(gone)\nadd_executable(app a.h ${S})",
    ],
    [
      "fetched content that may hand up a list",
      "FetchContent_MakeAvailable(d)\nadd_executable(app a.h ${D_SRCS})",
    ],
    [
      "a variable of unknown name",
      "execute_process(COMMAND x OUTPUT_VARIABLE V)\nset(${V}_SRCS b.h)\nadd_executable(app a.h ${app_SRCS})",
    ],
    ["an absent folder", "add_executable(app a.h)\nadd_subdirectory(gone)"],
  ])("%s leaves the target open", (_, text) => {
    expect(sources(text)).toMatch(/^a\.h( <hole>)+$/);
  });

  test.each([
    "magic(other)",
    "include(gone.cmake OPTIONAL)",
    "include(CheckIncludeFile)",
    "set(CMAKE_MODULE_PATH gone)\nfind_package(Catch2 REQUIRED)\ninclude(Catch)",
    "install(TARGETS app)",
    "catch_discover_tests(app)",
    "protobuf_generate(TARGET app PROTOS a.proto)",
    "if(WIN32)\nmagic(app)\nendif()",
  ])("%j leaves it complete", (text) => {
    expect(sources(`add_executable(app a.h)\n${text}`)).toBe("a.h");
  });

  test("what protobuf generates lies outside the project", () => {
    const text = "protobuf_generate_cpp(S H a.proto)\nadd_executable(app a.h ${S} ${H})";
    expect(sources(text)).toBe("a.h <outside> <outside>");
  });

  test("a default does not make a variable empty where unread code had set it", () => {
    const text =
      "include(gone/x.cmake)\nif(NOT DIR)\nset(DIR src)\nendif()\nadd_executable(app ${DIR}/a.h)";
    expect(sources(text).split(" ").sort()).toEqual(["?<hole>/a.h", "?src/a.h"]);
  });

  test("a search of the whole disk is not made", () => {
    const text = 'file(GLOB_RECURSE S "${UNSET}/*.txt")\nadd_executable(app ${S})';
    expect(sources(text)).toBe("<hole>");
  });

  test("what CMake's own modules and checks set is not taken to be unset", () => {
    const project = run(
      "find_package(PythonInterp REQUIRED)\nset(r ${PYTHON_VERSION_MAJOR} ${CMAKE_EXECUTABLE_FORMAT})",
    );
    expect(project.value("r")).toMatch(/^\??<outside> ELF$/);
  });

  test("a package's value is not found among keywords", () => {
    const project = run(
      'set(K NAME LIBS)\nforeach(a ${X_LIBRARIES})\nlist(FIND K "${a}" at)\nendforeach()',
    );
    expect(project.value("at")).toBe("?-1");
  });

  test("a Python module is a target", () => {
    expect(sources("pybind11_add_module(app THIN_LTO a.h)")).toBe("a.h");
  });

  test("a folder inside a submodule that is not fetched leaves our targets complete", () => {
    const listfile = "add_executable(app a.h)\nadd_subdirectory(zstd/build/cmake)";
    const root = unpack({ "CMakeLists.txt": listfile });
    mkdirSync(`${root}/zstd`);
    const { targets } = configuredOnDisk(root, `${root}/build`);
    expect(targets.get("app").properties.get("SOURCES").items).toHaveLength(1);
  });

  test.each([
    "add_subdirectory(gone)",
    "FetchContent_MakeAvailable(dep)",
    "magic_library(dep d.cpp)",
    "magic_program(tool d.cpp)\ntarget_link_libraries(dep Qt6::Core)",
  ])("after %s, a linked name may be a target", (text) => {
    const links =
      "add_executable(app)\ntarget_link_libraries(app dep)\nadd_executable(other)\ntarget_link_libraries(other X::x)";
    const project = run(`${text}\n${links}`);
    expect(project.list("app", "LINK_LIBRARIES")).toBe("dep <hole>");
    expect(project.list("other", "LINK_LIBRARIES")).toBe("X::x");
  });

  test.each([
    "target_sources(app PRIVATE b.h",
    'target_sources(app PRIVATE "b.h)',
    "target_sources app PRIVATE b.h)",
    "if(WIN32)\ntarget_sources(app PRIVATE b.h)",
    "target_sources(app PRIVATE ${MORE)",
    "set(S b.h PARENT_SCOPE",
  ])("half-typed %j gives one message, and touches no target that it does not feed", (text) => {
    const project = configured({
      "CMakeLists.txt": `${head}add_executable(first a.h)\nadd_subdirectory(sub)\nadd_executable(last a.h)`,
      "sub/CMakeLists.txt": `add_executable(app ../a.h)\n${text}\n`,
      "a.h": "",
    });
    expect(project.faults.map(({ code, at }) => [code, at.file])).toEqual([
      ["build-file-error", "/p/sub/CMakeLists.txt"],
    ]);
    expect(project.list("app")).toMatch(/^\.\.\/a\.h.* <hole>$/);
    expect([project.list("first"), project.list("last")]).toEqual(["a.h", "a.h"]);
  });

  test.each(["set(S ../a.h PARENT_SCOPE", "set(S ../a.h\n", "set S ../a.h PARENT_SCOPE)"])(
    "a list that the broken folder %j may hand up stays open",
    (text) => {
      const project = configured({
        "CMakeLists.txt": `${head}add_subdirectory(sub)\nadd_executable(app \${S})`,
        "sub/CMakeLists.txt": text,
      });
      expect(project.list("app")).toContain("<hole>");
    },
  );
});

test("the files of a submodule that is not fetched are not reported missing", () => {
  const listfile = "add_library(lib third/src/a.cpp gone.cpp)\n";
  const root = unpack({ "CMakeLists.txt": listfile });
  mkdirSync(`${root}/third`);
  expect(summaryOf(openOnDisk(root), root)).toEqual(["CMakeLists.txt:1:33 build-file-error"]);
});

test("a class under a configured header's unknown definition is not blamed", () => {
  const project = (variable: string) =>
    open({
      "CMakeLists.txt": `${automoc}find_package(X)\nset(SURE 1)\nconfigure_file(c.h.in /project/c.h)\nadd_executable(app main.cpp)`,
      "c.h.in": "#cmakedefine X_FOUND\n#cmakedefine SURE\n",
      "w.h": "#include <QObject>\nclass W : public QObject {\n    Q_OBJECT\n};\n",
      "main.cpp": `#include "c.h"\n#ifdef ${variable}\n#include "w.h"\nW w;\n#endif\n`,
    })
      .summary()
      .filter((line) => line.endsWith("error"));
  expect(project("SURE")).toEqual(["w.h:3 not-mocced error"]);
  expect(project("X_FOUND")).toEqual([]);
});

test("an item remembers the argument that spelled it", () => {
  const project = configured(`
    -- CMakeLists.txt --
    set(S "quoted.h" plain.h)
    list(TRANSFORM S PREPEND src/)
    foreach(f looped.h)
      list(APPEND S \${CMAKE_CURRENT_SOURCE_DIR}/\${f})
    endforeach()
    file(GLOB G *.cpp)
    macro(inner)
      add_executable(app \${ARGN})
    endmacro()
    function(outer)
      cmake_parse_arguments(PARSE_ARGV 0 A "" "" FILES)
      inner("\${A_FILES}")
    endfunction()
    outer(FILES \${S} \${G} \${CMAKE_SOURCE_DIR}/direct.h)
    -- found.cpp --
  `);
  expect(project.items("app").map(({ origin }) => project.textAt(origin))).toEqual([
    '"quoted.h"',
    "plain.h",
    "looped.h",
    "*.cpp",
    "${CMAKE_SOURCE_DIR}/direct.h",
  ]);
  const { place, outermost } = project.targets.get("app").call;
  expect(project.textAt(place)).toBe("add_executable(app ${ARGN})");
  expect(project.textAt(outermost)).toMatch(/^outer\(FILES/);
});
