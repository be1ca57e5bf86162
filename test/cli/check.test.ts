import { execFileSync } from "node:child_process";
import { chmodSync, openSync } from "node:fs";
import { expect, test } from "vitest";
import { commandLine, metaClass, snapshot } from "../support/command-line";
import { automoc, unpack } from "../support/fixture";

const { start, moclens, json } = commandLine();

const faulty = {
  "CMakeLists.txt": `${automoc}add_executable(app src/main.cpp)\nadd_executable(tool src/tool.cpp)\n`,
  "src/main.cpp": metaClass("Main"),
  "src/tool.cpp": '#include "../inc/far.h"\nFar far;\n',
  "inc/far.h": metaClass("Far"),
};
const places = ({ diagnostics }) => diagnostics.map(({ file, code }) => `${file} ${code}`);
const [FAR, MAIN] = ["inc/far.h not-mocced", "src/main.cpp missing-moc-include"];

test("text has the place, the source line, related places and the fix", async () => {
  const { status, out } = await moclens(unpack(faulty), ["check"]);
  expect(status).toBe(1);
  expect(out).toMatch(
    /^inc\/far\.h:3:5: error: .* \[not-mocced\]\n {4}3 \| {5}Q_OBJECT\n {6}\| {5}\^{8}\n/,
  );
  expect(out).toMatch(/^ {2}CMakeLists\.txt:8:\d+: note: /m);
  expect(out).toContain("  fix: Add moc include");
  expect(out).toContain("\n2 errors.\n");
  expect(out).not.toContain("\x1b");
});

test("a project's control characters do not reach a coloured terminal, and marks stay in line", async () => {
  const root = unpack({ "a.cpp": "class A : QObject {\n\t/*\x1b[2J漢*/ Q_OBJECT };" });
  const { out } = await moclens(root, ["check"], { env: { FORCE_COLOR: "1" } });
  expect(out).toContain("/*\ufffd[2J漢*/");
  expect(out).toContain(`|\x1b[22m ${" ".repeat(15)}\x1b[31m^^^^^^^^`);
});

test("json, sarif and github name the same place", async () => {
  const root = unpack({ "a b,c.cpp": metaClass("A") });
  expect((await json(root, "check")).diagnostics).toMatchObject([
    { file: "a b,c.cpp", line: 3, column: 5, endColumn: 13, severity: "error" },
  ]);
  const [run] = JSON.parse((await moclens(root, ["check", "--format", "sarif"])).out).runs;
  expect(run.tool.driver.rules[run.results[0].ruleIndex].id).toBe("missing-moc-include");
  expect(run.results[0].locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: "a%20b%2Cc.cpp" },
    region: { startLine: 3, startColumn: 5, endColumn: 13 },
  });
  expect((await moclens(root, ["check", "--format", "github"])).out).toMatch(
    /^::error file=a b%2Cc.cpp,line=3,endLine=3,col=5,endColumn=13,title=missing-moc-include::.+\n$/,
  );
});

test.each([
  [["--target", "tool"], [FAR]],
  [["src/main.cpp"], [MAIN]],
  [
    ["inc/far.h", "src/main.cpp"],
    [FAR, MAIN],
  ],
  [["--only", "not-mocced"], [FAR]],
  [["--rule", "not-mocced=off"], [MAIN]],
])("check %j", async (args, expected) => {
  expect(places(await json(unpack(faulty), "check", ...args))).toEqual(expected);
});

test("-D decides an option, and a warning leaves the status at 0", async () => {
  const root = unpack({
    "CMakeLists.txt": `${automoc}option(TOOL "" OFF)\nif(TOOL)\nadd_executable(app main.cpp)\nendif()\n`,
    "main.cpp": metaClass("A"),
  });
  expect(await moclens(root, ["check"])).toMatchObject({ status: 0, out: "No problems found.\n" });
  const args = ["check", "-DTOOL:BOOL=ON", "--rule", "missing-moc-include=warning"];
  expect(await moclens(root, args)).toMatchObject({
    status: 0,
    out: expect.stringContaining("1 warning."),
  });
});

test.each([
  [["chek"], "Did you mean check?"],
  [["check", "--format", "xml"], "Allowed choices are text, json, sarif, github"],
  [["check", "nowhere"], "`nowhere` does not exist"],
  [["check", "--target", "ap"], "There is no target `ap`. Did you mean `app`?"],
  [["check", "--only", "not-moced"], "Did you mean `not-mocced`?"],
  [["run", "--preset", "dev"], "There is no configure preset `dev`"],
  [["clean", "old/old.pro", "--config", "Fast"], "Choose from: Debug, Release."],
  [["check", "-DX"], "-D takes NAME=VALUE"],
  [["check", "--qt", "inc"], "There is no Qt 5 or Qt 6 in"],
  [["plan", "inc"], "No CMake, qmake or Visual Studio project was found in `inc`."],
])("%j is a wrong call", async (args, message) => {
  const ran = await moclens(unpack({ ...faulty, "old/old.pro": "" }), args);
  expect(ran).toMatchObject({ status: 2, out: "", err: expect.stringContaining(message) });
});

