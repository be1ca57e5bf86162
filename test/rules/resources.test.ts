import { describe, expect, test } from "vitest";
import { form, qrc } from "../generate/projects";
import { qt } from "../support/fixture";
import { open } from "../support/workspace";

const head = qt(6, "Core Widgets");
const MAIN = "int main() {}\n";

/** The findings, the title of the first one's fix, and the findings after it. */
function check(commands: string, files, options?) {
  const project = open(
    { "CMakeLists.txt": `${head}${commands}\n`, "main.cpp": MAIN, ...files },
    options,
  );
  const found = project.summary();
  const fix = project.workspace.findings()[0]?.fixes?.()[0];
  if (fix) project.apply(fix);
  return { found, title: fix?.title, left: project.summary() };
}

describe("form-not-generated", () => {
  const main = { "main.cpp": `#include "ui_dialog.h"\n${MAIN}` };
  const on = "set(CMAKE_AUTOUIC ON)\nadd_executable(app main.cpp)";
  const wrap = "qt_wrap_ui(FORMS other.ui)\nadd_executable(app main.cpp ${FORMS})";
  const here = "set(CMAKE_INCLUDE_CURRENT_DIR ON)\n";

  test.each([
    ["add_executable(app main.cpp)", "dialog.ui", "Turn AUTOUIC on for target app"],
    [on, "forms/dialog.ui", "Add forms to AUTOUIC_SEARCH_PATHS"],
    [
      "add_executable(app main.cpp)",
      "forms/dialog.ui",
      "Turn AUTOUIC on for target app, and add forms to AUTOUIC_SEARCH_PATHS",
    ],
    [on, "dialogs.ui", 'Change to "ui_dialogs.h"'],
    [here + wrap, "dialog.ui", "Run uic on dialog.ui for target app"],
    [
      wrap.replace("other", "dialog"),
      "dialog.ui",
      "Add the folder of ui_dialog.h to the include directories",
    ],
    [
      "qt_wrap_ui(FORMS dialog.ui)\nadd_executable(app main.cpp)",
      "dialog.ui",
      "Add the output of qt_wrap_ui to target app",
    ],
  ])("%j with %s", (commands, file, title) => {
    expect(check(commands, { ...main, [file]: form("Dialog"), "other.ui": form("Other") })).toEqual(
      {
        found: ["main.cpp:1 form-not-generated error"],
        title,
        left: [],
      },
    );
  });

  test("two forms of one name need different includes", () => {
    const pair = (folder: string) => ({
      [`${folder}/page.cpp`]: '#include "ui_page.h"\n',
      [`${folder}/page.ui`]: form(folder),
    });
    expect(
      check(on.replace("main.cpp", "a/page.cpp b/page.cpp"), { ...pair("a"), ...pair("b") }),
    ).toEqual({
      found: ["b/page.cpp:1 form-not-generated error"],
      title: "Put b/ before the name",
      left: [],
    });
  });

  test("a hand-written header is a fault only under AUTOUIC", () => {
    const files = { ...main, "ui_dialog.h": "" };
    expect(check("add_executable(app main.cpp)", files).found).toEqual([]);
    expect(check(on, files).found).toEqual(["main.cpp:1 form-not-generated error"]);
  });

  test("the header may come from another target, or from an installed library", () => {
    const commands = `${here}qt_wrap_ui(FORMS dialog.ui)\nadd_library(forms lib.cpp \${FORMS})\nadd_executable(app main.cpp)`;
    expect(check(commands, { ...main, "dialog.ui": form("Dialog"), "lib.cpp": "" }).found).toEqual(
      [],
    );
    expect(check("add_executable(app main.cpp)", main).found).toEqual([]);
  });
});

describe("resource-not-compiled", () => {
  const files = { "data.qrc": qrc("main.cpp") };

  test.each([
    ["add_executable(app main.cpp data.qrc)", "Turn AUTORCC on for target app"],
    [
      "add_executable(app main.cpp data.qrc)\nset_property(SOURCE data.qrc PROPERTY SKIP_AUTORCC ON)",
      "Turn AUTORCC on for target app, and take SKIP_AUTORCC off data.qrc",
    ],
    ["qt_add_resources(DATA data.qrc)\nadd_executable(app main.cpp)", "Add ${DATA} to target app"],
    [
      "qt_add_resources(DATA data.qrc)\nadd_executable(app main.cpp data.qrc)",
      "Add ${DATA} to target app",
    ],
  ])("%j", (commands, title) => {
    expect(check(commands, files)).toEqual({
      found: ["CMakeLists.txt:6 resource-not-compiled warning"],
      title,
      left: [],
    });
  });

  test.each([
    "qt_add_resources(DATA data.qrc)\nadd_executable(app main.cpp data.qrc ${DATA})",
    "qt_add_big_resources(DATA data.qrc)\nadd_executable(app main.cpp data.qrc ${DATA})",
    "qt_add_binary_resources(data data.qrc)\nadd_executable(app main.cpp data.qrc)",
    "add_executable(app main.cpp data.qrc)\nset_property(SOURCE data.qrc PROPERTY SKIP_AUTORCC ON)\nadd_custom_target(pack pack data.qrc)",
  ])("no fault in %j", (commands) => {
    expect(check(commands, files).found).toEqual([]);
  });
});

describe("resource-file-missing", () => {
  const on = "set(CMAKE_AUTORCC ON)\nadd_executable(app main.cpp data.qrc)";

  test.each([
    ["icons/opn.png", "icons/open.png"],
    ["Icons/Open.png", "icons/open.png"],
    ["open.png", "icons/open.png"],
    ["a&amp;c.txt", "a&b.txt"],
  ])("%s becomes %s", (name, file) => {
    expect(check(on, { "data.qrc": qrc(name), [file]: "" })).toEqual({
      found: ["data.qrc:2 resource-file-missing error"],
      title: `Change to ${file}`,
      left: [],
    });
  });

  test("another letter case is a warning on a disk that ignores it", () => {
    const options = { ignoresCase: true, platform: "macos" };
    const { found } = check(on, { "data.qrc": qrc("Open.png"), "open.png": "" }, options);
    expect(found.filter((line) => line.includes("resource"))).toEqual([
      "data.qrc:2 resource-file-missing warning",
    ]);
  });

  test("folders, translations and what the build makes are no fault", () => {
    const commands = `${on}\nadd_custom_command(OUTPUT \${CMAKE_SOURCE_DIR}/made.bin COMMAND tool)`;
    const files = {
      "data.qrc": qrc("icons", "de.qm", "made.bin"),
      "icons/a.png": "",
      "lang/de.ts": "",
    };
    expect(check(commands, files).found).toEqual([]);
  });

  test("it reaches qmake projects", () => {
    const { summary } = open({
      "app.pro": "SOURCES = main.cpp\nRESOURCES = data.qrc\n",
      "main.cpp": MAIN,
      "data.qrc": qrc("gone.txt"),
    });
    expect(summary()).toEqual(["data.qrc:2 resource-file-missing error"]);
  });
});
