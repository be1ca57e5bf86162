import { expect, test } from "vitest";
import { memoryDisk } from "../../server/src/files/disk";
import { Files } from "../../server/src/files/files";
import { applyEdits } from "../../server/src/files/rewrite";
import { isSuppressed, suppressionFixes } from "../../server/src/workspace/suppression";

/** A finding with the code `my-rule` at the word HERE. */
function situation(name, text) {
  const start = text.indexOf("HERE");
  const finding = { code: "my-rule", at: { file: `/p/${name}`, start, end: start + 4 } };
  return [new Files(memoryDisk({ [`/p/${name}`]: text })), finding];
}

test.each([
  ["a.h", "// moclens-disable-next-line my-rule\nHERE", true],
  ["a.h", "// moclens-disable-next-line my-rule\r\n  HERE\r\n", true],
  ["a.h", "HERE // moclens-disable-line other, my-rule -- built elsewhere", true],
  ["a.h", "HERE /* moclens-disable-line */", true],
  ["a.h", "HERE // moclens-disable-line -- built elsewhere", true],
  ["a.h", "HERE\n\n// moclens-disable-file my-rule", true],
  ["a.h", "// moclens-disable-next-line my-rule\n\nHERE", false],
  ["a.h", "// moclens-disable-line my-rule\nHERE", false],
  ["a.h", "HERE // moclens-disable-line my-rule-2", false],
  ["a.h", "HERE // moclens-disable-line other -- not my-rule", false],
  ["a.h", 'HERE puts("moclens-disable-file");', false],
  ["a.h", "HERE // write moclens-disable-file to silence it", false],
  ["CMakeLists.txt", "# moclens-disable-next-line my-rule\nHERE()", true],
  ["app.pro", "HERE # moclens-disable-line my-rule", true],
  ["a.qrc", "<!-- moclens-disable-next-line my-rule-->\n<file>HERE</file>", true],
  ["a.vcxproj", "<!-- moclens-disable-file -->\n<a b='HERE'/>", true],
])("in %s, %j", (name, text, suppressed) => {
  expect(isSuppressed(...situation(name, text))).toBe(suppressed);
});

test.each([
  [
    "a.h",
    "a\r\n\tHERE\r\n",
    "a\r\n\t// moclens-disable-next-line my-rule\r\n\tHERE\r\n",
    "// moclens-disable-file my-rule\r\na\r\n\tHERE\r\n",
  ],
  [
    "a.h",
    "// moclens-disable-next-line x -- why\nHERE",
    "// moclens-disable-next-line x, my-rule -- why\nHERE",
    expect.any(String),
  ],
  [
    "x.cmake",
    'f("a" # "\n  HERE)',
    'f("a" # "\n  # moclens-disable-next-line my-rule\n  HERE)',
    expect.any(String),
  ],
  [
    "a.qrc",
    '<?xml version="1.0"?>\n<file>HERE</file>',
    '<?xml version="1.0"?>\n<!-- moclens-disable-next-line my-rule -->\n<file>HERE</file>',
    '<?xml version="1.0"?>\n<!-- moclens-disable-file my-rule -->\n<file>HERE</file>',
  ],
])("the fixes for %s, %j silence the finding", (name, text, ...expected) => {
  const results = suppressionFixes(...situation(name, text)).map(({ edits }) =>
    applyEdits(text, edits),
  );
  expect(results).toEqual(expected);
  for (const result of results) expect(isSuppressed(...situation(name, result))).toBe(true);
});

test.each([
  ["a.h", "#define M \\\n  HERE\n"],
  ["CMakeLists.txt", 'set(a "one\n  HERE")\n'],
  ["CMakeLists.txt", "set(a [=[one\n  HERE]=])\n"],
  ["a.vcproj", '<Tool\n  Outputs="HERE"/>\n'],
  ["a.vcxproj", "<Command>one\nHERE</Command>\n"],
])("in %s, no comment line is put inside %j", (name, text) => {
  const titles = suppressionFixes(...situation(name, text)).map((fix) => fix.title);
  expect(titles).toEqual(["Suppress my-rule for this file"]);
});
