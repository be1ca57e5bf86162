import { describe, expect, test } from "vitest";
import { configured, configuredOnDisk } from "../support/configure";
import { qt, unpack } from "../support/fixture";
import { expectFindings, expectFixedBuild, open } from "../support/workspace";

const start = "cmake_minimum_required(VERSION 3.16)\nproject(p)\n";
const counter = `
    -- counter.h --
    #include <QObject>
    class Counter : public QObject {
        Q_OBJECT
    };
    -- main.cpp --
    #include "counter.h"
    int main() { Counter counter; }`;

describe("finding Qt", () => {
  test("imported targets have their usage requirements", () => {
    const project = configured(`${start}find_package(Qt6 REQUIRED COMPONENTS Widgets)`);
    expect(project.list("Qt6::Widgets", "INTERFACE_LINK_LIBRARIES")).toBe("Qt6::Core Qt6::Gui");
    expect(project.list("Qt6::Gui", "INTERFACE_COMPILE_DEFINITIONS")).toBe("QT_GUI_LIB");
    expect(project.list("Qt6::Gui", "INTERFACE_INCLUDE_DIRECTORIES")).toBe(
      "/qt6/include/QtGui /qt6/include",
    );
    expect(project.aliases.get("Qt::Core")).toBe("Qt6::Core");
  });

  test("a missing Qt gets one message, and the version asked for", () => {
    const text = `${start}find_package(Qt6 6.5 REQUIRED Core)\nfind_package(Qt6 REQUIRED Gui)`;
    const project = configured(text, { qts: [] });
    expect(project.faults.map(({ code, at }) => [code, project.textAt(at)])).toEqual([
      ["qt-not-found", "find_package(Qt6 6.5 REQUIRED Core)"],
    ]);
    expect(project.qt.get(6).version).toMatchObject({ major: 6, minor: 5 });
    expect(project.targets.has("Qt6::Gui")).toBe(true);
  });

  const fallback =
    "find_package(Qt6 QUIET)\nif(NOT Qt6_FOUND)\nfind_package(Qt5 REQUIRED Core)\nendif()";
  const either =
    "find_package(QT NAMES Qt6 Qt5 REQUIRED)\nfind_package(Qt${QT_VERSION_MAJOR} REQUIRED Core)";
  test.each([
    [fallback, ["6.4.2", "5.15.8"], 6],
    [fallback, ["5.15.8"], 5],
    [either, ["5.15.8"], 5],
    [either, [], 6],
    ["find_package(Qt5Widgets)", ["6.4.2"], 5],
    ["add_executable(a)\ntarget_link_libraries(a Qt5::Gui)", ["5.15.8"], 5],
  ])("%j with %j uses Qt %i", (text, qts, major) => {
    expect([...configured(start + text, { qts }).qt.keys()]).toEqual([major]);
  });

  test("an optional component that is missing leaves the others found", () => {
    const root = unpack({
      "CMakeLists.txt": `${start}find_package(Qt5 COMPONENTS Gui NoSuchModule)`,
    });
    const [top] = configuredOnDisk(root, `${root}/build`).directories;
    const found = ["", "Gui", "NoSuchModule"].map(
      (name) => top.variable(`Qt5${name}_FOUND`)?.items[0].text,
    );
    expect(found).toEqual(["0", "1", undefined]);
  });

  test("a component that is missing counts as found where CMake would else stop", () => {
    const root = unpack({
      "CMakeLists.txt": `${start}find_package(Qt6 QUIET COMPONENTS Core NoSuchModule)
        if(NOT Qt6_FOUND)
          message(FATAL_ERROR "No Qt")
        endif()`,
    });
    const { directories, doubts } = configuredOnDisk(root, `${root}/build`);
    expect([directories[0].variable("Qt6_FOUND").items[0].text, doubts]).toEqual(["1", []]);
  });

  test("a Qt 4 project stays quiet", () => {
    const listfile = `${start}find_package(Qt4 REQUIRED)\ninclude(\${QT_USE_FILE})\nqt4_automoc(main.cpp)\nadd_executable(app main.cpp)\ntarget_link_libraries(app \${QT_LIBRARIES})`;
    const fixture = `    -- CMakeLists.txt --\n${listfile}${counter}\n    #include "counter.moc"`;
    expect(open(fixture).summary()).toEqual([]);
  });

  test("a project's own Find module is read", () => {
    const project = configured(`
      -- CMakeLists.txt --
      set(CMAKE_MODULE_PATH \${CMAKE_SOURCE_DIR}/cmake)
      find_package(Own)
      if(OWN_FOUND)
        add_executable(app \${OWN_DIR}/own.h)
      endif()
      -- cmake/FindOwn.cmake --
      find_path(OWN_DIR own.h HINTS \${CMAKE_SOURCE_DIR}/third PATH_SUFFIXES include)
      find_package_handle_standard_args(Own DEFAULT_MSG OWN_DIR)
      -- third/include/own.h --
    `);
    expect(project.targets.get("app").certain).toBe(true);
    expect(project.list("app")).toBe("third/include/own.h");
  });

  test("a KDE project is read with neither ECM nor Qt installed", () => {
    const text = `${start}find_package(ECM 6.0 REQUIRED NO_MODULE)
      set(CMAKE_MODULE_PATH \${ECM_MODULE_PATH})
      include(KDEInstallDirs)
      include(KDECMakeSettings)
      find_package(KF\${QT_MAJOR_VERSION} REQUIRED COMPONENTS CoreAddons I18n)
      ecm_add_tests(one.cpp two.cpp LINK_LIBRARIES KF6::I18n)
      ki18n_wrap_ui(one form.ui)
      kconfig_add_kcfg_files(one settings/s.kcfgc)
      ecm_qt_declare_logging_category(two HEADER debug.h IDENTIFIER LOG)`;
    const project = configured(text, { qts: [] });
    expect([project.list("one"), project.list("two")]).toEqual([
      "one.cpp @ui_form.h @s.cpp @s.h",
      "two.cpp @debug.cpp @debug.h",
    ]);
    expect(project.list("one", "AUTOMOC")).toBe("ON");
    expect(project.list("one", "AUTOMOC_MACRO_NAMES")).toContain("K_PLUGIN_CLASS_WITH_JSON");
    expect(project.list("one", "INTERFACE_INCLUDE_DIRECTORIES")).toBe("/b /p");
    expect(project.doubts).toEqual([]);
  });

  test.each([
    ["5.78", "include(KDEFrameworkCompilerSettings)", "QT_NO_SIGNALS_SLOTS_KEYWORDS"],
    ["5.79", "include(KDEFrameworkCompilerSettings)", "QT_NO_KEYWORDS"],
    ["5.84", "include(KDECompilerSettings)", undefined],
    ["5.85", "include(KDECompilerSettings)", "QT_NO_KEYWORDS"],
    ["6.0", "set(KDE_COMPILERSETTINGS_LEVEL 5.84)\ninclude(KDECompilerSettings)", undefined],
    [
      "6.0",
      "set(KDE_QT_MODERNCODE_DEFINITIONS_LEVEL 5.84)\ninclude(KDEFrameworkCompilerSettings)",
      undefined,
    ],
  ])("with ECM %s, %j turns keywords off by %s", (version, settings, expected) => {
    const project = configured(`${start}find_package(ECM ${version} REQUIRED NO_MODULE)
      ${settings}
      get_directory_property(defined COMPILE_DEFINITIONS)`);
    expect(project.value("defined").match(/\w+KEYWORDS/)?.[0]).toBe(expected);
  });
});

