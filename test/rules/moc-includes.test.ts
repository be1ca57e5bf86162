import { describe, expect, test } from "vitest";
import { automoc, qt } from "../support/fixture";
import { expectFindings, expectFixedBuild, open, ROOT } from "../support/workspace";

const app = (files: string, head = automoc) =>
  `-- CMakeLists.txt --\n${head}add_executable(app ${files})`;
const metaClass = (name: string, mark = "") =>
  `class ${name} : public QObject\n{\n    Q_OBJECT\n${mark && `//  ^^^^^^^^ ${mark}\n`}};`;
const header = (path: string, name: string, mark = "") =>
  `-- ${path} --\n#pragma once\n#include <QObject>\n${metaClass(name, mark)}`;
/** A moc include, with a mark under its name. */
const include = (name: string, mark = "") =>
  `#include "${name}"${mark && `\n//       ${"^".repeat(name.length + 2)} ${mark}`}`;
const lines = (...parts: string[]) => parts.join("\n");
const main = (...parts: string[]) => lines("-- main.cpp --", "#include <QObject>", ...parts);
const RUN = "int main() { Worker w; }";

describe("missing-moc-include", () => {
  test("the fix goes after the namespace, at the end of the file", () => {
    const { fixed, titles } = expectFindings(
      lines(
        app("main.cpp"),
        main("namespace {", metaClass("Worker", "missing-moc-include error"), "}", RUN),
      ),
    );
    expect(titles).toEqual(['Add moc include "main.moc"']);
    expect(fixed["main.cpp"]).toMatch(/Worker w; }\n\n#include "main.moc"\n$/);
  });

  test("a class under an #if gets its include under the same #if", () => {
    const { fixed } = expectFindings(
      lines(
        app("main.cpp"),
        main("#ifndef LEAN", metaClass("Worker", "missing-moc-include"), "#endif", "int main() {}"),
      ),
    );
    expect(fixed["main.cpp"]).toContain('};\n\n#include "main.moc"\n#endif\n');
  });

  test.each([
    ["/*", "*/", "a comment"],
    ["#if 0", "#endif", "a branch that is switched off"],
  ])("says when AUTOMOC is misled by %s", (opening, closing, words) => {
    const { findings, left } = expectFindings(
      lines(
        app("main.cpp"),
        main(opening, metaClass("Worker", "missing-moc-include error"), closing, "int main() {}"),
      ),
    );
    expect(findings[0].message).toContain(words);
    expect(left).toEqual([]);
  });

  test("a macro that AUTOMOC misses is an error only where the class is used", () => {
    const project = (body: string, severity: string) =>
      lines(
        app("main.cpp"),
        main(
          "class Worker : public QObject { Q_OBJECT };",
          `//${" ".repeat(30)}^^^^^^^^ missing-moc-include ${severity}`,
          body,
        ),
      );
    expectFindings(project(RUN, "error"));
    expectFindings(project("int main() {}", "warning"));
  });

  test("with AUTOMOC off, the one fix also has moc run", () =>
    expectFixedBuild(
      lines(app("main.cpp", qt()), main(metaClass("Worker", "missing-moc-include error"), RUN)),
    ));

  test("a file of no project is checked too", () => {
    expectFindings(main(metaClass("Worker", "missing-moc-include error")));
    expectFindings(main(metaClass("Worker"), include("main.moc")));
    expectFindings(header("counter.h", "Counter"));
  });

  test("a project that defines Q_OBJECT away for itself needs no moc", () => {
    expectFindings(
      lines(
        app("main.cpp", qt()),
        "-- main.cpp --",
        "#define Q_OBJECT",
        "struct Worker {",
        "Q_OBJECT",
        "};",
        RUN,
      ),
    );
  });

  test.each(["int x;", "int x; // end", "int x;\r\n", "#define X \\\n"])(
    "after the last line %j",
    (last) => {
      const project = open({ "main.cpp": `${metaClass("Worker")}\n${last}` });
      project.apply(project.workspace.findings()[0].fixes()[0]);
      expect(project.summary()).toEqual([]);
      expect(project.files()["main.cpp"].startsWith(`${metaClass("Worker")}\n${last}`)).toBe(true);
    },
  );
});

