import { homedir } from "node:os";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { qtExtensionPaths } from "../../client/src/qt-settings";
import { showsQt } from "../../client/src/qt-signs";

test.each([
  ["/p/CMakeLists.txt", "find_package(Qt6 COMPONENTS Core)"],
  ["/p/CMakeLists.txt", "target_link_libraries(a Qt${QT_VERSION_MAJOR}::Core)"],
  ["/p/cmake/setup.cmake", "set(CMAKE_AUTOMOC ON)"],
  ["/p/app.pro", "SOURCES += main.cpp"],
  ["/p/app.pro", "include(../shared.pri)"],
  ["/p/App.VCXPROJ", '<Command>"$(QTDIR)\\bin\\moc.exe"</Command>'],
  ["/p/app.vcxproj", '<QtMoc Include="a.h" />'],
  ["/p/a.hpp", "class A { Q_GADGET };"],
  ["/p/a.cpp", "#include <QString>"],
  ["/p/a.cpp", "#include <QtCore/qobject.h>"],
])("%s with %s shows Qt", (path, text) => expect(showsQt(path, () => text)).toBe(true));

test.each([
  ["/p/CMakeLists.txt", "find_package(mqtt5)\nadd_library(mock mock.cpp)"],
  ["/p/proguard-rules.pro", "-keep class com.example.** { *; }"],
  ["/p/app.vcxproj", '<ClCompile Include="mock_disk.cpp" />'],
  ["/p/a.cpp", "#include <queue>\nint SEQ_OBJECT;"],
  ["/p/notes.md", "Q_OBJECT"],
])("%s with %s does not", (path, text) => expect(showsQt(path, () => text)).toBe(false));

test("the Qt extension's paths are made absolute, in both of their forms", () => {
  const additional = ["${workspaceFolder}/sdk/qmake", { name: "Mine", path: "~/qt/qtpaths" }];
  expect(qtExtensionPaths("${userHome}/Qt", additional, resolve("/p$&"))).toEqual([
    resolve("/p$&/sdk/qmake"),
    resolve(homedir(), "qt/qtpaths"),
    resolve(homedir(), "Qt"),
  ]);
});

test("settings of the Qt extension that are unset or malformed give no path", () => {
  expect(qtExtensionPaths(undefined, undefined, "/p")).toEqual([]);
  expect(qtExtensionPaths("", [null, 3, {}, { path: 4 }], "/p")).toEqual([]);
});
