import { defineRule } from "../rule";
import { filteredProject } from "./example";

export const dependFilterInvalid = defineRule({
  code: "depend-filter-invalid",
  severity: "error",
  summary: "`AUTOMOC_DEPEND_FILTERS` is not a list of keywords with valid patterns.",
  page: {
    details:
      "A list of odd length is an error. So is an invalid pattern before Qt 5.15; later, CMake no longer compiles the patterns, and it is a warning. A pattern without a group in parentheses names no file, and is a warning too.",
    prevents:
      "`CMake Error: AutoMoc: AUTOMOC_DEPEND_FILTERS predefs size 1 is not a multiple of 2.`",
    fix: "Give each keyword one pattern, in CMake's dialect, whose first group is the file's name.",
    example: filteredProject("INFO_FILE"),
  },
});
