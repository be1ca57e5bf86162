import { describe, expect, test } from "vitest";
import { automoc, qt } from "../support/fixture";
import { expectFindings, open } from "../support/workspace";

const lines = (...parts: string[]) => parts.join("\n");
const cmake = (...commands: string[]) =>
  lines(`-- CMakeLists.txt --\n${automoc}include_directories(include)`, ...commands);
const counter = (mark = "", [opening, closing] = ["", ""]) =>
  lines(
    `-- include/counter.h --\n#pragma once\n#include <QObject>\n${opening}`,
    `class Counter : public QObject\n{\n    Q_OBJECT${mark && `\n//  ^^^^^^^^ ${mark}`}`,
    `public:\n    static int twice(int n) { return 2 * n; }\nsignals:\n    void changed();\n};\n${closing}`,
  );
const source = (name: string, code: string) => `-- ${name} --\n#include "counter.h"\n${code}`;
const CREATES = "int main() { Counter c; }";

describe("not-mocced", () => {
  test.each([
    CREATES,
    "int main() { delete new Counter; }",
    "#include <memory>\nint main() { auto c = std::make_unique<Counter>(); }",
    "int main() { return qobject_cast<Counter *>((QObject *)nullptr) != nullptr; }",
    "int main() { return Counter::staticMetaObject.methodCount(); }",
    'int main() { return Counter::tr("x").size(); }',
    "int main() { Counter *c = nullptr; QObject::connect(c, &Counter::changed, [] {}); }",
    "using Tally = Counter;\nint main() { Tally t; }",
    "int main() { auto c = Counter{}; }",
    "#include <QSharedPointer>\nint main() { QSharedPointer<Counter>::create(); }",
    "void tell(Counter *c) { emit c->changed(); }\nint main() {}",
    "struct Pool { static Counter &one() { static Counter c; return c; } };\nint main() { Pool::one(); }",
    "inline void make() { Counter c; }\nint main() { make(); }",
    "struct Fancy : Counter {};\nint main() { Fancy f; }",
    "struct Holder { Counter c; };\nint main() { Holder h; }",
  ])("is an error for: %s", (code) => {
    expectFindings(
      lines(
        cmake("add_executable(app main.cpp)"),
        counter("not-mocced error"),
        source("main.cpp", code),
      ),
    );
  });

  test.each([
    "int main() { return Counter::twice(0); }",
    "int main() { Counter *c = nullptr; return c != nullptr; }",
    "extern Counter shared;\nint main() {}",
    "struct Holder { Counter c; };\nint main() {}",
    "int main() {\n#if 0\nCounter c;\n#endif\n}",
    "struct Pool { static Counter &one() { static Counter c; return c; } };\nint main() {}",
    "inline void make() { Counter c; }\ninline void unused() { make(); }\nint main() {}",
    "// Counter c;\nint main() { return sizeof(Counter) == 0; }",
    "template <typename T> void make() { Counter c; }\nint main() {}",
    "static void unused() {}\ninline void make() { Counter c; }\nint main() {}",
  ])("is a warning for: %s", (code) => {
    expectFindings(
      lines(
        cmake("add_executable(app main.cpp)"),
        counter("not-mocced warning"),
        source("main.cpp", code),
      ),
    );
  });

  test.each(["target_link_libraries", "target_sources"])(
    "is quiet where %s takes the objects of a plugin",
    (command) => {
      expectFindings(
        lines(
          cmake(
            "add_library(plugin MODULE include/counter.h)",
            "add_executable(app main.cpp)",
            `${command}(app PRIVATE $<TARGET_OBJECTS:plugin>)`,
          ),
          counter(),
          source("main.cpp", CREATES),
        ),
      );
    },
  );

  test.each([
    [
      "a command that is not known has the target",
      "add_executable(app main.cpp include/counter.h)\nmagic(app)",
    ],
    [
      "the header may not be listed",
      "find_package(X)\nadd_executable(app main.cpp)\nif(X_FOUND)\ntarget_sources(app PRIVATE include/counter.h)\nendif()",
    ],
  ])("a macro that does not start its line is a warning, with a fix, where %s", (_, commands) => {
    const header = counter().replace("Q_OBJECT", "private: Q_OBJECT");
    const { summary, workspace, apply } = open(
      lines(cmake(commands), header, source("main.cpp", CREATES)),
    );
    expect(summary()).toEqual(["include/counter.h:6 not-mocced warning"]);
    apply(workspace.findings()[0].fixes()[0]);
    expect(summary()).toEqual([]);
  });

  test("is quiet where a source writes the meta object by hand", () => {
    const stub = "const QMetaObject *Counter::metaObject() const { return nullptr; }";
    expectFindings(
      lines(
        cmake("add_executable(app main.cpp)"),
        counter(),
        source("main.cpp", lines(stub, CREATES)),
      ),
    );
  });

  test("is quiet for a copy of a header that a linked library runs moc on", () => {
    expectFindings(
      lines(
        cmake(
          "add_library(core STATIC src/counter.h)",
          "add_executable(app main.cpp)",
          "target_link_libraries(app core)",
        ),
        counter(),
        counter().replace("include/", "src/"),
        source("main.cpp", CREATES),
      ),
    );
  });

  test("is quiet where an included source takes the output of another target", () => {
    expectFindings(
      lines(
        cmake(
          "add_library(core STATIC include/counter.cpp)",
          "add_executable(app main.cpp)",
          "add_dependencies(app core)",
          "target_include_directories(app PRIVATE ${CMAKE_BINARY_DIR}/core_autogen/include)",
        ),
        counter(),
        source("include/counter.cpp", '#include "moc_counter.cpp"'),
        `-- main.cpp --\n#include <counter.cpp>\n${CREATES}`,
      ),
    );
  });

  test.each([
    ["int work();\nint main() { return work(); }", "error"],
    ["int main() {}", "warning"],
  ])("in a static library, it depends on what the program calls: %j", (code, severity) => {
    expectFindings(
      lines(
        cmake(
          "add_library(core STATIC work.cpp)",
          "add_executable(app main.cpp)",
          "target_link_libraries(app core)",
        ),
        counter(`not-mocced ${severity}`),
        source("work.cpp", "int work() { Counter c; return 0; }"),
        `-- main.cpp --\n${code}`,
      ),
    );
  });

  test("a derived class's meta object needs its base's, though nothing is created", () => {
    expectFindings(
      lines(
        cmake("add_executable(app main.cpp fancy.h)"),
        counter("not-mocced error"),
        source("fancy.h", "class Fancy : public Counter\n{\n    Q_OBJECT\n};"),
        source("main.cpp", "int main() {}"),
      ),
    );
  });

  test("the fix goes to the library that implements the class", () => {
    const { fixed, findings } = expectFindings(
      lines(
        cmake(
          "add_library(core STATIC clock.cpp)",
          "add_executable(app main.cpp)",
          "target_link_libraries(app core)",
        ),
        "-- include/clock.h --\n#include <QObject>\nclass Clock : public QObject\n{\n    Q_OBJECT\n//  ^^^^^^^^ not-mocced error\npublic:\n    Clock();\n};",
        '-- clock.cpp --\n#include "clock.h"\nClock::Clock() {}',
        '-- main.cpp --\n#include "clock.h"\nint main() { Clock c; }',
      ),
    );
    expect(findings[0].targets.sort()).toEqual(["app", "core"]);
    expect(fixed["CMakeLists.txt"]).toMatch(/add_library\(core STATIC [^)]*include\/clock\.h/);
  });

  test("the program may generate what its static library needs", () => {
    expectFindings(
      lines(
        cmake(
          "add_library(core STATIC work.cpp)",
          "add_executable(app main.cpp include/counter.h)",
          "target_link_libraries(app core)",
        ),
        counter(),
        source("work.cpp", "int work() { Counter c; return 0; }"),
        "-- main.cpp --\nint work();\nint main() { return work(); }",
      ),
    );
  });

  test("a plugin may use a class of the program that loads it", () => {
    expectFindings(
      lines(
        cmake(
          "add_library(plugin MODULE work.cpp)",
          "add_executable(app main.cpp include/counter.h)",
        ),
        counter(),
        source("work.cpp", "int work(Counter *c) { return c->twice(1); }"),
        source("main.cpp", CREATES),
      ),
    );
  });

  test("a header of an imported library is not ours to generate", () => {
    const project = open(
      lines(
        cmake(
          "add_library(vendor SHARED IMPORTED)",
          "set_target_properties(vendor PROPERTIES IMPORTED_LOCATION ${CMAKE_SOURCE_DIR}/lib/libvendor.so INTERFACE_INCLUDE_DIRECTORIES ${CMAKE_SOURCE_DIR}/include)",
          "add_executable(app main.cpp)",
          "target_link_libraries(app vendor)",
        ),
        counter(),
        source("main.cpp", CREATES),
      ),
    );
    expect(project.summary().filter((line) => !line.endsWith("info"))).toEqual([]);
  });

  test("nor is one whose constructor none of our sources defines", () => {
    expectFindings(
      lines(
        cmake("add_executable(app main.cpp)", "target_link_libraries(app vendor)"),
        counter().replace("public:", "public:\n    explicit Counter(QObject *parent = nullptr);"),
        source("main.cpp", CREATES),
      ),
    );
  });

  test("a wrapper of a wrapper is followed", () => {
    expectFindings(
      lines(
        cmake("add_executable(app main.cpp counter.h)"),
        "-- counter.h --\n#include <QObject>\n#define INNER Q_OBJECT\n#define OUTER INNER",
        "class Counter : public QObject\n{\n    OUTER\n//  ^^^^^ not-mocced error\n};",
        source("main.cpp", CREATES),
      ),
    );
  });
});

