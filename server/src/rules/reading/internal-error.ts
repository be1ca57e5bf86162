import { defineRule } from "../rule";

export const internalError = defineRule({
  code: "internal-error",
  severity: "info",
  summary: "Moc Lens failed on a project, a target or a rule.",
  page: {
    details:
      "The fault is ours, not the project's. The message says what was left unchecked; everything else is checked as usual.",
    prevents: "Nothing by itself; a fault in that part would go unseen.",
    fix: "Report the message to the maintainers, with the build file that it is shown in.",
    example: {},
  },
});
