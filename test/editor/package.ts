import JSZip from "jszip";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { expect } from "vitest";
import { root } from "../../scripts/dependencies.mjs";

async function contentsOf(vsix: string) {
  const zip = await JSZip.loadAsync(readFileSync(vsix));
  const contents = new Map<string, Buffer>();
  for (const entry of zip.file(/^extension\//)) {
    contents.set(entry.name.slice("extension/".length), await entry.async("nodebuffer"));
  }
  return contents;
}

export async function unpack(vsix: string, folder: string) {
  for (const [name, bytes] of await contentsOf(vsix)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
}

/** How ELF, PE and Mach-O files start. */
const nativeCode = /^(7f454c46|4d5a|c[ef]faedfe|cafebabe)/;

export async function expectLeanPackage(vsix: string) {
  expect(statSync(vsix).size).toBeLessThan(2_000_000);
  const contents = await contentsOf(vsix);
  for (const [name, bytes] of contents) {
    expect(bytes.toString("hex", 0, 4), name).not.toMatch(nativeCode);
  }

  const { main, icon, contributes } = JSON.parse(String(contents.get("package.json")));
  const contributed = JSON.stringify(contributes).match(/(?<=")[\w./-]+\/[\w.-]+\.\w+(?=")/g) ?? [];
  const loaded =
    String(contents.get("dist/server.js")).match(/(?<=require\(\s*"\.\/)\w+\.js/g) ?? [];
  const needed = [
    ...["package.json", "readme.md", "LICENSE.txt", main, icon, ...contributed],
    ...["server.js", "tree-sitter-cpp.wasm", "web-tree-sitter.wasm", ...loaded].map(
      (name) => `dist/${name}`,
    ),
    ...readdirSync(join(root, "docs/rules")).map((name) => `docs/rules/${name}`),
  ];
  expect(new Set(contents.keys())).toEqual(new Set(needed.map(posix.normalize)));
}