describe("steps", () => {
  const head = `${start}find_package(Qt6 REQUIRED Core)\nadd_executable(app)\n`;
  test.each([
    ["qt_generate_moc(a.cpp a.moc)", ["moc a.cpp @a.moc"]],
    [
      "qt_add_resources(app my.data PREFIX / FILES a.png)",
      ["rcc @.rcc/my_data.qrc @.rcc/qrc_my_data.cpp"],
    ],
    ["qt_add_big_resources(V a.qrc)", ["rcc a.qrc @qrc_atmp.cpp"]],
    ["qt_add_binary_resources(pack a.qrc)", ["rcc a.qrc @pack.rcc"]],
    [
      "qt_add_translations(app TS_FILES de.ts)",
      ["rcc @.rcc/app_translations.qrc @.rcc/qrc_app_translations.cpp"],
    ],
    [
      "qt_add_qml_module(app URI My.App QML_FILES a.qml)",
      [
        "rcc @.rcc/qmake_My_App.qrc @.rcc/qrc_qmake_My_App.cpp",
        "rcc @.rcc/app_raw_qml_0.qrc @.rcc/qrc_app_raw_qml_0.cpp",
      ],
    ],
    [
      "add_custom_command(OUTPUT m.cpp COMMAND Qt6::moc -I inc /p/a.h -o m.cpp)",
      ["moc a.h @m.cpp"],
    ],
    [
      "add_custom_command(OUTPUT u.h COMMAND $<TARGET_FILE:Qt6::uic> ARGS /p/a.ui > u.h)",
      ["uic a.ui @u.h"],
    ],
    [
      "find_program(RCC rcc)\nadd_custom_command(OUTPUT r.cpp COMMAND ${RCC} --name r --output r.cpp /p/a.qrc)",
      ["rcc a.qrc @r.cpp"],
    ],
    ["find_package(X)\nif(X_FOUND)\nqt_wrap_cpp(V a.h)\nendif()", ["moc ?a.h @moc_a.cpp"]],
    [
      "find_package(Qt6 6.8 REQUIRED Core)\nqt_wrap_cpp(app a.h b.cpp)",
      ["moc a.h @moc_a.cpp", "moc b.cpp @b.moc"],
    ],
  ])("%j", (text, runs) => expect(configured(head + text).runs).toEqual(runs));

  test("moc gets the folder's flags as they stand at the call", () => {
    const text =
      "include_directories(inc)\nadd_definitions(-DA)\nqt_wrap_cpp(V a.h OPTIONS -nw)\nadd_definitions(-DB)";
    const [step] = configured(head + text, { platform: "windows" }).steps;
    expect(step.args.map((arg) => arg.text)).toEqual([
      "-I/p/inc",
      "-DA",
      "-DWIN32",
      "--compiler-flavor=msvc",
      "-nw",
    ]);
  });

  test("what commands make is known, and a copy has its original's text", () => {
    const project = configured({
      "CMakeLists.txt": `${head}add_custom_command(OUTPUT b.h COMMAND \${CMAKE_COMMAND} -E copy /p/a.h b.h)
        add_custom_target(t COMMAND tool --out=made.json)
        set_source_files_properties(de.ts PROPERTIES OUTPUT_LOCATION /p/i18n)
        qt_add_translation(QM de.ts)`,
      "a.h": "text",
    });
    expect(project.madeFiles.get("/b/b.h")).toEqual({ text: "text", template: "/p/a.h" });
    expect(project.directories[0].sourceProperties.get("/b/b.h").has("GENERATED")).toBe(true);
    expect([...project.madeFiles.keys()]).toEqual(
      expect.arrayContaining(["/b/made.json", "/p/i18n/de.qm"]),
    );
  });
});

