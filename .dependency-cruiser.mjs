// Holds the layers of docs/architecture.md.
const server = (folders) => `^server/src/(${folders})/`;
const forbid = (name, from, to) => ({ name, severity: "error", from, to });

/** Each layer may import the ones before it. */
const LAYERS = [
  "model",
  "files",
  "cpp|qt",
  "systems",
  "plan",
  "run",
  "rules",
  "workspace",

  "editor|explain",
  "lsp",
  "cli",
];

export default {
  forbidden: [
    forbid("no-cycles", {}, { circular: true }),
    forbid("resolvable", {}, { couldNotResolve: true, pathNot: "^vscode$" }),
    forbid(
      "only-lsp-knows-the-protocol",
      { path: "^server/", pathNot: server("lsp") },
      { path: "vscode-(languageserver|jsonrpc)" },
    ),
    forbid("only-the-client-knows-vscode", { path: "^server/" }, { path: "^vscode$" }),
    forbid(
      "the-client-does-no-analysis",
      { path: "^client/" },
      { path: "^server/", pathNot: "^server/src/lsp/protocol" },
    ),
    forbid(
      "only-files-and-run-touch-the-disk",
      { path: "^server/", pathNot: server("files|run") },
      { path: "^(node:)?fs(/|$)" },
    ),
    forbid(
      "only-run-starts-a-process",
      { pathNot: server("run") },
      { path: "^(node:)?child_process$" },
    ),
    forbid(
      "rules-know-no-build-system",
      { path: server("plan|rules|run|editor|explain|lsp|cli") },
      { path: server("systems/\\w+") },
    ),
    ...LAYERS.slice(0, -1).map((layer, index) =>
      forbid(
        "data-flows-one-way",
        { path: server(layer) },
        { path: server(LAYERS.slice(index + 1).join("|")) },
      ),
    ),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["node", "import", "require", "types"],
    },
  },
};
