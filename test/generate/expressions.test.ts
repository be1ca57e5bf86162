import fc from "fast-check";
import { expect, test } from "vitest";
import { parseExpressions } from "../../server/src/systems/cmake/generate/expressions";
import { qt } from "../support/fixture";
import { local, target } from "./projects";

const project = (commands: string) => ({
  "CMakeLists.txt": `${qt()}execute_process(COMMAND tool OUTPUT_VARIABLE ASKED)
add_library(lib INTERFACE)
add_executable(app main.cpp)
${commands}\n`,
  "main.cpp": "int main() {}\n",
  "a.h": "",
  "b.h": "",
});
const debug = { settings: { configuration: "Debug" } };

/** The project's own definitions; one that is not certain ends in `?`. */
function defines(commands: string) {
  return target(project(commands), "app", debug)
    .target.compiler.defines.filter(({ name }) => !name.startsWith("QT_"))
    .map(
      ({ name, value, certain }) =>
        name + (value === undefined ? "" : `=${value}`) + (certain ? "" : "?"),
    )
    .sort()
    .join(" ");
}

test.each([
  ["$<$<CONFIG:release,debug>:A>", "A"],
  ["$<$<NOT:$<CONFIG:Debug>>:A>", ""],
  ["$<1:A;B=1,2>", "A B=1,2"],
  ["A=$<IF:$<BOOL:x-NOTFOUND>,yes,no>", "A=no"],
  ["A=$<UPPER_CASE:$<CONFIG>>$<COMMA>$<ANGLE-R>", "A=DEBUG,>"],
  ["$<$<VERSION_LESS:1.9,1.10>:A>;$<$<IN_LIST:b,a;b>:B>", "A B"],
  ["A=$<JOIN:$<FILTER:x1;y;x2,INCLUDE,^x>,+>", "A=x1+x2"],
  ["$<$<PLATFORM_ID:Windows>:A>;$<$<COMPILE_LANGUAGE:C>:B>;$<$<TARGET_EXISTS:lib>:C>", "C"],
  ["A=$<TARGET_PROPERTY:NAME>", "A=app"],
  ["$<$<BOOL:${ASKED}>:A;B>", "A? B?"],
  ["$<IF:$<BOOL:${ASKED}>,A,B>", "A? B?"],
  ["A=$<IF:$<BOOL:${ASKED}>,1,0>", "A?"],
  ["$<$<AND:0,$<BOOL:${ASKED}>>:A>;$<$<OR:1,$<BOOL:${ASKED}>>:B>", "B"],
  ["A;$<TARGET_PROPERTY:app,COMPILE_DEFINITIONS>", "A"],
])("%s gives %j", (expression, expected) => {
  expect(defines(`target_compile_definitions(app PRIVATE "${expression}")`)).toBe(expected);
});

test("usage requirements pass through public links only, and cycles end", () => {
  const commands = `foreach(name one two three)
  add_library(\${name} STATIC main.cpp)
  target_compile_definitions(\${name} PUBLIC \${name} PRIVATE own_\${name})
endforeach()
target_link_libraries(one PUBLIC two)
target_link_libraries(two PUBLIC one PRIVATE three)
target_link_libraries(app PRIVATE one)`;
  expect(defines(commands)).toBe("one two");
  const { links } = target(project(commands)).target;
  expect(links.map((link) => link.target).sort()).toEqual(["one", "three", "two"]);
});

test("flags reach the compiler and not moc", () => {
  const { target: app } = target(
    project(`set(CMAKE_CXX_FLAGS "-O2 -D FLAG -DGONE -UGONE -I/opt/x -DTEXT=\\"a b\\"")
set_target_properties(app PROPERTIES AUTOMOC ON)
target_compile_options(app PRIVATE "SHELL:-include \${CMAKE_SOURCE_DIR}/a.h")
target_precompile_headers(app PRIVATE b.h <vector>)`),
  );
  const names = (input) =>
    input.defines.map(({ name }) => name).filter((name) => !name.startsWith("QT_"));
  expect(names(app.compiler)).toEqual(["FLAG", "TEXT"]);
  expect(app.compiler.includeDirs).toContain("/opt/x");
  expect(app.compiler.forcedIncludes.map(local)).toEqual(["a.h", "b.h"]);
  expect(names(app.autogen.moc.input)).toEqual([]);
});

test("an object library's code arrives where it is linked directly or named", () => {
  const { links } = target(
    project(`foreach(name direct named held passed)
  add_library(\${name} OBJECT main.cpp)
endforeach()
add_library(archive STATIC $<TARGET_OBJECTS:held>)
target_link_libraries(direct PUBLIC passed)
target_sources(app PRIVATE $<TARGET_OBJECTS:named>)
target_link_libraries(app PRIVATE direct archive)`),
  ).target;
  expect(Object.fromEntries(links.map((link) => [link.target, link.inside ?? link.code]))).toEqual({
    direct: true,
    passed: false,
    archive: true,
    held: "static",
    named: true,
  });
});

test("parsing loses no text", () => {
  const print = (parts) =>
    parts
      .map((part) =>
        typeof part === "string"
          ? part
          : `$<${print(part.name)}${part.args.length ? `:${part.args.map(print).join(",")}` : ""}>`,
      )
      .join("");
  const pieces = fc.array(fc.constantFrom("$<", ">", ":", ",", ";", "$", "<", "IF", "1"));
  fc.assert(
    fc.property(pieces, (list) => print(parseExpressions(list.join(""))) === list.join("")),
    { seed: 1, numRuns: 500 },
  );
});

test("an expression that is nested without end does not stop the rest", () => {
  const deep = `${"$<1:".repeat(20_000)}X${">".repeat(20_000)}`;
  expect(
    defines(
      `target_compile_definitions(app PRIVATE A)\ntarget_compile_options(app PRIVATE "${deep}")`,
    ),
  ).toBe("A");
});
