import { expect, test } from "vitest";
import { qt } from "../support/fixture";
import { expectFindings, type OpenOptions } from "../support/workspace";

/** A small program. `«…»` marks an error, and `‹…›` a warning. */
export interface Form {
  /** `c.h`, below its include of QObject. */
  h?: string;
  /** `main.cpp`, below its include of `c.h`. An empty `main` is added where it has none. */
  cpp?: string;
  /** More files, which the target lists. */
  listed?: Record<string, string>;
  unlisted?: Record<string, string>;
  /** Replaces `add_executable`. */
  targets?: string;
  /** Goes after it. */
  cmake?: string;
  qt?: 5 | 6;
  modules?: string;
  options?: OpenOptions;
  /** Text that a fixed file must hold; `false` where no fix may be offered. */
  fixed?: string | false;
}

/** The start of a meta class `C`. */
export const C = "class C : public QObject {\n  Q_OBJECT\n";

function withCarets(text: string, code: string): string {
  return text.replace(/^(.*)([«‹])(.*)[»›](.*)$/gm, (_, before, mark, marked, after) => {
    const severity = mark === "«" ? "error" : "warning";
    const pad = before.length < 2 ? "  " : "";
    const carets = "//".padEnd(pad.length + before.length) + "^".repeat(marked.length);
    return `${pad}${before}${marked}${after}\n${carets} ${code} ${severity}`;
  });
}

export function fixtureOf(form: Form, code: string): string {
  const { h = "", cpp = "", listed = {}, unlisted = {}, cmake = "" } = form;
  const targets =
    form.targets ?? `add_executable(app main.cpp c.h ${Object.keys(listed).join(" ")})`;
  const files = {
    "CMakeLists.txt": `${qt(form.qt, form.modules)}set(CMAKE_AUTOMOC ON)\n${targets}\n${cmake}`,
    "c.h": `#pragma once\n#include <QObject>\n${h}`,
    "main.cpp": `#include "c.h"\n${cpp.includes("main()") ? "" : "int main() {}\n"}${cpp}`,
    ...listed,
    ...unlisted,
  };
  return Object.entries(files)
    .map(([name, text]) => `-- ${name} --\n${withCarets(text, code)}\n`)
    .join("");
}

/** One test for each form. A string stands for a form with only that header. */
export function testForms(code: string, forms: Record<string, Form | string>) {
  test.each(Object.entries(forms))(`${code}: %s`, (_, given) => {
    const form = typeof given === "string" ? { h: given } : given;
    const { fixed, titles, left } = expectFindings(fixtureOf(form, code), form.options);
    if (form.fixed === false) expect(titles).toEqual([]);
    if (!form.fixed) return;
    expect(Object.values(fixed).join("\n")).toContain(form.fixed);
    expect(left.filter((finding) => !finding.endsWith("info"))).toEqual([]);
  });
}
