import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { commandLine, takeOption } from "../../server/src/run/arguments";
import { toolMessages } from "../../server/src/run/messages";
import { vettedCompilerArguments } from "../../server/src/run/programs";

const job = (program, args, cwd = "/") => ({
  tool: "moc",
  command: () => ({ program, args, cwd }),
});

test("an option is taken out in each spelling", () => {
  const args = ["-o", "a", "--output=b", "--output-json", "in.h", "-output", "c"];
  expect(takeOption(args, "o", "output")).toEqual({ rest: ["--output-json", "in.h"], value: "c" });
});

test("a POSIX shell reads each word of a copied command back as it was", () => {
  const word = fc.string({ unit: fc.constantFrom(..."a '\"\\$`;*~#\n=é") });
  fc.assert(
    fc.property(fc.array(word, { minLength: 1 }), (words) => {
      const line = commandLine(job("printf", ["%s\\0", ...words]), "linux");
      expect(execFileSync("sh", ["-c", line]).toString().split("\0")).toEqual([...words, ""]);
    }),
    { seed: 4, numRuns: 30 },
  );
});

test("a command for cmd.exe is quoted", () => {
  const line = commandLine(
    job("C:/my qt/moc.exe", ['-DA="x"', "-IC:\\a b\\", "%A%"], "D:/b"),
    "windows",
  );
  expect(line).toBe('cd /d D:/b && "C:/my qt/moc.exe" "-DA=""x""" "-IC:\\a b\\\\" ""^%"A"^%""');
});

test.each([
  [
    "C:\\p (x86)\\a.h(7:1): error: Parse error",
    { file: "C:/p (x86)/a.h", line: 7, severity: "error", text: "Parse error" },
  ],
  ["../a.h:7: Warning: Odd", { file: "/p/a.h", line: 7, severity: "warning", text: "Odd" }],
  ["../f.ui: Warning: Name twice", { file: "/p/f.ui", line: 1, severity: "warning" }],
  [
    "RCC: Error in '../r.qrc': Cannot find file 'x'",
    { file: "/p/r.qrc", text: "Cannot find file 'x'" },
  ],
  ["something \x1b else", { file: "/p/in", severity: "error", text: "something   else" }],
])("reads the message %j", (printed, message) => {
  expect(toolMessages(printed, { input: "/p/in", cwd: "/p/build", failed: true })).toMatchObject([
    message,
  ]);
});

const asked = (program, args) => {
  const work = { analysis: { project: { sourceDir: "/p", buildDir: "/p/build" } } };
  return vettedCompilerArguments(work, { program, args, cwd: "/p/build" });
};

test.each([
  ["/usr/bin/x86_64-linux-gnu-g++-12", true],
  ["clang++", true],
  ["/bin/sh", false],
  ["/p/g++", false],
  ["./g++", false],
])("may %s be asked for its macros? %s", (program, allowed) => {
  expect(asked(program, ["-E"])).toEqual(allowed ? ["-E"] : undefined);
});

test("a compiler gets no flag that loads code or writes a file", () => {
  const plain = [
    "-O2",
    "-std=gnu++17",
    "-fPIC",
    "-arch",
    "arm64",
    "-Wp,-DA=2",
    "-dM",
    "-E",
    "a.cpp",
  ];
  const others = [
    "-fplugin=x.so",
    "-wrapper",
    "-B.",
    "@more",
    "-specs=x",
    "-Wp,-MD,x",
    "-MD",
    "-o",
    "x",
  ];
  expect(asked("g++", [...others, ...plain])).toEqual(plain);
});
