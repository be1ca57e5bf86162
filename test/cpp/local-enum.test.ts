import { expect, test } from "vitest";
import { readFacts } from "../../server/src/cpp/facts";

test("a scoped enumeration in a function is no class, and the pass goes on after it", () => {
  const { scopes } = readFacts("void f() { enum class E { a }; struct Local {}; } class After {};");
  expect(scopes.map(({ name }) => name)).toEqual(["Local", "After"]);
});