describe("duplicate-moc-include", () => {
  test("the include in the class's own source stays", () => {
    const { fixed } = expectFindings(
      lines(
        app("main.cpp worker.cpp"),
        header("worker.h", "Worker"),
        "-- worker.cpp --",
        include("moc_worker.cpp"),
        main(include("worker.h"), RUN, include("moc_worker.cpp", "duplicate-moc-include error")),
      ),
    );
    expect(fixed["main.cpp"]).not.toContain("moc_");
  });

  test("an early copy is removed, and not also reported as misplaced", () => {
    expectFindings(
      lines(
        app("main.cpp"),
        main(
          include("main.moc", "duplicate-moc-include error"),
          metaClass("Worker"),
          RUN,
          include("main.moc"),
        ),
      ),
    );
  });

  test("it is a warning where only an installed macro may make the class", () => {
    expectFindings(
      lines(
        app("main.cpp"),
        main(
          "#include <KPluginFactory>\nK_PLUGIN_CLASS(Plugin)",
          RUN,
          include("main.moc", "duplicate-moc-include warning"),
          include("main.moc"),
        ),
      ),
    );
  });

  test("exclusive branches are fine, even where the condition is unknown", () => {
    expectFindings(
      lines(
        app("main.cpp"),
        main(
          metaClass("Worker"),
          RUN,
          "#if __has_include(<x>)",
          include("main.moc"),
          "#else",
          include("main.moc"),
          "#endif",
        ),
      ),
    );
  });

  test("two programs may each include one output", () => {
    const source = lines(include("worker.h"), RUN, include("moc_worker.cpp"));
    expectFindings(
      lines(
        app("a.cpp"),
        "add_executable(tool b.cpp)",
        header("worker.h", "Worker"),
        "-- a.cpp --",
        source,
        "-- b.cpp --",
        source,
      ),
    );
  });
});

describe("wrong-moc-include", () => {
  test.each(["worker.moc", "moc_main.cpp"])("%s for a class in main.cpp is one finding", (name) => {
    const { fixed } = expectFindings(
      lines(
        app("main.cpp"),
        main(metaClass("Worker"), RUN, include(name, "wrong-moc-include error")),
      ),
    );
    expect(fixed["main.cpp"]).toContain('#include "main.moc"');
  });

  test("AUTOMOC also stops at an include inside a comment", () => {
    const { findings } = expectFindings(
      lines(
        app("main.cpp"),
        main("int main() {}", "/*", include("moc_gone.cpp", "wrong-moc-include error"), "*/"),
      ),
    );
    expect(findings[0].message).toContain("inside a comment");
  });

  test("an include in a header", () => {
    expectFindings(
      lines(
        app("main.cpp worker.h"),
        header("worker.h", "Worker"),
        include("moc_worker.cpp", "wrong-moc-include error"),
        main(include("worker.h"), RUN),
      ),
    );
  });

  test("any name is right where a step generates it", () => {
    expectFindings(
      lines(
        app("main.cpp ${CMAKE_CURRENT_BINARY_DIR}/other.moc", qt()),
        "qt_generate_moc(main.cpp other.moc)",
        "target_include_directories(app PRIVATE ${CMAKE_CURRENT_BINARY_DIR})",
        main(metaClass("Worker"), RUN, include("other.moc")),
      ),
    );
  });
});

