import { expect, test } from "vitest";
import { findBuildError } from "../../client/src/explain/error-lines";

function linkIn(line: string) {
  const span = findBuildError(line);
  return span && line.slice(span.startIndex, span.startIndex + span.length);
}

test.each([
  ["main.cpp:(.text+0x1b): ", "undefined reference to `vtable for Counter'"],
  ["a.cpp:(.text+0x2): ", "undefined reference to `ns::Counter::staticMetaObject'"],
  ["/usr/bin/ld: b.o: ", "multiple definition of `Counter::changed()'; a.o: first defined here"],
  ["ld.lld: error: ", "undefined symbol: vtable for Counter"],
  ["  ", '"vtable for Counter", referenced from'],
  ["a.obj : error ", 'LNK2001: unresolved external symbol "public: void * Counter::qt_metacast()"'],
  ["", 'contains a "Q_OBJECT" macro, but does not include "main.moc"!'],
  ["a.cpp:2:10: fatal error: ", "ui_dialog.h: No such file or directory"],
])("links the error in %s%s", (before, error) => {
  expect(linkIn(`${before}${error}   `)).toBe(error);
});

test.each([
  "main.c:(.text+0x1b): undefined reference to `deflate'",
  "[3/7] Automatic MOC for target app",
  "a.cpp:2:10: fatal error: zlib.h: No such file or directory",
])("leaves %s alone", (line) => expect(linkIn(line)).toBeUndefined());