test("plan lists outputs, what is passed over and what is in doubt, with status 0", async () => {
  const root = unpack({ ...faulty, "src/main.cpp": `${metaClass("Main")}#include "main.moc"\n` });
  const { outputs, passedOver } = await json(root, "plan", "--build-dir", "out");
  const output = "out/app_autogen/include/main.moc";
  expect(outputs).toMatchObject([
    {
      tool: "moc",
      target: "app",
      input: "src/main.cpp",
      output,
      certain: true,
      state: "not-generated",
    },
  ]);
  expect(passedOver).toMatchObject([{ target: "tool", input: "inc/far.h", code: "not-mocced" }]);
  const unsure = unpack({ "app.pro": "HEADERS += $$system(ls)\n" });
  expect(await moclens(unsure, ["plan"])).toMatchObject({
    status: 0,
    out: expect.stringMatching(/Not known.*\n {2}app\.pro:1:/),
  });
});

test("--diff writes nothing, and applying it equals --fix", async () => {
  const files = { ...faulty, "src/main.cpp": metaClass("Main").replaceAll("\n", "\r\n") };
  const [patched, fixed] = [unpack(files), unpack(files)];
  const { out: diff, status } = await moclens(patched, ["check", "--diff", "--unsafe-fixes"]);
  expect([status, snapshot(patched)]).toEqual([1, files]);
  execFileSync("git", ["apply", "--whitespace=nowarn"], { cwd: patched, input: diff });
  const fixing = await moclens(fixed, ["check", "--fix", "--unsafe-fixes"]);
  expect(fixing.out).toContain("src/main.cpp:3:5: fixed: Add moc include");
  expect(fixing.out).toContain("Applied 2 fixes in 2 files. No problems are left.");
  expect([fixing.status, snapshot(patched)]).toEqual([0, snapshot(fixed)]);
});

test("--fix keeps UTF-16, and goes on past a read-only file", async () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
  const root = unpack({ "a.cpp": metaClass("A"), "b.cpp": utf16(`// é\n${metaClass("B")}`) });
  chmodSync(`${root}/a.cpp`, 0o444);
  const { status, err } = await moclens(root, ["check", "--fix"]);
  expect([status, err]).toEqual([
    1,
    expect.stringContaining("a.cpp was not fixed: it is read-only."),
  ]);
  expect(snapshot(root)).toEqual({
    "a.cpp": metaClass("A"),
    "b.cpp": utf16(`// é\n${metaClass("B")}\n#include "b.moc"\n`).toString("latin1"),
  });
});

test("one rule is turned on and fixed for one target", async () => {
  const root = unpack({
    "CMakeLists.txt": `${automoc}add_library(a a.cpp)\nadd_library(b b.cpp)\n`,
    "a.h": metaClass("A"),
    "a.cpp": '#include "a.h"\n',
    "b.h": metaClass("B"),
    "b.cpp": '#include "b.h"\n',
  });
  const { fixed } = await json(
    root,
    "check",
    "--only",
    "prefer-moc-include",
    "--fix",
    "--target",
    "b",
  );
  expect(fixed).toMatchObject([{ code: "prefer-moc-include", edited: ["b.cpp"] }]);
  expect(snapshot(root)["b.cpp"]).toContain('#include "moc_b.cpp"');
});

test("a kill in the middle of --fix leaves each file old or new, and the next call finishes", async () => {
  const root = unpack({
    "a.cpp": metaClass("A"),
    "b.cpp": metaClass("B"),
    "kill.cjs": `const fs = require("fs"), write = fs.writeFileSync;
      fs.writeFileSync = (path, bytes, options) => {
        if (!path.includes("b.cpp")) return write(path, bytes, options);
        write(path, bytes.subarray(0, 9), options);
        process.kill(process.pid, "SIGKILL");
      };`,
  });
  const killed = await moclens(root, ["check", "--fix"], { node: ["-r", "./kill.cjs"] });
  expect(killed.signal).toBe("SIGKILL");
  expect(snapshot(root)).toMatchObject({
    "a.cpp": `${metaClass("A")}\n#include "a.moc"\n`,
    "b.cpp": metaClass("B"),
  });
  expect((await json(root, "check", "--fix")).fixed).toMatchObject([{ file: "b.cpp" }]);
});

test("a closed pipe is no crash, and a full disk is a message", async () => {
  const root = unpack(faulty);
  const { child, ended } = start(root, ["check"]);
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 1, err: "" });
  const full = await moclens(root, ["check"], {
    stdio: ["ignore", openSync("/dev/full", "w"), "pipe"],
  });
  expect(full).toMatchObject({
    status: 2,
    err: expect.stringMatching(/^moclens: The output cannot be written: ENOSPC.*\n$/),
  });
});
