import { defineRule } from "../rule";
import { filteredProject } from "./example";

export const dependFilterIgnored = defineRule({
  code: "depend-filter-ignored",
  severity: "info",
  summary: "Qt 5.15 and later make `AUTOMOC_DEPEND_FILTERS` unnecessary.",
  page: {
    details:
      "From Qt 5.15, moc writes a list of the files that it read, and AUTOMOC uses that instead of the filters.",
    prevents: "Nothing fails. A file that only a filter names no longer makes moc run again.",
    fix: "Remove the filters, unless the project also builds with an older Qt.",
    example: filteredProject('INFO_FILE "INFO_FILE[(].([a-z.]+)"'),
  },
});