describe("mocced-twice", () => {
  test.each([
    ["OBJECT", "error"],
    ["SHARED", "warning"],
    ["STATIC", "info"],
  ])("across a library of kind %s is a(n) %s", (kind, severity) => {
    const { fixed } = expectFindings(
      lines(
        cmake(
          `add_library(core ${kind} work.cpp include/counter.h)`,
          "add_executable(app main.cpp include/counter.h)",
          "target_link_libraries(app core)",
        ),
        counter(`mocced-twice ${severity}`),
        source("work.cpp", ""),
        source("main.cpp", CREATES),
      ),
    );
    expect(fixed["CMakeLists.txt"]).toContain("add_executable(app main.cpp)");
  });

  test("a static library's copy is linked too where the program needs its neighbour", () => {
    expectFindings(
      lines(
        cmake(
          "add_library(core STATIC work.cpp include/counter.h include/clock.h)",
          "add_executable(app main.cpp include/counter.h)",
          "target_link_libraries(app core)",
        ),
        counter("mocced-twice error"),
        "-- include/clock.h --\n#include <QObject>\nclass Clock : public QObject\n{\n    Q_OBJECT\n};",
        source("work.cpp", ""),
        source("main.cpp", '#include "clock.h"\nint main() { Counter c; Clock k; }'),
      ),
    );
  });
});

