import { expect, test } from "vitest";
import { open, ROOT } from "../support/workspace";
import { C, testForms } from "./forms";

testForms("unsupported-meta-class", {
  "a template": "template <class T>\nclass C : public QObject {\n  «Q_OBJECT»\n};",
  "a gadget template": "template <class T>\nstruct C {\n  «Q_GADGET»\n};",
  "a class after a template": `template <class T> class D;\ntemplate <class T> void f() {}\n${C}};`,
  "a subclass of a template": `template <class T> class B : public QObject {};\nclass C : public B<int> {\n  Q_OBJECT\n};`,
  "a nested class": `${C}  class N : public QObject {\n    «Q_OBJECT»\n  };\n};`,
  "a gadget in a nested class": `${C}  class N {\n    «Q_GADGET»\n  };\n};`,
  "a gadget in a nested struct, which moc passes over": `${C}  struct N {\n    ‹Q_GADGET›\n  };\n};`,
  "such a gadget with a property": `${C}  struct N {\n    «Q_GADGET»\n    Q_PROPERTY(int a MEMBER a)\n    int a;\n  };\n};`,
  "such a gadget in a plain class": "class O {\n  struct N {\n    «Q_GADGET»\n  };\n};",
  "a nested struct that is created": {
    h: `${C}public:\n  struct N : QObject {\n    «Q_OBJECT»\n  };\n};`,
    cpp: "int main() { C::N n; }",
  },
  "a nested struct that is created below a very long comment": {
    h: `${C}public:\n  struct N : QObject {\n    «Q_OBJECT»\n  };\n};`,
    cpp: `/*${" words\n".repeat(100_000)}*/\nint main() { C::N n; }`,
  },
  "slots in a nested class": `${C}  class N : public QObject {\n  «public slots:»\n    void f() {}\n  };\n};`,
  "an invokable in a nested struct": `${C}  struct N {\n    Q_INVOKABLE void «f»() {}\n  };\n};`,
  "a plain nested class": `${C}  class N : public QObject { void f() {} };\n};`,
  "a nested class that is defined outside":
    "class O { class C; };\nclass O::C : public QObject {\n  Q_OBJECT\n};",
  "a local class": "inline void f() {\n  class C : public QObject {\n    «Q_OBJECT»\n  };\n}",
  "a template that is switched off":
    "#if 0\ntemplate <class T>\nclass C : public QObject {\n  Q_OBJECT\n};\n#endif",
  "a class below one that is still open": `class Typing {\n${C}};`,
});

const body = "{\n  Q_OBJECT\nsignals:\n  void changed();\n};";
const objects = "class A : public QObject {};\nclass B : public QObject {};\n";

testForms("bad-qobject-base", {
  "a standard class first": {
    h: "#include <memory>\nclass C : public «std::exception», public QObject {\n  Q_OBJECT\n};",
    fixed: "public QObject, public std::exception",
  },
  "a standard trait first":
    "class C : public std::conditional_t<true, QObject, int> {\n  Q_OBJECT\n};",
  "no base": { h: "class C {\n  «Q_OBJECT»\n};", fixed: "class C : public QObject {" },
  "only a plain base": {
    h: "struct N {};\nclass C : public N {\n  «Q_OBJECT»\n};",
    fixed: "class C : public QObject, public N {",
  },
  "QObject last": {
    h: `struct M {};\nstruct N {};\nclass C : «M», protected virtual N, public QObject ${body}`,
    fixed: "class C : public QObject, M, protected virtual N {",
  },
  "QObject first": `struct N {};\nclass C : public QObject, public virtual N ${body}`,
  "a Qt class that is no QObject first": `#include <QRunnable>\n#include <QTimer>\nclass C : public «QRunnable», public QTimer ${body}`,
  "the same where no Qt is installed": {
    h: `#include <QRunnable>\nclass C : public QRunnable, public QObject ${body}`,
    options: { installed: false },
  },
  "a plain base first where no Qt is installed": {
    h: `struct N {};\nclass C : public «N», public QObject ${body}`,
    options: { installed: false },
  },
  "a base that is not found": `#include <vendor.h>\nclass C : public Vendor ${body}`,
  "an alias": `using Base = QObject;\nclass C : public Base ${body}`,
  "a namesake in another namespace": `struct B {};\nnamespace n {\nstruct B : QObject {};\nclass C : public B ${body}\n}`,
  "a template's parameter": `struct B {};\ntemplate <class B> struct Mixin : B {};\nclass C : public Mixin<QObject> ${body}`,
  "bases that an #if chooses": `struct N {};\n#ifdef Q_OS_WIN\nclass C : public N {\n#else\nclass C : public QObject {\n#endif\n  Q_OBJECT\n};`,
  twice: `${objects}class C : public A, public «B» ${body}`,
  "twice, once by name": {
    h: `${objects}class C : public A, public «QObject» ${body}`,
    fixed: "class C : public A {",
  },
  "twice, through Qt's classes": `#include <QThread>\n#include <QTimer>\nclass C : public QThread, public «QTimer» ${body}`,
  "virtual, with a signal": {
    h: `class C : public virtual «QObject» ${body}`,
    fixed: "class C : public QObject {",
  },
  "virtual, with nothing to call": "class C : virtual public ‹QObject› {\n  Q_OBJECT\n};",
  "virtual further up": {
    h: `class B : public virtual QObject {};\nclass C : public «B» ${body}`,
    fixed: false,
  },
  "a gadget": "struct N {};\nclass C : public N {\n  Q_GADGET\n};",
  "bases in a circle": `class A;\nclass B : public A {};\nclass A : public B {};\nclass C : public A ${body}`,
});

test("a file of no project gets the findings that need none", () => {
  const { workspace } = open({});
  const path = `${ROOT}/alone.h`;
  workspace.setBuffer(
    path,
    `#ifndef A\n#define A\n#include "base.h"\n${C}  Q_PROPERTY(int a READ a)\nslots:\n  void undefined();\n};\n` +
      "class D : public Base {\n  Q_OBJECT\n  Q_PROPERTY(int a READ a)\n};\nclass E {\n  Q_OBJECT\n};\n#endif\n",
  );
  expect(workspace.findingsIn(path).map(({ code, severity }) => `${code} ${severity}`)).toEqual([
    "property-unknown-member error",
    "bad-section error",
    "bad-qobject-base error",
  ]);
});
