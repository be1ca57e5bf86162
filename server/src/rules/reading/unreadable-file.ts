import { defineRule } from "../rule";

export const unreadableFile = defineRule({
  code: "unreadable-file",
  severity: "warning",
  summary: "A file that the project needs cannot be read as text.",
  page: {
    details:
      "The message names the cause: the file is binary, locked, not permitted, cut off in the middle of a character, or larger than the [limit](../limits.md). What it holds counts as unknown, and the other files are still checked.",
    prevents: "Nothing by itself; a fault in this file would go unseen.",
    fix: "Remove the cause, or add the file to `exclude` in [`.moclens.json`](../configuration.md).",
    example: { "main.cpp": "\0\0\0\0" },
  },
});
