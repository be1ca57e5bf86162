import { readFileSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { memoryDisk } from "../../server/src/files/disk";
import { parse } from "../../server/src/systems/qmake/language/parser";
import { unpack } from "../support/fixture";
import { execute } from "../support/real-build";
import { evaluate } from "./evaluate";
import { runQmake } from "./support";

describe("a script leaves in R what it does under the real qmake", async () => {
  const scripts = readFileSync(new URL("scripts.txt", import.meta.url), "utf8").split("----\n");
  const names = scripts.map((_, index) => `s${index}.pro`);
  const root = unpack(
    {
      ...Object.fromEntries(scripts.map((script, index) => [names[index], script])),
      "data/a.h": "",
      "data/B2.h": "",
      "data/c.h": "",
      "data/sub/d.h": "",
      "data/text.txt": 'one "two three"\nfour\n',
      "data/part.pri": "V = v1 v2\nR += $$basename(PWD)\nreturn()\nR += never\n",
    },
    afterAll,
  );
  const log = await runQmake(root, [
    "-after",
    "TEMPLATE=aux",
    'X=\nmessage($$basename(_PRO_FILE_)==$$join(R, "|")==)',
    ...names,
  ]);
  const real = new Map([...log.matchAll(/MESSAGE: (\S+?)==(.*)==/g)].map((it) => [it[1], it[2]]));

  test.each(scripts.map((script, index) => [script.split("\n").join("; "), index]))(
    "%s",
    (_, index) => {
      expect(evaluate(`${root}/${names[index]}`).show("R").join("|")).toBe(real.get(names[index]));
    },
  );
});

describe("a file has a syntax error exactly where the real qmake refuses it", () => {
  test.each([
    ["A = 1\n}\n", "closes nothing"],
    ["unix {\nA = 1\n", "never closed"],
    ['A = "b\n', "quote"],
    ["A = it's\n", "quote"],
    ['A = "a#b"\n', "quote"],
    ["message(a\n", "parenthesis"],
    ["A = $${B\n", "closing `}`"],
    ["A = a.cpp\n  b.cpp \\\n  c.cpp\n", "lack a `\\`"],
    ["A B = 1\n", "neither"],
    ["= 1\n", "name is missing"],
    ["else: A = 1\n", "follows no condition"],
    ["A = 1\nelse: A = 2\n", "follows no condition"],
    ["A = a.cpp\n  b.cpp\n", undefined],
    ["{\nA = 1\n}\n", undefined],
    ["unix\n{\nA = 1\n}\n", undefined],
    ["unix:\nA = 1\n", undefined],
    [":unix { }\n", "No test precedes"],
    ["unix||win32 { }\n", undefined],
    ["message (a)\n", undefined],
    ["message(a) message(b)\n", undefined],
    ["message(a) A = 1\n", undefined],
    ["message(a);\n", undefined],
    ["unix !win32 { }\n", "neither"],
    ["unix {\n} else unix {\n}\n", "must follow"],
    ["unix {\n} else if(unix) {\n}\n", "must follow"],
    ["unix {\n}\n\n# x\nelse {\n}\n", undefined],
    ["unix {\nA = a \\\n}\n", undefined],
    ["A = a \\", undefined],
    ["A = $$\n", undefined],
    ["A := 1\n", "name is missing"],
    ["A + = 1\n", "neither"],
    ["A = a)\n", undefined],
    ["unix {\n} else !unix {\n}\n", "must follow"],
    ["unix {\n} else A = 1\n", "must follow"],
    ["unix {\n} else|unix {\n}\n", "No test precedes"],
    ["unix {\n} else\n{\n}\n", undefined],
    ["for(x, L) A = 1\n", undefined],
    ["unix {\n}:\n", "No test precedes"],
    ["message(a) {\n} message(b)\n", undefined],
    ["A += \\\r\n  a\r\n", undefined],
  ])("%j", async (script, message) => {
    const root = unpack({
      "a.pro": script,
      "b.pro": "!include(a.pro): error(refused)\nerror(read)",
    });
    const { log } = await execute("qmake6", ["-early", "QMAKE_CXX=", "-E", "b.pro"], root);
    expect(log).toContain(message ? "refused" : "ERROR: read");
    expect(parse(script).faults[0]?.message).toEqual(message && expect.stringContaining(message));
  });
});

describe("unknown as a value", () => {
  const run = (script: string) => evaluate("/p/a.pro", memoryDisk({ "/p/a.pro": script }));

  test.each([
    ["system(x): R += a\nR += b", "a? b"],
    ["system(x) { R += a b } else { R += b c }", "a? b c?"],
    ["R = a b\nsystem(x): R -= a", "a? b"],
    ["R = a\nR -= $$system(x)", "a?"],
    ["R = a$$system(x)b c", "a…b c"],
    ["R = $$system(x)\nR = a", "a"],
    ["system(x) { D = a } else { D = b }\nR = $$D/x.h", "a/x.h? b/x.h? /x.h?"],
    ["system(x) { D = a\nR = $$D/x.h }", "a/x.h?"],
    ["system(x) { R = a } else { error(no) }", "a"],
    ["!packagesExist(x): error(no)\nR = a", "a"],
    ["system(x)|error(no)\nR = a", "a"],
    ["R = a\nsystem(x): return()\nR += b", "a b?"],
    ["system(x):win32: R = a", ""],
    ["system(x)|unix: R = a", "a"],
    ["system(x): CONFIG += o\no: R += a\np: R += b", "a?"],
    ["CONFIG += $$system(x)\no: R += a\nwin32: R += b", "a?"],
    ["L = a b\nfor(x, L) { R += $$x\nsystem(x): break() }", "a b?"],
    ["L = $$system(x)\nfor(x, L): R += $${x}.h", "….h?"],
    ["defineTest(t) { system(x): return(false)\nreturn(true) }\nt(): R = a", "a?"],
    ["defineTest(t) { system(x) { R = a\nexport(R) } }\nt()", "a?"],
    ["defineReplace(f) { isEmpty(1): return()\nreturn($$f($$1)) }\nR = $$f($$system(x))", "…?"],
    ["isEmpty(NOT_SET_ANYWHERE): R = a", "a"],
    ["V = $$(NOT_SET_ANYWHERE)\nisEmpty(V): R = a", "a?"],
    ["load(elsewhere)\nisEmpty(V): R = a", "…? a?"],
    ["A = x\ncontains(A, (?!y).*): R = a", "a?"],
    ["for(ever) { system(x): break() }\nR = a", "a"],
  ])("%j", (script, expected) => {
    const { show, machine } = run(script);
    expect(show("R").sort()).toEqual(expected.split(" ").filter(Boolean).sort());
    expect(machine.faults).toEqual([]);
  });
});
