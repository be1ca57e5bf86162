import fc from "fast-check";
import { expect, test } from "vitest";
import { configured } from "../support/configure";

test.each([
  ["an endless loop", "while(1)\nendwhile()"],
  ["a huge range", "foreach(i RANGE 99999999999)\nendforeach()"],
  ["nested loops", "foreach(i RANGE 9999)\nforeach(j RANGE 9999)\nendforeach()\nendforeach()"],
  ["a function that calls itself", "function(f)\nf()\nf()\nendfunction()\nf()"],
  ["a macro that calls itself", "macro(f)\nf()\nendmacro()\nf()"],
  [
    "code that evaluates itself",
    'set(c [[cmake_language(EVAL CODE "${c}")]])\ncmake_language(EVAL CODE "${c}")',
  ],
  [
    "a call that defers itself",
    "function(f)\ncmake_language(DEFER CALL f)\ncmake_language(DEFER CALL f)\nendfunction()\nf()",
  ],
  ["an include cycle", "include(CMakeLists.txt)"],
  ["a folder that adds itself", "add_subdirectory(. again)"],
  ["a string that doubles", "set(s x)\nwhile(1)\nset(s ${s}${s})\nendwhile()"],
  ["a list that doubles", "set(s x)\nwhile(1)\nlist(APPEND s ${s})\nendwhile()"],
  ["a huge repetition", "string(REPEAT abc 99999999999 s)"],
  ["a huge replacement", "string(REPEAT a 99999 s)\nstring(REPLACE a ${s} s ${s})"],
  ["deep blocks", "if(1)\n".repeat(5000) + "endif()\n".repeat(5000)],
  ["deep parentheses", `if(${"(".repeat(5000)}1${")".repeat(5000)})\nendif()`],
])("%s gets one message, and the other folders are still read", (_, text) => {
  const project = configured({
    "CMakeLists.txt": "add_executable(first a.h)\nadd_subdirectory(sub)\nadd_executable(last a.h)",
    "sub/CMakeLists.txt": text,
  });
  expect(project.faults).toMatchObject([
    {
      at: { file: "/p/sub/CMakeLists.txt" },
      severity: "warning",
      message: expect.stringMatching(/limit of \d+/),
    },
  ]);
  expect([project.list("first"), project.list("last")]).toEqual(["a.h", "a.h"]);
});

test("a slow pattern is answered", () => {
  const text = 'string(REPEAT a 3000 s)\nif(NOT s MATCHES "^(a|aa)+a*a*a*b")\nset(r no)\nendif()';
  expect(configured(text).value("r")).toBe("no");
});

test("a list of 20,000 files is built one by one within the limits", () => {
  const project = configured(
    "foreach(i RANGE 1 20000)\nlist(APPEND S ${i}.h)\nendforeach()\nadd_executable(app ${S})",
  );
  expect(project.faults).toEqual([]);
  expect(project.items("app")).toHaveLength(20_000);
});

test("retries around a program's unknown results stay within the limits", () => {
  const project = configured(`macro(try)
      execute_process(COMMAND git RESULT_VARIABLE result OUTPUT_VARIABLE said)
    endmacro()
    foreach(part RANGE 24)
      try()
      set(count 0)
      while(NOT result EQUAL 0 AND count LESS 2)
        math(EXPR count "\${count} + 1")
        set(missing OFF)
        foreach(phrase a b c)
          if("\${said}" MATCHES \${phrase})
            set(missing ON)
            break()
          endif()
        endforeach()
        foreach(phrase a b c d e f)
          if(missing AND count LESS 2)
            try()
            break()
          elseif("\${said}" MATCHES \${phrase})
            try()
            break()
          endif()
        endforeach()
      endwhile()
      if(NOT result EQUAL 0)
        message(FATAL_ERROR "no")
      endif()
    endforeach()
    add_executable(app a.h)`);
  expect(project.faults).toEqual([]);
  expect([project.targets.get("app").certain, project.list("app")]).toEqual([true, "a.h"]);
});

test("what a list certainly lacks is not found in it, however open the list is", () => {
  const project = configured(`foreach(i RANGE 20)
      find_package(P\${i})
      if(P\${i}_FOUND)
        list(APPEND found P\${i})
      endif()
    endforeach()
    list(FIND found other at)`);
  expect(project.value("at")).toBe("-1");
});

