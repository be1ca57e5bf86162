// Every kind of file that we read, saved in each way that people save files.
import { readFileSync, symlinkSync } from "node:fs";
import iconv from "@vscode/iconv-lite-umd";
import { describe, expect, test } from "vitest";
import { cases } from "../support/cases";
import { automoc, unpack, type FileSet } from "../support/fixture";
import { fixOnDisk, openOnDisk, summaryOf } from "../support/workspace";

const save =
  (encoding: string, addBOM = false) =>
  (text: string) =>
    Buffer.from(iconv.encode(text, encoding, { addBOM }));
const same = (text: string) => text;
const FORMS = [
  { name: "UTF-8", word: "Zähler 計數器 😀", bytes: save("utf8") },
  { name: "UTF-8 with a mark", word: "Zähler", bytes: save("utf8", true) },
  { name: "UTF-16 LE", word: "Zähler 😀", bytes: save("utf16le", true) },
  { name: "UTF-16 BE", word: "Zähler", bytes: save("utf16be", true) },
  { name: "Windows-1252", word: "Zähler’s", bytes: save("windows1252") },
  { name: "GBK", word: "计数器", bytes: save("gbk") },
  // The second byte of the last character is a backslash, which would swallow the next line.
  { name: "Shift-JIS", word: "カウンタの機能", bytes: save("shiftjis") },
  { name: "CRLF", word: "x", ends: (text: string) => text.replaceAll("\n", "\r\n") },
  { name: "mixed line ends", word: "x", ends: (text: string) => text.replace("\n", "\r\n") },
  { name: "no final newline", word: "x", ends: (text: string) => text.trimEnd() },
].map((form) => ({ bytes: save("utf8"), ends: same, ...form }));

const textsOf = (name: string) => {
  const { files } = cases.find((one) => one.name === name);
  const plain = (content) =>
    content.toString("latin1").replace(/^\xef\xbb\xbf|<\?xml.*\?>|\r|[\x80-\xff]/g, "");
  return Object.fromEntries(Object.entries(files).map(([path, content]) => [path, plain(content)]));
};
const PROJECTS = [
  "include-missing",
  "language-wrapper-function-misses",
  "rcc-off",
  "uic-form-elsewhere",
  "qmake-unlisted",
  "vs-no-step",
  "vs2005-output-not-compiled",
];

/** A comment at the top, and in C++ one before the macro, which shifts its column. */
function commented(path: string, text: string, word: string) {
  if (/proj$|\.(qrc|ui)$/.test(path)) return `<!-- ${word} -->\n${text}`;
  if (!/\.(cpp|h)$/.test(path)) return `# ${word}\n${text}`;
  return `// ${word}\n${text.replace("class ", `/* ${word} */ class `)}`;
}

const mapped = (files, change): FileSet =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path, change(text, path)]));

describe.each(PROJECTS)("%s", (name) => {
  test.each(FORMS)(
    "as $name: the same findings, and the fix keeps every other byte",
    ({ word, bytes, ends }) => {
      const texts = mapped(textsOf(name), (text, path) => commented(path, text, word));
      const reference = unpack(texts);
      const root = unpack(mapped(texts, (text) => bytes(ends(text))));
      const expected = summaryOf(openOnDisk(reference), reference);
      expect(expected).not.toEqual([]);
      expect(summaryOf(openOnDisk(root), root)).toEqual(expected);

      expect(fixOnDisk(root)).toEqual(fixOnDisk(reference));
      for (const path of Object.keys(texts)) {
        const fixed = readFileSync(`${reference}/${path}`, "utf8");
        expect(readFileSync(`${root}/${path}`).toString("latin1"), path).toBe(
          bytes(ends(fixed)).toString("latin1"),
        );
      }
    },
  );

  test("in a folder with spaces, accents and other scripts, opened through a link", () => {
    const texts = textsOf(name);
    const reference = unpack(texts);
    const root = unpack(
      Object.fromEntries(
        Object.entries(texts).map(([path, text]) => [`mes modèles/計 (1)/${path}`, text]),
      ),
    );
    symlinkSync(`${root}/mes modèles/計 (1)`, `${root}/lien é`, "junction");
    for (const path of [`${root}/mes modèles/計 (1)`, `${root}/lien é`]) {
      expect(summaryOf(openOnDisk(path), path)).toEqual(
        summaryOf(openOnDisk(reference), reference),
      );
    }
  });
});

test("columns count characters, not bytes", () => {
  const text = "class W : public QObject {\n/* 计数器 */ Q_OBJECT\n};\n";
  const root = unpack({ "main.cpp": save("gbk")(text) });
  expect(summaryOf(openOnDisk(root), root)).toEqual(["main.cpp:2:11 missing-moc-include"]);
});

test("a header that is listed by one name and included through a link is one header", () => {
  const root = unpack({
    ...textsOf("automoc-header-elsewhere-listed"),
    "CMakeLists.txt": `${automoc}add_executable(app src/main.cpp include/counter.h)\ninclude_directories(public)\n`,
  });
  symlinkSync(`${root}/include`, `${root}/public`, "junction");
  expect(summaryOf(openOnDisk(root), root)).toEqual([]);
});

test("a fix through a link changes the file and keeps the link", () => {
  const { "main.cpp": main, ...rest } = textsOf("include-missing");
  const root = unpack({ ...rest, "shared/real.txt": main });
  symlinkSync(`${root}/shared/real.txt`, `${root}/main.cpp`);
  fixOnDisk(root);
  expect(readFileSync(`${root}/shared/real.txt`, "utf8")).toBe(`${main}\n#include "main.moc"\n`);
});
