import { expect, test } from "vitest";
import { inputChildren, rootNodes, scopeOf, targetChildren } from "../../client/src/tree/nodes";

const target = (name, fields = {}) => ({ name, usesQt: true, outputs: 1, problems: 0, ...fields });
const project = (uri, targets, doubts = []) => ({ uri, targets, doubts });
const output = (input, path, state = "up-to-date") => ({
  input,
  inputLabel: input,
  output: path,
  state,
});
const names = (nodes) => nodes.map((node) => node.target?.name ?? node.doubt?.message ?? node.id);

test("shows targets that generate, have a problem or may yet do either", () => {
  const targets = [
    target("waiting", { outputs: undefined }),
    target("plain", { outputs: undefined, usesQt: false }),
    target("idle", { outputs: 0 }),
    target("broken", { outputs: 0, problems: 1 }),
    target("app"),
  ];
  expect(names(rootNodes([project("p", targets)], {}))).toEqual(["app", "broken", "waiting"]);
});

test("several projects get a row each, unless they have nothing to show", () => {
  const projects = [project("a", [target("x")]), project("b", []), project("c", [target("x")])];
  expect(names(rootNodes(projects, {}))).toEqual(["a", "c"]);
});

test("500 targets stay collapsed, so that none of their files is asked for", () => {
  const targets = Array.from({ length: 500 }, (_, index) => target(`t${index % 499}`));
  const nodes = rootNodes([project("p", targets)], {});
  expect(nodes.filter((node) => node.expanded)).toEqual([]);
  expect(new Set(nodes.map((node) => node.id)).size).toBe(500);
});

test("a doubt stands under its target, or under the project", () => {
  const doubts = [{ message: "of all" }, { message: "of app", targets: ["app"] }];
  const nodes = rootNodes([project("p", [target("app")], doubts)], {});
  expect(names(nodes)).toEqual(["app", "of all"]);
  expect(names(targetChildren(nodes[0], { outputs: [], passedOver: [] }, {}))).toEqual(["of app"]);
});

test("an input holds all its outputs, and a row's scope is its own file in its own target", () => {
  const [app] = rootNodes([project("p", [target("app")])], {});
  const outputs = [output("a.h", "one"), output("b.h", "two"), output("a.h", "three")];
  const [input] = targetChildren(app, { outputs, passedOver: [] }, {});
  expect([input, ...inputChildren(input)].map(scopeOf)).toEqual(
    ["a.h", "one", "three"].map((file) => ({ project: "p", target: "app", files: [file] })),
  );
});

test("narrowed to problems, a target keeps failed outputs and inputs with a finding", () => {
  const [app] = rootNodes([project("p", [target("app")])], {});
  const outputs = [output("fine.h", "1"), output("failed.h", "2", "failed"), output("bad.h", "3")];
  const filter = { hasProblem: (uri) => uri === "bad.h" };
  const nodes = targetChildren(app, { outputs, passedOver: [] }, filter);
  expect(nodes.map((node) => node.outputs[0].input)).toEqual(["bad.h", "failed.h"]);
});