const COMMANDS = `set unset list string math file if elseif else endif foreach endforeach function
  endfunction macro endmacro block endblock return break continue a include add_subdirectory project
  add_library add_executable target_sources target_link_libraries set_property get_property
  set_target_properties get_target_property cmake_path get_filename_component cmake_parse_arguments
  cmake_language configure_file add_custom_command execute_process find_package find_path message
  qt_wrap_cpp qt_add_resources qt_add_qml_module qt_add_dbus_adaptor ecm_add_tests option`.split(
  /\s+/,
);

const WORDS =
  `a b \${a} "\${b}" x\${a}y \${\${a}} \${U} \${X_FOUND} X_FOUND "" 0 -1 2 a.h / [ ( ) $<a, \\; *
  APPEND GET REGEX REPLACE MATCH TRANSFORM SUBSTRING REPEAT EXPR GLOB_RECURSE READ WRITE COPY JSON
  RANGE IN LISTS ZIP_LISTS NOT AND MATCHES TARGET PROPERTY PROPERTIES SOURCE PRIVATE CACHE ALIAS
  PARENT_SCOPE COMMAND OUTPUT CALL EVAL FATAL_ERROR POP_BACK constructor __proto__ Qt6 moc`.split(
    /\s+/,
  );

test("no mixture of commands throws", () => {
  const head = "find_package(Qt6)\nfind_package(X)\nexecute_process(COMMAND x OUTPUT_VARIABLE U)\n";
  const line = fc
    .tuple(fc.constantFrom(...COMMANDS), fc.array(fc.constantFrom(...WORDS), { maxLength: 6 }))
    .map(([name, words]) => `${name}(${words.join(" ")})\n`);
  const stands = (lines: string[]) => configured(head + lines.join("")).directories.length > 0;
  fc.assert(fc.property(fc.array(line, { maxLength: 25, size: "max" }), stands), {
    seed: 3,
    numRuns: 300,
  });
});

/** Small programs over two lists and three packages. */
const { block } = fc.letrec((tie) => {
  const list = fc.constantFrom("S", "T");
  const file = fc.constantFrom("a.h", "b.h", "c.h", "${S}", "${T}");
  const condition = fc.constantFrom(
    "A_FOUND",
    "NOT B_FOUND",
    "A_FOUND OR C_FOUND",
    "S",
    '"a.h" IN_LIST T',
  );
  const simple = fc.oneof(
    fc.tuple(list, file, file).map(([name, ...files]) => `set(${name} ${files.join(" ")})\n`),
    fc
      .tuple(fc.constantFrom("APPEND", "REMOVE_ITEM", "PREPEND"), list, file)
      .map((words) => `list(${words.join(" ")} d.h)\n`),
    fc
      .tuple(fc.constantFrom("REMOVE_DUPLICATES", "POP_FRONT"), list)
      .map((words) => `list(${words.join(" ")})\n`),
    fc.constantFrom("unset(T)\n", "set(S ${S} x/${T})\n", "keep(${T})\n"),
  );
  const compound = fc.oneof(
    fc
      .tuple(condition, tie("block"), tie("block"))
      .map(([test, yes, no]) => `if(${test})\n${yes}else()\n${no}endif()\n`),
    fc
      .tuple(condition, tie("block"))
      .map(
        ([test, body]) => `foreach(i 1 2)\nif(${test})\nbreak()\nendif()\n${body}endforeach()\n`,
      ),
  );
  return {
    block: fc
      .array(fc.oneof({ maxDepth: 2 }, simple, compound), { maxLength: 4 })
      .map((all) => all.join("")),
  };
});

test("what is certain is there however the unknowns turn out, and nothing that is there is missed", () => {
  const packages = ["A", "B", "C"];
  const keep =
    "function(keep)\nif(B_FOUND)\nreturn()\nendif()\nset(S ${ARGN} ${S} PARENT_SCOPE)\nendfunction()\n";
  const head = keep + packages.map((name) => `find_package(${name})\n`).join("");
  const sound = (body: string) => {
    const sources = (cache) =>
      configured(`${head}${body}add_executable(app \${S})`, { cache }).items("app");
    const open = sources({});
    for (let world = 0; world < 8; world++) {
      const cache = packages.map((name, bit) => [
        `${name}_DIR`,
        world & (1 << bit) ? "/x" : "NOTFOUND",
      ]);
      const real = sources(Object.fromEntries(cache)).map(({ text }) => text);
      const known = open.filter(({ text }) => !text.includes("\uFFFF"));
      expect(real).toEqual(
        expect.arrayContaining(known.filter((item) => item.certain).map(({ text }) => text)),
      );
      if (known.length === open.length)
        expect(open.map(({ text }) => text)).toEqual(expect.arrayContaining(real));
    }
  };
  fc.assert(fc.property(block, sound), { seed: 4, numRuns: 120 });
});