describe("wrap-cpp-misuse", () => {
  test("the target signature before Qt 6.8", () =>
    expectFixedBuild(`
    -- CMakeLists.txt --
    ${qt(5)}add_executable(app main.cpp)
    qt5_wrap_cpp(app counter.h main.cpp)
    #<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<< wrap-cpp-misuse error${counter}
    class Local : public QObject {
        Q_OBJECT
    };
    #include "main.moc"`));

  test("a variable may have a target's name", () =>
    expectFindings(`
    -- CMakeLists.txt --
    ${qt(5)}add_executable(app main.cpp)
    qt5_wrap_cpp(app counter.h)
    target_sources(app PRIVATE \${app})${counter}`));

  test("a source without TARGET from Qt 6.8", () => {
    const { fixed, left } = expectFindings(`
    -- CMakeLists.txt --
    ${qt()}find_package(Qt6 6.8 REQUIRED Core)
    add_executable(app main.cpp)
    qt_wrap_cpp(V main.cpp)
    #<<<<<<<<<<<<<<<<<<<<<<< wrap-cpp-misuse error
    -- main.cpp --
    #include <QObject>
    class Local : public QObject {
        Q_OBJECT
    };
    #include "main.moc"`);
    expect(fixed["CMakeLists.txt"]).toContain("qt_wrap_cpp(V main.cpp TARGET app)");
    expect(left.filter((line) => !line.endsWith("info"))).toEqual([]);
  });

  const wrapping = (rest: string) =>
    `    -- CMakeLists.txt --\n${qt()}qt_wrap_cpp(V counter.h ${rest})\nadd_executable(app main.cpp \${V})${counter}`;
  test.each([
    ["OPTIONS $<$<CONFIG:Debug>:-DA>", "error", "OPTIONS $<$<CONFIG:Debug>:-DA> TARGET app"],
    ["OPTIONS -DA=$<CONFIG>", "warning", "OPTIONS -DA=$<CONFIG> TARGET app"],
    [
      'TARGET app OPTIONS "$<1:-DA=f(M<a, b> m)>"',
      "error",
      '"$<1:-DA=f(M<a$<COMMA> b$<ANGLE-R> m)>"',
    ],
    ['TARGET app OPTIONS "$<1:-DA=L<a>>"', "warning", '"$<1:-DA=L<a$<ANGLE-R>>"'],
    ['TARGET app OPTIONS "$<IF:1,-DA=f(a,b),-DB>"', "error", '"$<IF:1,-DA=f(a$<COMMA>b),-DB>"'],
  ])("%s", (rest, severity, mended) => {
    const project = open(wrapping(rest));
    expect(project.summary()).toEqual([`CMakeLists.txt:6 wrap-cpp-misuse ${severity}`]);
    project.apply(project.workspace.findings()[0].fixes()[0]);
    expect(project.files()["CMakeLists.txt"]).toContain(mended);
    expect(project.summary()).toEqual([]);
  });

  test.each(['TARGET app OPTIONS "$<1:-DA=f(a,b)>"', 'TARGET app OPTIONS "-DA=M<a,b>" $<1:-DB>'])(
    "%s is fine",
    (rest) => expect(open(wrapping(rest)).summary()).toEqual([]),
  );
});
