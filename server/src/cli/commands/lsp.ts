import { Option } from "commander";
import type { Command } from "../command";

export const lspCommand: Command<object> = {
  name: "lsp",
  summary: "Serve an editor over the Language Server Protocol",
  options: [
    new Option("--stdio", "speak over standard input and output (the default)"),
    // Editors add this by themselves, and the protocol library reads it.
    new Option("--clientProcessId <ID>").hideHelp(),
  ],
  async run() {
    await import("../../lsp/main");
    return 0;
  },
};
