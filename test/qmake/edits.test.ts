import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Tool } from "../../server/src/model/plan";
import { ROOT } from "../support/workspace";
import { FORM, load, metaClass } from "./support";

const FILES = {
  ...Object.fromEntries(
    ["a", "b", "z", "new", "lib/x", "lib/new", "my new"].map((it) => [`${it}.h`, metaClass("A")]),
  ),
  ...Object.fromEntries(["main", "new", "lib/x", "lib/new"].map((it) => [`${it}.cpp`, ""])),
  "f.ui": FORM,
};

function generate(files: Record<string, string>, names: string[], tool: Tool = "moc") {
  const project = load({ ...FILES, ...files }, { installed: false });
  const needs = names.map((name) => ({ tool, file: `${ROOT}/${name}` }));
  project.apply(project.target.edit({ kind: "generate", needs }));
  const [{ targets }] = project.workspace.projects();
  const inputs = targets[0].plan.jobs.filter((job) => job.certain).map((job) => job.input);
  expect(inputs).toEqual(expect.arrayContaining(needs.map((need) => need.file)));
  expect(project.summary().filter((line) => line.includes("build-file-error"))).toEqual([]);
  return project.files();
}

describe("a header is added to the list that a person would edit, in its layout", () => {
  test.each([
    ["HEADERS += a.h\n", "HEADERS += a.h new.h\n"],
    ["HEADERS = a.h z.h\n", "HEADERS = a.h new.h z.h\n"],
    ["HEADERS = z.h a.h # all\n", "HEADERS = z.h a.h new.h # all\n"],
    ["HEADERS += \\\n\ta.h \\\n\tz.h\n", "HEADERS += \\\n\ta.h \\\n\tnew.h \\\n\tz.h\n"],
    ["HEADERS += a.h\\\n  b.h\n", "HEADERS += a.h\\\n  b.h\\\n  new.h\n"],
    [
      "HEADERS += \\\r\n  a.h \\\r\n\r\nX = 1",
      "HEADERS += \\\r\n  a.h \\\r\n  new.h \\\r\n\r\nX = 1",
    ],
    ["HEADERS += \\\n  a.h # why\n", "HEADERS += \\\n  new.h \\\n  a.h # why\n"],
    ["HEADERS += a.h\nHEADERS += b.h\n", "HEADERS += a.h\nHEADERS += b.h\nHEADERS += new.h\n"],
    ["HEADERS = a.h\nHEADERS = b.h\n", "HEADERS = a.h\nHEADERS = b.h new.h\n"],
    ["PUBLIC = a.h\nHEADERS += $$PUBLIC\n", "PUBLIC = a.h new.h\nHEADERS += $$PUBLIC\n"],
    ["HEADERS += $$PWD/a.h\n", "HEADERS += $$PWD/a.h $$PWD/new.h\n"],
    ["unix: HEADERS += b.h\nHEADERS += a.h\n", "unix: HEADERS += b.h\nHEADERS += a.h new.h\n"],
    [
      "HEADERS += a.h\nunix {\n  SOURCES += new.cpp\n  HEADERS += b.h\n}\n",
      "HEADERS += a.h\nunix {\n  SOURCES += new.cpp\n  HEADERS += b.h new.h\n}\n",
    ],
    ["SOURCES += main.cpp\nX = 1\n", "SOURCES += main.cpp\nHEADERS += new.h\nX = 1\n"],
    ["SOURCES += main.cpp\nHEADERS =\n", "SOURCES += main.cpp\nHEADERS =\nHEADERS += new.h\n"],
    ["HEADERS += $$files(lib/*.h)", "HEADERS += $$files(lib/*.h)\nHEADERS += new.h\n"],
    ["X = 1 \\\n", "X = 1 \\\n\nHEADERS += new.h\n"],
    ["HEADERS = a.h new.h\nHEADERS -= new.h\n", "HEADERS = a.h new.h\n"],
  ])("%j", (before, after) => {
    expect(generate({ "app.pro": before }, ["new.h"])["app.pro"]).toBe(after);
  });

  test("in the .pri that lists its source", () => {
    const files = {
      "app.pro": "HEADERS += a.h\ninclude(lib/lib.pri)\n",
      "lib/lib.pri": "SOURCES += $$PWD/new.cpp\nHEADERS += \\\n    $$PWD/x.h\n",
    };
    expect(generate(files, ["lib/new.h", "b.h"])).toMatchObject({
      "app.pro": "HEADERS += a.h b.h\ninclude(lib/lib.pri)\n",
      "lib/lib.pri": "SOURCES += $$PWD/new.cpp\nHEADERS += \\\n    $$PWD/x.h \\\n    $$PWD/new.h\n",
    });
  });

  test("in quotes where its name has a space", () => {
    expect(generate({ "app.pro": "HEADERS += $$PWD/a.h\n" }, ["my new.h"])["app.pro"]).toBe(
      'HEADERS += $$PWD/a.h "$$PWD/my new.h"\n',
    );
  });

  test("whatever the layout and the names", () => {
    const gap = fc.constantFrom(" ", "\t", " \\\n  ", "\\\n", " \\ # note\n\t", " \\\n# note\n ");
    const end = fc.constantFrom("", "\n", " # end\n", " \\\n", " \\\n\n");
    const name = fc.stringMatching(/^[a-z][a-z $#'{}(é]{0,5}$/).map((it) => `n${it}.h`);
    const layout = fc.tuple(
      fc.array(gap, { minLength: 1, maxLength: 3 }),
      end,
      fc.uniqueArray(name, { minLength: 1, maxLength: 3 }),
    );
    const holds = fc.property(layout, ([gaps, last, names]) => {
      const pro = `HEADERS +=${gaps.map((it, at) => `${it}${"abz"[at]}.h`).join("")}${last}`;
      const added = Object.fromEntries(names.map((it) => [it, metaClass("A")]));
      const fixed = generate(
        { ...added, "app.pro": pro },
        names.filter((it) => it !== "new.h"),
      );
      expect(load(fixed, { installed: false }).outputs).toHaveLength(gaps.length + names.length);
    });
    fc.assert(holds, { seed: 1, numRuns: 60 });
  });
});

test("a form also gets the widgets module", () => {
  expect(generate({ "app.pro": "SOURCES += main.cpp\n" }, ["f.ui"], "uic")["app.pro"]).toBe(
    "SOURCES += main.cpp\nFORMS += f.ui\nQT += widgets\n",
  );
});

test.each([
  ["HEADERS += b.h\nX = 1\n", "X = 1\n"],
  ["HEADERS += a.h b.h z.h\n", "HEADERS += a.h z.h\n"],
  ["HEADERS += \\\n  a.h \\\n  b.h \\\n  z.h\n", "HEADERS += \\\n  a.h \\\n  z.h\n"],
  ["HEADERS += \\\n  a.h \\\n  b.h\nX = 1\n", "HEADERS += \\\n  a.h\nX = 1\n"],
  ["unix: HEADERS += b.h\nX = 1\n", "unix: HEADERS +=\nX = 1\n"],
  ["include(shared.pri)\n", 'include(shared.pri)\nHEADERS -= $$find(HEADERS, "(^|/)b.h$")\n'],
])("a header is taken out of %j", (before, after) => {
  const project = load({ ...FILES, "app.pro": before, "shared.pri": "HEADERS += $$PWD/b.h\n" });
  const job = project.target.plan.jobs.find((it) => it.input.endsWith("/b.h"));
  project.apply(project.target.edit({ kind: "stop-generating", job }));
  expect(project.files()["app.pro"]).toBe(after);
  expect(load(project.files()).outputs).not.toContain("build/moc_b.cpp");
});
