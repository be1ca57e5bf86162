// Writes a synthetic Qt project: each target has 20 headers, 20 sources and 10 meta classes.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const PAIRS = 20;
const TARGETS_IN_A_GROUP = 10;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const className = (target, pair) => `Part${target}x${pair}`;
const fileName = (target, pair) => `part_${target}_${pair}`;

/** The first target serves all; within a group, each links the one before it. The last is a program. */
function librariesOf(target) {
  if (target === 0) return [];
  return target % TARGETS_IN_A_GROUP === 0 ? [0] : [...new Set([0, target - 1])];
}

function header(target, pair, isMeta) {
  const name = className(target, pair);
  const includes = [
    ...(pair > 0 ? [fileName(target, pair >> 1)] : []),
    ...(pair % 4 === 3 ? librariesOf(target).map((library) => fileName(library, pair % 5)) : []),
  ];
  const meta = (text) => (isMeta ? text : "");
  return `// Keeps a few named values, and tells its observers when one of them changes.
#pragma once

#include <QObject>
#include <QString>
${includes.map((file) => `#include "${file}.h"\n`).join("")}
namespace demo {

class ${name}${meta(" : public QObject")}
{
${meta(`    Q_OBJECT\n${times(4, (n) => `    Q_PROPERTY(int value${n} READ value${n} WRITE setValue${n} NOTIFY value${n}Changed)\n`).join("")}`)}
public:
    ${name}();
${times(4, (n) => `\n    /**\n     * The value in place ${n}. It starts at zero, and never leaves the range that the\n     * document allows.\n     */\n    int value${n}() const;\n    QString describe${n}(const QString &prefix) const;\n`).join("")}
public${meta(" slots")}:
${times(4, (n) => `    void setValue${n}(int value);\n`).join("")}
${meta(`signals:\n${times(4, (n) => `    void value${n}Changed(int value);\n`).join("")}`)}
private:
#ifdef DEMO_TRACING
    QString m_trace;
#endif
${times(4, (n) => `    int m_value${n} = 0;\n`).join("")}};

} // namespace demo
`;
}

function source(target, pair, isMeta, isMain) {
  const name = className(target, pair);
  const member = (n) => `
int ${name}::value${n}() const
{
    return m_value${n};
}

void ${name}::setValue${n}(int value)
{
    // Observers hear only of real changes, or two bound objects would never come to rest.
    const int bounded = qBound(-1000, value, 1000);
    if (m_value${n} == bounded) {
        return;
    }
    m_value${n} = bounded;
${isMeta ? `    emit value${n}Changed(bounded);\n` : ""}}

QString ${name}::describe${n}(const QString &prefix) const
{
    QStringList parts;
    for (int step = 0; step < m_value${n}; ++step) {
        if (step % 3 == 0 && !prefix.isEmpty()) {
            parts.append(QStringLiteral("%1 { step: %2 }").arg(prefix).arg(step));
        } else {
            parts.append(QString::number(step * ${n + 2}));
        }
    }
    /* The longest parts come first, so that a narrow label cuts off the least useful ones. */
    std::sort(parts.begin(), parts.end(), [](const QString &left, const QString &right) {
        return left.size() > right.size();
    });
    return parts.join(QLatin1String(", "));
}
`;
  const neighbours = [3, 7].map((step) => fileName(target, (pair + step) % PAIRS));
  return `${[fileName(target, pair), ...neighbours].map((file) => `#include "${file}.h"\n`).join("")}
#include <QStringList>
#include <algorithm>

namespace demo {

${name}::${name}()
{
}
${times(4, member).join("")}
} // namespace demo
${isMain ? `\nint main()\n{\n    demo::${name} part;\n}\n` : ""}${isMeta && pair % 4 === 0 ? `\n#include "moc_${fileName(target, pair)}.cpp"\n` : ""}`;
}

/** Gives the number of files and of bytes, and some files to type in. */
export function writeProject(root, targets, { pairs = PAIRS, metaEvery = 2 } = {}) {
  const size = { files: 0, bytes: 0 };
  const write = (path, text) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
    size.files++;
    size.bytes += text.length;
  };
  write(
    "CMakeLists.txt",
    `cmake_minimum_required(VERSION 3.16)
project(demo LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_AUTOMOC ON)
find_package(Qt6 REQUIRED COMPONENTS Core)
include(cmake/Module.cmake)
${times(targets, (target) => `add_subdirectory(module${target})\n`).join("")}`,
  );
  write(
    "cmake/Module.cmake",
    `function(demo_module name)
    cmake_parse_arguments(ARG "PROGRAM" "" "SOURCES;HEADERS;LINKS" \${ARGN})
    if(ARG_PROGRAM)
        add_executable(\${name} \${ARG_SOURCES} \${ARG_HEADERS})
    else()
        add_library(\${name} STATIC \${ARG_SOURCES} \${ARG_HEADERS})
    endif()
    target_include_directories(\${name} PUBLIC include)
    target_link_libraries(\${name} PUBLIC Qt6::Core \${ARG_LINKS})
endfunction()
`,
  );
  for (let target = 0; target < targets; target++) {
    const isProgram = target % TARGETS_IN_A_GROUP === TARGETS_IN_A_GROUP - 1;
    const list = (pattern) =>
      times(pairs, (pair) => `        ${pattern(fileName(target, pair))}\n`).join("");
    write(
      `module${target}/CMakeLists.txt`,
      `demo_module(module${target}${isProgram ? " PROGRAM" : ""}
    SOURCES
${list((file) => `src/${file}.cpp`)}    HEADERS
${list((file) => `include/${file}.h`)}    LINKS ${librariesOf(target)
        .map((library) => `module${library}`)
        .join(" ")}
)
`,
    );
    for (let pair = 0; pair < pairs; pair++) {
      const isMeta = pair % metaEvery === 0;
      const file = fileName(target, pair);
      write(`module${target}/include/${file}.h`, header(target, pair, isMeta));
      write(
        `module${target}/src/${file}.cpp`,
        source(target, pair, isMeta, isProgram && pair === 0),
      );
    }
  }
  return size;
}
