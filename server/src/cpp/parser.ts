import { createRequire } from "node:module";
import type { Node, Parser } from "web-tree-sitter";

let parser: Parser | undefined;
let loading: Promise<void> | undefined;

/** Beside the bundle; in its package where the sources run unbundled. */
function locate(packageName: string): string {
  const { resolve } = createRequire(__filename);
  try {
    return resolve(`./${packageName}.wasm`);
  } catch {
    return resolve(`${packageName}/${packageName}.wasm`);
  }
}

async function load(): Promise<void> {
  const { Language, Parser } = await import("web-tree-sitter");
  await Parser.init({ locateFile: () => locate("web-tree-sitter") });
  const language = await Language.load(locate("tree-sitter-cpp"));
  parser = new Parser().setLanguage(language);
}

/** Makes the members of classes readable. Later calls cost nothing. */
export function loadParser(): Promise<void> {
  return (loading ??= load());
}

/** Trees live in WebAssembly memory, which is not collected, so no node may outlive `read`. */
export function withTree<T>(code: string, read: (root: Node) => T): T | undefined {
  if (!parser) throw new Error("loadParser() must finish before C++ is parsed");
  const tree = parser.parse(code);
  try {
    return tree ? read(tree.rootNode) : undefined;
  } finally {
    tree?.delete();
  }
}
