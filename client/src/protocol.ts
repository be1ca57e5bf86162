// The one file of the server that the client imports.
export * from "../../server/src/lsp/protocol";