describe("hidden-from-moc", () => {
  const project = (condition: string, mark: string, ...commands: string[]) =>
    lines(
      cmake("add_executable(app main.cpp include/counter.h)", ...commands),
      counter(mark, [condition, "#endif"]),
      source("main.cpp", CREATES),
    );

  test("Q_MOC_RUN", () => expectFindings(project("#ifndef Q_MOC_RUN", "hidden-from-moc error")));

  test("a definition among the compile options", () => {
    const { titles } = expectFindings(
      project(
        "#if LEVEL > 1",
        "hidden-from-moc error",
        "target_compile_options(app PRIVATE -DLEVEL=2)",
      ),
    );
    expect(titles).toHaveLength(1);
  });

  test.each([
    "#ifdef WITH_COUNTER",
    "#if QT_VERSION >= QT_VERSION_CHECK(6, 0, 0)",
    "#if defined(Q_OS_LINUX) || defined(Q_OS_WIN) || defined(Q_OS_MACOS)",
    "#ifndef QT_NO_SOMETHING",
  ])("moc agrees on %s", (condition) => {
    expectFindings(project(condition, "", "target_compile_definitions(app PRIVATE WITH_COUNTER)"));
  });

  test("Qt's macros, tested before the header includes Qt", () => {
    expectFindings(
      lines(
        cmake("add_executable(app main.cpp counter.h)"),
        "-- counter.h --\n#pragma once\n#if QT_VERSION >= 0x050000\n#include <QObject>",
        "class Counter : public QObject\n{\n    Q_OBJECT\n//  ^^^^^^^^ hidden-from-moc error\n};\n#endif",
        `-- main.cpp --\n#include <QObject>\n#include "counter.h"\n${CREATES}`,
      ),
    );
  });

  test("a plain qt5_wrap_cpp does not know the platform", () => {
    expectFindings(
      lines(
        `-- CMakeLists.txt --\n${qt(5)}qt5_wrap_cpp(MOCS include/counter.h)`,
        "include_directories(include)\nadd_executable(app main.cpp ${MOCS})",
        counter("hidden-from-moc error", ["#ifdef Q_OS_LINUX", "#endif"]),
        source("main.cpp", CREATES),
      ),
      { platform: "linux" },
    );
  });
});