describe("misplaced-moc-include", () => {
  test("between two classes", () => {
    const { fixed } = expectFindings(
      lines(
        app("main.cpp"),
        main(
          metaClass("First"),
          include("main.moc", "misplaced-moc-include error"),
          metaClass("Worker"),
          RUN,
        ),
      ),
    );
    expect(fixed["main.cpp"]).toMatch(/#include "main.moc"\n$/);
  });

  test.each([
    ["demo", "warning"],
    ["other", "error"],
    ["", "error"],
  ])("inside namespace %j, for a class in demo, is a(n) %s", (name, severity) => {
    expectFindings(
      lines(
        app("main.cpp"),
        main(
          "namespace demo {",
          metaClass("Worker"),
          "}",
          `namespace ${name} {`,
          include("main.moc", `misplaced-moc-include ${severity}`),
          "}",
          "int main() { demo::Worker w; }",
        ),
      ),
    );
  });

  test.each([
    ["/*", "*/"],
    ["#ifdef NEVER_SET", "#endif"],
  ])("counted by AUTOMOC and skipped by the compiler: %s", (opening, closing) => {
    expectFindings(
      lines(
        app("main.cpp"),
        main(
          metaClass("Worker"),
          RUN,
          opening,
          include("main.moc", "misplaced-moc-include error"),
          closing,
        ),
      ),
    );
  });

  test.each([
    ["", "error"],
    ["#include <QSharedPointer>", "warning"],
  ])(
    "Qt 5's output includes <memory>; with %j before the namespace it is a(n) %s",
    (more, severity) => {
      expectFindings(
        lines(
          app("main.cpp", `${qt(5)}set(CMAKE_AUTOMOC ON)\n`),
          main(
            more,
            "namespace demo {",
            metaClass("Worker"),
            include("main.moc", `misplaced-moc-include ${severity}`),
            "}",
            "int main() {}",
          ),
        ),
      );
    },
  );

  test("a class and its include may be switched off together", () => {
    expectFindings(
      lines(
        app("main.cpp"),
        main(
          "#ifdef Q_OS_WIN",
          metaClass("Worker"),
          include("main.moc"),
          "#endif",
          "int main() {}",
        ),
      ),
    );
  });

  test("a header's output may come first, since it includes its header", () => {
    expectFindings(
      lines(
        app("main.cpp"),
        header("worker.h", "Worker"),
        main(include("moc_worker.cpp"), include("worker.h"), RUN),
      ),
    );
  });
});

describe("a Q_PRIVATE_SLOT", () => {
  const project = (mark: string, early = "") =>
    lines(
      app("main.cpp worker.h"),
      "-- worker.h --\n#pragma once\n#include <QObject>\nclass Worker : public QObject\n{\n    Q_OBJECT",
      `    class Private;\n    Private *d;\n    Q_PRIVATE_SLOT(d, void _q_go())${mark}\n};`,
      main(include("worker.h"), early, "class Worker::Private { public: void _q_go() {} };", RUN),
    );

  test("needs the output included where its class is defined", () => {
    const { fixed } = expectFindings(project(`\n//  ${"^".repeat(14)} missing-moc-include error`));
    expect(fixed["main.cpp"]).toMatch(/#include "moc_worker.cpp"\n$/);
  });

  test("and after that class", () => {
    expectFindings(project("", include("moc_worker.cpp", "misplaced-moc-include error")));
  });
});

describe("needless-moc-include", () => {
  test("is removed with the blank line above it", () => {
    const { fixed } = expectFindings(
      lines(
        app("main.cpp"),
        main("int main() {}", "", include("main.moc", "needless-moc-include warning")),
      ),
    );
    expect(fixed["main.cpp"]).toBe("#include <QObject>\nint main() {}\n");
  });

  test("an installed library's macro may hold Q_OBJECT", () => {
    expectFindings(
      lines(
        app("main.cpp"),
        main("#include <KPluginFactory>", "K_PLUGIN_CLASS(Tool)", include("main.moc")),
      ),
    );
  });
});

describe("moc-output-collision", () => {
  test("a .moc gets its folder as a prefix", () => {
    const { fixed } = expectFindings(
      lines(
        app("main.cpp net/main.cpp"),
        main(metaClass("Worker"), RUN, include("main.moc")),
        "-- net/main.cpp --",
        "#include <QObject>",
        metaClass("Socket"),
        include("main.moc", "moc-output-collision error"),
      ),
    );
    expect(fixed["net/main.cpp"]).toContain('#include "net/main.moc"');
  });
});

describe("prefer-moc-include", () => {
  const settings = { rules: { "prefer-moc-include": "warning" as const } };
  const owner = (name: string, mark = "") =>
    lines(
      `-- ${name.toLowerCase()}.h --\n#pragma once\n#include <QObject>\nclass Area;`,
      `class ${name} : public QObject\n{\n    Q_OBJECT${mark && `\n//  ^^^^^^^^ ${mark}`}`,
      "    Q_PROPERTY(Area *area READ area CONSTANT)\npublic:\n    Area *area() const { return nullptr; }\n};",
    );
  const project = lines(
    app("main.cpp area.cpp map.cpp view.h"),
    header("area.h", "Area", "prefer-moc-include"),
    owner("Map", "prefer-moc-include"),
    owner("View"),
    "-- area.cpp --",
    include("area.h"),
    "-- map.cpp --",
    include("map.h"),
    main("int main() {}"),
  );

  test("is off by default", () => expect(open(project).summary()).toEqual([]));

  test("the fix adds what mocs_compilation.cpp supplied by luck", async () => {
    const { fixed } = await expectFixedBuild(project, { settings });
    expect(fixed["view.h"]).toMatch(/};\n\n#include "area.h"\n$/);
  });

  test("Qt 6 gets Q_MOC_INCLUDE, where the output can find the header", () => {
    const reachable = project.replace("add_executable", "include_directories(.)\n$&");
    expect(expectFindings(reachable, { settings }).fixed["view.h"]).toContain(
      'Q_OBJECT\n    Q_MOC_INCLUDE("area.h")',
    );
  });

  test("one step does a whole target", () => {
    const { workspace, apply, summary, disk } = open(project, { settings });
    apply(
      workspace
        .findings()[0]
        .fixes()
        .find((fix) => fix.reach === "target"),
    );
    expect(summary()).toEqual([]);
    expect(disk[`${ROOT}/map.cpp`]).toBe(
      '#include "map.h"\n\n#include "area.h"\n#include "moc_map.cpp"\n',
    );
  });
});

test("an include is told the name that a step gives its output", () => {
  const { workspace } = open(
    lines(
      app("main.cpp"),
      "qt_generate_moc(main.cpp other.moc TARGET app)",
      "target_sources(app PRIVATE ${CMAKE_BINARY_DIR}/other.moc)",
      main(metaClass("Worker"), RUN, include("main.moc")),
    ),
  );
  expect(workspace.findings().map(({ message }) => message)).toContainEqual(
    expect.stringContaining("names its output `other.moc`"),
  );
});
