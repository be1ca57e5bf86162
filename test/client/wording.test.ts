import { expect, test } from "vitest";
import { toMarkdown, withoutIcons, withoutLinks } from "../../client/src/wording";

test("a name stays text in a tooltip, also between backticks", () => {
  expect(toMarkdown("[a](b) *c*\n# d")).toBe("\\[a\\]\\(b\\) \\*c\\* \\# d");
  expect(toMarkdown("in `List<T>` or `")).toBe("in <code>List\\<T\\></code> or \\`");
});

test("a name makes no link in a notification, and no icon in the status bar", () => {
  expect(withoutLinks("[a](command:b)")).not.toContain("](");
  expect(withoutIcons("$(ProjectName)")).toBe("\\$(ProjectName)");
});
