import { readdirSync, readFileSync } from "node:fs";
import iconv from "@vscode/iconv-lite-umd";
import type { FileSet } from "./fixture";

const FOLDER = new URL("../cases/", import.meta.url);

/** Saves a text as `encoding` or `encoding+crlf`. */
function saved(text: string, form = "utf-8") {
  const [encoding, crlf] = form.split("+");
  const ended = crlf ? text.replaceAll("\n", "\r\n") : text;
  const addBOM = encoding === "utf-8-sig" || encoding === "utf-16";
  return Buffer.from(iconv.encode(ended, encoding.replace("-sig", ""), { addBOM }));
}

function readCase(file: string) {
  const [head, ...sections] = readFileSync(new URL(file, FOLDER), "utf8").split(/^-- (.+) --\n/m);
  const fields = new Map(
    [...head.matchAll(/^([\w-]+): ?(.*)$/gm)].map(([, key, value]) => [key, value]),
  );
  const words = (key: string) =>
    [...(fields.get(key) ?? "").matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
  const forms = Object.fromEntries(words("saved-as").map((word) => word.split("=")));
  const files: FileSet = {};
  for (let index = 0; index < sections.length; index += 2) {
    files[sections[index]] = saved(sections[index + 1], forms[sections[index]]);
  }
  return { name: file.replace(/\.case$/, ""), fields, words, files };
}

/** Small projects with the outcome of a real build. `test/cases/README.md` gives the format. */
export const cases = readdirSync(FOLDER)
  .filter((file) => file.endsWith(".case"))
  .map(readCase);
