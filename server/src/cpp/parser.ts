import { createRequire } from "node:module";
import type * as TreeSitter from "web-tree-sitter";
import type { Node, Parser } from "web-tree-sitter";
import { nodeDisk } from "../files/disk";

let runtime: typeof TreeSitter | undefined;
let loading: Promise<void> | undefined;
let parser: Parser | undefined;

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
  const library = await import("web-tree-sitter");
  await library.Parser.init({ locateFile: () => locate("web-tree-sitter") });
  runtime = library;
}

/** The grammar takes a tenth of a second to load, and a sound project rarely needs it. */
function createParser(): Parser {
  if (!runtime) throw new Error("loadParser() must finish before C++ is parsed");
  const grammar = new WebAssembly.Module(nodeDisk.read(locate("tree-sitter-cpp")));
  return new runtime.Parser().setLanguage(runtime.Language.loadSync(grammar));
}

declare const WebAssembly: { Module: new (bytes: Buffer | undefined) => object };

/** Makes the members of classes readable. Later calls cost nothing. */
export function loadParser(): Promise<void> {
  return (loading ??= load());
}

/** Trees live in WebAssembly memory, which is not collected, so no node may outlive `read`. */
export function withTree<T>(code: string, read: (root: Node) => T): T | undefined {
  parser ??= createParser();
  const tree = parser.parse(code);
  try {
    return tree ? read(tree.rootNode) : undefined;
  } finally {
    tree?.delete();
  }
}
